import assert from "node:assert/strict";
import { formatFullAddress, parseAddress } from "../../../bases/ftn/address.ts";
import { fromByteString } from "../../../bases/io/bytes.ts";
import { asParagraphs } from "../../../src/mail/export/plain_text.ts";
import { bodyOf, textsOf } from "../../../src/mail/message/message_lines.ts";
import { OUTSIDE, Sandbox } from "../../support/sandbox.ts";
import { EVERY_AREA, FORMATS, memoryBox, rawText, utf8 } from "../support.ts";

const NEW_IN_CP866 = "\x8d\xae\xa2\xeb\xa9";

/** What the reader shows in each format, once the list is found to show the same subject. */
async function shown(config, kludges, bytes, subject = bytes) {
  using box = memoryBox(config, EVERY_AREA);
  const text = `${kludges.map((kludge) => `\x01${kludge}\r`).join("")}${bytes}\r`;
  const results = new Set();
  for (const format of FORMATS) {
    await box.toss(`${format}.echo`, rawText(text, { subject: fromByteString(subject) }));
    const area = box.open().area(`${format}.echo`);
    const message = area.open().read(area.open().ids()[0]);
    assert.equal(area.open().header(message.id).subject, message.subject, format);
    results.add(`${message.subject}|${bodyOf(message.lines)}`);
  }
  return [...results].join(" or ");
}

Deno.test("the charset kludges decide, however they are spelled", async () => {
  for (
    const [config, kludges, bytes, text] of [
      ["", ["CHRS: CP437 2"], "\x84\x9b", "ä¢"],
      ["", ["chrs: cp850"], "\x84\x9b", "äø"],
      ["", ["CHRS:LATIN-1 2"], "\xe4", "ä"],
      ["", ["CHARSET: ISO 8859-5"], "\xef", "я"],
      ["", ["CHRS: UTF-8 2"], utf8("э"), "э"],
      ["", ["CHRS: UTF-8 4"], utf8("Привет 日本語 👩‍👩‍👧"), "Привет 日本語 👩‍👩‍👧"],
      ["", ["CHRS: +7_FIDO 2"], NEW_IN_CP866, "Новый"],
      ["", ["CHRS: IBMPC 2", "Codepage: 866"], NEW_IN_CP866, "Новый"],
      ["", ["CHRS: UTF-8 4", "CODEPAGE: 866"], utf8("я"), "я"],
      ["", ["CHRS: CP437 2"], "cos\x8d", "così"],
      ["", ["CHRS: GERMAN 1"], "Gr}~e", "Grüße"],
      ["CharsetAlias ibmpc CP850", ["CHRS: IBMPC 2"], "\x9b", "ø"],
      ["AssumeCharset CP866", ["CHRS: LATIN-1 2"], "\xe4", "ä"],
      ["AssumeCharset CP866", ["CHRS: NOSUCH 2"], NEW_IN_CP866, "Новый"],
      ["AssumeCharset CP866", [], NEW_IN_CP866, "Новый"],
      ["", [], utf8("э ä"), "э ä"],
      ["", [], "\x84", "ä"],
      ["", ["CHRS: ASCII 1"], "\x84", "ä"],
    ]
  ) assert.equal(await shown(config, kludges, bytes), `${text}|${text}`, kludges.join());
});

Deno.test("the list guesses from the whole text, as the reader does", async () => {
  for (const kludges of [[], ["CHRS: ASCII 1"]]) {
    const filler = "x ".repeat(1500);
    assert.match(await shown("", kludges, `${filler}${NEW_IN_CP866}`, "\xa0"), /^а\|[x ]+Новый$/);
    assert.match(
      await shown("", kludges, `${filler}est\xa0 aqu\xa1`, "\xa0"),
      /^á\|[x ]+está aquí$/,
    );
  }
});

Deno.test("0x8D is a soft return only in Western text", async () => {
  assert.equal(await shown("", [], "one \x8d\ntwo", "s"), "s|one two");
  assert.equal(await shown("AssumeCharset CP850", [], "one \x8dtwo", "s"), "s|one two");
  const named = await shown("", ["CHRS: CP850 2"], "cos\x8d \x8da\x8d\nb", "s");
  assert.equal(named, "s|così ab");
  assert.equal(await shown("", ["CHRS: LATIN-1 2"], "a \x8db", "s"), "s|a b");
  assert.equal(await shown("", ["CHRS: CP852 2"], "a \x8dle", "s"), "s|a Źle");
  assert.equal(await shown("", [], `a ${NEW_IN_CP866}`, "s"), "s|a Новый");
  assert.equal(await shown("SoftCrXlat 141", [], "cos\x8d", "s"), "s|così");
});

Deno.test("a UCS kludge gives the long subject, even one that ends in byte 0xA0", async () => {
  const kludges = ["CHRS: UTF-8 4", `UCSSUBJ: ${utf8("Привет из СССР")}`];
  assert.equal(await shown("", kludges, "x", utf8("Привет")), "Привет из СССР|x");
});

Deno.test("a subject that was cut inside a character loses only that character", async () => {
  assert.equal(await shown("", ["CHRS: UTF-8 4"], "x", utf8("яя").slice(0, 3)), "я|x");
});

Deno.test("a 7-bit national set leaves the @ of a MSGID alone", async () => {
  using box = memoryBox();
  await box.toss("ECHO", rawText("\x01CHRS: GERMAN 1\r\x01MSGID: 2:9/9@fidonet 1\r@ 5\r"));
  const [{ kludgeValues, lines }] = box.messages("ECHO");
  assert.deepEqual([kludgeValues.get("MSGID"), bodyOf(lines)], ["2:9/9@fidonet 1", "§ 5"]);
});

Deno.test("a Readmap file adds its charsets", { ignore: !OUTSIDE }, async () => {
  using box = new Sandbox("Readmap map\n");
  const map = Deno.readFileSync(`${OUTSIDE}/msged/readmaps.437`);
  const renamed = String.fromCharCode(...map).replaceAll("LATIN-1", "AMIGA-1");
  box.write("map", fromByteString(renamed));
  await box.toss("ECHO", rawText("\x01CHRS: AMIGA-1 2\rGr\xfc\xdfe\r"));
  assert.equal(bodyOf(box.messages("ECHO")[0].lines), "Grüße");
});

Deno.test("addresses come from kludges and the origin line before the header", async () => {
  const header = { origin: parseAddress("2:999/77"), destination: parseAddress("2:2/1") };
  for (
    const [tag, text, expected] of [
      ["ECHO", "x\r * Origin: A (b) (1:2/3.4@net)\rSEEN-BY: 2/3\r", "1:2/3.4@net"],
      ["ECHO", "\x01MSGID: 3:4/5 1\r * Origin: quoted (1:2/3)\rx\r", "3:4/5"],
      ["ECHO", "\x01MSGID: <a@b> 1\rx\r", "2:999/77"],
      ["NETMAIL", "\x01INTL 1:2/3 4:5/6\r\x01FMPT 7\r\x01TOPT 8\r", "4:5/6.7 1:2/3.8"],
      ["NETMAIL", "\x01DOMAIN far 8:1/2 near 2:999/77.1\r", "2:999/77.1@near 8:1/2@far"],
      ["NETMAIL", "\x01INTL 2:2/1 2:5/6\r\x01MSGID: 2:5/6.77 1\r", "2:5/6.77 2:2/1"],
    ]
  ) {
    using box = memoryBox();
    await box.toss(tag, rawText(text, header));
    const [{ fromAddress, toAddress }] = box.messages(tag);
    assert.equal(
      [fromAddress, toAddress].filter(Boolean).map(formatFullAddress).join(" "),
      expected,
    );
  }
});

Deno.test("FLAGS and TZUTC are read, and control lines count only at the end", async () => {
  using box = memoryBox();
  const text = "\x01FLAGS imm KFS NPD\r\x01TZUTC: -0330\r--- a\rSEEN-BY: no\rx\r--- b\r" +
    " * Origin: o (1:2/3)\rSEEN-BY: 2/3\r\x01PATH: 2/3\r";
  await box.toss("ECHO", rawText(text));
  const [{ attributes, utcOffset, lines }] = box.messages("ECHO");
  assert.deepEqual([[...attributes], utcOffset], [["Imm", "Kfs"], -210]);
  assert.equal(
    [...lines.ofKinds(["kludge", "text", "tear", "origin", "seenBy"])].map(({ kind }) => kind).join(
      " ",
    ),
    "kludge kludge text text text tear origin seenBy kludge",
  );
});

Deno.test("gateway lines are hidden where the area has flag u, and only if they are some", async () => {
  using box = memoryBox("", "Squish mu GATED gated\nSquish m PLAIN plain");
  const text = "From: Joe User <joe@a.example>\nReply-to: ju@b.example (J U)\n\nHi";
  await box.toss("GATED", { text }, { text: "To: everybody!\nHi" });
  await box.toss("PLAIN", { text });
  const [gated, greeting] = box.messages("GATED");
  assert.deepEqual(gated.email.from, { address: "joe@a.example", name: "Joe User" });
  assert.deepEqual(gated.email.replyTo, { address: "ju@b.example", name: "J U" });
  const { switches } = box.open().settings;
  assert.deepEqual(asParagraphs(gated.lines, switches), ["Hi"]);
  assert.deepEqual(textsOf(greeting.lines, "gateway"), []);
  assert.deepEqual(textsOf(box.messages("PLAIN")[0].lines, "gateway"), []);
});

Deno.test("a message that is read again is decoded again only if it would read otherwise", async () => {
  using box = memoryBox("", EVERY_AREA);
  const long = "a".repeat(70_000);
  for (const end of ["\x84", "\x84", "\x94"]) {
    await box.toss("squish.echo", rawText(`\x01CHRS: CP437 2\r${long}${end}\r`));
  }
  const system = box.open();
  const area = system.area("squish.echo");
  const [first, twin, other] = area.open().ids();
  const earlier = area.open().read(first);
  assert.equal(area.open().read(twin, earlier).lines, earlier.lines);
  assert.equal(area.open().read(twin, earlier).id, twin);
  assert.equal(bodyOf(area.open().read(other, earlier).lines), `${long}ö`);
  system.choices.charset = system.config.charsets.find("CP866");
  assert.equal(bodyOf(area.open().read(first, earlier).lines), `${long}Д`);
});

Deno.test("a long Squish message keeps its header, however many kludges it has", async () => {
  using box = memoryBox("", EVERY_AREA);
  for (const count of [0, 2, 238, 239, 240, 1000]) {
    const text = `${"\x01A: b\r".repeat(count)}${"a".repeat(70_000)}\r`;
    await box.toss("squish.echo", rawText(text, { subject: fromByteString("Long") }));
    const area = box.open().area("squish.echo");
    const { lines, subject, from, to, id } = area.open().read(area.open().ids().at(-1));
    assert.equal(lines.text, text);
    assert.deepEqual([subject, from, to], [
      "Long",
      area.open().header(id).from,
      area.open().header(id).to,
    ]);
  }
});

Deno.test("a kludge keeps its @ wherever it lies in a long 7-bit text", async () => {
  using box = memoryBox("", EVERY_AREA);
  const run = "@".repeat(70_000);
  for (const length of [32_750, 32_751, 32_752, 65_519, 65_520]) {
    const text = `\x01CHRS: GERMAN 1\r${"@".repeat(length)}\r\x01${run}\r${run}\x01@\r`;
    await box.toss("squish.echo", rawText(text));
    const area = box.open().area("squish.echo");
    const [, above, kludge, below] = area.open().read(area.open().ids().at(-1)).lines.text.split(
      "\r",
    );
    assert.equal(above, "§".repeat(length));
    assert.equal(kludge.slice(1), run);
    assert.equal(below.replace(/[^§]/, ""), "§".repeat(run.length + 1));
  }
});
