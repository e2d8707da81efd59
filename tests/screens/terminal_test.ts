import fc from "fast-check";
import assert from "node:assert/strict";
import { buildDemo } from "../../src/cli/demo/demo.ts";
import { Emulator, eventually, Running, sequenceOf, start } from "../support/emulator.ts";
import { OUTSIDE, Sandbox } from "../support/sandbox.ts";

function assertRestored({ isRaw, isOnAlternateScreen, xterm: { modes } }) {
  assert.deepEqual(
    [
      isRaw,
      isOnAlternateScreen,
      modes.bracketedPasteMode,
      modes.mouseTrackingMode,
      modes.wraparoundMode,
    ],
    [false, false, false, "none", true],
  );
}

Deno.test("the terminal is restored on exit, on a signal and on an error", async () => {
  using box = new Sandbox();
  await using quitting = await start(box, "Ctrl-Q");
  assertRestored(quitting.screen);
  await using signalled = await start(box, "Enter e");
  await signalled.terminate();
  assertRestored(signalled.screen);

  const terminal = new Emulator();
  terminal.size = () => assert.fail("broken");
  const { code, stderr } = await box.run([], { terminal });
  assertRestored(terminal);
  assert.deepEqual([code, stderr], [255, "msged: unexpected failure: broken\n"]);
});

Deno.test("Ctrl-Z gives the terminal back, and the screen returns", async () => {
  using box = new Sandbox();
  await using msged = await start(box, "Esc Ctrl-Z");
  msged.sees("Quit msged?", "░");
  assert.deepEqual(msged.screen.stops, [false]);
  msged.sees("A test echo");
});

Deno.test("the exit code tells which kinds of areas were written to", async () => {
  using box = new Sandbox();
  const terminal = new Emulator();
  terminal.send(
    "Enter e B Enter 5 Ctrl-S Ctrl-S + e Ctrl-S Ctrl-S Esc Ctrl-Q".split(" ").map(sequenceOf).join(
      "",
    ),
  );
  assert.equal((await box.run([], { terminal })).code, 3);
});

const SCREENS = [
  "",
  "?",
  ":",
  "Down Enter",
  "Down Enter l",
  "Down Enter t Right",
  "Down Enter |",
  "Down Enter / e Enter",
  "Enter q",
  "Enter q Up Up Up",
  "Enter q Ctrl-S",
  "Enter w w",
  "Enter O",
  "Enter d",
];

Deno.test("every screen survives 300×80 and 20×5, and looks as before afterwards", async () => {
  using box = Sandbox.withFixture("hpt-squish");
  for (const keys of SCREENS) {
    await using msged = await start(box, keys);
    const before = msged.screen.lines.slice(0, 2);
    for (const [columns, rows] of [[300, 80], [20, 5], [2, 1]]) await msged.resize(columns, rows);
    await msged.resize(80, 25);
    assert.deepEqual(msged.screen.lines.slice(0, 2), before, keys);
    // The next start must not find this one's draft.
    box.env.XDG_STATE_HOME = Deno.makeTempDirSync({ dir: box.folder });
  }
});

Deno.test("MaxX and MaxY limit the screen, and CurStart picks the cursor", async () => {
  using box = new Sandbox("MaxX 40\nMaxY 10\nCurStart 0\nCurEnd 7");
  await using msged = await start(box);
  assert.ok(msged.screen.lines.every((line, row) => line.length <= (row < 10 ? 40 : 0)));
  assert.match(msged.screen.line(9), /help/);
  assert.ok(msged.screen.output.includes("\x1b[1 q"));
});

Deno.test("Color lines colour their items; Colors Off and NO_COLOR send no colour", async () => {
  const lines = "Color MainNorm Yellow _Blue\nColor MainQuote LRed _Blue\nSwitch Shadows Off";
  using box = new Sandbox(lines);
  await box.toss("ECHO", { text: "plain\n A>> quoted" }, { text: "\x1b[31mred" });
  await using msged = await start(box, "Down Enter");
  const looks = ["plain", "quoted"].map((word) => msged.screen.find(word));
  assert.deepEqual(looks.map(({ color, background }) => [color, background]), [[11, 4], [9, 4]]);
  (await msged.press("d")).lacks("░");
  const config = box.read("msged.cfg");
  for (const [more, noColor] of [["Switch Colors Off", ""], ["", "1"]]) {
    box.write("msged.cfg", `${config}\n${more}`);
    box.env.NO_COLOR = noColor;
    await using plain = await start(box, "Down Enter Home End d");
    assert.doesNotMatch(plain.screen.output, /\x1b\[[\d;]*\d\d[\d;]*m/);
  }
});

Deno.test(
  { name: "each colour scheme of MsgEd TE paints the whole screen", ignore: !OUTSIDE },
  async () => {
    for (const number of [1, 2, 3, 4]) {
      using box = new Sandbox(`Include ${OUTSIDE}/msged/scheme.00${number}`);
      await using msged = await start(box);
      for (const keys of ["Down", "Enter", "l", "Esc e", "Ctrl-S", "F1"]) {
        const { xterm } = (await msged.press(keys)).screen;
        for (let at = 0; at < 80 * 25; at++) {
          assert.ok(
            !xterm.buffer.active.getLine(at / 80 | 0).getCell(at % 80).isBgDefault(),
            `${number}: ${keys}`,
          );
        }
      }
    }
  },
);

Deno.test("an 8-bit terminal gets its own charset, in and out", async () => {
  using box = new Sandbox("EnableSC");
  box.env.LANG = "ru_RU.KOI8-R";
  await box.toss("NOTES", { charset: "CP866", text: "Привет" }, { text: "Grüße" });
  await using msged = await start(box, "End Enter");
  msged.sees("Привет", "1 of 2 · 1 unread");
  (await msged.press("Right")).sees("Gruesse");
  await msged.press("e Enter");
  await msged.type(Uint8Array.of(0xf1, 0x13, 0x13));
  assert.equal(box.messages("NOTES").at(-1).subject, "Я");
});

const NAMED =
  "Enter Enter Enter Esc Esc Space Tab Backspace Del Ins Up Down Left Right Home End PgUp PgDn F1 Shift-Up";
const KEYS = [
  ...NAMED.split(" "),
  ...["Ctrl-S", "Ctrl-S", "Ctrl-S", "Ctrl-Left", "Ctrl-Right", "Ctrl-End"],
  ..."abcdefghijklmnopqrstuvwxyzCDFHLNORSTUVW0123+-*#.,<>[]{/:?!|~`QZ&=я日",
  ...[..."ABCDEFGKNOPRTUVWXY"].map((letter) => `Ctrl-${letter}`),
  ...[..."ABCDEIKLPQRU12"].map((letter) => `Alt-${letter}`),
];

Deno.test("random keys, clicks and sizes crash no screen", async () => {
  const size = fc.tuple(fc.integer({ min: 2, max: 140 }), fc.integer({ min: 1, max: 50 }));
  const click = fc.tuple(fc.constantFrom(0, 32, 64, 65), size).map(([button, [x, y]]) =>
    `\x1b[<${button};${x};${y}M`
  );
  const input = fc.oneof(
    { weight: 20, arbitrary: fc.constantFrom(...KEYS).map(sequenceOf) },
    click,
  );
  const burst = fc.tuple(size, fc.array(input, { minLength: 40, maxLength: 40 }));
  const seed = Number(Deno.env.get("MSGED_SEED") ?? 1);
  const runs = fc.sample(fc.array(burst, { minLength: 5, maxLength: 5 }), {
    seed,
    numRuns: SCREENS.length * 2,
  });
  for (const [at, bursts] of runs.entries()) {
    using box = new Sandbox();
    // Whatever file a key names, it is one of the sandbox.
    const { files } = box.host;
    const inside = (path) => path.startsWith(`${box.folder}/`) ? path : `${box.folder}/outside`;
    box.host.files = {
      ...files,
      openToWrite: (path, mode) => files.openToWrite(inside(path), mode),
      makeFolder: (path, mode) => path === box.folder || files.makeFolder(inside(path), mode),
      replace: (from, to) => files.replace(inside(from), inside(to)),
      moveIfFree: (from, to) => files.moveIfFree(inside(from), inside(to)),
    };
    await using msged = await new Running(await buildDemo(box.host, box.folder)).settle();
    if (SCREENS[at >> 1]) await msged.press(SCREENS[at >> 1]);
    for (const [[columns, rows], inputs] of bursts) {
      if (!msged.hasEnded) await msged.resize(columns, rows);
      await msged.type(inputs.join(""));
    }
    await msged.terminate();
    assertRestored(msged.screen);
  }
});

Deno.test("a joined emoji leaves nothing behind on a terminal that draws its parts", async () => {
  using box = new Sandbox();
  await box.toss("NOTES", { text: "Привет 👩‍👩‍👧" }, { text: "x" });
  await using msged = await start(box, "End Enter Right");
  assert.equal(msged.screen.line(5), "x");
});

Deno.test("on an ASCII terminal, the editor spells each letter of a quote with one", async () => {
  using box = new Sandbox();
  box.env.LANG = "C";
  await box.toss("NOTES", { text: "Привет" });
  await using msged = await start(box, "End Enter q Ctrl-S");
  msged.sees("AA> Privet");
});

Deno.test("a small window has whole dialogs, and a grown one shows the draft from its top", async () => {
  using box = new Sandbox();
  await using msged = await start(box, "End Enter /", { columns: 40, rows: 12 });
  msged.sees("headers only Ctrl-T");
  (await msged.press("Esc e Ctrl-S x Esc")).sees("[Keep editing]");
  await (await msged.press("e")).resize(10, 3);
  (await msged.resize(80, 25)).sees("Hello All!");
});

Deno.test("a Ctrl key typed by hand right after Esc is a key of its own", async () => {
  using box = new Sandbox();
  await using msged = await start(box, "Down Enter");
  msged.screen.send("\x1b");
  await eventually(() => msged.screen.unread === 0);
  await new Promise((resolve) => setTimeout(resolve, 80));
  await msged.type("\x0f");
  msged.sees("ChopQuote");
});
