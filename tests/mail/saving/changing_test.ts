import assert from "node:assert/strict";
import { formatAddress, parseAddress } from "../../../bases/ftn/address.ts";
import { toByteString } from "../../../bases/io/bytes.ts";
import { changeHeader } from "../../../src/mail/saving/header_change.ts";
import { draftOfChange } from "../../../src/mail/templates/draft_text.ts";
import { draftOfHeader } from "../../../src/mail/drafts/new_drafts.ts";
import { UNATTENDED } from "../../../src/mail/drafts/questions.ts";
import { saveDraft } from "../../../src/mail/saving/saving.ts";
import {
  answer,
  EVERY_AREA,
  flagsOf,
  FORMATS,
  linesOf,
  memoryBox,
  post,
  sourceOf,
  utf8,
} from "../support.ts";

async function change(box, tag, edit, position) {
  const system = box.open();
  const draft = draftOfChange(system, sourceOf(system, tag, position));
  await saveDraft(system, { ...draft, text: edit(draft.text) }, UNATTENDED);
  return box.messages(tag).at(position ?? -1);
}

async function withHeader(box, tag, fields) {
  const system = box.open();
  const source = sourceOf(system, tag);
  const draft = { ...draftOfHeader(system, source), ...fields };
  await changeHeader(system, source.area, source.message, draft, UNATTENDED);
  return box.messages(tag).at(-1);
}

for (const format of FORMATS) {
  Deno.test(`${format}: a lengthened message keeps its id, date, links and lastread`, async () => {
    using box = memoryBox("", EVERY_AREA);
    const tag = `${format}.echo`;
    await box.toss(tag, { kludges: ["MSGID: 1:2/3 1"] });
    await answer(box, tag, { kind: "quote" }).save();
    const { lastread } = box.open().area(tag).open();
    const [before, reply] = box.messages(tag);
    lastread.setRead([before.id], true);
    lastread.setRead([reply.id], false);
    await lastread.save();
    const after = await change(box, tag, (text) => `${text}\n${"More. ".repeat(500)}`, 0);
    assert.ok(after.bytes.length > 3000);
    assert.deepEqual(
      [after.id, after.written, after.stored.replies, box.messages(tag)[1].stored.replyTo],
      [before.id, before.written, [reply.id], before.id],
    );
    assert.equal(box.open().area(tag).open().lastread.pointer, before.id);
    assert.equal(after.written % 60, { hudson: 0 }[format] ?? 23);
  });
}

Deno.test("a change keeps identity and unknown kludges, and drops the traces of sending", async () => {
  using box = memoryBox();
  const huge = Array.from({ length: 50 }, (_, at) => `X${at}: ${"k".repeat(400)}`);
  await box.toss("ECHO", {
    charset: "CP866",
    attributes: ["Snt", "Scn"],
    kludges: ["MSGID: 1:2/3 1", "TZUTC: -0500", "REPLY: 4:5/6 2", "CHRS: CP866 2", ...huge],
    text: "Новый\n\n--- theirs\n * Origin: @N (1:2/3)\nSEEN-BY: 2/3\n\x01PATH: 2/3",
  });
  const changed = await change(box, "ECHO", (text) => `я ${text}`);
  assert.deepEqual(linesOf(changed), [
    ...["MSGID: 1:2/3 1", "TZUTC: -0500", "REPLY: 4:5/6 2", "CHRS: CP866 2", ...huge]
      .map((kludge) => `\x01${kludge}`),
    "\xef \x8d\xae\xa2\xeb\xa9",
    "",
    "--- theirs",
    " * Origin: @N (1:2/3)",
    "",
  ]);
  assert.equal(flagsOf(changed), "Loc");
});

Deno.test("a change to mail in a guessed charset keeps its bytes, and names none", async () => {
  using box = memoryBox("", "Squish l NOTES notes");
  await box.toss("NOTES", { charset: "CP866", kludges: [], text: "да" });
  assert.equal((await change(box, "NOTES", (text) => `${text}!`)).bytes, "\xa4\xa0!\r");
});

Deno.test("a cc: line in somebody else's mail stays text", async () => {
  using box = memoryBox();
  await box.toss("NOTES", { text: "cc: ~msged.cfg" });
  assert.match((await change(box, "NOTES", (text) => text)).bytes, /\rcc: ~msged.cfg\r$/);
  assert.equal(box.messages("NOTES").length, 1);
});

Deno.test("a change to a message that is gone is saved as a new one", async () => {
  using box = memoryBox();
  await box.toss("NOTES", { text: "Part 1" }, { text: "Part 2" });
  const [system, warnings] = [box.open(), []];
  system.warnings.divertTo((text) => warnings.push(text));
  const source = sourceOf(system, "NOTES");
  const draft = { ...draftOfChange(system, source), text: "Mine" };
  await source.area.open().base.delete(source.message.stored);
  await saveDraft(system, draft, UNATTENDED);
  assert.deepEqual(box.messages("NOTES").map(({ lines }) => lines.previous(["text"]).text), [
    "Part 1",
    "Mine",
  ]);
  assert.match(warnings.join(), /is gone/);
});

Deno.test("a new header leaves the text's bytes alone, unless it needs another charset", async () => {
  using box = memoryBox();
  await box.toss("ECHO", { charset: "LATIN-1", from: "Zoë", text: "déjà\nSEEN-BY: 1/1" });
  const [before] = box.messages("ECHO");
  const fitting = await withHeader(box, "ECHO", { subject: "Grüße" });
  assert.deepEqual([fitting.bytes, toByteString(fitting.stored.subject)], [
    before.bytes,
    "Gr\xfc\xdfe",
  ]);
  const recoded = await withHeader(box, "ECHO", { subject: "Привет" });
  assert.equal(recoded.bytes, utf8("\x01CHRS: UTF-8 4\rdéjà\rSEEN-BY: 1/1\r"));
  assert.deepEqual([recoded.from, recoded.subject, flagsOf(recoded)], ["Zoë", "Привет", ""]);
});

Deno.test("a new destination or attribute rewrites the kludges that carry it", async () => {
  using box = memoryBox("Switch NetmailVia Off");
  await post(box, "NETMAIL", { address: "2:9/9.1" });
  const fields = { toAddress: parseAddress("1:2/3"), attributes: ["Loc", "Imm"] };
  const { kludges } = await withHeader(box, "NETMAIL", fields);
  assert.deepEqual(kludges.filter((kludge) => /^(INTL|TOPT|FLAGS)/.test(kludge)), [
    "INTL 1:2/3 2:999/1",
    "FLAGS IMM",
  ]);
});

for (const format of FORMATS) {
  Deno.test(`${format}: a rewrite that waited while the tosser sent the message is refused`, async () => {
    using box = memoryBox("", EVERY_AREA);
    const { stored } = await post(box, `${format}.net`, { address: "2:9/9" });
    const { base } = box.open().area(`${format}.net`).open();
    await base.changeAttributes(stored, { set: ["Snt"] });
    await assert.rejects(base.rewrite(stored, stored), /has just been sent/);
  });
}

Deno.test("a change keeps the destination of filed netmail, and a subject that is too long", async () => {
  using box = memoryBox("", EVERY_AREA);
  const kludges = ["INTL 1:123/45 2:999/1", "TOPT 6", "CHRS: CP437 2"];
  await box.toss("jam.local", { kludges, charset: "CP437", subject: "ä".repeat(94) });
  const { toAddress, subject } = await change(box, "jam.local", (text) => `${text}!`);
  assert.deepEqual([formatAddress(toAddress), subject], ["1:123/45.6", "ä".repeat(94)]);
});
