import assert from "node:assert/strict";
import { formatAddress } from "../../../bases/ftn/address.ts";
import { isUnsent } from "../../../bases/ftn/attributes.ts";
import { BusyError, FileError } from "../../../bases/io/errors.ts";
import { Filing } from "../../../src/mail/filing/filing.ts";
import { Trash, TRASH_LIMITS } from "../../../src/mail/filing/trash.ts";
import { undoLatest } from "../../../src/mail/filing/undo.ts";
import { faultyFiles, memoryFiles } from "../../bases/support.ts";
import { EVERY_AREA, flagsOf, FORMATS, memoryBox, post, sourceOf } from "../support.ts";

/** Copies, moves or deletes the last message of an area. */
function file(box, action, from, to) {
  const system = box.open();
  return new Filing(system)[action](sourceOf(system, from), to && system.area(to));
}

const subjectsIn = (box, tag) => box.messages(tag).map(({ subject }) => subject).join(" ");

Deno.test("a copy has the bytes, sender and date of its original, in every format", async () => {
  using box = memoryBox("", EVERY_AREA);
  const kludges = ["MSGID: 1:2/3 1", "CHRS: LATIN-1 2", "ODD: one"];
  const text = "äöü\n * Origin: Theirs (1:2/3)\nSEEN-BY: 2/3\n\x01PATH: 2/3";
  await box.toss("squish.echo", { charset: "LATIN-1", subject: "äöü", kludges, text });
  const [original] = box.messages("squish.echo");
  for (const format of FORMATS) {
    await file(box, "copy", "squish.echo", `${format}.echo`);
    const copy = box.messages(`${format}.echo`).at(-1);
    assert.deepEqual([copy.bytes, copy.stored.subject], [original.bytes, original.stored.subject]);
    assert.equal(copy.written, original.written - (format === "hudson" ? 23 : 0));
    assert.equal(formatAddress(copy.stored.origin).slice(-6), "999/77");
  }
});

Deno.test("only your own unsent mail is still waiting for the tosser after filing", async () => {
  for (const format of FORMATS) {
    using box = memoryBox("", EVERY_AREA);
    const isWaiting = async (from, to) => {
      await file(box, "copy", from, `${format}.${to}`);
      return isUnsent(box.messages(`${format}.${to}`).at(-1).attributes);
    };
    await post(box, "jam.echo");
    assert.equal(await isWaiting("jam.echo", "echo"), true);
    assert.equal(await isWaiting("jam.echo", "net"), false);
    for (const attributes of [[], ["Loc"], ["Loc", "K/s"]]) {
      await box.toss("squish.echo", { attributes, text: " * Origin: Theirs (1:2/3)" });
      assert.equal(await isWaiting("squish.echo", "echo"), false);
      assert.match(flagsOf(box.messages(`${format}.echo`).at(-1)), /^(Loc )?(Scn )?Snt$/);
    }
  }
});

Deno.test("netmail keeps its zones and points in a format whose header has none", async () => {
  using box = memoryBox("", EVERY_AREA);
  await box.toss("squish.net", { address: "3:4/5.6" });
  for (const format of FORMATS) {
    await file(box, "copy", "squish.net", `${format}.net`);
    assert.equal(formatAddress(box.messages(`${format}.net`).at(-1).fromAddress), "3:4/5.6");
  }
});

Deno.test("undo takes back a deletion, then a move, each after a restart", async () => {
  using box = memoryBox();
  await box.toss("ECHO", { subject: "a", charset: "CP866", text: "Новый" }, { subject: "b" });
  const before = box.messages("ECHO").map(({ bytes }) => bytes);
  await file(box, "move", "ECHO", "OTHER");
  await file(box, "delete", "ECHO");
  assert.deepEqual([subjectsIn(box, "ECHO"), subjectsIn(box, "OTHER")], ["", "b"]);
  await undoLatest(box.open());
  assert.deepEqual([subjectsIn(box, "ECHO"), subjectsIn(box, "OTHER")], ["a", "b"]);
  await undoLatest(box.open());
  assert.deepEqual(box.messages("ECHO").map(({ bytes }) => bytes), before);
  assert.deepEqual([subjectsIn(box, "OTHER"), await undoLatest(box.open())], ["", []]);
});

Deno.test("mail that was sent after its move does not come back unsent", async () => {
  using box = memoryBox();
  await post(box, "ECHO");
  await file(box, "move", "ECHO", "OTHER");
  const { area, message } = sourceOf(box.open(), "OTHER");
  await area.open().base.changeAttributes(message.stored, { set: ["Snt"] });
  await undoLatest(box.open());
  assert.equal(isUnsent(box.messages("ECHO")[0].attributes), false);
});

Deno.test("the trash drops its oldest entries, and skips a damaged one", async () => {
  using box = memoryBox();
  await box.toss("ECHO", {});
  const [system, warnings] = [box.open(), []];
  system.warnings.divertTo((text) => warnings.push(text));
  const { area, message } = sourceOf(system, "ECHO");
  const trash = new Trash(system);
  const batch = trash.newBatch();
  for (let id = 1; id <= TRASH_LIMITS.messages + 2; id++) {
    trash.put(batch, area, { ...message.stored, id });
  }
  trash.newBatch();
  box.write(`state/msged/${trash.entries().next().value.name}`, '{"version":1}');
  const ids = trash.entries().map(({ message }) => message.id).toArray();
  assert.deepEqual([ids[0], ids.at(-1)], [TRASH_LIMITS.messages + 1, 3]);
  assert.match(warnings.join(), /trash\/.*damaged/);
});

for (const [index, format] of FORMATS.entries()) {
  Deno.test(`${format}: a move that fails at any step loses nothing`, async () => {
    const [from, to] = [`${format}.echo`, `${FORMATS.at(index - 1)}.local`];
    using box = memoryBox("", EVERY_AREA);
    await box.toss(from, { subject: "a" }, { subject: "b", text: "Long. ".repeat(200) });
    const [contents, { bytes }] = [box.host.files.contents(), box.messages(from)[1]];
    let count = 0;
    for (const fault of ["crash", "full"]) {
      for (let at = 0;; at++, count++) {
        const files = memoryFiles(contents);
        const faulty = box.host.files = faultyFiles(files, { at, fault });
        await file(box, "move", from, to).catch((error) => assert.ok(error instanceof FileError));
        box.host.files = files;
        const holders = () =>
          [from, to].filter((tag) => box.messages(tag).some((found) => found.bytes === bytes));
        assert.notDeepEqual(holders(), [], `${fault} at ${at}`);
        await undoLatest(box.open());
        assert.equal(subjectsIn(box, from), "a b", `${fault} at ${at}`);
        if (!faulty.struck) break;
      }
    }
    console.log(`${format}: ${count} faults in a move`);
  });
}

Deno.test("archived netmail keeps its sender and recipient, whatever its text ends in", async () => {
  using box = memoryBox("", EVERY_AREA);
  await box.toss("squish.net", { address: "2:4/5.6", text: " * Origin: Third party (2:633/280)" });
  for (const format of FORMATS) {
    await file(box, "copy", "squish.net", `${format}.local`);
    await file(box, "copy", `${format}.local`, "jam.net");
    for (const tag of [`${format}.local`, "jam.net"]) {
      const { fromAddress, toAddress } = box.messages(tag).at(-1);
      assert.deepEqual([fromAddress, toAddress].map(formatAddress), ["2:4/5.6", "2:999/1"], tag);
    }
  }
});

Deno.test("flags, names and subjects that the new header cannot hold go into kludges", async () => {
  using box = memoryBox("", EVERY_AREA);
  const [to, subject] = ["Александр Константинопольский", "Ж".repeat(45)];
  await post(box, "jam.net", { address: "2:9/9", to, subject, attributes: ["Loc", "Hld", "Dir"] });
  await file(box, "copy", "jam.net", "hudson.net");
  const [copy] = box.messages("hudson.net");
  assert.deepEqual([copy.to, copy.subject, copy.kludgeValues.get("FLAGS")], [
    to,
    subject,
    "HLD DIR",
  ]);
  assert.equal(new TextDecoder().decode(copy.stored.to), "Александр Констант");
});

Deno.test("new *.MSG mail is unread, though it takes the number of mail that was read and killed", async () => {
  using box = memoryBox("", EVERY_AREA);
  await box.toss("msg.net", {});
  const { id, stored } = await post(box, "msg.net", {
    address: "2:9/9",
    attributes: ["Loc", "K/s"],
  });
  const area = box.open().area("msg.net");
  area.open().lastread.movePointerTo(id);
  await area.open().lastread.save();
  assert.equal(box.open().area("msg.net").scan().unread, 0);
  await area.open().base.delete(stored);
  await box.toss("msg.net", {});
  assert.deepEqual([box.messages("msg.net")[1].id, box.open().area("msg.net").scan().unread], [
    id,
    1,
  ]);
});

/** Runs `action` while every write to the area's Squish base is refused. */
async function whileLocked(box, name, action) {
  const release = box.host.files.tryLock(`${box.folder}/${name}.sqd`, 0);
  await assert.rejects(action(box.open({ lockTimeoutMs: 0 })), BusyError);
  release();
}

Deno.test("a move or an undo that meets a lock leaves the message in one place", async () => {
  using box = memoryBox("", "Squish e A a A\nSquish e B b B");
  await post(box, "A");
  await whileLocked(box, "a", (system) => {
    return new Filing(system).move(sourceOf(system, "A"), system.area("B"));
  });
  assert.deepEqual([subjectsIn(box, "A"), subjectsIn(box, "B")], ["Topic", ""]);
  await file(box, "move", "A", "B");
  await whileLocked(box, "b", undoLatest);
  assert.deepEqual([subjectsIn(box, "A"), subjectsIn(box, "B")], ["", "Topic"]);
  await undoLatest(box.open());
  assert.deepEqual([subjectsIn(box, "A"), subjectsIn(box, "B")], ["Topic", ""]);
});

Deno.test("mail that was sent after two moves stays sent through two undos", async () => {
  using box = memoryBox();
  await post(box, "NETMAIL", { address: "2:9/9" });
  await file(box, "move", "NETMAIL", "NOTES");
  await file(box, "move", "NOTES", "NETMAIL");
  const { area, message } = sourceOf(box.open(), "NETMAIL");
  await area.open().base.changeAttributes(message.stored, { set: ["Snt"] });
  for (const _ of [1, 2]) await undoLatest(box.open());
  assert.equal(isUnsent(box.messages("NETMAIL")[0].attributes), false);
});

Deno.test("JAM keeps a long subject through a copy", async () => {
  using box = memoryBox("", EVERY_AREA);
  await box.toss("jam.echo", { subject: "s".repeat(94) });
  await file(box, "copy", "jam.echo", "jam.local");
  const [[original], [copy]] = [box.messages("jam.echo"), box.messages("jam.local")];
  assert.deepEqual([copy.stored.subject.length, copy.bytes], [94, original.bytes]);
});

Deno.test("*.MSG mail with K/s can be made unread again", async () => {
  using box = memoryBox("", EVERY_AREA);
  const { id } = await post(box, "msg.net", { address: "2:9/9", attributes: ["Loc", "K/s"] });
  const { lastread } = box.open().area("msg.net").open();
  for (const pointer of [id, 0]) {
    lastread.movePointerTo(pointer);
    await lastread.save();
  }
  assert.equal(box.open().area("msg.net").scan().unread, 1);
});
