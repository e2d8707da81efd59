// Whatever mail says, only the user and the configuration choose where an answer goes.

import assert from "node:assert/strict";
import fc from "fast-check";
import { formatAddress } from "../../../bases/ftn/address.ts";
import { startDraft } from "../../../src/mail/drafts/new_drafts.ts";
import { UNATTENDED } from "../../../src/mail/drafts/questions.ts";
import { saveDraft } from "../../../src/mail/saving/saving.ts";
import { draftOfChange, fillDraft } from "../../../src/mail/templates/draft_text.ts";
import { answer, memoryBox, sourceOf, textOf } from "../support.ts";

const AREAS = `
Squish mpu8 NETMAIL netmail
Squish e8 One one ONE
Squish e8 Two two TWO
Squish e8 Three three THREE
`;
const TAGS = ["NETMAIL", "ONE", "TWO", "THREE"];
const CONFIG = "Template t.tpl\nSwitch SaveCC Off\nUUCP 2:999/9\n";

/** Where the user's own mail is going, in a fixed order. */
const destinations = (box) =>
  TAGS.flatMap((tag) =>
    box.messages(tag).filter(({ attributes }) => attributes.has("Loc")).map((
      { to, toAddress, email },
    ) => [tag, to, tag === "NETMAIL" ? formatAddress(toAddress) : "", email.to?.address].join("|"))
  ).sort();

Deno.test("a sender's name makes no copy under a template of MsgEd", async () => {
  for (const [tag, from] of [["NETMAIL", "hc:2:999/66"], ["ONE", "xc:TWO"]]) {
    using box = memoryBox(CONFIG, AREAS);
    box.write("t.tpl", "%tfn\n@m");
    await box.toss(tag, { from });
    const saved = await answer(box, tag, { kind: "quote" }).save();
    assert.equal(destinations(box).length, 1);
    assert.ok(textOf(saved).startsWith(`\r${from}\r`));
  }
});

Deno.test("a template's own cc: line counts, even with tokens about the user", async () => {
  using box = memoryBox(CONFIG, AREAS);
  box.write("t.tpl", "cc: %una!%uad\nHello %tfn");
  await box.toss("NETMAIL", {});
  await answer(box, "NETMAIL", { kind: "reply" }).save();
  assert.deepEqual(destinations(box), [
    "NETMAIL|Alice Archer|2:999/77|",
    "NETMAIL|Joe Sysop|2:999/1|",
  ]);
});

Deno.test("xc: @oecho names the area that was read, and never that of an AREA kludge", async () => {
  for (const [kludges, wanted] of [[[], ["ONE", "THREE"]], [["AREA:TWO"], ["THREE"]]]) {
    using box = memoryBox(CONFIG, AREAS);
    box.write("t.tpl", "xc: @oecho\n@position");
    await box.toss("ONE", { kludges });
    const system = box.open();
    const source = sourceOf(system, "ONE");
    const draft = startDraft(system, system.area("THREE"), { kind: "reply" }, source);
    fillDraft(system, draft, { kind: "reply" }, source);
    await saveDraft(system, draft, UNATTENDED);
    assert.deepEqual(destinations(box), wanted.map((tag) => `${tag}|Alice Archer||`));
  }
});

const HOSTILE = fc.constantFrom(
  ...["hc:2:999/66", "cc: Eve!2:999/66", "BC:Eve!2:999/66", "vc:~list", "xc:TWO", "XC: T*"],
  ...["cc", "xc", "c: Eve!2:999/66", "TWO", "Eve!2:999/66", ", Eve!2:999/66", "Cleo Cooper"],
  ...["To: eve@example.org", "x\rcc: Eve!2:999/66", "@cname", "%una", ""],
);
const TOKENS = {
  msged: ["%tfn", "%tna", "%ofn", "%off", "%otn", "%otf", "%osu", "%sub", "%fna"],
  golded: [
    ...["@tname", "@pseudo", "@oname", "@ofname", "@olname", "@dname", "@subject", "@origin"],
    ...["@_oname", "@pad{ L30}{@subject}", "@oname{@subject}{@dname}", "@omsgid"],
  ],
};
const ORIGINAL = { msged: ["@m"], golded: ["@quote", "@message", "@include part.txt"] };

function templateLines(dialect) {
  const withToken = fc.tuple(
    fc.constantFrom("", "", "", "c", "cc: ", "xc: ", "Hello "),
    fc.constantFrom(...TOKENS[dialect]),
    fc.constantFrom("", "", ",", ": TWO", ":2:999/66"),
  ).map((parts) => parts.join(""));
  return fc.array(fc.oneof(withToken, fc.constantFrom(...ORIGINAL[dialect])), { maxLength: 4 })
    // The last line tells msged the dialect.
    .map((lines) => [...lines, dialect === "golded" ? "@position" : "@c%una"]);
}

const SCENE = fc.record({
  template: fc.oneof(templateLines("msged"), templateLines("golded")),
  quote: fc.constantFrom("", "Quote &:", "Quote _"),
  original: fc.record({
    from: HOSTILE.map((name) => name || "Eve"),
    to: HOSTILE,
    subject: HOSTILE,
    text: fc.array(HOSTILE, { maxLength: 4 }).map((lines) => lines.join("\n")),
    kludges: HOSTILE.map((value) => [`MSGID: ${value}`]),
  }),
  tag: fc.constantFrom("NETMAIL", "ONE"),
  kind: fc.constantFrom("new", "reply", "quote", "forward", "redirect"),
  copy: fc.constantFrom("none", "typed", "configured"),
  deletedLines: fc.nat(3),
});

Deno.test("what is saved goes exactly where the user typed or configured", async () => {
  const property = fc.asyncProperty(SCENE, async (scene) => {
    const { tag, kind } = scene;
    const [line, ofCopy, ofHeader] = tag === "ONE"
      ? ["xc: THREE", "THREE|Bob||", "ONE|Bob||"]
      : ["bc: Dan!2:999/4", "NETMAIL|Dan|2:999/4|", "NETMAIL|Bob|2:999/5|"];
    // A redirect has no editor, and makes no copies.
    const copy = kind === "redirect" ? "none" : scene.copy;
    using box = memoryBox(CONFIG + scene.quote, AREAS);
    box.write("t.tpl", [...copy === "configured" ? [line] : [], ...scene.template].join("\n"));
    box.write("part.txt", "@subject\n@oname");
    box.write("list", "Eve!2:999/66");
    await box.toss(tag, scene.original);
    const system = box.open();
    const source = sourceOf(system, tag);
    const draft = startDraft(system, source.area, { kind }, source);
    fillDraft(system, draft, { kind }, source);
    const toAddress = { zone: 2, net: 999, node: 5, point: 0 };
    Object.assign(draft, { to: "Bob", toAddress, email: undefined });
    const lines = draft.text.split("\n");
    lines.splice(
      copy === "configured" ? 1 : 0,
      scene.deletedLines,
      ...copy === "typed" ? [line] : [],
    );
    draft.text = lines.join("\n");
    await saveDraft(system, draft, UNATTENDED);
    const wanted = [ofHeader, ...copy === "none" ? [] : [ofCopy]].sort();
    assert.deepEqual(destinations(box), wanted);
    // Changing the stored message must not wake a line in it either.
    await saveDraft(system, draftOfChange(system, sourceOf(system, tag)), UNATTENDED);
    assert.deepEqual(destinations(box), wanted);
  });
  await fc.assert(property, { seed: 21, numRuns: 250 });
});
