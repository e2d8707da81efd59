import assert from "node:assert/strict";
import { exitCodeOf } from "../../../src/cli/exit_code.ts";
import fc from "fast-check";
import { parseAddress } from "../../../bases/ftn/address.ts";
import { toByteString } from "../../../bases/io/bytes.ts";
import { bodyOf } from "../../../src/mail/message/message_lines.ts";
import { encoderOf } from "../../../src/mail/saving/outgoing.ts";
import { UNATTENDED } from "../../../src/mail/drafts/questions.ts";
import { saveDraft } from "../../../src/mail/saving/saving.ts";
import {
  answer,
  EVERY_AREA,
  flagsOf,
  FORMATS,
  linesOf,
  memoryBox,
  newDraft,
  post,
  PRODUCT,
  textOf,
  utf8,
} from "../support.ts";

const ORIGIN = " * Origin: Test system (2:999/1)";
const VIA = `\x01Via 2:999/1.5 @20260301.110000.UTC ${PRODUCT}`;
const SEVEN_BIT = "Squish e ECHO echo ECHO";

async function saved(config, fields, tag = "ECHO", areas = undefined) {
  using box = memoryBox(config, areas);
  return await post(box, tag, fields);
}

for (const format of FORMATS) {
  Deno.test(`${format}: echomail, netmail and local mail are stored whole and in order`, async () => {
    using box = memoryBox("", EVERY_AREA);
    const echo = await post(box, `${format}.echo`, { text: "Text.\n\n\n" });
    const start = ["\x01MSGID: 2:999/1 serial", "\x01TZUTC: 0100", "\x01CHRS: UTF-8 4", "Text."];
    assert.deepEqual(linesOf(echo), [...start, "", `--- ${PRODUCT}`, ORIGIN, ""]);
    assert.deepEqual([echo.written, flagsOf(echo)], [Date.UTC(2026, 2, 1, 12) / 1000, "Loc"]);
    assert.deepEqual(linesOf(await post(box, `${format}.local`)), [...start, ""]);

    const netmail = await post(box, `${format}.net`, {
      address: "1:2/3.4",
      fromAddress: parseAddress("2:999/1.5"),
      attributes: ["Pvt", "Loc", "Imm"],
    });
    assert.deepEqual(linesOf(netmail), [
      "\x01INTL 1:2/3 2:999/1",
      "\x01TOPT 4",
      "\x01FMPT 5",
      "\x01MSGID: 2:999/1.5 serial",
      "\x01TZUTC: 0100",
      "\x01FLAGS IMM",
      `\x01PID: ${PRODUCT}`,
      "\x01CHRS: UTF-8 4",
      "Text.",
      VIA,
      "",
    ]);
  });

  Deno.test(`${format}: a reply names and links its original`, async () => {
    using box = memoryBox("", EVERY_AREA);
    const tag = `${format}.echo`;
    await box.toss(tag, { to: "Carol", kludges: ["MSGID: 1:2/3 cafe", "REPLY: 4:5/6 f00d"] });
    const followup = answer(box, tag, { kind: "quote", isFollowup: true });
    const reply = await answer(box, tag, { kind: "quote" }).save();
    const [original] = box.messages(tag);
    assert.deepEqual([reply.to, reply.subject], ["Alice Archer", "Hello"]);
    assert.equal(linesOf(reply)[2], "\x01REPLY: 1:2/3 cafe");
    assert.deepEqual([reply.stored.replyTo, original.stored.replies], [original.id, [reply.id]]);
    const { to, kludgeValues } = await followup.save();
    assert.deepEqual([to, kludgeValues.get("REPLY")], ["Carol", "4:5/6 f00d"]);
  });
}

Deno.test("each switch changes what it should", async () => {
  const [msgid, zone, chrs] = [
    "\x01MSGID: 2:9/9@net serial",
    "\x01TZUTC: 0100",
    "\x01CHRS: UTF-8 4",
  ];
  const [tear, pid] = [`--- ${PRODUCT}`, `\x01PID: ${PRODUCT}`];
  const [origin, bareOrigin] = ["@net", ""].map((end) => ` * Origin: Test system (2:9/9${end})`);
  const text = ["Text.", ""];
  for (
    const [switches, lines] of [
      ["MSGIDs Off,TZUTC Off", [chrs, ...text, tear, origin]],
      ["DomainMsgid Off", ["\x01MSGID: 2:9/9 serial", zone, chrs, ...text, tear, origin]],
      ["UsePID On", [msgid, zone, pid, chrs, ...text, "---", origin]],
      ["Tearlines Off", [msgid, zone, pid, chrs, "Text.", origin]],
      ["Origins Off", [msgid, zone, chrs, "Text.", tear]],
      ["XXLTearline On", [msgid, zone, chrs, ...text, `${tear} (Linux/6.1.0 (x86_64))`, origin]],
      [
        "DomainOrigin Off,SOTEOT On",
        [msgid, zone, chrs, "\x01SOT:", ...text, "\x01EOT:", tear, bareOrigin],
      ],
    ]
  ) {
    const config = switches.split(",").map((words) => `Switch ${words}\n`).join("");
    const message = await saved(config, {}, "ECHO", "Squish e8 ECHO echo ECHO 2:9/9@net");
    assert.deepEqual(linesOf(message), [...lines, ""], switches);
  }
  const flagged = { attributes: ["Loc", "Pvt", "Cra"] };
  assert.equal((await saved("", flagged)).kludgeValues.get("FLAGS"), "PVT CRA");
  assert.equal((await saved("Switch EchoFlags Off", flagged)).kludgeValues.get("FLAGS"), undefined);
  const netmail = await saved("Switch NetmailVia Off", { address: "2:9/9" }, "NETMAIL");
  assert.equal(textOf(netmail), "Text.\r");
  const chopped = await saved("Switch ChopQuote On", { text: "a\n AB> b\n\n AB> c" }, "NOTES");
  assert.equal(textOf(chopped), "a\r");
});

Deno.test("TZUTC has a sign only west of Greenwich", async () => {
  using box = memoryBox();
  box.host.utcOffset = () => -210;
  const { kludgeValues, written } = await post(box, "ECHO");
  assert.deepEqual([kludgeValues.get("TZUTC"), written], [
    "-0330",
    Date.UTC(2026, 2, 1, 7, 30) / 1000,
  ]);
});

Deno.test("origin macros are expanded, and the line ends within 79 bytes", async () => {
  const originOf = async (origin, fields) =>
    linesOf(await saved("", { text: `> q\nabc\n * Origin: ${origin} (9:9/9)`, ...fields })).at(-2);
  for (
    const [macros, text] of [
      ["@N|@f|@L|@Y|@S|@A", "Bob Baker|Bob|Baker|Joe Sysop|Topic|ECHO"],
      ["@D|@DD|@dw|@DM|@DY|@D4|@DC|@T", "01 Mar 26|01|Sun|Mar|26|2026|21|12:00:00"],
      ["@I|@Q|@@|@X|(x)", "8|50%|@|@X|(x)"],
      ["joe@fido.example", "joe@fido.example"],
      ["я".repeat(60), utf8("я".repeat(29))],
    ]
  ) assert.equal(await originOf(macros), ` * Origin: ${text} (2:999/1)`);
  assert.equal(await originOf("@S", { subject: "a\r\x01@N" }), " * Origin: a @N (2:999/1)");
});

Deno.test("an origin is drawn from the area's file, or else from the Origin lines", async () => {
  using box = memoryBox("Origin Second", EVERY_AREA);
  box.host.random = () => 0.9;
  box.write("squish_echo.sqo", "One\r\nTwo\r\n\r\n");
  box.write("msg_echo/origin", "Folder\n");
  for (const [format, text] of [["squish", "Two"], ["msg", "Folder"], ["jam", "Second"]]) {
    assert.equal(linesOf(await post(box, `${format}.echo`)).at(-2), ` * Origin: ${text} (2:999/1)`);
  }
});

Deno.test("tear and origin lines stay last when the user writes below them", async () => {
  using box = memoryBox("Template empty");
  box.write("empty", "");
  await box.toss("ECHO", {});
  const { draft, save } = answer(box, "ECHO", { kind: "reply" });
  draft.text = `Above${draft.text}\nBelow`;
  assert.equal(textOf(await save()), `Above\r\rBelow\r\r--- ${PRODUCT}\r${ORIGIN}\r`);
});

Deno.test("a tear line that is cut is reported", async () => {
  using box = memoryBox();
  const [system, warnings] = [box.open(), []];
  system.warnings.divertTo((text) => warnings.push(text));
  await saveDraft(system, newDraft(system, "ECHO", { text: `--- ${"x".repeat(40)}` }), UNATTENDED);
  assert.equal(linesOf(box.messages("ECHO")[0]).at(-3), `--- ${"x".repeat(31)}`);
  assert.match(warnings.join(), /cut to "--- x{31}"/);
});

Deno.test("the toss log lists each echo once, and the exit bits each kind of area", async () => {
  const areas = `${EVERY_AREA}Squish mu GATED gated\nSquish en NEWS news NEWS`;
  using box = memoryBox("TossLog toss.log", areas);
  box.write("toss.log", "JAM.ECHO\r\nOLD");
  const bits = [];
  for (const tag of ["jam.echo", "msg.echo", "msg.echo", "jam.net", "jam.local", "GATED", "NEWS"]) {
    const system = box.open();
    await saveDraft(system, newDraft(system, tag, { address: "2:9/9" }), UNATTENDED);
    bits.push(exitCodeOf(system.areas));
  }
  assert.deepEqual(bits, [2, 2, 2, 1, 16, 5, 10]);
  assert.equal(box.read("toss.log"), "JAM.ECHO\r\nOLD\nmsg.echo\nNEWS\n");
});

Deno.test("text goes out in the OutputCharset if it fits, and else in UTF-8", async () => {
  for (
    const [config, text, kludges, bytes] of [
      ["OutputCharset CP866", "Новый", ["CHRS: CP866 2"], "\x8d\xae\xa2\xeb\xa9"],
      ["OutputCharset CP866\nSoftCrXlat 72", "Но", ["CHRS: CP866 2"], "H\xae"],
      ["OutputCharset CP866", "Но é", ["CHRS: UTF-8 4"], utf8("Но é")],
      ["OutputCharset latin-1", "e\u0301", ["CHRS: LATIN-1 2"], "\xe9"],
      [
        "CharsetAlias IBMPC CP850\nOutputCharset IBMPC",
        "ø",
        ["CHRS: IBMPC 2", "CODEPAGE: 850"],
        "\x9b",
      ],
      ["SoftCrXlat 72", "э", ["CHRS: UTF-8 4"], "\xd1\x8d"],
      ["OutputCharset GERMAN", "ä", ["CHRS: UTF-8 4"], utf8("ä")],
      ["OutputCharset ASCII", "ä", [], "ae"],
    ]
  ) {
    const message = await saved(config, { text, subject: text }, "NOTES");
    assert.deepEqual(message.kludges.slice(2), kludges, config);
    assert.deepEqual([textOf(message), toByteString(message.stored.subject)], [
      `${bytes}\r`,
      bytes,
    ]);
  }
});

Deno.test("the composer is told of the fallback to UTF-8", () => {
  using box = memoryBox("OutputCharset CP866");
  const system = box.open();
  const charsetFor = (text) =>
    encoderOf(system, system.area("ECHO"), newDraft(system, "ECHO", { text })).charset.name;
  assert.deepEqual(["я", "é"].map(charsetFor), ["CP866", "UTF-8"]);
});

Deno.test("an area without flag 8 gets ASCII, or nothing", async () => {
  using box = memoryBox("", SEVEN_BIT);
  const message = await post(box, "ECHO", { to: "Jürgen", text: "Grüße, я" });
  assert.deepEqual([message.to, ...linesOf(message).slice(2, 3)], ["Juergen", "Gruesse, ya"]);
  await assert.rejects(post(box, "ECHO", { text: "\ue000" }), /U\+E000/);
  assert.equal(box.messages("ECHO").length, 1);
});

Deno.test("no line of the text passes for a control line, transliterated or not", async () => {
  const text = "\x01MSGID: x\nSEEN-BY: 1/1\nＳEEN-BY: 1/2\n ＊ Origin: x (1:2/3)\na\0b";
  assert.deepEqual(
    linesOf(await saved("", { text }, "ECHO", SEVEN_BIT)).slice(2, 7),
    ["@MSGID: x", "SEEN+BY: 1/1", "SEEN+BY: 1/2", " + Origin: x (1:2/3)", "ab"],
  );
});

Deno.test("long UTF-8 fields are cut between characters, and whole in UCS kludges", async () => {
  const [subject, to] = ["Р".repeat(71), "👩‍👩‍👧".repeat(3)];
  const message = await saved("", { subject, to });
  assert.equal(toByteString(message.stored.subject), utf8("Р".repeat(35)));
  assert.equal(toByteString(message.stored.to), utf8("👩‍👩‍👧"));
  assert.deepEqual([message.subject, message.to], [subject, to]);
  const attach = { address: "2:9/9", subject: "f".repeat(72), attributes: ["Att"] };
  await assert.rejects(saved("", attach, "NETMAIL"), /file names do not fit/);
  await assert.rejects(saved("", { to: "\x01\r" }), /needs a recipient/);
});

Deno.test("nothing in a name, a subject or an answered message makes a kludge or a line", async () => {
  const pieces = ["\r", "\n", "\x01", "\0", "\u2028", "\x85", "X: y", "SEEN-BY: 1/1", "я", " "];
  const hostile = fc.array(fc.constantFrom(...pieces), { maxLength: 6 })
    .map((parts) => `a${parts.join("")}z`);
  const shapeOf = async (tag, word) => {
    const areas = "Squish e8u ECHO echo ECHO\nFido mu NETMAIL netmail";
    using box = memoryBox("Origin @N @S @Y\nUUCP 2:9/9", areas);
    box.host.random = () => 0.9;
    const email = { address: "a@b.example", name: word };
    const fields = { from: word, to: word, subject: word, reply: word, email };
    const text = "cc: Carol!2:9/8\nText.";
    const { bytes, stored } = await post(box, tag, { ...fields, text, address: "2:9/9" });
    assert.doesNotMatch([stored.from, stored.subject].map(toByteString).join(), /[\0-\x1f]/);
    return box.messages(tag).map((message) => message.bytes).concat(bytes)
      .map((text) => text.replace(/\x01UCS[^\r]*\r/g, "").replace(/[^\0-\x1f]/g, ""));
  };
  for (const tag of ["ECHO", "NETMAIL"]) {
    const escapeControlLines = await shapeOf(tag, "az");
    await fc.assert(
      fc.asyncProperty(
        hostile,
        async (word) => assert.deepEqual(await shapeOf(tag, word), escapeControlLines),
      ),
      { seed: 1, numRuns: 25 },
    );
  }
});

Deno.test("what is typed is what is read, in any script", async () => {
  using box = memoryBox("OutputCharset CP866", EVERY_AREA);
  const line = fc.string({ unit: fc.constantFrom(..."aZ яНé日\t>-", "👩‍👩‍👧") });
  await fc.assert(
    fc.asyncProperty(fc.constantFrom(...FORMATS), fc.array(line), async (format, lines) => {
      const text = [...lines, "End."].join("\n");
      assert.equal(bodyOf((await post(box, `${format}.local`, { text })).lines), text);
    }),
    { seed: 2, numRuns: 40 },
  );
});
