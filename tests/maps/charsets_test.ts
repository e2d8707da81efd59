import assert from "node:assert/strict";
import { Buffer } from "node:buffer";
import iconv from "iconv-lite";
import { encodeUtf8, isValidUtf8, withoutCutCharacter } from "../../maps/charset.ts";
import { builtInCharset, Charsets, CP437 } from "../../maps/charsets.ts";
import { CODE_PAGES } from "../../maps/code_pages.ts";
import { decodeTextFile } from "../../maps/text_file.ts";
import { transliterate } from "../../maps/transliterate.ts";
import { SOURCES } from "../../scripts/generate_code_pages.ts";
import { runProgram } from "./samples.ts";

const ALL_BYTES = Uint8Array.from({ length: 256 }, (_, byte) => byte);

Deno.test("the code pages are those of iconv-lite", () => {
  assert.deepEqual(Object.keys(CODE_PAGES), SOURCES.map(([name]) => name));
  for (const [name, encoding] of SOURCES) {
    const expected = [...iconv.decode(Buffer.from(ALL_BYTES), encoding)]
      .map((one, byte) => one === "\ufffd" && byte < 0xa0 ? String.fromCharCode(byte) : one);
    assert.equal(builtInCharset(name).decode(ALL_BYTES), expected.join(""), name);
  }
});

const hasGnuIconv = /GLIBC|GNU libc/.test(runProgram("iconv", "--version")?.text ?? "");

Deno.test("the code pages agree with the system's iconv", { ignore: !hasGnuIconv }, () => {
  const path = Deno.makeTempFileSync();
  try {
    Deno.writeFileSync(path, new Uint8Array([...ALL_BYTES.subarray(128)].flatMap((b) => [b, 10])));
    // Apple's two sets are left out: they changed over the years, and iconv has later versions.
    for (const [name, encoding] of SOURCES.filter(([, encoding]) => !encoding.startsWith("mac"))) {
      const lines = runProgram("iconv", "-c", "-f", encoding, "-t", "UTF-8", path).text.split("\n");
      const assigned = (one, at) => lines[at] || !/[\x80-\x9f\ufffd]/.test(one) ? one : "";
      assert.deepEqual([...builtInCharset(name).table.slice(128).map(assigned), ""], lines, name);
    }
  } finally {
    Deno.removeSync(path);
  }
});

Deno.test("every charset encodes what it decodes, and refuses what it lacks", () => {
  for (const charset of new Charsets().all().filter(({ table }) => table)) {
    const text = charset.decode(ALL_BYTES).replaceAll("\ufffd", "");
    assert.equal(charset.decode(charset.encode(text)), text, charset.name);
    assert.equal(charset.decode(ALL_BYTES.subarray(128)), charset.decode(ALL_BYTES).slice(128));
    for (const lacking of "日😀\ufffd") assert.equal(charset.encode(lacking), undefined);
  }
});

Deno.test("national sets replace ASCII characters", () => {
  assert.equal(builtInCharset("GERMAN").decode(encodeUtf8("Gr|~e")), "Größe");
  assert.deepEqual(builtInCharset("GERMAN").encode("Größe"), encodeUtf8("Gr|~e"));
  assert.equal(builtInCharset("GERMAN").encode("["), undefined);
  assert.equal(builtInCharset("NORWEG").decode(encodeUtf8("bl}@~")), "blå@~");
});

Deno.test("charsets are found by any spelling or alias", () => {
  // deno-fmt-ignore
  const spellings = {
    "IBMPC": "CP437", "ibm437": "CP437", "850": "CP850", "+7_FIDO": "CP866", "utf8": "UTF-8",
    "Windows-1251": "CP1251", "ISO-8859-1": "LATIN-1", "latin1": "LATIN-1", "koi8r": "KOI8-R",
    "ISO8859-15": "LATIN-9", "ISO-8859-5": "ISO-5", "MAC": "CP10000", "us-ascii": "ASCII",
    "": undefined, "CP999": undefined, "constructor": undefined,
  };
  for (const [spelling, name] of Object.entries(spellings)) {
    assert.equal(builtInCharset(spelling)?.name, name, spelling);
  }
  const mine = { ...CP437, name: "MINE" };
  const charsets = new Charsets(new Map([["IBMPC", "CP866"], ["OURS", "mine"]]), [mine]);
  assert.deepEqual(["ibmpc", "Ours", "x"].map((name) => charsets.find(name)?.name), [
    "CP866",
    "MINE",
    undefined,
  ]);
});

Deno.test("only a cut character is dropped from the end of UTF-8", () => {
  const bytes = encodeUtf8("aя日😀");
  const kept = Array.from({ length: 11 }, (_, end) => withoutCutCharacter(bytes.subarray(0, end)));
  assert.deepEqual(kept.map(({ length }) => length), [0, 1, 1, 3, 3, 3, 6, 6, 6, 6, 10]);
  assert.ok(kept.every(isValidUtf8) && !isValidUtf8(bytes.subarray(0, 2)));
});

Deno.test("text files are read in any encoding, with any line ends", () => {
  for (const encoding of ["utf8", "utf16le", "utf16be", "cp437"]) {
    for (const addBOM of [false, true]) {
      const bytes = iconv.encode("ab ä\r\nc\r\rd\r\r\ne\n\x1ajunk", encoding, { addBOM });
      const expected = { text: "ab ä\nc\n\nd\ne\n", isLegacy: encoding === "cp437" };
      assert.deepEqual(decodeTextFile(bytes, CP437), expected, encoding);
    }
  }
  assert.deepEqual(decodeTextFile(new Uint8Array(), CP437), { text: "", isLegacy: false });
  assert.equal(decodeTextFile(Uint8Array.of(0xc3, 0xa4, 0x1a, 0xff), CP437).text, "ä");
  assert.equal(decodeTextFile(new Uint8Array(1e6).fill(13), CP437).text.length, 1e6);
});

Deno.test("transliteration spells letters out and keeps what has no spelling", async () => {
  // deno-fmt-ignore
  const spellings = {
    "Größe": "Groesse", "Ärger ÄRGER": "Aerger AERGER", "я Яма ЯМА": "ya Yama YAMA",
    "a\u0308 é": "ae e", "«5 €»": '"5 EUR"', "a\u200db\n": "ab\n", "\ue000": "\ue000",
  };
  for (const [text, ascii] of Object.entries(spellings)) {
    assert.equal(await transliterate(text), ascii);
  }
});
