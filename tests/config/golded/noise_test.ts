import assert from "node:assert/strict";
import { start } from "../../support/emulator.ts";
import { goldedBox } from "./setup.ts";

Deno.test("the key names of a fork give no warning at the start, and the other lines work", async () => {
  using box = goldedBox();
  box.write(
    "goldkeys.cfg",
    "^Y READchangexlatexport\nF3 READfghiHistory\n^#Up READnewmsg\nF4 READmacro READfghi\ny READnewmsg",
  );
  await using msged = await start(box);
  msged.lacks("problem");
  (await msged.press("e c h o Enter y")).sees("New message");
  const { stdout } = await box.run(["check"]);
  assert.deepEqual(stdout.match(/(?<=goldkeys.cfg:)\d: Unknown \w+/g), [
    "2: Unknown function",
    "3: Unknown key",
    "4: Unknown function",
  ]);
});

Deno.test("check puts what changes mail first, and sums up the rest in a line", async () => {
  using box = goldedBox(
    "XLATPATH x\nPRINTMARGIN 70\nORIGN Home\nUSEINTL No\nUSEFLAGS No\nQUOTEBLANK No\nEDITREPLYRE Yes",
  );
  box.write("goldkeys.cfg", "@0 AREASoundKill\n@0 READSoundKill");
  const tailOf = async (...more) =>
    (await box.run(["check", ...more])).stdout.replace(/^[^]*?\n(?=Not supported)/, "");
  const first = `Not supported, so your mail differs:
  EDITREPLYRE: A reply keeps the subject as it is
  USEFLAGS, USEINTL: Netmail gets these kludges

Unknown to msged:
  ORIGN
`;
  assert.equal(
    await tailOf(),
    `${first}
Skipped, with no effect on mail: 3 keywords, 2 keys; check --all lists them

3 areas, 0 problems
`,
  );
  assert.equal(
    await tailOf("--all"),
    `${first}
Not supported:
  PRINTMARGIN

Keys that keep msged's meaning:
  @0=AREASoundKill, @0=READSoundKill

Not needed:
  QUOTEBLANK, XLATPATH

3 areas, 0 problems
`,
  );
});

Deno.test("each line of the footer has its colour, in the reader and in the editor", async () => {
  const parts = "WINDOW LGrey,KLUDGE Blue,TEARORIG Red,ORIGIN Green,TAGLINE Cyan,URL Magenta";
  const colors = parts.split(",").map((part) => `COLOR READER ${part} ON Black`);
  using box = goldedBox(`${colors.join("\n")}\nTAGLINE Witty\nTEARLINE Editor\nORIGIN Home`);
  await box.toss("ECHO", {
    text: "Words https://example.org\n... Witty\n--- Editor\n * Origin: Home (2:999/77)",
  });
  await using msged = await start(box, "e c h o Enter");
  const colorsOf = (...texts) => texts.map((text) => msged.screen.find(text).color);
  assert.deepEqual(colorsOf("Words", "https", "Witty", "--- Editor", "Origin:"), [7, 5, 6, 1, 2]);
  await msged.press("e Ctrl-S");
  assert.deepEqual(colorsOf("Witty", "--- Editor", "Origin:"), [6, 1, 2]);
});
