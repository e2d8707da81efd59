import assert from "node:assert/strict";
import { cpSync } from "node:fs";
import { encodeUtf8 } from "../../../maps/charset.ts";
import { uuencode } from "../../../src/text/uuencode.ts";
import { start } from "../../support/emulator.ts";
import { AREAS, ROOT, Sandbox } from "../../support/sandbox.ts";

const fixture = (name) => Deno.readTextFileSync(`${ROOT}fixtures/gated/encoders/${name}`).trimEnd();
const DATA = Deno.readFileSync(`${ROOT}fixtures/gated/encoders/data.bin`);
const [BASE64, MPACK, UUE, OLDER] = ["data.base64", "data.mpack", "data.uue", "older.uue"]
  .map(fixture);
const FILE = [
  'RFC-Content-Type: application/x-data; name="data.bin"',
  "RFC-Content-Transfer-Encoding: base64",
];

/** The ways to mark piece `n` of `total`. */
const MARKS = {
  kludge: (n, total, serial = 7) => ({
    subject: n > 1 ? `0${n} Data` : "Data",
    kludges: [`SPLIT: 01 Feb 26 12:00:00 @999/2       ${serial}     0${n}/0${total} +++++++++++`],
  }),
  note: (n, total) => ({
    subject: n > 1 ? `[part ${n}] Data` : "Data",
    above: n > 1 ? ` * Continuation ${n - 1} of a split message *\n\n` : "",
    below: n < total ? "\n\n * Message split, to be continued *" : "",
  }),
  prefix: (n) => ({ subject: `${n > 1 ? `0${n}: ` : ""}${"Long data ".repeat(8)}`.slice(0, 71) }),
  count: (n, total) => ({ subject: `Data (${n}/${total})` }),
};

/** Cuts a text before the lines `cuts`, by default into thirds. */
function cut(text, mark, { kludges: labels = [], cuts } = {}) {
  const lines = text.split("\n");
  const starts = [0, ...cuts ?? [1, 2].map((n) => Math.floor(lines.length * n / 3)), lines.length];
  return starts.slice(1).map((end, at) => {
    const { subject, kludges = [], above = "", below = "" } = mark(at + 1, starts.length - 1);
    const body = lines.slice(starts[at], end).join("\n");
    const text = `${above}${body}${below}\n--- a\n * Origin: A gate (2:999/77)`;
    return { subject, kludges: [...labels, ...kludges], text };
  });
}

/** What `msged attachments --out` makes of a message: the problem of each file, or "whole". */
async function outcome(box, number, { tag = "ECHO", bytes = DATA } = {}) {
  const { code, stderr, json } = await box.run(
    ["attachments", tag, `${number}`, "--out", "out", "--json"],
  );
  const told = json().map(({ problem, path }) => {
    if (!problem) assert.deepEqual(Deno.readFileSync(path), bytes);
    return problem ?? "whole";
  });
  const all = [...told, ...stderr.match(/(?<=not whole \().*(?=\))/) ?? []];
  assert.equal(code, Number(all.some((it) => it !== "whole")), stderr);
  return all.join();
}

async function outcomes(messages) {
  using box = new Sandbox();
  await box.toss("ECHO", ...messages);
  const all = [];
  for (const at of messages.keys()) all.push(await outcome(box, at + 1));
  return all;
}

Deno.test("the UUE that FIDOGATE cut is folded, and joined from any piece", async () => {
  using box = new Sandbox("", `${AREAS}Fido e8 GATED gated GATED`);
  cpSync(`${ROOT}fixtures/gated/fidogate-split`, `${box.folder}/gated`, { recursive: true });
  const bytes = Uint8Array.from({ length: 2400 }, (_, at) => at * 7 + (at >> 8));
  for (const number of "123456") {
    assert.equal(await outcome(box, number, { tag: "GATED", bytes }), "whole");
  }
  await using msged = await start(box, "End Enter");
  msged.sees("Here is the map.", /Attachment: map.bin, .*, part 1 of 3/);
  (await msged.press("Right")).sees(/Attachment: The map, .*, part 2 of 3/);
  (await msged.press("X")).sees(/│ map.bin +2.3 KB/);
});

for (const [name, mark] of Object.entries(MARKS)) {
  Deno.test(`UUE and MIME in pieces marked by a ${name} are joined, and a gap is told`, async () => {
    const kinds = [cut(MPACK, mark), cut(BASE64, mark, { kludges: FILE }), cut(UUE, mark)];
    for (const [one, two, three] of kinds) {
      assert.deepEqual(await outcomes([three, one, two]), Array(3).fill("whole"));
      for (const told of await outcomes([one, three])) assert.match(told, /^missing \w+ 2[^,]*$/);
      assert.match((await outcomes([two]))[0], /^missing \w+ 1\b/);
      assert.match((await outcomes([one, two]))[0], /^(?:missing \w+ 3 of 3|cut off)$/);
    }
  });
}

Deno.test("a message may be cut before any of its lines", async () => {
  const text = `${MPACK.replace(/\n-----$/, "")}\n---\n\n${UUE}\n-----`;
  const lines = text.split("\n");
  const cuts = [...lines.keys()].filter((at) => at > lines.indexOf(""));
  using box = new Sandbox();
  const mark = (n, total) => ({ subject: "Data", kludges: [`SPLIT: 1 Feb 26 7 ${n}/${total} +`] });
  await box.toss("ECHO", ...cut(text, mark, { cuts }));
  assert.equal(await outcome(box, 5), "whole,whole");
});

Deno.test("the pieces of message/partial that mpack wrote are joined", async () => {
  const pieces = fixture("data.partial").split(/^(?=Message-ID: .*\nMIME-Version.*\nSubject.*\(0)/m)
    .map((text) => ({ text: text.replace(/\n$/, "") }));
  assert.deepEqual(await outcomes(pieces.toReversed()), ["whole", "whole"]);
  assert.deepEqual(await outcomes([pieces[0]]), ["missing part 2 of 2"]);
  assert.deepEqual(await outcomes([pieces[1]]), ["missing part 1 of 2"]);
});

Deno.test("pieces of another posting or another sender fill no gap", async () => {
  const [one, two, three] = cut(UUE, MARKS.kludge);
  const older = cut(OLDER, (n, total) => MARKS.kludge(n, total, 8));
  const gap = "missing part 2 of 3";
  assert.equal((await outcomes([one, older[1], three]))[0], gap);
  assert.equal((await outcomes([one, { ...two, from: "Somebody Else" }, three]))[0], gap);
  assert.equal((await outcomes([one, two, two, three]))[0], "whole");
  const [first, , third] = cut(UUE, MARKS.prefix);
  const lastWeek = cut(OLDER, MARKS.prefix).map((it) => ({ ...it, raw: { written: 1.7e9 } }));
  assert.equal((await outcomes([first, lastWeek[1], third]))[0], "missing part 2");
});

Deno.test("numbered messages that are each whole stay apart", async () => {
  const series = [1, 2].map((n) => ({ ...MARKS.count(n, 3), kludges: FILE, text: BASE64 }));
  const list = [1, 2].map((n) => ({ ...MARKS.prefix(n), text: UUE }));
  assert.deepEqual(await outcomes([...series, ...list]), Array(4).fill("whole"));
});

Deno.test("a section that a gate has cut once more is joined with the others", async () => {
  const sections = uuencode("data.bin", DATA, 12)
    .flatMap((text, at) => cut(text, (n, total) => MARKS.kludge(n, total, at)));
  assert.deepEqual(await outcomes(sections), Array(6).fill("whole"));
});

Deno.test("a later piece shows the rest of an encoded text, and folds the rest of a file", async () => {
  using box = new Sandbox();
  const words = `${"Первые слова.\n".repeat(20)}Последние слова.`;
  const text = "--b\nContent-Transfer-Encoding: base64\n\n" +
    `${encodeUtf8(words).toBase64().replace(/.{76}/g, "$&\n")}\n` +
    `--b\n${FILE.join("\n").replaceAll("RFC-", "")}\n\n${BASE64}\n--b--`;
  const kludges = ["RFC-Content-Type: multipart/mixed; boundary=b"];
  await box.toss("ECHO", ...cut(text, MARKS.kludge, { kludges, cuts: [9, 22] }));
  const hits = (await box.run(["search", "Последние", "--json"])).json();
  assert.deepEqual(hits.map(({ number }) => number), [2]);
  await using msged = await start(box, "Down Enter Right");
  msged.sees("Последние слова.", /Attachment: data.bin, .*, part 2 of 3/);
  (await msged.press("Right")).sees(/Attachment: .*, part 3 of 3/);
  msged.lacks(BASE64.split("\n").at(-2));
});
