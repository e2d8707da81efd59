import assert from "node:assert/strict";
import { memoryBox, post } from "../../mail/support.ts";
import { start } from "../../support/emulator.ts";

const WRITE = "Down Enter e Ctrl-S";
const charsetsIn = (box, tag = "ECHO") =>
  box.messages(tag).map(({ decoding }) => decoding.charset.name);

Deno.test("a dash that the charset lacks is replaced after one question for all copies", async () => {
  using box = memoryBox("OutputCharset CP866");
  await using msged = await start(box, `${WRITE} Ctrl-Home`);
  await msged.paste("xc: OTHER\nДа — «нет»…\n");
  (await msged.press("Ctrl-S")).sees('"—" (U+2014) becomes -', "becomes ...", "PlainPunctuation");
  assert.deepEqual(charsetsIn(box), []);
  (await msged.press("Enter")).sees("Saved 2 messages");
  assert.deepEqual([...charsetsIn(box), ...charsetsIn(box, "OTHER")], ["CP866", "CP866"]);
  assert.match(box.messages("OTHER")[0].lines.text, /Да - "нет"\.\.\./);
});

Deno.test("the parts of a long message keep the answer", async () => {
  using box = memoryBox("OutputCharset CP866\nMaxMessageSize 4000");
  await using msged = await start(box, WRITE);
  await msged.paste(`${"Да — нет. ".repeat(250)}\n\n${"Да… нет. ".repeat(250)}`);
  (await msged.press("Ctrl-S r s")).sees("Saved 2 messages");
  assert.deepEqual(charsetsIn(box), ["CP866", "CP866"]);
});

Deno.test("PlainPunctuation replaces signs unasked, but never letters", async () => {
  using box = memoryBox("OutputCharset CP866\nSwitch PlainPunctuation On");
  assert.match((await post(box, "ECHO", { text: "№1 — да" })).lines.text, /№1 - да/);
  assert.match((await post(box, "ECHO", { text: "é — да" })).lines.text, /é — да/);
  assert.deepEqual(charsetsIn(box), ["CP866", "UTF-8"]);
});

Deno.test("a change of the header alone asks too", async () => {
  using box = memoryBox();
  await box.toss("ECHO", { charset: "CP866", text: "Привет" });
  await using msged = await start(box, "Down Enter h Enter End — Ctrl-S");
  msged.sees('CP866 lacks "—"');
  await msged.press("r");
  assert.deepEqual([box.messages("ECHO")[0].subject, ...charsetsIn(box)], ["Hello-", "CP866"]);
});

Deno.test("the first Cyrillic message of an area asks, even after own mail in ASCII", async () => {
  using box = memoryBox();
  await post(box, "ECHO", {});
  await using msged = await start(box, `${WRITE} я Ctrl-S`);
  msged.sees("most Cyrillic mail is in CP866", '"OutputCharset CP866"');
  (await msged.press("u e Ctrl-S я Ctrl-S")).sees("Saved in ECHO");
  assert.deepEqual(charsetsIn(box), ["UTF-8", "UTF-8", "UTF-8"]);
  const { stderr } = await box.run(["post", "OTHER", "--to", "All", "--subject", "я"], {
    input: "я",
  });
  assert.match(stderr, /"OutputCharset CP866" chooses that/);
});
