import assert from "node:assert/strict";
import { fromByteString, toByteString } from "../../bases/io/bytes.ts";
import { builtInCharset } from "../../maps/charsets.ts";
import { compileMaps, parseChs } from "../../maps/chs_source.ts";
import { charsetsOfMaps } from "../../maps/map_charsets.ts";
import { encodeMapFile, parseMapFile, recodeByte } from "../../maps/map_file.ts";
import { assertSurvivesDamage, listOriginal, readOriginal, withOriginal } from "./samples.ts";

/** A source whose first entry is on line 7, and which changes only the given bytes. */
function chsText(level, source, target, changes = {}) {
  const entries = Array.from({ length: 128 }, (_, entry) => {
    const byte = entry + (level - 1) * 128;
    return changes[byte] ?? `\\0 \\d${byte}`;
  });
  return ["; a table", "0 ; id", "0", level, source, target, ...entries, "END"].join("\r\n");
}

const chs = (...args) => ({ path: `${args[1]}.chs`, bytes: fromByteString(chsText(...args)) });

function mapsOf(local, ...sources) {
  const { read, write } = compileMaps(local, sources);
  return [parseMapFile(read, "read"), parseMapFile(write, "write")];
}

const encoded = (charset, text) => {
  const bytes = charset.encode(text);
  return bytes && toByteString(bytes);
};

const SAMPLE = compileMaps("CP437", [
  chs(2, "EIGHTLET", "CP437", { 0x80: "a e" }),
  chs(1, "SEVEN", "CP437", { 0x5b: "\\0 \\x8e" }),
]).read;

Deno.test("a compiled map has the original's layout", () => {
  const text = toByteString(SAMPLE);
  const zeros = "\0".repeat(8);
  assert.equal(text.length, 12 + 2 * 288);
  assert.equal(text.slice(0, 12), "\x01\0\0\0CP437\0\0\0");
  assert.equal(text.slice(12, 48), `\0\0\0\0\x01\0\x01\0${zeros}SEVEN\0\0\0CP437\0\0\0\0\0\0\x01`);
  assert.equal(text.slice(300, 336), `\0\0\0\0\x01\0\x02\0${zeros}EIGHTLETCP437\0\0\0ae\0\x81`);
});

Deno.test("a big-endian map reads the same", () => {
  const swapped = SAMPLE.slice();
  swapped.subarray(0, 4).reverse();
  for (const at of [16, 18, 304, 306]) swapped.subarray(at, at + 2).reverse();
  assert.deepEqual(parseMapFile(swapped, "x"), parseMapFile(SAMPLE, "x"));
});

Deno.test("a file that is no map is refused with the place and the cause", () => {
  const refusals = [
    [new Uint8Array(), /^FileError: x.dat: .*0 bytes/],
    [SAMPLE.subarray(1), /587 bytes/],
    [fromByteString("Hello world\n"), /byte order mark/],
    [SAMPLE.with(4, 0), /no local charset/],
    [SAMPLE.with(16, 2), /byte 12 has the unknown revision 2/],
    [SAMPLE.with(306, 3), /byte 300 has level 3/],
    [SAMPLE.with(28, 0x1b), /byte 12 has a bad charset name/],
  ];
  for (const [bytes, error] of refusals) assert.throws(() => parseMapFile(bytes, "x.dat"), error);
});

Deno.test("every form of entry is read and recodes as it should", () => {
  const forms = [
    ["\\0 ; ; a semicolon", ";"],
    ["u\te", "ue"],
    ["\\x1 ?", "?"],
    ["\\\\ \\d65", "\\A"],
    ["\\0 \xa0", "\xa0"],
    ["\\0 F8", "F"],
    ["a \\0", "a"],
    ["\\0 \\0", ""],
    ["\\x20 a", ""],
  ];
  for (const [entry, output] of forms) {
    const table = parseChs(chs(2, "a", "Latin-1", { 0x80: entry }).bytes, "x");
    assert.deepEqual([table.source, table.target], ["A", "LATIN-1"]);
    assert.equal(String.fromCharCode(...recodeByte(table, 0x80)), output);
    assert.equal(recodeByte(table, 0x7f), undefined);
  }
});

Deno.test("a fault in a source is reported with its file and line", () => {
  const faults = [
    [chsText(3, "A", "B"), 'Line 4: Expected level 1 or 2, not "3"'],
    [chsText(2, "NINELETTS", "B"), "Line 5: Expected the source charset"],
    [chsText(2, "A", "B", { 0x80: "a" }), "Line 7: An entry needs two words"],
    [chsText(2, "A", "B", { 0x81: "\\0 \\d256" }), 'Line 8: "\\d256" is not a byte'],
    [chsText(2, "A", "B", { 0x81: "\\0 \\xZ" }), 'Line 8: "\\xZ" is not a byte'],
    [chsText(2, "A", "B", { 0x81: "" }), "Line 135: END after 127 of 128 entries"],
    [chsText(2, "A", "B", { 0x81: "a b\nc d" }), "Line 135: Expected END after 128 entries"],
    ["0\n0\n2", "Line 3: The file ends before the source charset"],
  ];
  for (const [text, start] of faults) {
    assert.throws(
      () => parseChs(fromByteString(text), "x.chs"),
      ({ message }) => message.startsWith(`x.chs: ${start}`),
    );
  }
});

Deno.test("sources go to the read map, the write map or neither", () => {
  const routes = ["Z>CP437", "A>ASCII", "IBMPC>Z", "CP437>ASCII", "B>CP850"];
  const sources = routes.map((route) => chs(2, ...route.split(">")));
  const { readCount, writeCount, skipped, extension } = compileMaps("ibmpc", sources);
  assert.deepEqual([readCount, writeCount, skipped, extension], [2, 2, ["B.chs"], "437"]);
  assert.deepEqual(
    mapsOf("ibmpc", ...sources).map(({ tables }) => tables.map((t) => `${t.source}>${t.target}`)),
    [["A>ASCII", "Z>CP437"], ["CP437>ASCII", "CP437>Z"]],
  );
  assert.equal(compileMaps("Z", sources).extension, "dat");
  assert.throws(() => compileMaps("far too long", sources), /"far too long"/);
});

Deno.test("maps add the charsets that are not built in, read through the local one", () => {
  const [seven, mine, plain, ...others] = charsetsOfMaps(...mapsOf(
    "CP437",
    chs(1, "SEVEN", "CP437", { 0x23: "\\x1 ?", 0x40: "\\0 \\x15", 0x5b: "\\0 \\x8e" }),
    chs(2, "MINE", "ASCII"),
    chs(2, "MINE", "CP437", { 0x80: "\\0 \\x84", 0x81: "o e", 0x82: "\\0 \\0" }),
    chs(2, "PLAIN", "ASCII", { 0x80: "y a" }),
    chs(2, "MAC", "CP437"),
  ));
  assert.deepEqual([seven.name, seven.level, mine.name, mine.level], ["SEVEN", 1, "MINE", 2]);
  assert.deepEqual(others, []);
  assert.equal(seven.decode(fromByteString("#@[a\r\x01")), "?§Äa\r\x01");
  assert.deepEqual([encoded(seven, "?§Ä\r"), encoded(seven, "[")], ["?@[\r", undefined]);
  assert.equal(mine.decode(fromByteString("\x80\x81\x82!")), "äoe!");
  assert.equal(plain.decode(Uint8Array.of(0x80)), "ya");
  assert.deepEqual(charsetsOfMaps(undefined, undefined), []);
});

Deno.test("the write map spells characters, but never as a question mark or a control", () => {
  const changes = {
    0x84: "\\0 \\xf0",
    0x94: "o e",
    0x81: "\\x1 ?",
    0x82: "\\0 \\0",
    0x83: "\\0 \\x1",
  };
  const [, write] = mapsOf("CP437", chs(2, "CP437", "MINE", changes));
  const [mine] = charsetsOfMaps(undefined, write);
  assert.equal(encoded(mine, "äö?"), "\xf0oe?");
  assert.equal(mine.decode(Uint8Array.of(0xf0)), "ä");
  for (const lost of "üéâя\ufffd") assert.equal(mine.encode(lost), undefined, lost);
});

Deno.test("a local charset that is not built in is learnt from the write map", () => {
  const [local, other] = charsetsOfMaps(...mapsOf(
    "POLISH",
    chs(2, "POLISH", "ASCII", { 0x86: "\\0 a" }),
    chs(2, "POLISH", "CP852", { 0x86: "\\0 \\xa5" }),
    chs(2, "OTHER", "POLISH", { 0x80: "\\0 \\x86" }),
  ));
  assert.deepEqual([local.name, local.decode(Uint8Array.of(0x86))], ["POLISH", "ą"]);
  assert.equal(other.decode(Uint8Array.of(0x80)), "ą");
});

Deno.test("damaged maps and sources are used or refused", () => {
  assertSurvivesDamage(SAMPLE, "x.dat", (bytes) => {
    const map = parseMapFile(bytes, "x.dat");
    assert.deepEqual(parseMapFile(encodeMapFile(map), "again"), map);
    for (const { table } of charsetsOfMaps(map, map)) assert.equal(table.length, 256);
  });
  assertSurvivesDamage(chs(2, "MINE", "CP437").bytes, "x.chs", (bytes) => {
    const { read, readCount } = compileMaps("CP437", [{ path: "x.chs", bytes }]);
    assert.equal(parseMapFile(read, "compiled").tables.length, readCount);
  });
});

const EXTENSIONS = ["437", "850", "865", "866", "is1", "is5", "koi", "ukr"];
const originalMaps = (extension) =>
  ["readmaps", "writmaps"].map((name) => parseMapFile(readOriginal(`${name}.${extension}`), name));

Deno.test("the original's 16 maps are read and written back byte for byte", withOriginal, () => {
  const names = listOriginal("").filter((name) => /^(read|writ)maps/.test(name));
  assert.equal(names.length, 16);
  for (const name of names) {
    assert.deepEqual(encodeMapFile(parseMapFile(readOriginal(name), name)), readOriginal(name));
  }
  const added = EXTENSIONS.flatMap((extension) => charsetsOfMaps(...originalMaps(extension)));
  assert.deepEqual(added.map((charset) => [charset.name, encoded(charset, "│«")]), [
    ["VT100", "x<<"],
  ]);
});

Deno.test("the original's sources compile to the tables of its maps", withOriginal, () => {
  const sources = listOriginal("chs").map((path) => ({ path, bytes: readOriginal(`chs/${path}`) }));
  const route = ({ level, source, target }) => `${level} ${source}>${target}`;
  const differences = new Set();
  for (const extension of EXTENSIONS) {
    const shipped = originalMaps(extension);
    const compiled = compileMaps(shipped[0].localCharset, sources);
    assert.equal(compiled.extension, extension);
    [compiled.read, compiled.write].forEach((bytes, at) => {
      const { tables } = parseMapFile(bytes, "compiled");
      assert.deepEqual(tables.map(route).sort(), shipped[at].tables.map(route).sort());
      for (const table of tables) {
        const { pairs } = shipped[at].tables.find((other) => route(other) === route(table));
        const count = pairs.filter((byte, at) => byte !== table.pairs[at]).length;
        if (count > 0) differences.add(`${route(table)}: ${count}`);
      }
    });
  }
  // In these tables two bytes of the shipped maps are not what their sources say.
  assert.deepEqual([...differences].sort(), [
    "2 KOI8-R>ASCII: 2",
    "2 LATIN-1>MAC: 2",
    "2 MAC>CP437: 2",
    "2 MAC>CP850: 2",
    "2 MAC>LATIN-1: 2",
  ]);
});

Deno.test("the original's tables, renamed, recode like the built-in ones", withOriginal, () => {
  const rename = (name) => name === "KOI8-R" ? "MINE" : name;
  const [mine] = charsetsOfMaps(
    ...originalMaps("866").map((map) => ({
      ...map,
      tables: map.tables.map((t) => ({ ...t, source: rename(t.source), target: rename(t.target) })),
    })),
  );
  const text = "Съешь же ещё этих мягких французских булок, да выпей чаю";
  const bytes = builtInCharset("KOI8-R").encode(text);
  assert.deepEqual([mine.decode(bytes), mine.encode(text)], [text, bytes]);
});

Deno.test("the national sets agree with the original's level 1 tables", withOriginal, () => {
  const tables = originalMaps("437")[0].tables.filter(({ level }) => level === 1);
  const differences = tables.flatMap((table) => {
    const renamed = { localCharset: "CP437", tables: [{ ...table, source: "MINE" }] };
    const theirs = charsetsOfMaps(renamed, undefined)[0].table;
    const pairs = builtInCharset(table.source).table
      .flatMap((ours, byte) => byte === 0 || ours === theirs[byte] ? [] : ours + theirs[byte]);
    return pairs.length > 0 ? `${table.source} ${pairs.join(" ")}` : [];
  });
  assert.equal(tables.length, 12);
  // CP437 lacks most of these; for the last three Dutch ones we follow DEC's set.
  assert.deepEqual(differences, [
    "DUTCH ¾? ĳÿ ¨¼ ¼? ´`",
    "FRENCH ¨?",
    "NORWEG Ø¥ ø¢",
    "PORTU ÃA ÕO ãa õo",
  ]);
});
