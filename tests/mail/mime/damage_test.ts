import assert from "node:assert/strict";
import fc from "fast-check";
import { encodeUtf8 } from "../../../maps/charset.ts";
import { readBase64Body } from "../../../src/mail/mime/base64_body.ts";
import { findUuencodedFiles } from "../../../src/text/uudecode.ts";
import { uuencode } from "../../../src/text/uuencode.ts";
import { start } from "../../support/emulator.ts";
import { ROOT, Sandbox } from "../../support/sandbox.ts";

const fixture = (name) => Deno.readTextFileSync(`${ROOT}fixtures/gated/encoders/${name}`).trimEnd();
const DATA = Deno.readFileSync(`${ROOT}fixtures/gated/encoders/data.bin`);
const [BASE64, MPACK, UUE, OLDER] = ["data.base64", "data.mpack", "data.uue", "older.uue"].map(
  fixture,
);
const DAY = 24 * 60 * 60;

/** Changes one line of a text, or drops it. */
function edited(text, index, edit) {
  const lines = text.split("\n");
  return lines.toSpliced(index, 1, ...[edit(lines.at(index))].flat()).join("\n");
}

const put = (character, at) => (line) => line.slice(0, at) + character + line.slice(at + 1);
const drop = () => [];

function single(text, type = 'application/x-data; name="data.bin"', encoding = "base64") {
  return {
    kludges: [`RFC-Content-Type: ${type}`, `RFC-Content-Transfer-Encoding: ${encoding}`],
    text,
  };
}

/** What `msged attachments --out` makes of a message: its problem, or else "whole". */
async function outcome(box, number) {
  const { code, stderr, json } = await box.run([
    "attachments",
    "ECHO",
    `${number}`,
    "--out",
    "out",
    "--json",
  ]);
  const [{ problem, path }] = json();
  assert.equal(code, problem ? 1 : 0);
  if (!problem) assert.deepEqual(Deno.readFileSync(path), DATA, `message ${number}`);
  else assert.ok(!path && stderr.includes(problem));
  return problem ?? "whole";
}

/** Each case is the expected outcome and a message. */
async function assertOutcomes(cases) {
  using box = new Sandbox();
  await box.toss("ECHO", ...cases.map(([, message]) => message));
  for (const [at, [expected]] of cases.entries()) {
    assert.equal(await outcome(box, at + 1), expected, `case ${at + 1}`);
  }
}

Deno.test("Base64 that is damaged or cut is not saved as good", () =>
  assertOutcomes([
    ["damaged", single(edited(BASE64, 5, put("*", 10)))],
    ["damaged", single(edited(BASE64, 0, put("!", 0)))],
    ["damaged", single(edited(BASE64, -1, put(" ", 3)))],
    ["damaged", single(edited(BASE64, 5, put("=", 11)))],
    ["damaged", single(edited(BASE64, 5, (line) => line.slice(4)))],
    ["damaged", single(edited(BASE64, 5, () => "NO CARRIER, sorry about that"))],
    ["damaged", single("Q2F0*2F0")],
    ["cut off", single(BASE64.slice(0, 500))],
    ["cut off", single("Q2F0Q2")],
    ["cut off", single(BASE64, 'message/partial; number=1; total=2; id="a"')],
    ["cut off", { text: MPACK.replace(/\n-----$/, "") }],
    ["wrong checksum", { text: edited(MPACK, 20, drop) }],
    ["wrong checksum", { text: edited(MPACK, 20, put("A", 1)) }],
    ["damaged", single("a=4Zb", undefined, "quoted-printable")],
    ["damaged", single("a=41=4", undefined, "quoted-printable")],
    ["unknown encoding", single(BASE64, undefined, "x-gzip64")],
  ]));

Deno.test("Base64 that lost nothing on its way is whole", () =>
  assertOutcomes([
    single(BASE64),
    { text: MPACK },
    single(DATA.toBase64()),
    single(`Hello,\n${BASE64}\nSent from my phone`),
    single(`${BASE64}\n\n${"_".repeat(76)}\nhttps://example.org/list\n${"ab".repeat(20)}`),
    single(BASE64.replaceAll("\n", " \n")),
    single(BASE64.replaceAll("\n", "\n\n")),
    single(BASE64.replace(/^(.{72})(.+)/gm, "$1\n$2")),
    single(edited(BASE64, 5, (line) => [line.slice(0, 30), line.slice(30)])),
    single(
      [DATA.slice(0, 400), DATA.slice(400)].map((part) => part.toBase64().replace(/.{76}/g, "$&\n"))
        .join("\n"),
    ),
    single(
      DATA.toHex().replace(/../g, "=$&").replace(/.{75}/g, "$&=\n"),
      undefined,
      "quoted-printable",
    ),
  ].map((message) => ["whole", message])));

/** A text with one character made foreign, or with some lost or added within a line. */
function slipsOf(text, firstLine, lastLine, foreign) {
  const edits = fc.tuple(
    fc.nat(58),
    fc.integer({ min: 1, max: 12 }),
    fc.constantFrom(...foreign),
    fc.nat(2),
  )
    .map(([at, count, character, kind]) => (line) =>
      line.slice(0, at) + [character, "", "K".repeat(count)][kind] +
      line.slice(at + [1, count, 0][kind])
    );
  return fc.tuple(fc.integer({ min: firstLine, max: lastLine }), edits)
    .map(([index, edit]) => edited(text, index, edit));
}

Deno.test("no slip within a line of Base64 or UUE goes unnoticed", () => {
  const options = { seed: 21, numRuns: 1500 };
  fc.assert(
    fc.property(slipsOf(BASE64, 0, 16, "*!-= \xe9"), (text) => {
      const { bytes, problem } = readBase64Body(text, true);
      assert.ok(problem);
      assert.deepEqual(bytes.slice(-50), DATA.slice(-50));
    }),
    options,
  );
  fc.assert(
    fc.property(slipsOf(UUE, 1, 22, "az~\xe9"), (text) => {
      assert.equal(findUuencodedFiles(text.split("\n"))[0].isComplete, false);
    }),
    options,
  );
});

Deno.test("UUE with broken lines, or with a wrong size or sum, is not saved as good", () =>
  assertOutcomes([
    ["whole", UUE],
    [
      "whole",
      `${UUE}\nsize 1024\nsum -r/size ${
        uuencode("a", DATA)[0].match(/\d+\/1024/)
      } entire input file`,
    ],
    ["whole", UUE.replaceAll("`", " ")],
    ["whole", UUE.replaceAll("`", " ").replace(/ +$/gm, "")],
    ["whole", UUE.replaceAll("\n", "\n\n")],
    ["whole", edited(UUE, 5, (line) => [line, "\x01VIA: somewhere"])],
    ["damaged", edited(UUE, 5, (line) => line.slice(0, 20))],
    ["damaged", edited(UUE, 5, put("L", 0))],
    ["damaged", edited(UUE, 1, put("L", 0))],
    ["damaged", edited(UUE, 5, (line) => line.toLowerCase())],
    ["damaged", "begin 644 data.bin\n#0v%T\n`\nend"],
    ["incomplete", UUE.slice(0, 700)],
    ["wrong size", `${edited(UUE, 5, drop)}\nsize 1024`],
    ["wrong size", `section 1 of 1 of file data.bin\nfilesize 1024\n${edited(UUE, 5, drop)}`],
    ["wrong checksum", `${UUE}\nsum -r/size 1/1024 entire input file`],
  ].map(([expected, text]) => [expected, { text }])));

Deno.test("the files of a draft are checked against their sums too", () => {
  const [text] = uuencode("data.bin", DATA);
  const isComplete = (text) => findUuencodedFiles(text.split("\n"))[0].isComplete;
  assert.deepEqual([text, edited(text, 5, drop)].map(isComplete), [true, false]);
});

/** The messages of a posting that has only its subjects to go by, five lines to a section. */
function posting(text, day = 0) {
  const lines = text.split("\n");
  const starts = [0, 6, 11, 16, lines.length];
  return starts.slice(1).map((end, at) => ({
    subject: `data.bin (${at + 1}/4)`,
    text: lines.slice(starts[at], end).join("\n"),
    raw: { written: Date.UTC(2026, 1, 1) / 1000 + day * DAY },
  }));
}

Deno.test("a missing section is not taken from another posting or another sender", async () => {
  const [one, two, three, four] = posting(UUE, 7);
  const [old, sameDay] = [posting(OLDER), posting(OLDER, 7)];
  const withLine = (section, index, edit) => ({
    ...section,
    text: edited(section.text, index, edit),
  });
  const summed = posting(uuencode("data.bin", DATA)[0]);
  const late = (section) => ({ ...section, raw: two.raw });
  // The outcome is that of the last message.
  const cases = [
    ["missing section 2 of 4", ...old, one, three, four],
    ["missing section 2 of 4", ...sameDay, one, three, four],
    ["missing section 1 of 4", ...sameDay, two, three, four],
    ["its sections may be of different postings", old[1], one, three, four],
    ["missing section 2 of 4", one, { ...sameDay[1], address: "2:999/78" }, three, four],
    ["damaged", one, withLine(two, 0, put("a", 9)), three, four],
    ["damaged", one, withLine(two, -1, put("a", 9)), three, four],
    ["missing lines in section 2", one, withLine(two, 2, drop), three, four],
    ["whole", ...old, four, two, one, three],
    ["whole", ...sameDay, one, two, three, four],
    ["whole", one, two, two, four, three],
    ["whole", summed[0], summed[2], summed[3], late(summed[1])],
    ["missing section 2 of 4", ...old, ...[0, 2, 3].map((at) => late(summed[at]))],
  ];
  for (const [at, [expected, ...messages]] of cases.entries()) {
    using box = new Sandbox();
    await box.toss("ECHO", ...messages);
    assert.equal(await outcome(box, messages.length), expected, `case ${at + 1}`);
  }
});

Deno.test("the reader tells of a damaged file, and its name does once it is saved", async () => {
  using box = new Sandbox();
  const damaged = single(edited(BASE64, 5, put("*", 10)), 'image/png; name="a.png"');
  await box.toss("ECHO", damaged, { text: edited(UUE, 5, put("L", 0)) });
  await using msged = await start(box, "Down Enter");
  msged.sees("[Attachment: a.png, 1.0 KB, damaged]");
  (await msged.press("X o")).sees("a.png is not whole (damaged)");
  (await msged.press("n Ctrl-D Enter")).sees("saved as a.damaged.png");
  assert.deepEqual(msged.screen.programs, []);
  const rescued = Deno.readFileSync(`${box.folder}/a.damaged.png`);
  assert.equal(DATA.filter((byte, at) => rescued[at] !== byte).length <= 2, true);
  (await msged.press("Enter Right")).sees("[Attachment: data.bin, 979 bytes, damaged]");
  const mbox = await box.run(["export", "ECHO", "--format", "mbox"]);
  assert.match(mbox.stdout, /filename="a.damaged.png"/);
  assert.deepEqual([mbox.code, (await box.run(["attachments", "ECHO", "1"])).code], [1, 1]);
});

Deno.test("damaged or cut text keeps its rest, and says that it is not whole", async () => {
  using box = new Sandbox();
  const encoded = encodeUtf8(`${"Строка письма.\n".repeat(12)}The last words.`).toBase64().replace(
    /.{76}/g,
    "$&\n",
  );
  const type = "text/plain; charset=utf-8";
  await box.toss(
    "ECHO",
    single(edited(encoded, 1, (line) => line.slice(3)), type),
    single(edited(encoded, 1, put("*", 7)), type),
    single("--b\n\nThe last words.", "multipart/mixed; boundary=b", "7bit"),
  );
  await using msged = await start(box, "Down Enter");
  for (
    const [at, note] of ["is damaged or missing", "is damaged or missing", "is cut off"].entries()
  ) {
    msged.sees("The last words.", note);
    await msged.press("Right");
    const [{ problem }] = (await box.run(["read", "ECHO", `${at + 1}`, "--json"])).json();
    const { code, stderr } = await box.run(["attachments", "ECHO", `${at + 1}`]);
    assert.ok(problem.includes(note) && stderr.includes(note) && code === 1);
  }
});

Deno.test("flowed text loses the blank at each soft break only with delsp=yes", async () => {
  using box = new Sandbox();
  const text = "Donau \ndampf  \nschiff\n-- \nAnn";
  const kinds = [
    "",
    "; format=flowed",
    "; format=flowed; delsp=no",
    '; format=flowed; DelSp="Yes"',
  ];
  await box.toss("ECHO", ...kinds.map((kind) => single(text, `text/plain${kind}`, "7bit")));
  const { json } = await box.run(["export", "ECHO", "--format", "jsonl"]);
  const joined = "Donau dampf  schiff\n-- \nAnn";
  assert.deepEqual(json().map(({ body }) => body), [
    text,
    joined,
    joined,
    "Donaudampf schiff\n-- \nAnn",
  ]);
});

Deno.test("the sections of many files are found in one pass over the area", async () => {
  const readsFor = async (count) => {
    using box = new Sandbox();
    const files = Array.from(
      { length: count },
      (_, at) => uuencode(`file${at}.bin`, DATA.slice(0, 90), 1),
    );
    await box.toss(
      "NOTES",
      ...[0, 1].map((at) => ({ text: files.map((file) => file[at]).join("\n") })),
    );
    const { files: real } = box.host;
    let reads = 0;
    box.host.files = { ...real, openToRead: (path) => (reads++, real.openToRead(path)) };
    const { code, json } = await box.run(["attachments", "NOTES", "1", "--json"]);
    assert.deepEqual([code, json().map(({ size }) => size)], [0, Array(count).fill(90)]);
    return reads;
  };
  assert.equal(await readsFor(30), await readsFor(3));
});
