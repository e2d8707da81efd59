// Mail whose label is true of only a part of it, or that has too little text to tell its charset.

import assert from "node:assert/strict";
import { fromByteString, toByteString } from "../../../bases/io/bytes.ts";
import { builtInCharset } from "../../../maps/charsets.ts";
import { bodyOf } from "../../../src/mail/message/message_lines.ts";
import { answer, memoryBox, rawText, utf8 } from "../support.ts";

const bytesIn = (name) => (text) => toByteString(builtInCharset(name).encode(text));
const [dos, latin, russian] = ["CP437", "LATIN-1", "CP866"].map(bytesIn);

/** Tosses a message, whose text and fields are byte strings, and returns it decoded. */
async function received(box, label, text, fields = {}) {
  const raw = Object.entries(fields).map(([name, value]) => [name, fromByteString(value)]);
  const kludge = label ? `\x01CHRS: ${label}\r` : "";
  await box.toss("ECHO", rawText(`${kludge}${text}\r`, Object.fromEntries(raw)));
  return box.messages("ECHO").at(-1);
}

async function hitsOf(box, words) {
  return (await box.run(["search", words, "--json"])).json().map(({ number }) => number);
}

Deno.test("8-bit parts of UTF-8 mail are read, and cut characters are mended", async () => {
  using box = memoryBox();
  const [lead, tail] = utf8("ö");
  for (
    const [stored, shown] of [
      [`${dos(" JB> Schöne Grüße")}\r${utf8("Danke schön")}`, " JB> Schöne Grüße\nDanke schön"],
      [`${latin(" AB> déjà vu")}\r${russian("Ночная станция")}`, " AB> déjà vu\nНочная станция"],
      [`Hallo ${dos("Jörg")}, ${utf8("schön für dich 😀")}`, "Hallo Jörg, schön für dich 😀"],
      [utf8(" ИП> ") + russian("так и живём"), " ИП> так и живём"],
      [russian(" ИП> ") + utf8("Это так?"), " ИП> Это так?"],
      [russian("Вот и всё,\rтак\rмы решили"), "Вот и всё,\nтак\nмы решили"],
      [russian(" AB> Всё это\r AB> так? \rЖ)\r") + utf8("Да"), " AB> Всё это\n AB> так? \nЖ)\nДа"],
      [dos("┌──┐ █▓▒░\r█▓\r└──┘"), "┌──┐ █▓▒░\n█▓\n└──┘"],
      [`${utf8("שלום\rสวัสดี\r½\r")}${dos("Köln")}`, "שלום\nสวัสดี\n½\nKöln"],
      [`${utf8("שלום")} ${dos("Jürgen")}`, "שלום Jürgen"],
      ["It\x92s \x93only\x94 5 \x80", "It’s “only” 5 €"],
      [`${utf8("Ночная станция").slice(0, -1)} (2:999/2)`, "Ночная станци (2:999/2)"],
      [`Danke sch${lead}\r${tail}n`, "Danke schö\nn"],
      [` AB> ${utf8("Вопрос").slice(1)}`, " AB> опрос"],
      [`${dos("Grüße und ")}\x8dmehr`, "Grüße und mehr"],
    ]
  ) assert.equal(bodyOf((await received(box, "UTF-8 4", stored)).lines), shown);
  assert.deepEqual(await hitsOf(box, "ночная станция"), [2]);
  assert.deepEqual(await hitsOf(box, "jörg"), [3]);
});

Deno.test("8-bit fields of UTF-8 mail read alike in list, reader and answer", async () => {
  const cut = "The subject that ends in Gr";
  for (
    const [from, subject, shown] of [
      [dos("Jörg Bäcker"), dos("Grüße vom Süden"), ["Jörg Bäcker", "Grüße vom Süden"]],
      [latin("André"), utf8("Привет"), ["André", "Привет"]],
      [utf8("Zoë"), latin("Meeting at the corner café"), ["Zoë", "Meeting at the corner café"]],
      [russian("Пётр Иванов"), `Re: ${utf8("Вопрос").slice(0, -1)}`, ["Пётр Иванов", "Re: Вопро"]],
      ["Ann", `${cut}\xc3`, ["Ann", cut]],
    ]
  ) {
    using box = memoryBox();
    const message = await received(box, "UTF-8 4", utf8("Danke schön!"), { from, subject });
    const [listed] = (await box.run(["list", "ECHO", "--json"])).json();
    const reply = await answer(box, "ECHO", { kind: "quote" }).save();
    assert.deepEqual([message.from, message.subject], shown);
    assert.deepEqual([listed.from, listed.subject], shown);
    assert.deepEqual([reply.to, reply.subject], shown);
  }
});

Deno.test("an answer does not pass on the sign for a lost character", async () => {
  using box = memoryBox();
  await box.toss("ECHO", { from: "J\ufffdrg", subject: "Gr\ufffd\ufffde", text: "sch\ufffdn" });
  const { to, subject, bytes } = await answer(box, "ECHO", { kind: "quote" }).save();
  assert.deepEqual([to, subject], ["J?rg", "Gr??e"]);
  assert.match(bytes, /> sch\?n/);
  assert.ok(!bytes.includes(utf8("\ufffd")));
});

Deno.test("control codes in an ISO charset show that the text is in another page", async () => {
  using box = memoryBox();
  for (
    const [label, charset, text] of [
      ["LATIN-1 2", "CP1252", "It’s “only” 5 € – cheap…"],
      ["ISO-8859-15 2", "CP1252", "C’est l’été"],
      ["LATIN-2 2", "CP1250", "Proszę o świeżą listę"],
      ["LATIN-5 2", "CP1254", "İstanbul’da"],
      ["LATIN-1 2", "CP437", "Schöne Grüße"],
      ["LATIN-1 2", "LATIN-1", "Schöne Grüße"],
      ["LATIN-2 2", "LATIN-2", "Proszę o świeżą listę"],
      ["CP895 2", "CP895", "Dobrý večer, přeji hezký víkend všem"],
      ["KEYBCS2 2", "CP895", "Příliš žluťoučký kůň"],
      ["MAZOVIA 2", "CP790", "Zażółć gęślą jaźń"],
    ]
  ) {
    const stored = bytesIn(charset)(text);
    const { subject, lines, decoding } = await received(box, label, stored, { subject: stored });
    assert.deepEqual([subject, bodyOf(lines), decoding.charset.name], [text, text, charset]);
  }
  assert.deepEqual(await hitsOf(box, "“only”"), [1]);
  assert.deepEqual(await hitsOf(box, "PŘEJI"), [8]);
});

Deno.test("Kamenický is read with its label and without", async () => {
  using box = memoryBox();
  for (const label of ["", "IBMPC 2", "CP895 2"]) {
    const { lines } = await received(
      box,
      label,
      "Dobr\x98 ve\x87er, p\xa9eji hezk\x98 den v\xa8em",
    );
    assert.equal(bodyOf(lines), "Dobrý večer, přeji hezký den všem");
  }
});

Deno.test("the area's script decides for a short text, but not against a sentence", async () => {
  const danish = ["abcæøåÆØÅ", "æøå", "ÆØÅ æøå", "på øen"];
  for (
    const [labelled, sample, charsets, texts] of [
      ["LATIN-1", "Hej", ["CP850", "LATIN-1"], danish],
      ["CP865", "Hej", ["CP865", "LATIN-1"], danish],
      ["UTF-8", "Rødgrød", ["CP850", "LATIN-1"], danish],
      ["CP850", "Hej", ["CP866", "KOI8-R"], ["Завтра узел не работает."]],
      ["UTF-8", "Привет", ["CP866"], ["Да", "ок", "Ага"]],
      ["CP866", "Привет", ["CP850", "LATIN-1"], ["abcæøåÆØÅ", "Jürgen"]],
    ]
  ) {
    using box = memoryBox();
    const unlabelled = charsets.flatMap((charset) =>
      texts.map((text) => ({ charset, kludges: [], text }))
    );
    await box.toss("ECHO", { charset: labelled, text: sample }, ...unlabelled);
    const shown = box.messages("ECHO").slice(1).map(({ lines }) => bodyOf(lines));
    assert.deepEqual(shown, unlabelled.map(({ text }) => text), labelled);
  }
});
