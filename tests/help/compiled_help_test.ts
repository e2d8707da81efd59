import assert from "node:assert/strict";
import { fromByteString, toByteString } from "../../bases/io/bytes.ts";
import { encodeUtf8 } from "../../maps/charset.ts";
import { CP437 } from "../../maps/charsets.ts";
import { compileHelp, parseHelp } from "../../src/help/compiled_help.ts";
import { assertSurvivesDamage, readOriginal, withOriginal } from "../maps/samples.ts";

const SOURCE =
  "unseen\n*Begin 7\n*High Title\n\n*Page\n *End\n*End  \nunseen\n*Begin 1\nb\n*End\n*EF";

const parse = (bytes) => parseHelp(bytes, "x.dat", CP437);
const roundTrip = (bytes) => parse(compileHelp(bytes, "x.src"));
const plain = (text) => ({ text, isHighlighted: false });

const TOPICS = [
  [[{ text: " Title", isHighlighted: true }, plain("")], [plain(" *End")]],
  [[plain("b")]],
];

function compiledBy(width, isLittleEndian) {
  const offsets = [7, 55].map((start) => {
    const byte = String.fromCharCode(5 + 2 * width + start);
    return isLittleEndian ? byte.padEnd(width, "\0") : byte.padStart(width, "\0");
  });
  return fromByteString(`cz\0\x02\0${offsets.join("")}${SOURCE}`);
}

Deno.test("compiles to a table of offsets and the unchanged source", () => {
  assert.deepEqual(compileHelp(fromByteString(SOURCE), "x.src"), compiledBy(8, true));
});

Deno.test("reads offsets of either width and byte order", () => {
  for (const width of [4, 8]) {
    for (const order of [true, false]) assert.deepEqual(parse(compiledBy(width, order)), TOPICS);
  }
});

Deno.test("takes DOS line ends, UTF-8, a legacy charset and a missing *End", () => {
  assert.deepEqual(roundTrip(fromByteString(`${SOURCE.replaceAll("\n", "\r\n")}\x1a`)), TOPICS);
  assert.deepEqual(roundTrip(encodeUtf8("\ufeff*Begin\nä\n*End")), [[[plain("ä")]]]);
  assert.deepEqual(roundTrip(fromByteString("*Begin\n\x84\n*Begin\n")), [[[plain("ä")]], [[]]]);
});

Deno.test("errors name the file and the cause", () => {
  const compile = (text) => () => compileHelp(fromByteString(text), "x.src");
  assert.throws(compile(" *Begin\n*begin"), /x.src: No line starts a topic/);
  assert.throws(compile("*Begin\n".repeat(65536)), /x.src: It has 65536 topics/);
  assert.throws(() => parse(fromByteString(SOURCE)), /x.dat: Not a compiled help file/);
  assert.throws(() => parse(fromByteString("cz")), /x.dat: Not a compiled help file/);
  assert.throws(() => parse(compiledBy(8, true).with(5, 27)), /x.dat: The topic table at byte 5/);
  assert.throws(() => parse(compiledBy(4, true).with(4, 255)), /x.dat: The topic table/);
});

Deno.test("damaged files and sources are used or refused", () => {
  assertSurvivesDamage(compiledBy(4, true), "x.dat", (bytes) => {
    assert.equal(parse(bytes).length, bytes[3]);
  });
  assertSurvivesDamage(fromByteString(SOURCE), "x.src", (bytes) => {
    const topics = toByteString(bytes).split("\x1a")[0].match(/^\*Begin/gm);
    assert.equal(roundTrip(bytes).length, topics.length);
  });
});

Deno.test("the original's source compiles to the original's file", withOriginal, () => {
  const compiled = readOriginal("msghelp.dat");
  assert.deepEqual(compileHelp(readOriginal("msghelp.src"), "msghelp.src"), compiled);
  const topics = parse(compiled);
  assert.deepEqual(topics.map((pages) => pages.length), [5, 3, 1, 1, 1, 1, 1]);
  assert.ok(topics[0][0][1].isHighlighted);
});
