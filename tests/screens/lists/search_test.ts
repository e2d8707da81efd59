import assert from "node:assert/strict";
import { start } from "../../support/emulator.ts";
import { Sandbox } from "../../support/sandbox.ts";

const HIT_BACKGROUND = 3;

Deno.test("a search of all areas lists its results, across case and charsets", async () => {
  using box = new Sandbox();
  await box.toss("ECHO", { charset: "CP866", subject: "first", text: "Наш МОДЕМ" }, {});
  await box.toss("OTHER", {}, { charset: "KOI8-R", subject: "second", text: "модем" });
  await using msged = await start(box);
  (await msged.type("/Модем\r")).sees(
    "2 messages",
    /ECHO +1 Alice Archer +first/,
    /OTHER +2 Alice Archer +second/,
  );
  await msged.press("Down Enter");
  assert.equal(msged.screen.find("модем").background, HIT_BACKGROUND);
  (await msged.press("L Up Enter")).sees("Наш МОДЕМ");
  (await msged.press("Esc")).sees(/OTHER +echo +2 +1/);
});

Deno.test("two words that a wrap separates are found, highlighted and scrolled to", async () => {
  using box = new Sandbox();
  await box.toss("ECHO", {}, {
    text: `${"filler\n".repeat(50)}${"x".repeat(72)} golden needle here`,
  });
  await using msged = await start(box, "Down Enter Alt-F");
  await msged.type("Golden Needle\r");
  const [first, second] = ["golden", "needle"].map((word) => msged.screen.find(word));
  assert.deepEqual([second.y - first.y, first.background, second.background], [
    1,
    HIT_BACKGROUND,
    HIT_BACKGROUND,
  ]);
  assert.notEqual(msged.screen.find("here").background, HIT_BACKGROUND);
});

Deno.test("search goes the way the user last moved; hdrsearch skips the text", async () => {
  using box = new Sandbox();
  await box.toss("ECHO", { subject: "pin" }, { text: "pin" }, {}, { text: "pin" }, {});
  await using msged = await start(box, "Down Enter End Left Left Alt-F");
  (await msged.type("pin\r")).sees("2 of 5");
  (await msged.press(".")).sees("4 of 5");
  (await msged.press(".")).sees("No later message contains");
  (await msged.press("Alt-Z Enter")).sees("1 of 5");
});

Deno.test("Ctrl-R makes the pattern a regular expression, and a bad one is explained", async () => {
  using box = new Sandbox();
  await box.toss("ECHO", { text: "node 123" }, { text: "node x" });
  await using msged = await start(box, "Down Enter / Ctrl-R");
  (await msged.type("NODE \\d+\r")).sees("1 message");
  await msged.press("Esc /");
  (await msged.type("(\r")).sees("Invalid regular expression");
});

Deno.test("the personal mail scan finds mail to you without setting Rcv on its way", async () => {
  using box = new Sandbox();
  await box.toss("ECHO", {}, {}, { to: "joe sysop", text: "here" });
  await box.toss("NOTES", {}, { to: "Joe Sysop", text: "there" }, { to: "Joe Sysop" });
  await using msged = await start(box, "Down Enter p");
  msged.sees("here");
  (await msged.press("p")).sees("There is no more mail to you");
  (await msged.press("Alt-P")).sees("there", "2 of 3");
  assert.deepEqual(box.messages("NOTES").map(({ attributes }) => attributes.has("Rcv")), [
    false,
    true,
    false,
  ]);
});

Deno.test("S searches all areas, j and k pick a result, and a comma goes to the hit before", async () => {
  using box = new Sandbox();
  await box.toss("ECHO", { text: "pin" }, {}, { text: "pin" });
  await box.toss("OTHER", { text: "pin" });
  await using msged = await start(box, "Down Enter S p i n Enter");
  msged.sees("3 messages");
  (await msged.press("?")).sees("Message list: keys");
  (await msged.press("Esc j j k : r e a d Enter")).sees(/ECHO .* "pin": 2 of 3/);
  (await msged.press(",")).sees('"pin": 1 of 3');
});

Deno.test("the reader and the list work on results as on an area", async () => {
  using box = new Sandbox();
  const pin = (subject, ...kludges) => ({ subject, text: "pin", kludges });
  await box.toss("ECHO", pin("a", "MSGID: x 1"), {}, pin("b"), pin("c", "REPLY: x 1"));
  await box.toss("OTHER", {}, pin("d"), pin("e"));
  const subjects = (tag) => box.messages(tag).map(({ subject }) => subject).join(" ");
  await using msged = await start(box, "/ p i n Enter t");
  msged.sees(/ a .*\n.*└─ c .*\n.* b /);
  (await msged.press("t Enter Space Right n")).sees(/OTHER .* "pin": 4 of 5/);
  (await msged.press("a Left")).sees(/OTHER .* 1 of 3/);
  (await msged.press("Backspace d y")).sees('"pin": 4 of 4', "Subj  e");
  (await msged.press("l Space Home Space m m n o t Enter")).sees("Moved 2", "2 messages");
  assert.deepEqual(["ECHO", "OTHER", "NOTES"].map(subjects), ["Hello b c", "Hello", "e a"]);
  await msged.press("u");
  assert.deepEqual(["ECHO", "OTHER", "NOTES"].map(subjects), ["Hello b c a", "Hello e", ""]);
});

Deno.test("R on results marks them, and nothing else", async () => {
  using box = new Sandbox();
  await box.toss("ECHO", {}, { text: "pin" }, {});
  await box.toss("OTHER", {}, { text: "pin" });
  await using msged = await start(box, "/ p i n Enter");
  await msged.press("R Esc");
  msged.sees(/ECHO +echo +3 +2\n/, /OTHER +echo +2 +1\n/);
});
