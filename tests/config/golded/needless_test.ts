import assert from "node:assert/strict";
import { loadGolded } from "./setup.ts";

function listsOf(lines) {
  const { notNeeded, notSupported } = loadGolded(lines.join("\n")).ignored;
  return { notNeeded: [...notNeeded], notSupported: [...notSupported] };
}

const keywordsOf = (lines) => lines.map((line) => line.split(" ")[0]);

Deno.test("a keyword that changes what is sent is needless only if msged does as it says", () => {
  const usuallyOn = "USEINTL USEFLAGS USEPID USECHARSET KLUDGECHRS USEAREA LOOKUPNET".split(" ");
  const usuallyOff = "LOOKUPECHO LOOKUPLOCAL EDITHARDTERM EDITHARDLINES EDITCHANGEDATE SQUISHDIRECT"
    .split(" ");
  const linesWith = (first, second) => [
    ...usuallyOn.map((keyword) => `${keyword} ${first}`),
    ...usuallyOff.map((keyword) => `${keyword} ${second}`),
  ];
  const agreeing = [
    ...linesWith("Yes", "No"),
    'INVALIDATE Tearline "---" "-+-"',
    "FIDOMSGTYPE Opus",
  ];
  const differing = [...linesWith("No", "Yes"), 'INVALIDATE Tearline "" ""', "FIDOMSGTYPE FTS1"];
  const keywords = keywordsOf(agreeing);
  assert.deepEqual(listsOf(agreeing), { notNeeded: keywords, notSupported: [] });
  assert.deepEqual(listsOf([...agreeing, ...differing, ...agreeing]), {
    notNeeded: [],
    notSupported: keywords,
  });
});

Deno.test("what has no like in msged is not supported", () => {
  const lines = ["EDITQUOTEMARGIN 60", "EDITHARDLINE <<", "EXCLUDENODES 1:*", "INCLUDENODES 2:*"];
  assert.deepEqual(listsOf(lines), { notNeeded: [], notSupported: keywordsOf(lines) });
  assert.deepEqual(listsOf(["AKA 2:999/1.5, 30000"]).notSupported, ["AKA with a pointnet"]);
});
