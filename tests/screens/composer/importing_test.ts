import assert from "node:assert/strict";
import { builtInCharset } from "../../../maps/charsets.ts";
import { goldedMemoryBox, memoryBox } from "../../mail/support.ts";
import { start } from "../../support/emulator.ts";

const RULES = "Правила конференции. Пишите только по теме, и не забывайте здороваться.";
const WRITE = "Home Down Enter e Ctrl-S";

Deno.test("an import is detected, framed as configured, and can be read in another charset", async () => {
  using box = goldedMemoryBox(
    "XLATLOCALSET KOI8\nIMPORTBEGIN -Begin of @file in @cecho-\nIMPORTEND -End-",
  );
  box.write("rules.txt", builtInCharset("CP866").encode(`${RULES}\r\nCC: 3\r\n`));
  await using msged = await start(box, `${WRITE} F3 t`);
  (await msged.type("rules.txt\r")).sees(`-Begin of rules.txt in ONE-\n${RULES}\n CC: 3\n-End-`);
  msged.sees("was read as CP866; Shift-F8 picks another");
  (await msged.press("Shift-F8")).sees(/CP866 +Правила/);
  (await msged.type("koi8-r\r")).lacks("Правила");
  await msged.press("Alt-Backspace F2");
  assert.match(box.messages("ONE")[0].lines.text, /Правила/);
  assert.equal(box.messages("NETMAIL").length, 0);
});

Deno.test("a file is imported as a quote, between the markers of either dialect", async () => {
  using golded = goldedMemoryBox();
  using own = memoryBox('ImportBegin "<< @file"\nImportEnd ""');
  for (
    const [box, text] of [[golded, "=== Cut ===\n > one\n > two\n=== Cut ==="], [
      own,
      "<< a\n > one\n > two\n\n",
    ]]
  ) {
    box.write("a", "one\ntwo\n");
    await using msged = await start(box, `${WRITE} Shift-F7 a Enter`);
    msged.sees(text);
  }
});

Deno.test("quotes that are collected in the reader are pasted into one answer", async () => {
  using box = goldedMemoryBox();
  await box.toss("ONE", { text: "first" }, { from: "Bob Baker", text: "second" });
  await using msged = await start(box, `${WRITE} Alt-Q`);
  msged.sees("The quote buffer is empty");
  (await msged.press("Enter Esc Ctrl-W Right Ctrl-W")).sees("has 2 messages");
  (await msged.press("e Ctrl-S Alt-Q")).sees(
    "Alice Archer wrote:\n AA> first\n\nBob Baker wrote:\n BB> second",
  );
  (await msged.press("F2 Ctrl-W")).sees("has 1 message;");
});

Deno.test("the nodelist opens at the word under the cursor, and pasted mail makes no copy", async () => {
  using box = goldedMemoryBox();
  await using msged = await start(box, WRITE);
  await msged.paste("He wrote:\nCc: 3\nAsk Draper");
  (await msged.press("Alt-L")).sees("Nodelist");
  assert.notEqual(
    ...["Dan Draper", "Bob Baker"].map((name) =>
      JSON.stringify({ ...msged.screen.find(name), y: 0 })
    ),
  );
  (await msged.press("Esc x Alt-L")).sees('"Draperx" is not in any nodelist');
  await msged.press("Enter F2");
  assert.deepEqual([box.messages("ONE").length, box.messages("NETMAIL").length], [1, 0]);
});
