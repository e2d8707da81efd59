import assert from "node:assert/strict";
import { goldedMemoryBox } from "../../mail/support.ts";
import { eventually, start } from "../../support/emulator.ts";
import { ROOT, Sandbox } from "../../support/sandbox.ts";

const TINY = `SpellDictionary "${ROOT}fixtures/spelling/tiny"`;
const WRITE = "Down Enter e Ctrl-S";

function boxWith(lines) {
  const box = new Sandbox(`Template plain.tpl\n${lines}`);
  box.write("plain.tpl", "Untouchd\n@c\n");
  return box;
}

const underlinedOf = (msged, words) =>
  words.split(" ").filter((word) => msged.screen.find(word).isUnderlined).join(" ");
const untilUnderlined = (msged, word) => eventually(() => underlinedOf(msged, word) === word);

Deno.test("mistakes are underlined, visited, corrected, ignored and learnt", async () => {
  using box = boxWith(TINY);
  await using msged = await start(box, "Down Enter");
  assert.equal(msged.app.session.spelling, undefined);
  await msged.press("e Ctrl-S");
  await msged.paste(" AA> quotd\nhello Joe wrold zork frob see http://exampel.org mial");
  await untilUnderlined(msged, "wrold");
  const all = "Untouchd quotd hello wrold zork frob exampel mial Origin";
  assert.equal(underlinedOf(msged, all), "wrold zork frob", "not the word being typed");
  await msged.type(" ");
  await untilUnderlined(msged, "mial");

  await msged.press("F6");
  await msged.eventuallySees(/^(?![^]*Checking)/);
  await msged.press("F7");
  await msged.eventuallySees(/world +1/);
  (await msged.press("1")).sees("hello Joe world zork");
  for (const [word, key] of [["zork", "a"], ["frob", "i"]]) {
    await msged.press("F7");
    await msged.eventuallySees(`No correction for ${word}`);
    await msged.press(key);
  }
  assert.equal(underlinedOf(msged, "zork frob mial"), "mial");
  assert.deepEqual(JSON.parse(box.read("state/msged/words.json")), { version: 1, words: ["zork"] });

  await msged.press("Ctrl-P");
  await msged.type("spell_remove\r");
  await msged.press("Enter");
  assert.equal(underlinedOf(msged, "zork frob"), "zork");
  (await msged.press("Ctrl-B")).sees("wrold");
});

Deno.test("keys work while the dictionaries have not answered", async () => {
  using box = boxWith(`${TINY}\nSwitch SpellCheck Off`);
  await using msged = await start(box, WRITE);
  let questions = 0;
  msged.app.session.spelling.thread.ask = () => new Promise(() => questions++);
  await msged.type("wrold ");
  assert.equal(questions, 0, "with the switch off");
  (await msged.press("F7")).sees("Checking...");
  (await msged.type("on")).sees("wrold on");
  (await msged.press("F6 Esc")).lacks("Checking...", "Leave the editor");
  msged.app.session.switches.SpellCheck = true;
  (await msged.type(" and on")).sees("wrold on and on");
  assert.ok(questions > 1);
});

Deno.test("the next mistake is found far down, and a bad dictionary stops nothing", async () => {
  using box = boxWith(`${TINY} ./broken.dic xx_XX`);
  box.write("broken.aff", "");
  box.write("broken.dic", "<html>\n");
  await using msged = await start(box, WRITE);
  await msged.paste(`${"hello world ".repeat(800)}\n\n${"see the mail\n".repeat(400)}wrold`);
  await msged.press("Ctrl-Home F6");
  await msged.eventuallySees(/^wrold/m);
  await untilUnderlined(msged, "wrold");
  assert.match(
    msged.app.session.notices.warnings.join("\n"),
    /cfg.*5.*"xx_XX" is not installed.*\n.*broken.dic: The dictionary is damaged/,
  );
  await msged.press("Ctrl-S");
  assert.equal(box.messages("ECHO").length, 1);
});

Deno.test("the screen is drawn anew once the worker is loaded", async () => {
  using box = boxWith(`${TINY}\nSwitch SpellCheck Off`);
  await using msged = await start(box, WRITE);
  await msged.type("wrold");
  // What Deno's progress bar does.
  await new Promise((resolve) => msged.screen.xterm.write("\x1b[J", resolve));
  msged.lacks("Origin");
  await msged.press("F7");
  await msged.eventuallySees(/world +1/);
  (await msged.press("Esc")).sees(" * Origin: Test system");
});

Deno.test("without a dictionary, the key says how to get one", async () => {
  using box = boxWith(`${TINY}\nInArea ECHO SpellDictionary None`);
  await using msged = await start(box, `${WRITE} F7`);
  msged.sees("ECHO has no dictionary", "SpellDictionary en_US");
});

const NOTHING_FOUND = "No mistake was found";

for (
  const [name, lines, said] of [
    ["a damaged dictionary", "SpellDictionary ./broken.dic", /Spelling was not checked: .*broken/],
    ["one damaged of two", `${TINY} ./broken.dic`, /Checked only in part: .*broken/],
    ["one missing of two", `${TINY} xx_XX`, /Checked only in part: .*xx_XX/],
    ["a dictionary that is cut off", "SpellDictionary ./cut.dic", /only in part: .*cut.dic/],
  ]
) {
  Deno.test(`with ${name}, each F7 and F6 says what was not checked`, async () => {
    using box = boxWith(`${lines}\nSwitch SpellCheck Off`);
    for (const stem of ["broken", "cut"]) box.write(`${stem}.aff`, "");
    box.write("broken.dic", "<html>\n");
    box.write("cut.dic", "4\nhello\nworld\nwo");
    await using msged = await start(box, WRITE);
    for (const key of ["F7", "F6"]) {
      await msged.type("hello world ");
      await msged.press(key);
      await msged.eventuallySees(said);
      msged.lacks(NOTHING_FOUND);
    }
  });
}

Deno.test("after the worker has died, F7 says so", async () => {
  using box = boxWith(TINY);
  await using msged = await start(box, WRITE);
  await msged.type("hello ");
  await msged.press("F7");
  await msged.eventuallySees(NOTHING_FOUND);
  // A question of no kind is an error that nothing in the worker catches.
  await msged.app.session.spelling.thread.ask({});
  await msged.type("wrold ");
  await msged.press("F7");
  await msged.eventuallySees(/Spelling was not checked/);
});

Deno.test("words in a script that no dictionary has are said to be unchecked", async () => {
  using box = boxWith(TINY);
  await using msged = await start(box, WRITE);
  await msged.paste("hello превет");
  await msged.press("F7");
  await msged.eventuallySees('no dictionary has the letters of "превет"');
});

Deno.test("F7 passes over a link password", async () => {
  using box = boxWith(`${TINY}\nAlias af AreaFix 2:999/2 p "opensesame"`);
  await using msged = await start(box, WRITE);
  await msged.paste("opensesame zork ");
  await msged.press("Ctrl-Home F7");
  await msged.eventuallySees("No correction for");
  msged.sees("No correction for zork");
  assert.doesNotMatch(msged.screen.output, /opensesame/);
});

Deno.test("the text chooses the dictionaries, whose WORDCHARS count, and jargon is right", async () => {
  using box = boxWith("");
  box.write("ca_ES.aff", "SET UTF-8\nWORDCHARS ·\n");
  box.write("ca_ES.dic", "2\namb\ncol·lecció\n");
  box.write("ru_RU.aff", "SET UTF-8\n");
  box.write("ru_RU.dic", "2\nкот\nпишет\n");
  await using msged = await start(box, WRITE);
  await msged.paste(
    "amb col·lecció col·leccio Nodelisten sysops\nСисопу пишет эхами нетмейлом поинтув ",
  );
  for (const word of ["поинтув", "col·leccio"]) await untilUnderlined(msged, word);
  const all = "amb lecció col·leccio Nodelisten sysops Сисопу эхами нетмейлом";
  assert.equal(underlinedOf(msged, all), "col·leccio");
});

Deno.test("the advice for a missing dictionary is in the configuration's dialect", async () => {
  using box = goldedMemoryBox();
  await using msged = await start(box, "Home Down Enter e Ctrl-S я F9");
  msged.sees("SCHECKERDEFLANG ru");
});
