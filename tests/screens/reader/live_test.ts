// Another program changes the base while it is being read.

import assert from "node:assert/strict";
import { start } from "../../support/emulator.ts";
import { Sandbox } from "../../support/sandbox.ts";

const five = ["one", "two", "three", "four", "five"].map((word) => ({
  subject: word,
  text: `text ${word}`,
}));
const subjects = (box, tag) => box.messages(tag).map(({ subject }) => subject).join(" ");

/** Deletes the first message and renumbers the rest, as a packer does. */
async function pack(box) {
  for (const extension of ["jhr", "jdt", "jdx"]) {
    Deno.removeSync(`${box.folder}/other.${extension}`);
  }
  await box.toss("OTHER", ...five.slice(1));
}

Deno.test("new mail shows up by itself", async () => {
  using box = new Sandbox();
  await box.toss("ECHO", {});
  await using msged = await start(box, "Down Enter");
  await box.toss("ECHO", { text: "fresh" });
  await msged.eventuallySees(/1 of 2 · 1 unread/);
  (await msged.press("Right")).sees("fresh");
});

Deno.test("the reader stays on its message when an earlier one is deleted", async () => {
  using box = new Sandbox();
  await box.toss("ECHO", ...five);
  await using msged = await start(box, "Down Enter Right Right");
  await box.run(["delete", "ECHO", "1"]);
  (await msged.settle()).sees("2 of 4", "text three");
});

Deno.test("a message that is deleted on the screen stays readable, and d deletes no other", async () => {
  using box = new Sandbox();
  await box.toss("ECHO", ...five);
  await using msged = await start(box, "Down Enter Right");
  await box.run(["delete", "ECHO", "2"]);
  (await msged.settle()).sees("deleted by another program", "text two");
  (await msged.press("d y")).sees("no longer there");
  assert.equal(subjects(box, "ECHO"), "one three four five");
});

Deno.test("the reader follows its message through a renumbering", async () => {
  using box = new Sandbox();
  await box.toss("OTHER", ...five);
  await using msged = await start(box, "o t Enter Right Right");
  await pack(box);
  (await msged.settle()).sees("2 of 4 · 2 unread", "text three");
  (await msged.press("Right")).sees("text four");
});

Deno.test("a renumbering during the question deletes the right messages", async () => {
  using box = new Sandbox();
  await box.toss("OTHER", ...five);
  await using msged = await start(box, "o t Enter l Down Space Space d");
  await pack(box);
  await msged.press("y");
  assert.equal(subjects(box, "OTHER"), "four five");
});

Deno.test("mail that takes the number of the last *.MSG is unread, and Right shows it", async () => {
  using box = new Sandbox();
  await box.toss("NOTES", {}, {});
  const replaceLast = async (text, written) => {
    Deno.removeSync(`${box.folder}/notes/${box.messages("NOTES")[1].id}.msg`);
    await box.toss("NOTES", { text, raw: { written } });
  };
  await using msged = await start(box, "End Enter End Esc");
  await replaceLast("First newcomer", 1e9);
  (await msged.press("*")).sees(/NOTES +local +2 +1/);
  await msged.press("Enter Esc Enter");
  await replaceLast("Second newcomer", 1.1e9);
  await msged.eventuallySees("deleted by another program · 1 unread");
  (await msged.press("Right")).sees("Second newcomer");
  (await msged.press("Esc")).sees(/NOTES +local +2\n/);
});
