import assert from "node:assert/strict";
import { inbox, mail, TO_ME, unread } from "../../mail/inbox/support.ts";
import { memoryBox } from "../../mail/support.ts";
import { start } from "../../support/emulator.ts";
import { finish, packSteps } from "../../support/packer.ts";

async function filledBox(lines = "") {
  const box = memoryBox(`Switch Confirm Off\n${lines}`);
  await box.toss("ECHO", mail("x"), mail("a", "", TO_ME), mail("y"));
  await box.toss("OTHER", mail("b", "2:999/1 1"), mail("z"));
  return box;
}

const pack = (box, tag, id) =>
  finish(
    packSteps({ ...box.open().area(tag).definition, files: box.host.files }, (m) => m.id === id),
  );

Deno.test("For me heads the list while it has mail, and reading marks the real message", async () => {
  using box = await filledBox();
  await using msged = await start(box);
  msged.sees(/To me\n For me +2 +2\n NETMAIL/, /ECHO +echo +3 +3 +1\n/, /OTHER +echo +2 +2\n/);
  (await msged.press("Home Enter")).sees("text a.", '"For me": 1 of 2');
  (await msged.press("Esc")).sees(/For me +1 +1\n/);
  (await msged.press("Space")).sees("text b.");
  (await msged.press("Space")).sees("text x.");
  (await msged.press("Esc")).lacks("For me");
  assert.deepEqual([await unread(box, "ECHO"), await unread(box, "OTHER")], ["y", "z"]);
});

Deno.test("F8 lists it from every screen, and the editor keeps its draft", async () => {
  for (const keys of ["", "Down Enter", "Down Enter l", "Down Ctrl-E", "Down Enter e"]) {
    using box = await filledBox();
    await using msged = await start(box, keys);
    const isWriting = /e$/i.test(keys);
    if (isWriting) await msged.press("Ctrl-S h i");
    (await msged.press("F8")).sees(/ECHO +2 Alice Archer +a +to me/, /OTHER .* b +reply/);
    assert.equal(msged.app.session.drafts.list().length, Number(isWriting));
    (await msged.press("Down Enter")).sees("text b.");
  }
});

Deno.test("answering and deleting act on the message's own area", async () => {
  using box = await filledBox();
  await using msged = await start(box, "Home Enter r Ctrl-S h i Ctrl-S d");
  assert.deepEqual(box.messages("ECHO").map(({ from }) => from[0]), ["A", "A", "J"]);
  msged.sees("text b.");
  (await msged.press("d")).sees("4 areas");
});

Deno.test("it follows the tosser and the packer, in the area list and while it is open", async () => {
  using box = await filledBox();
  await using msged = await start(box);
  await box.toss("OTHER", mail("c", "", TO_ME));
  await msged.eventuallySees(/For me +3 +3/);
  await pack(box, "OTHER", 2);
  await msged.press("F8");
  await box.toss("NOTES", mail("d", "", TO_ME));
  await msged.eventuallySees("4 messages");
  (await msged.press("Down Down Enter")).sees("text c.");
});

Deno.test("Ctrl-R marks only its messages as read", async () => {
  using box = await filledBox();
  await using msged = await start(box, "Home Ctrl-R");
  msged.lacks("For me");
  assert.deepEqual([await inbox(box), await unread(box, "ECHO")], ["", "x y"]);
});

Deno.test("Space skips a muted thread, and the same key brings it back", async () => {
  using box = memoryBox();
  await box.toss("ECHO", mail("a"), mail("x"), mail("b", "a"), mail("c", "b"));
  await using msged = await start(box, "Down Enter Z");
  msged.sees("muted · 1 of 4 · 1 unread");
  (await msged.press("Space")).sees("text x.");
  (await msged.press("Space")).sees("There is no more unread mail");
  (await msged.press("Left Z")).sees("1 of 4 · 2 unread");
  (await msged.press("& Esc")).sees(/For me +2 +2/);
  (await msged.press("Enter & Esc")).lacks("For me");
});

Deno.test("a thread without MSGIDs cannot be muted, and says so", async () => {
  using box = memoryBox();
  await box.toss("ECHO", {});
  await using msged = await start(box, "Down Enter Z");
  msged.sees("has no MSGID");
});

Deno.test("a star survives a restart, a pack, a move and an undone deletion", async () => {
  using box = await filledBox();
  await (await start(box, "Down Down Enter Right ="))[Symbol.asyncDispose]();
  await pack(box, "OTHER", 1);
  await using msged = await start(box, "s t a r");
  msged.sees(/Starred +1\n/);
  (await msged.press("Enter Enter")).sees("text z.", "★");
  (await msged.press("d")).lacks("Starred  ");
  (await msged.press("Enter u Esc")).sees(/Starred +1\n/);
  await msged.press("s t a r Enter m m n o t e s Enter Esc");
  (await msged.press("Enter")).sees(/★ +NOTES/);
  (await msged.press("= Esc")).lacks("Starred  ");
});
