import assert from "node:assert/strict";
import fc from "fast-check";
import { fromByteString } from "../../bases/io/bytes.ts";
import { encodeUtf8 } from "../../maps/charset.ts";
import { builtInCharset } from "../../maps/charsets.ts";
import { KeyDecoder } from "../../src/terminal/key_decoder.ts";
import { PASTE_PIECE_SIZE } from "../../src/terminal/paste_buffer.ts";
import { parseKeyName } from "../../src/terminal/scan_codes.ts";

const brief = (input) =>
  input.type === "mouse" ? `${input.action} ${input.x},${input.y}` : input.key ?? [input.text];

function decodePieces(pieces, options) {
  const decoder = new KeyDecoder(options);
  const inputs = [...pieces.flatMap((piece) => decoder.feed(piece)), ...decoder.flush()];
  assert.equal(decoder.isPending, decoder.isPasting);
  return inputs;
}

/** Decodes the bytes at once and one by one, which has to come to the same. */
function decodeBytes(bytes, options = {}) {
  const whole = decodePieces([bytes], options);
  assert.deepEqual(decodePieces(Array.from(bytes, (byte) => Uint8Array.of(byte)), options), whole);
  return whole;
}

/** `␛` stands for Esc, and every other character for one byte. */
const bytesOf = (text) => fromByteString(text.replaceAll("␛", "\x1b"));
const decode = (text, options) => decodeBytes(bytesOf(text), options).map(brief);

function assertDecodes(table, options) {
  for (const [sent, expected] of Object.entries(table)) {
    assert.deepEqual(decode(sent, options), [expected].flat(), JSON.stringify(sent));
  }
}

// deno-fmt-ignore
const KEYS = {
  "control codes": {
    "a": "a", " ": " ", "\r": "Enter", "\n": "Enter", "\t": "Tab", "\x7f": "Backspace",
    "\b": "Ctrl-H", "\0": "Ctrl-Space", "\x13": "Ctrl-S", "\x1c": "Ctrl-\\", "\x1f": "Ctrl-_",
  },
  "Esc as Alt": {
    "␛q": "Alt-Q", "␛Q": "Alt-Q", "␛X": "Alt-X", "␛1": "Alt-1", "␛ ": "Alt-Space",
    "␛\r": "Alt-Enter", "␛\x7f": "Alt-Backspace", "␛\x01": "Ctrl-Alt-A", "␛\xd1\x8f": "Alt-Я",
    "␛\xc3\x9f": "Alt-ß", "␛␛[A": "Alt-Up", "␛␛OP": "Alt-F1", "␛␛[3^": "Ctrl-Alt-Del",
  },
  "xterm, tmux, Windows Terminal and macOS Terminal": {
    "␛[A": "Up", "␛OB": "Down", "␛[H": "Home", "␛OF": "End", "␛[1~": "Home", "␛[4~": "End",
    "␛[E": "Center", "␛[2~": "Ins", "␛[6~": "PgDn", "␛[Z": "Shift-Tab", "␛OS": "F4",
    "␛[15~": "F5", "␛[24~": "F12", "␛[1;2R": "Shift-F3", "␛O5Q": "Ctrl-F2", "␛O1;2P": "Shift-F1",
    "␛[21;3~": "Alt-F10", "␛[1;6D": "Ctrl-Shift-Left", "␛[1;8C": "Ctrl-Alt-Shift-Right",
    "␛[1;9A": "Alt-Up", "␛[3;5~": "Ctrl-Del",
  },
  "rxvt": {
    "␛[7~": "Home", "␛[8$": "Shift-End", "␛[5^": "Ctrl-PgUp", "␛[7@": "Ctrl-Shift-Home",
    "␛[a": "Shift-Up", "␛Od": "Ctrl-Left", "␛[11~": "F1", "␛[25~": "Shift-F3", "␛[14^": "Ctrl-F4",
  },
  "the Linux console": { "␛[[A": "F1", "␛[[E": "F5", "␛[G": "Center", "␛\t": "Shift-Tab" },
  "the application keypad": { "␛OM": "Enter", "␛Oj": "*", "␛Ok": "+", "␛Op": "0", "␛Oy": "9" },
  "CSI-u and modifyOtherKeys": {
    "␛[115;5u": "Ctrl-S", "␛[122;6u": "Ctrl-Shift-Z", "␛[97;2u": "A", "␛[113;4u": "Alt-Q",
    "␛[13;5u": "Ctrl-Enter", "␛[27u": "Esc", "␛[127;5u": "Ctrl-Backspace", "␛[49:33;2u": "!",
    "␛[115;69u": "Ctrl-S", "␛[57414u": "Enter", "␛[57427u": "Center", "␛[109;5u": "Enter",
    "␛[27;5;9~": "Ctrl-Tab", "␛[27;6;95~": "Ctrl-_", "␛[27;5;32~": "Ctrl-Space",
  },
};

for (const [name, table] of Object.entries(KEYS)) {
  Deno.test(`decodes the keys of ${name}, without waiting`, () => {
    assertDecodes(table);
    for (const [sent, key] of Object.entries(table)) {
      assert.deepEqual(new KeyDecoder({}).feed(bytesOf(`${sent}z`)).map(brief), [key, "z"]);
    }
  });
}

Deno.test("keys that could start a sequence arrive after a pause or before another key", () => {
  // deno-fmt-ignore
  assertDecodes({
    "␛": "Esc", "␛␛": "Esc", "␛␛␛": ["Esc", "Esc"], "␛␛q": ["Esc", "q"], "␛␛O": ["Esc", "O"],
    "␛O": "Alt-O", "␛P": "Alt-P", "␛[": "Alt-[", "␛]": "Alt-]", "␛_": "Alt-_",
    "␛O\r": ["Alt-O", "Enter"], "␛P\r": ["Alt-P", "Enter"], "␛P␛[B": ["Alt-P", "Down"],
    "␛P␛P": ["Alt-P", "Alt-P"], "␛P␛": ["Alt-P", "Esc"], "␛␛[<0;1;1M": ["Esc", "press 0,0"],
  });
  const decoder = new KeyDecoder({});
  assert.deepEqual([decoder.feed(bytesOf("␛")), decoder.isPending], [[], true]);
  assert.deepEqual([decoder.flush().map(brief), decoder.isPending], [["Esc"], false]);
  assert.deepEqual(decoder.feed(bytesOf("q")).map(brief), ["q"]);
});

Deno.test("unknown sequences leave nothing behind", () => {
  // deno-fmt-ignore
  const unknown = [
    "␛[I", "␛[O", "␛[12;40R", "␛[?62;4c", "␛[>0;276;0c", "␛[?2004;1$y", "␛[4;1$y", "␛[99~",
    "␛[201~", "␛[8;25;80t", "␛[[Z", "␛Oz", "␛[97;1:3u", "␛[57441u", "␛[55296u", "␛[99999999u",
    "␛[?1u", `␛[${"1;".repeat(500)}A`, "␛]11;rgb:0/0/0\x07", "␛]l\xd1\x9c\r␛\\", "␛]\x07",
    "␛P>|tmux 3␛\\", "␛P␛\\", "␛_Gi=1;OK␛\\", "␛[<2;5;5M", "␛[<2;5;5m", "␛[<35;5;5M", "␛[<0;5M",
  ];
  for (const sent of unknown) assertDecodes({ [`a${sent}b`]: ["a", "b"] });
});

Deno.test("a pause or another key ends an unfinished sequence", () => {
  for (const sent of ["␛[1;", "␛O2", "␛[[", "␛[M ", "␛]11;rg", "␛P1$r␛", "\xe2\x82"]) {
    const decoder = new KeyDecoder({});
    assert.deepEqual([...decoder.feed(bytesOf(sent)), ...decoder.flush()], [], sent);
    assert.deepEqual(decoder.feed(bytesOf("A")).map(brief), ["A"]);
  }
  assertDecodes({ "␛[1;␛[B": "Down", "␛[1\x03": "Ctrl-C", "␛]0;x␛[B": "Down" });
});

Deno.test("UTF-8 characters are keys, and broken ones are dropped", () => {
  assert.deepEqual(decodeBytes(encodeUtf8("äэ日😀")).map(brief), [..."äэ日😀"]);
  assertDecodes({ "\xc3a\x80\xffb\xed\xa0\x80\xc2\x9b\xe0\x80\x80c": ["a", "b", "c"] });
});

Deno.test("without BS127, 0x7f is Del and 0x08 is Backspace", () => {
  assertDecodes({ "\x7f\b": ["Del", "Backspace"] }, { isBackspace127: false });
});

Deno.test("EnableSC picks the high bytes that are characters", () => {
  const charset = builtInCharset("LATIN-1");
  assertDecodes({ "\xe4\xf1\x8d": ["ä", "ñ", "Alt-Enter"] }, { charset });
  assertDecodes({ "\xe4\xf1": ["ä", "Alt-Q"] }, { charset, nationalCharacters: "äö" });
  assertDecodes({ "\xe4\x9b\xf1␛q": ["ä", "ñ", "Alt-Q"] }, { charset, nationalCharacters: true });
  assertDecodes({ "\xc3\xb1": "ñ" }, { nationalCharacters: "ä" });
});

Deno.test("decodes SGR and X10 mouse reports", () => {
  assertDecodes({
    "␛[<0;10;5M␛[<32;300;6M␛[<0;11;6m": ["press 9,4", "drag 299,5", "release 10,5"],
    "␛[<64;1;1M␛[<81;2;2M␛[<66;1;1M": ["wheel-up 0,0", "wheel-down 1,1"],
    "␛[M !!␛[M@\xff!␛[M#\xc3\xa4": ["press 0,0", "drag 222,0", "release 162,131"],
    '␛[M"!!␛[M#!!␛[M \0!␛[Ma!!': "wheel-down 0,0",
  });
});

Deno.test("a paste is text, whatever it holds and however long it pauses", () => {
  assertDecodes({ "␛[200~a\r\nb\r␛[A␛[20␛␛[201~q": [["a\nb\n\x1b[A\x1b[20\x1b"], "q"] });
  assertDecodes({ "␛[200~␛[201~": [] });
  assertDecodes({ "␛[200~\x8d␛[201~": [["Н"]] }, { charset: builtInCharset("CP866") });
  const decoder = new KeyDecoder({});
  assert.deepEqual([...decoder.feed(bytesOf("␛[200~\xd1")), ...decoder.flush()], []);
  assert.ok(decoder.isPasting);
  assert.deepEqual([...decoder.feed(bytesOf("\x8f␛[2")), ...decoder.flush()], []);
  assert.deepEqual(decoder.feed(bytesOf("01~")), [{ type: "paste", text: "я" }]);
  assert.ok(!decoder.isPasting && !decoder.isPending);
});

Deno.test("a huge paste arrives whole, in pieces that split no character or line end", () => {
  const start = "a".repeat(PASTE_PIECE_SIZE - 1);
  for (const [sent, text] of [["😀", "😀"], ["\r\n", "\n"]]) {
    const pastes = new KeyDecoder({}).feed(encodeUtf8(`\x1b[200~${start}${sent}z\x1b[201~`));
    assert.deepEqual(pastes.map((paste) => paste.text.replace(/^a+/, "")), [text, "z"]);
    assert.equal(pastes[0].text.length, start.length + text.length);
  }
});

Deno.test("damaged input gives well-formed keys, however it is split", () => {
  const known = Object.values(KEYS).flatMap(Object.keys).concat("␛[200~", "␛[201~", "␛[M", "␛P");
  const piece = fc.oneof(
    fc.tuple(fc.constantFrom(...known), fc.nat(12)).map(([sent, end]) => sent.slice(0, end)),
    fc.nat(255).map((byte) => String.fromCharCode(byte)),
  );
  const options = fc.constantFrom({}, { charset: builtInCharset("CP866"), isBackspace127: false });
  fc.assert(
    fc.property(fc.array(piece, { maxLength: 30, size: "max" }), options, (pieces, options) => {
      for (const input of decodeBytes(bytesOf(pieces.join("")), options)) {
        if (input.type === "key") assert.equal(parseKeyName(input.key), input.key);
        if (input.type === "mouse") assert.ok(input.x >= 0 && input.y >= 0);
      }
    }),
    { seed: 1, numRuns: 500 },
  );
});
