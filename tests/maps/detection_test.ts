import assert from "node:assert/strict";
import { encodeUtf8 } from "../../maps/charset.ts";
import { builtInCharset } from "../../maps/charsets.ts";
import { detectCharset } from "../../maps/detect_charset.ts";

const RUSSIAN = ["CP866", "KOI8-R", "CP1251", "UTF-8"];
const WESTERN = ["CP437", "CP850", "LATIN-1", "CP1252", "UTF-8"];
const BOX = "┌──────┬───┐\n│ Node │ 1 │\n└──────┴───┘\n░▒▓█▓▒░ ▄▄▀▀ ╔═╗\n";
const UUE = `begin 644 a.zip\n${`M${"4$L#!".repeat(12)}\n`.repeat(3000)}end\n`;

function assertReads(text, names, options) {
  for (const name of names) {
    const bytes = builtInCharset(name).encode(text);
    const { charset } = detectCharset([bytes], options);
    assert.ok(charset.decode(bytes) === text, `${name} as ${charset.name}: ${text.slice(-50)}`);
  }
}

Deno.test("a lone sentence tells its charset", () => {
  for (
    const [text, names] of [
      ["Завтра узел не работает.", RUSSIAN],
      ["ПРОДАМ МОДЕМ, НЕДОРОГО", RUSSIAN],
      ["Hy и где тепеpь бpать нодлист?", RUSSIAN],
      ["Re: вопрос", RUSSIAN],
      ["так", RUSSIAN],
      [`${UUE}Вот обещанный файл.`, RUSSIAN],
      [`${BOX.repeat(40)}Список узлов сети`, ["CP866", "KOI8-R"]],
      ["Її вузол є в новому списку, дякую.", ["CP1125", "KOI8-U", "CP1251", "UTF-8"]],
      ["Дякую, її вузол вже працює i сьогоднi.", ["CP866"]],
      ["Schöne Grüße aus Köln", WESTERN],
      ["Ich weiß, daß er muß.", WESTERN],
      ["Jürgen", WESTERN],
      ["Non è vero, sarà per domani.", WESTERN],
      ["Il est déjà à la maison.", WESTERN],
      ["Não há informação.", ["CP850", "LATIN-1"]],
      ["Det er en rød færge på vej.", ["CP850", "LATIN-1"]],
      ["It’s “only” 5 € – really", ["CP1252", "UTF-8"]],
      ["Proszę o dostęp do węzła.", ["CP852", "LATIN-2", "CP1250"]],
      ["Děkuji, už to běží správně.", ["CP852", "LATIN-2", "CP1250"]],
      [BOX, ["CP437", "UTF-8"]],
      ["█▓", ["CP437"]],
      ["It is 20° ± 2°, ½ of it ≈≈≈", ["CP437"]],
      ["שלום עולם", ["UTF-8"]],
      ["สวัสดี", ["UTF-8"]],
      ["日本語", ["UTF-8"]],
    ]
  ) assertReads(text, names);
});

Deno.test("a hint settles doubts, and overrules no evidence", () => {
  const near = (name) => ({ hint: () => builtInCharset(name) });
  assertReads("Καλημέρα σε όλους", ["CP737"], near("CP737"));
  assertReads("Всем привет", ["ISO-5"], near("ISO-5"));
  assertReads("Schöne Grüße aus Köln", WESTERN, near("CP866"));
  assertReads("Завтра узел не работает.", RUSSIAN, near("CP437"));
  const box = builtInCharset("CP437").encode(BOX);
  assert.equal(detectCharset([box]).charset.name, "CP437");
  assert.equal(detectCharset([box], near("CP866")).charset.name, "CP866");
});

Deno.test("lines in UTF-8 do not count for the code page", () => {
  const texts = [encodeUtf8("Grüße aus Köln\n".repeat(9)), builtInCharset("KOI8-R").encode("Ясно")];
  assert.equal(detectCharset(texts).charset.name, "KOI8-R");
});
