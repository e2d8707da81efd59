// What earlier releases stored. Each folder of fixtures/state was written by that version, in /mail.

import assert from "node:assert/strict";
import { isUnsent } from "../../bases/ftn/attributes.ts";
import { memoryFiles } from "../bases/support.ts";
import { start } from "../support/emulator.ts";
import { finish, packSteps } from "../support/packer.ts";
import { ROOT, Sandbox } from "../support/sandbox.ts";

function boxOf(version) {
  const [box, folder] = [new Sandbox(), `${ROOT}fixtures/state/${version}`];
  const contents = Object.entries(box.snapshot(folder))
    .map(([path, base64]) => [path.replace(folder, "/mail"), Uint8Array.fromBase64(base64)]);
  box.host.files = memoryFiles(Object.fromEntries(contents));
  box.configPath = "/mail/msged.cfg";
  box.env.XDG_STATE_HOME = "/mail/state";
  return box;
}

const subjects = (box, tag) =>
  box.messages(tag).map(({ subject }) => subject.slice(0, 7)).join(" ");

function unread(box, tag) {
  const area = box.open().area(tag);
  return Array.from(area.open().ids()).filter((id) => !area.open().lastread.isRead(id))
    .map((id) => area.open().read(id).subject).join(" ");
}

const pack = (box, tag, id) =>
  finish(
    packSteps({ ...box.open().area(tag).definition, files: box.host.files }, (m) => m.id === id),
  );

for (const version of ["version-1", "version-2"]) {
  Deno.test(`${version}: read marks hold, also once another area's are stored anew`, async () => {
    using box = boxOf(version);
    assert.equal(unread(box, "ECHO"), "two три five");
    await (await start(box, "Down Enter Esc"))[Symbol.asyncDispose]();
    assert.deepEqual([unread(box, "ECHO"), unread(box, "NOTES")], ["two три five", ""]);
    box.host.files.remove("/mail/notes/4.msg");
    await box.toss("NOTES", { subject: "newcomer" });
    assert.equal(unread(box, "NOTES"), "newcomer");
  });

  Deno.test(`${version}: the trash undoes a deletion and a move, after a pack`, async () => {
    using box = boxOf(version);
    await pack(box, "OTHER", 2);
    await using _msged = await start(box, "Enter u u");
    assert.equal(subjects(box, "OTHER"), "lllllll six");
    assert.equal(subjects(box, "ECHO"), "one two три four five changed moved");
    assert.ok(isUnsent(box.messages("ECHO").at(-1).attributes));
  });

  Deno.test(`${version}: drafts still answer and change their messages, after a pack`, async () => {
    using box = boxOf(version);
    await pack(box, "ECHO", 1);
    await using msged = await start(box, "Ctrl-D c h a n g Enter Ctrl-S Ctrl-D Enter Ctrl-S");
    msged.sees("Saved");
    assert.equal(subjects(box, "ECHO"), "two три four five changed four");
    const [changed, answer] = box.messages("ECHO").slice(-2);
    assert.match(changed.bytes, /New Mine\./);
    assert.deepEqual([answer.stored.replyTo, /An answer/.test(answer.bytes)], [3, true]);
  });
}
