import assert from "node:assert/strict";
import fc from "fast-check";
import { CP437 } from "../../maps/charsets.ts";
import {
  codeOfKey,
  functionKey,
  keyOfCode,
  parseKeyName,
  parseMacro,
} from "../../src/terminal/scan_codes.ts";

Deno.test("PC codes and keys translate both ways", () => {
  // deno-fmt-ignore
  const codes = {
    "q": 0x71, " ": 0x20, "Ctrl-A": 1, "Ctrl-H": 8, "Tab": 9, "Ctrl-Enter": 0x0a, "Enter": 0x0d,
    "Esc": 0x1b, "Ctrl-Backspace": 0x7f, "ä": 0xe4, "Shift-Tab": 0x0f00, "Alt-P": 0x1900,
    "Alt-Enter": 0x1c00, "Alt-F": 0x2100, "Alt-L": 0x2600, "Alt-Z": 0x2c00, "Alt-M": 0x3200,
    "F10": 0x4400, "PgUp": 0x4900, "Right": 0x4d00, "Del": 0x5300, "Shift-F10": 0x5d00,
    "Ctrl-F1": 0x5e00, "Alt-F10": 0x7100, "Ctrl-Home": 0x7700, "Alt-0": 0x8100,
    "Ctrl-PgUp": 0x8400, "F12": 0x8600, "Alt-F12": 0x8c00, "Ctrl-Up": 0x8d00, "Ctrl-Tab": 0x9400,
  };
  for (const [key, code] of Object.entries(codes)) {
    assert.deepEqual([keyOfCode(code), codeOfKey(key)], [key, code]);
  }
  assert.equal(keyOfCode(0x1e61), "a");
  assert.equal(codeOfKey("Backspace"), 8);
  assert.deepEqual([keyOfCode(0x84, CP437), codeOfKey("ä", CP437)], ["ä", 0x84]);
  for (const code of [0, -1, 1.5, NaN, 0x84, 0xff00, 0x10061]) {
    assert.equal(keyOfCode(code), undefined);
  }
  for (const key of ["Shift-Left", "я", ""]) assert.equal(codeOfKey(key), undefined);
});

Deno.test("every code has a key of its own, under its canonical name", () => {
  for (let byte = 1; byte < 256; byte++) {
    for (const code of [byte, byte << 8]) {
      const key = keyOfCode(code);
      if (key) assert.deepEqual([codeOfKey(key), parseKeyName(key)], [code, key]);
    }
  }
});

Deno.test("key names are read in any case and order", () => {
  // deno-fmt-ignore
  const names = {
    "ctrl+s": "Ctrl-S", "Alt-q": "Alt-Q", "f5": "F5", "space": " ", "ctrl+space": "Ctrl-Space",
    "shift+CTRL+left": "Ctrl-Shift-Left", "q": "q", "Q": "Q", "shift-q": "Q", "+": "+", "-": "-",
    "alt--": "Alt--", "alt++": "Alt-+", "я": "я", "😀": "😀", "PageDown": "PgDn", "ctrl-i": "Tab",
  };
  for (const [text, key] of Object.entries(names)) assert.equal(parseKeyName(text), key);
  for (const text of ["", "f13", "ctrl+", "ctrl", "hyper-a", "ab", "\x01", "constructor"]) {
    assert.equal(parseKeyName(text), undefined, text);
  }
});

Deno.test("macro numbers name the function keys", () => {
  assert.deepEqual(
    [0, 1, 10, 11, 20, 21, 31, 40, 41, 1.5].map(functionKey).join(),
    ",F1,F10,Shift-F1,Shift-F10,Ctrl-F1,Alt-F1,Alt-F10,,",
  );
});

Deno.test("macros hold characters, control keys and scan codes", () => {
  assert.deepEqual(parseMacro("\\0x17C:\\\\a b^M"), ["Alt-I", ..."C:\\a b", "Enter"]);
  assert.deepEqual(parseMacro("^m^[^^^h\t😀"), ["Enter", "Esc", "^", "Ctrl-H", "Tab", "😀"]);
  assert.deepEqual(parseMacro("\\0X231\\0043"), ["Alt-H", "1", "Alt-H"]);
  assert.deepEqual(parseMacro(""), []);
});

Deno.test("a bad escape in a macro is quoted in the error", () => {
  assert.throws(() => parseMacro("a^"), /Invalid control key "\^"/);
  assert.throws(() => parseMacro("^1"), /Invalid control key "\^1"/);
  assert.throws(() => parseMacro("C:\\mail"), /Invalid scan code "\\mail"/);
  assert.throws(() => parseMacro("\\0x2"), /Invalid scan code "\\0x2"/);
  assert.throws(() => parseMacro("\\0xff"), /No key has the scan code "\\0xff"/);
});

Deno.test("any macro gives canonical keys or a documented error", () => {
  const unit = fc.constantFrom(..."^\\\\0x23fM[ \t\x7fя", "\\0x");
  fc.assert(
    fc.property(fc.string({ unit }), (text) => {
      let keys;
      try {
        keys = parseMacro(text);
      } catch (error) {
        return assert.match(error.message, /Invalid control key|scan code/);
      }
      assert.deepEqual(keys.map(parseKeyName), keys);
    }),
    { seed: 2, numRuns: 500 },
  );
});
