import assert from "node:assert/strict";
import fc from "fast-check";
import { fromByteString, toByteString } from "../../bases/io/bytes.ts";
import { encodeUtf8 } from "../../maps/charset.ts";
import { safeFileName } from "../../src/text/file_name.ts";
import { findUuencodedFiles } from "../../src/text/uudecode.ts";
import { mutationsOf, runProgram } from "../maps/samples.ts";

// From Python's binascii.b2a_uu.
const LETTERS = `M${"86%A".repeat(15)}`;
const ZEROS = `M${"`".repeat(60)}`;
const CAT = "#0V%T";
const A45 = "a".repeat(45);

const BETWEEN_PARTS = [
  "",
  "sum -r/size 1234/62 section (from first to last encoded line)",
  "MIKE",
  "---",
  " * Origin: Somewhere (2:999/1)",
  "SEEN-BY: 999/1",
  "More of the file follows, as was promised in the last message",
  "section 2 of 2 of file cat.txt",
  "MSGID: 2:999/1 0123ABCD",
];

const find = (...lines) =>
  findUuencodedFiles(lines.flat())
    .map(({ name, bytes, isComplete }) => [name, toByteString(bytes), isComplete]);
const file = (...body) => ["begin 644 cat.txt", ...body.flat(), "end"];

Deno.test("finds each file among the text", () => {
  assert.deepEqual(
    find("Hello", file(CAT, "`"), "Bye", "begin 0600 an empty one ", "`", "end", "end"),
    [["cat.txt", "Cat", true], ["an empty one", "", true]],
  );
  assert.deepEqual(find("begin", "begin 100 times over", "and you never come to the", "end"), []);
});

Deno.test("takes stripped blanks, added blanks and check characters", () => {
  assert.deepEqual(find(file("M", LETTERS, "#0P", "")), [
    ["cat.txt", `${"\0".repeat(45)}${A45}C\0\0`, true],
  ]);
  assert.deepEqual(find(file(`${LETTERS}X`, `${CAT}  \r`, "`")), [["cat.txt", `${A45}Cat`, true]]);
});

Deno.test("takes blanks in the data of a file that closes with a backtick", () => {
  assert.deepEqual(find(file("&0P  0V%T", "`")), [["cat.txt", "C\0\0Cat", true]]);
});

Deno.test("skips what stands between the parts", () => {
  for (const [zeros, closing] of [[ZEROS, "`"], ["M", ""]]) {
    assert.deepEqual(find(file(LETTERS, BETWEEN_PARTS, zeros, CAT, closing)), [
      ["cat.txt", `${A45}${"\0".repeat(45)}Cat`, true],
    ]);
    assert.deepEqual(find(file(LETTERS, BETWEEN_PARTS, closing)), [["cat.txt", A45, true]]);
  }
});

Deno.test("tells when a file is cut short, lacks a section or has a damaged line", () => {
  const start = ["begin 644 cat.txt", LETTERS];
  const incomplete = ["cat.txt", A45, false];
  assert.deepEqual(find(start, "---"), [incomplete]);
  assert.deepEqual(find(start, file(CAT, "`")), [incomplete, ["cat.txt", "Cat", true]]);
  assert.deepEqual(find(start, "", "That is the", "end"), [incomplete]);
  assert.deepEqual(find(file(LETTERS, "#0v%T", "`")), [incomplete]);
  const gaps = ["section 3 of 3 of file cat.txt", LETTERS.slice(0, 50), LETTERS.replace("A", "я")];
  for (const gap of gaps) {
    assert.deepEqual(find(file(LETTERS, gap, CAT, "`")), [["cat.txt", `${A45}Cat`, false]], gap);
  }
});

Deno.test("the name in the mail becomes a plain file name", () => {
  // deno-fmt-ignore
  const names = {
    "../../a.zip": "a.zip", "C:\\dos\\a.zip": "a.zip", "a:b?.txt": "a_b_.txt", ".profile": "profile",
    " -. -rf": "rf", "a\x1b\u202e.txt. ": "a__.txt", "..": "attachment", "a/": "attachment",
    "NUL": "_NUL", "com1 .tar.gz": "_com1 .tar.gz", "con.": "_con", "console": "console",
    "Привет.txt": "Привет.txt", [`${"я".repeat(300)}.zip`]: `${"я".repeat(100)}.zip`,
  };
  for (const [given, safe] of Object.entries(names)) assert.equal(safeFileName(given), safe);
  assert.deepEqual(find("begin 644 ../.cat", CAT, "end"), [["cat", "Cat", true]]);
});

const PYTHON_ENCODER = `
import binascii, json, random
random.seed(6)
cases = []
for size in [*range(140), 5000]:
    for zeros in (0, 0.5, 0.97):
        data = bytes(0 if random.random() < zeros else random.randrange(256) for _ in range(size))
        parts = [data[at:at + 45] for at in range(0, size, 45)] + [b""]
        for backtick in (False, True):
            lines = [binascii.b2a_uu(part, backtick=backtick).decode().rstrip() for part in parts]
            cases.append([data.decode("latin-1"), lines])
print(json.dumps(cases))
`;
const python = runProgram("python3", "-c", PYTHON_ENCODER);

Deno.test("decodes what Python encodes", { ignore: !python }, () => {
  const cases = JSON.parse(python.text);
  assert.equal(cases.length, 846);
  for (const [data, lines] of cases) assert.deepEqual(find(file(lines)), [["cat.txt", data, true]]);
});

Deno.test("a damaged message gives safe names and no more bytes than its lines hold", () => {
  const message = ["begin 644 ../a\\-.nul.b", LETTERS, "", ZEROS, CAT, "`", "end"].join("\n");
  fc.assert(
    fc.property(mutationsOf(fromByteString(message)), (mutated) => {
      const lines = toByteString(mutated).split("\n");
      for (const { name, bytes } of findUuencodedFiles(lines)) {
        assert.match(name, /^(?![ .-]|nul(\.|$))[^\p{Cc}/\\:]+(?<![ .])$/u);
        assert.ok(encodeUtf8(name).length <= 255 && bytes.length <= 63 * (lines.length - 1));
      }
    }),
    { seed: 7, numRuns: 500 },
  );
});
