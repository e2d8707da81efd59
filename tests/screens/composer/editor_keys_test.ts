// What each key of the editor does to the text that is saved.

import assert from "node:assert/strict";
import { bodyOf } from "../../../src/mail/message/message_lines.ts";
import { start } from "../../support/emulator.ts";
import { Sandbox } from "../../support/sandbox.ts";

/** The cursor starts ahead of "two". */
const SHORT = "up\none two three\ndown";
const TO_TWO = "Ctrl-Home Down Right Right Right Right";
/** The editor shows 19 rows, so a page is 18. The cursor starts on row 30 of these. */
const LONG = Array.from({ length: 60 }, (_, row) => String(row).padStart(2, "0"));
const TO_ROW_30 = `Ctrl-Home${" Down".repeat(30)}`;

function editing(box, text, keys) {
  box.write("plain.tpl", `${text}\n`);
  return start(box, `End Enter e Ctrl-S ${keys}`);
}

const newBox = (lines = "") => new Sandbox(`Template plain.tpl\n${lines}`);

/** The stored text after the keys, with `#` typed last. */
async function saved(text, keys, lines) {
  using box = newBox(lines);
  await using _ = await editing(box, text, `${keys} # Ctrl-S`);
  return bodyOf(box.messages("NOTES")[0].lines);
}

for (
  const [keys, wanted] of Object.entries({
    "Right": "up\none t#wo three\ndown",
    "Ctrl-Left": "up\n#one two three\ndown",
    "Ctrl-Right": "up\none two #three\ndown",
    "Alt-K": "up\none #\ndown",
    "Ctrl-K Ctrl-K": "up\none #down",
    "Ctrl-T": "up\none #three\ndown",
    "Ctrl-W": "up\n#two three\ndown",
    "Shift-Left": "up\none#two three\ndown",
    "Shift-Right": "up\none #wo three\ndown",
    "Shift-Up": "up#two three\ndown",
    "Shift-Down": "up\none #",
    "Ctrl-Shift-Right": "up\none #three\ndown",
    "Shift-Home": "up\n#two three\ndown",
    "Shift-End": "up\none #\ndown",
    "Ctrl-Shift-Home": "#two three\ndown",
    "Ctrl-Shift-End": "up\none #",
    "Ctrl-A": "#",
    "Shift-End Alt-U": "up\none two three#\ndown",
    "Shift-End Ctrl-C Ctrl-Home Ctrl-V": "two three#up\none two three\ndown",
    "Ctrl-F o Enter Ctrl-G": "up\none two three\nd#wn",
    "Ctrl-Q D Enter": "up\none #two three\ndown",
  })
) {
  Deno.test(`${keys} in the editor`, async () => {
    assert.equal(await saved(SHORT, `${TO_TWO} ${keys}`), wanted);
  });
}

for (
  const [keys, row] of Object.entries({
    "PgUp": 12,
    "PgDn": 48,
    "Ctrl-PgUp": 12,
    "Ctrl-PgUp Ctrl-PgDn": 30,
  })
) {
  Deno.test(`${keys} goes from row 30 to row ${row}`, async () => {
    const text = await saved(LONG.join("\n"), `${TO_ROW_30} ${keys}`);
    assert.equal(text, LONG.with(row, `#${row}`).join("\n"));
  });
}

Deno.test("Shift selects by the page", async () => {
  const after = async (key) => (await saved(LONG.join("\n"), `${TO_ROW_30} ${key}`)).split("\n");
  assert.deepEqual(await after("Shift-PgUp"), LONG.toSpliced(12, 19, "#30"));
  assert.deepEqual(await after("Shift-PgDn"), LONG.toSpliced(30, 19, "#48"));
});

Deno.test("Alt-L deletes quotes up to the next own line", async () => {
  assert.equal(await saved("a\n A> b\n A> c\nd", "Ctrl-Home Down Alt-L"), "a\n#d");
});

Deno.test("null frees a key, and the palette runs a command", async () => {
  assert.equal(await saved("a", "Ctrl-Y", "EditKey Ctrl-Y null"), "#a");
  assert.equal(await saved("a", "Ctrl-P g o e o l Enter"), "a#");
});

Deno.test("a draft is exported, and the files in it are decoded", async () => {
  using box = newBox();
  const text = "begin 644 hi.txt\n#2&D*\n`\nend";
  await using _ = await editing(box, text, "Ctrl-D Enter Alt-W Enter Enter");
  assert.deepEqual([box.read("hi.txt"), box.read("msged.txt")], ["Hi\n", `${text}\n`]);
});

Deno.test("the shell, a command and the switches are there while writing", async () => {
  using box = newBox();
  await using msged = await editing(box, "my text", "Alt-O Alt-1 l s Enter Enter Alt-T");
  assert.deepEqual(msged.screen.programs.map(({ command }) => command), [undefined, "ls"]);
  msged.sees("ChopQuote");
  (await msged.press("Esc")).sees("my text");
});
