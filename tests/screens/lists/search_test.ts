import assert from "node:assert/strict";
import { start } from "../../support/emulator.ts";
import { ROOT, Sandbox } from "../../support/sandbox.ts";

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
  (await msged.press("Esc")).sees("2 messages");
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
  msged.sees("4 topics", /ECHO +b .*\n.*ECHO +▸ a .* 2 of 2/);
  (await msged.press("t Enter Space Right n")).sees(/OTHER .* "pin": 4 of 5/);
  (await msged.press("a Left")).sees(/OTHER .* 1 of 3/);
  (await msged.press("Backspace d y")).sees('"pin": 4 of 4', "Subj  e");
  (await msged.press("l Space Home Space m m n o t Enter")).sees("Moved 2", "2 messages");
  assert.deepEqual(["ECHO", "OTHER", "NOTES"].map(subjects), ["Hello b c", "Hello", "a e"]);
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

Deno.test("a result shows its matching line, the writer's own before a quote", async () => {
  using box = new Sandbox();
  await box.toss("ECHO", { text: ` AB> a pin?\n${"word ".repeat(40)}my pin here` }, {
    to: "Mr Pin",
  });
  await box.toss("OTHER", { text: "pin" });
  await using msged = await start(box, "/");
  msged.sees("from:", "is:unread");
  (await msged.type("pin area:echo\r")).sees("2 messages", /….* my pin here/, "To: Mr Pin");
  assert.equal(msged.screen.find("pin here").background, HIT_BACKGROUND);
});

Deno.test("a saved search and the history survive a restart", async () => {
  using box = new Sandbox();
  await box.toss("ECHO", { text: "pin 1" }, { text: "pin" });
  {
    await using msged = await start(box, "/ Ctrl-R");
    (await msged.type("pin \\d\r")).sees("Ctrl-S saves");
    await msged.press("Ctrl-S P i n s Enter Esc / Ctrl-R x Enter");
    await msged.press("Esc");
    msged.sees(/Pins +search/);
  }
  await box.toss("OTHER", { text: "pin 2" });
  await using msged = await start(box, "/ Up Up");
  msged.sees("pin \\d", "[x] regex");
  (await msged.press("Down Down")).sees("[ ] regex");
  (await msged.press("Esc P i Enter")).sees("2 messages", "pin 1", "pin 2");
  await msged.press("Esc Del y");
  assert.deepEqual(box.open().savedSearches.all(), []);
});

Deno.test("searches of version 1 open whole, and damaged ones are set aside", async () => {
  using box = new Sandbox();
  const { state } = box.open();
  Deno.mkdirSync(state.path, { recursive: true });
  for (const name of ["searches.json", "search_history.json"]) {
    Deno.copyFileSync(`${ROOT}fixtures/state/version-1/state/msged/${name}`, state.pathOf(name));
  }
  const { savedSearches, searchHistory } = box.open();
  const modems = { pattern: "модем -from:bob", isRegex: false, isHeadersOnly: true };
  assert.deepEqual(savedSearches.all(), [{ ...modems, name: "Модемы", area: "ECHO" }]);
  assert.deepEqual(searchHistory.all(), [
    { pattern: "t.o", isRegex: true, isHeadersOnly: false },
    modems,
  ]);

  const damaged = '{"version":1,"searches":[{"name":7}]}';
  for (const name of ["searches", "search_history"]) {
    Deno.writeTextFileSync(state.pathOf(`${name}.json`), damaged);
  }
  await using msged = await start(box);
  msged.sees("saved searches is damaged");
  (await msged.press("/")).sees("search history is damaged");
  await msged.press("x Enter Ctrl-S Enter");
  for (const name of ["searches", "search_history"]) {
    assert.equal(Deno.readTextFileSync(state.pathOf(`${name}.json.damaged-1`)), damaged);
  }
});

Deno.test("a matching line gives no password away", async () => {
  using box = new Sandbox('Alias robot "AreaFix" 2:999/2 p "sesame"');
  await box.toss("NETMAIL", { subject: "sesame" }, { text: "it is sesame now" });
  await using msged = await start(box, "/ s e s Enter");
  msged.sees("Subj: ********", "it is ****** now");
  assert.ok(!msged.has("sesame"));
});

Deno.test("a word with colour codes inside is highlighted and scrolled to", async () => {
  for (const word of ["|12Rain|14bow|07", "\x1b[31mRain\x1b[33mbow\x1b[0m"]) {
    using box = new Sandbox();
    const filler = "\x1b[1;32mfiller\x1b[0m\n".repeat(50);
    await box.toss("ECHO", {}, { text: `${filler}\na ${word} here\n\n${filler}` });
    await using msged = await start(box, "Down Enter Alt-F");
    (await msged.type("rainbow\r")).sees("a Rainbow here");
    assert.equal(msged.screen.find("Rainbow").background, HIT_BACKGROUND);
  }
});
