import assert from "node:assert/strict";
import xterm from "@xterm/headless";
import fc from "fast-check";
import { fromByteString, toByteString } from "../../bases/io/bytes.ts";
import { drawAnsiArt, hasAnsiCodes, MAX_ART_LENGTH, rowsOf } from "../../src/text/ansi_art.ts";
import { CANVAS_HEIGHT } from "../../src/text/ansi_canvas.ts";
import { graphemes, graphemeWidth } from "../../src/text/graphemes.ts";
import { printable } from "../../src/text/printable.ts";
import { mutationsOf } from "../maps/samples.ts";

const escaped = (text) => text.replaceAll("␛", "\x1b");
const draw = (text) => rowsOf(drawAnsiArt(escaped(text)));
const picture = (text) => draw(text).map((spans) => spans.map(({ text }) => text).join(""));
const FULL = "#".repeat(80);

function assertPictures(table) {
  for (const [art, rows] of Object.entries(table)) assert.equal(picture(art).join("|"), rows, art);
}

Deno.test("art is text with a sequence for colours, moves or erases", () => {
  for (const text of ["a␛[1;33m", "␛[10C", "␛[2J"]) assert.ok(hasAnsiCodes(escaped(text)));
  for (const text of ["[1;33m", "␛", "␛$B", "␛]0;x\x07"]) assert.ok(!hasAnsiCodes(escaped(text)));
});

Deno.test("a body without line ends is drawn 80 columns wide", () => {
  assert.deepEqual(draw(`␛[1;33m␛[10C${"#".repeat(72)}`), [
    [{ text: " ".repeat(10), style: "" }, { text: "#".repeat(70), style: "93" }],
    [{ text: "##", style: "93" }],
  ]);
});

Deno.test("a full row wraps once", () => {
  assertPictures({
    [`${FULL}\na`]: `${FULL}|a`,
    [`${FULL}␛[0m␛[K\n\na`]: `${FULL}||a`,
    [`${FULL}␛[2Ca`]: `${FULL}|  a`,
    [`${FULL}␛[s\n␛[ua`]: `${FULL}|a`,
    "␛[79C日": "|日",
  });
});

Deno.test("colours become styles", () => {
  // deno-fmt-ignore
  const styles = {
    "31;44": "31;44", "31;1": "91", "1": "97", "1;30;22": "30", "1;31;0": "", "31;": "",
    "031": "31", "92;103": "92;103", "1;92": "92", "31;41;39;49": "", "4;7;32": "4;7;32",
    "7;27;5;8": "", "1;38;5;3": "38;5;3", "48;2;1;2;3;31": "31;48;2;1;2;3",
    "38:2::1:2:3;41": "38;2;1;2;3;41", "38:5:9": "38;5;9", "38;5;256;42": "42", "38;2;1": "",
    "58;5;1": "", "38": "",
  };
  for (const [sent, style] of Object.entries(styles)) {
    assert.deepEqual(draw(`␛[${sent}mx`), [[{ text: "x", style }]], sent);
  }
  assert.deepEqual(draw("␛[31;44m␛[K"), [[{ text: " ".repeat(80), style: "44" }]]);
});

Deno.test("moves stay on the canvas, and erases and overwrites take effect", () => {
  assertPictures({
    "ab␛[9A␛[9Dc": "cb",
    "␛[999Ca": `${" ".repeat(79)}a`,
    "a␛7\nb␛8c\rd\te": "dc      e|b",
    "a\nb␛[2Jc": "c",
    "日本␛[3Da": " a本",
    "日本␛[4Da": "a 本",
    "e\u0301b␛[2Gc": "e\u0301c",
  });
});

Deno.test("control codes show as on a PC, and other sequences vanish", () => {
  assertPictures({
    "\x01\x03\x07\x1a\x1f\x7f\0\x9b\u202e": "☺♥•→▼⌂ \ufffd\ufffd",
    "a␛[?25l␛[=7h␛[6n␛[>1m␛[1 A␛c␛(0␛[3Jb␛[1": "ab",
    "a␛]8;;x␛\\b␛]0;title\x07c␛Pq␛\\d␛]never ends\ne␛": "abcd|e",
  });
});

Deno.test("the height is bounded, and the cut is told", () => {
  const art = `␛[${CANVAS_HEIGHT}Ha␛[${"9".repeat(400)}Bb␛[K`;
  assert.deepEqual([picture(art).length, picture(art).at(-1)], [CANVAS_HEIGHT, "a"]);
  const cuts = [art, "␛[H".repeat(MAX_ART_LENGTH), "a"].map((it) => drawAnsiArt(escaped(it)).cutBy);
  assert.deepEqual(cuts, ["height", "length", undefined]);
  assertPictures({ "a␛[99999999B": "a" });
});

Deno.test("moves and erases draw what a terminal emulator draws", async () => {
  const step = fc.oneof(
    fc.constantFrom("a", "bc", "def", "\n", "␛[s␛[2;2Hg␛[u", "␛[H", "␛[K", "␛[1K", "␛[2K", "␛[J"),
    fc.constant("␛[1J"),
    fc.tuple(fc.nat(3), fc.constantFrom(..."ABCDEFGdX")).map(([n, final]) => `␛[${n}${final}`),
    fc.tuple(fc.nat(4), fc.nat(9)).map(([row, column]) => `␛[${row};${column}f`),
  );
  const terminal = new xterm.Terminal({ rows: 70, convertEol: true, allowProposedApi: true });
  const steps = fc.array(step, { minLength: 20, maxLength: 20 });
  for (const art of fc.sample(steps, { seed: 4, numRuns: 100 }).map((steps) => steps.join(""))) {
    await new Promise((resolve) => terminal.write(escaped(`␛[2J␛[H${art}`), resolve));
    const row = (_, at) => terminal.buffer.active.getLine(at).translateToString().trimEnd();
    assert.equal(
      picture(art).join("\n"),
      Array.from({ length: 70 }, row).join("\n").trimEnd(),
      art,
    );
  }
  terminal.dispose();
});

Deno.test("damaged art gives printable rows of 80 columns at most, in well-formed styles", () => {
  const art = escaped(
    "␛[1;38;5;20;48;2;1;2;3mab␛[s␛[75C\xff\xff\xff\xff␛]0;t\x07␛[u\xff\n␛[2;9H␛[1K",
  );
  const colour = (digit) => `(?:${digit}8;5;\\d{1,3};|${digit}8;2(?:;\\d{1,3}){3};`;
  const wellFormed = new RegExp(
    `^(?:4;)?(?:7;)?${colour(3)}|[39][0-7];)?${colour(4)}|(?:4|10)[0-7];)?$`,
  );
  fc.assert(
    fc.property(mutationsOf(fromByteString(art)), (bytes) => {
      for (const spans of rowsOf(drawAnsiArt(toByteString(bytes).replaceAll("\xff", "日")))) {
        const row = spans.map(({ text }) => text).join("");
        assert.equal(printable(row), row);
        assert.ok(graphemes(row).reduce((sum, one) => sum + graphemeWidth(one), 0) <= 80);
        for (const { style } of spans) assert.match(style && `${style};`, wellFormed);
      }
    }),
    { seed: 5, numRuns: 500 },
  );
});
