import assert from "node:assert/strict";
import { Buffer } from "node:buffer";
import { builtInCharset } from "../../maps/charsets.ts";
import { load } from "./load.ts";

const TEXT = `Name "Нина Новикова"
Address 2:5020/99
IF UNIX
  Origin Привет, мир ; remark
ENDIF
Jam e8 "Эхо для всех" echo RU.TALK
`;
const whole = (content, options) => load(content, { isWhole: true, ...options });
const legacy = (text, name) => builtInCharset(name).encode(text);

const FORMS = {
  "CRLF": TEXT.replaceAll("\n", "\r\n"),
  "CR": TEXT.replaceAll("\n", "\r"),
  "a byte order mark": `\ufeff${TEXT}`,
  "UTF-16": Buffer.from(`\ufeff${TEXT}`, "utf16le"),
  "UTF-16 without a mark": Buffer.from(TEXT, "utf16le"),
  "big-endian UTF-16": Buffer.from(`\ufeff${TEXT}`, "utf16le").swap16(),
  "Ctrl-Z and what follows": `${TEXT}\x1aOrigin rubbish`,
  "zeros at the end": `${TEXT}\0\0\0`,
  "no last line end": TEXT.trimEnd(),
  "tabs": TEXT.replace(/^( *\w+) /gm, "\t$1\t\t").replaceAll("\n", " \t\n"),
  "capitals": TEXT.replace(/^ *\w+|e8/gm, (word) => word.toUpperCase()),
};

Deno.test("a file means the same however it was saved", () => {
  const { settings, users } = whole(TEXT);
  assert.deepEqual(users, [{ name: "Нина Новикова" }]);
  for (const [name, content] of Object.entries(FORMS)) {
    const config = whole(content);
    assert.deepEqual([config.settings, config.problems], [settings, []], name);
  }
});

Deno.test("ConfigCharset names the code page from any line, also for other files", () => {
  for (const name of ["CP866", "KOI8-R", "CP1251"]) {
    const files = { "ящик.cfg": legacy("Origin Ещё", name), "u.cfg": "Origin Юникод" };
    const config = whole(
      legacy(`${TEXT}Include ящик.cfg\nInclude u.cfg\nConfigCharset ${name}`, name),
      { files },
    );
    assert.deepEqual([config.origins, config.problems], [["Привет, мир", "Ещё", "Юникод"], []]);
    assert.equal(config.areas[0].description, "Эхо для всех");
  }
});

Deno.test("an 8-bit locale names the code page too", () => {
  const config = whole(legacy(TEXT, "KOI8-R"), { env: { LANG: "ru_RU.KOI8-R" } });
  assert.deepEqual([config.origins, config.problems], [["Привет, мир"], []]);
  assert.equal(config.terminalCharset.name, "KOI8-R");
});

Deno.test("only an unsure guess of the code page gets a warning that says how to declare it", () => {
  const warning = (line, name) =>
    `msged.cfg:${line}: The text is not UTF-8 and was read as ${name}; add "ConfigCharset ${name}", or the right charset, to the config`;
  for (const name of ["CP866", "KOI8-R", "CP1251"]) {
    const russian = whole(legacy(`${TEXT}OutputCharset CP866`, name));
    assert.deepEqual([russian.origins, russian.problems], [["Привет, мир"], []]);
  }
  const german = whole(legacy("Address 2:999/1\nName Jürgen", "CP850"));
  assert.deepEqual([german.users, german.problems], [[{ name: "Jürgen" }], []]);
  const unsure = whole(legacy("Address 2:999/1\nName André", "CP850"));
  assert.deepEqual([unsure.users, unsure.problems], [[{ name: "André" }], [warning(2, "CP437")]]);
});

Deno.test("a stray line in a code page spoils no other line of a UTF-8 file", () => {
  const config = whole(Buffer.concat([Buffer.from(TEXT), legacy("Origin Köln", "CP437")]));
  assert.deepEqual(config.origins, ["Привет, мир", "Köln"]);
  assert.match(config.problems.join(), /^msged.cfg:7: The text is not UTF-8/);
});

Deno.test("a line in a code page that is valid UTF-8 by chance stays in the code page", () => {
  const config = whole(legacy(`${TEXT}Origin так\nConfigCharset CP866`, "CP866"));
  assert.equal(config.origins[1], "так");
});

Deno.test("a code page in comments only needs no warning", () => {
  assert.deepEqual(whole(legacy("; ═══\nName Joe ; Grüße\nAddress 2:999/1", "CP437")).problems, []);
});
