import assert from "node:assert/strict";
import { TO_ME } from "../../mail/inbox/support.ts";
import { memoryBox } from "../../mail/support.ts";
import { start } from "../../support/emulator.ts";
import { post, twoTopics, unreadFrom } from "../conversations/support.ts";

const OPEN = "Down Enter";

async function withMailForMe(settings = "KeySet GoldED") {
  const box = await twoTopics(settings);
  await box.toss("ECHO", post("Gus", "", "Hi", TO_ME), post("Hal", "", "Bye"));
  return box;
}

Deno.test("with GoldED's keys, every way to the last message catches up, but spares my mail", async () => {
  for (const keys of [">", "l End Enter", "9 9 Enter"]) {
    using box = await withMailForMe();
    await using msged = await start(box, `${OPEN} ${keys}`);
    msged.sees("From  Hal", "5 messages marked as read, 1 for you left unread; Backspace takes");
    assert.equal(await unreadFrom(box), "Gus");
  }
});

Deno.test("going back to where that jump began undoes it, and no other way back does", async () => {
  const SKIPPED = "Cy Di Ed Flo Gus";
  const WAYS = {
    "> Backspace": SKIPPED,
    "Tab > Backspace": SKIPPED,
    "> _": SKIPPED,
    "> _ Ctrl-R Backspace": "",
    "> <": "Gus",
  };
  for (const [keys, unread] of Object.entries(WAYS)) {
    using box = await withMailForMe();
    await (await start(box, `${OPEN} Right ${keys}`))[Symbol.asyncDispose]();
    assert.equal(await unreadFrom(box), unread, keys);
  }
});

Deno.test("with msged's keys, the last message is no catch-up", async () => {
  using box = await withMailForMe("");
  await (await start(box, `${OPEN} End`))[Symbol.asyncDispose]();
  assert.equal(await unreadFrom(box), "Bo Cy Di Ed Flo Gus");
});

Deno.test("GoldED's keys find the previous unread message, and the next in the topic", async () => {
  using box = await twoTopics("KeySet GoldED");
  await using msged = await start(box, `${OPEN} Alt-Down Alt-Down`);
  msged.sees("From  Ed");
  (await msged.press("Alt-Left")).sees("From  Di");
  (await msged.press("Alt-Down")).sees("All of this topic is read");
  (await msged.press("Alt-Left")).sees("From  Bo");
  (await msged.press("Alt-Left")).sees("All before this message is read");
});

Deno.test("TwitMode says which twits Right and Left stop at", async () => {
  for (const [mode, stops] of [["Fold", "2 3 4 3"], ["Skip", "3 4 4 3"], ["Ignore", "4 4 4 1"]]) {
    using box = memoryBox(`Twit Spam\nInArea ECHO TwitMode ${mode}`);
    const spam = { from: "Spam" };
    await box.toss("ECHO", {}, spam, { ...spam, ...TO_ME }, {}, spam);
    await using msged = await start(box, OPEN);
    const seen = [];
    for (const key of ["Right", "Right", "Right", "Left"]) {
      seen.push(/(\d) of 5/.exec((await msged.press(key)).screen.text)[1]);
    }
    assert.equal(seen.join(" "), stops, mode);
  }
});
