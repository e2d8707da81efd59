// What BBS software leaves in mail, as the reader, the search and a quote see it.

import assert from "node:assert/strict";
import { plainContent, withPieces } from "../../../src/mail/message/content.ts";
import { artOf } from "../../../src/mail/message/blocks.ts";
import { MessageLines } from "../../../src/mail/message/message_lines.ts";
import { shownText } from "../../../src/mail/message/shown_text.ts";
import { asAnsiText } from "../../../src/text/bbs/bbs_text.ts";
import { legibleStyle } from "../../../src/text/colored_text.ts";
import { listLinks } from "../../../src/text/links.ts";
import { start } from "../../support/emulator.ts";
import { Sandbox } from "../../support/sandbox.ts";
import { answer, memoryBox, rawText } from "../support.ts";

const contentOf = (text) => plainContent(new MessageLines(text));
const shown = (text) => shownText(contentOf(text));
const FOOTER = "\r--- t\r * Origin: Harbour (2:999/2)";
const SAUCE = `SAUCE00${"Harbour ad".padEnd(35)}${"ann".padEnd(20)}${"crew".padEnd(20)}20260101`;

function assertShown(cases) {
  for (const [text, words = text] of cases) {
    assert.equal(shown(text + FOOTER), (words + FOOTER).replaceAll("\r", "\n"));
  }
}

Deno.test("the codes of Mystic and WWIV leave only the words", () => {
  assertShown([
    ["|25|15Night Owl|16|07 is |28open|16|07", "Night Owl is open"],
    ["|07Keeper|16 of |BRthe Lighthouse|00", "Keeper of the Lighthouse"],
    ["|CL|15Night|CR|07Owl|DE|PA", "Night\rOwl"],
    ["|CLNight|CROwl", "Night\rOwl"],
    ["|08|$D05-|07a|PIb|[C03c |UH", "-----a|b   c "],
    ["|14Night|[X11|07Owl", "Night     Owl"],
    ["|#2Good |#0evening", "Good evening"],
    ["\x032Good \x030evening", "Good evening"],
    ["|B1|15Good |#0evening", "Good evening"],
    ["|15Night |ZZ|14Owl |99 |11BBS", "Night |ZZOwl |99 BBS"],
    ["|07telnet |08| |07ssh |08| |07|USA |DEBIAN", "telnet | ssh | |USA |DEBIAN"],
    ["|15Night Owl | open | all |07night", "Night Owl | open | all night"],
  ]);
  assert.equal(asAnsiText("|25a|07b"), "\x1b[104ma\x1b[39mb");
  assert.equal(asAnsiText("|#4a\rb"), "\x1b[97m\x1b[44ma\x1b[39m\x1b[49m\rb");
});

Deno.test("tables, commands and numbers are no codes", () => {
  assertShown([
    ["|#1|Ann|\r|#2|Bob|"],
    ["|01|DE|Berlin|\r|02|US|Boston|"],
    ["|10km|12kg|\r|11km|13kg|"],
    ["|01|Ann|12kg\r|02|Bob|13kg"],
    ["the 24th|25th|30th"],
    ["O_RDWR|CREAT|CLOEXEC, TYPE A.TXT|MORE"],
    ["CR|LF or LF|CR"],
    ["see issue |#12 and |#13"],
    ["I \x03 you"],
  ]);
});

Deno.test("codes change no kludge, footer or attachment", () => {
  const origin = "|07 * Origin: |14Night|CROwl (2:999/2)";
  const { lines } = artOf(contentOf(`\x01PID: a|CRb\r|07text\r${origin}`));
  assert.deepEqual(lines.kludges(), ["PID: a|CRb"]);
  assert.match(lines.origin, /Night Owl \(2:999\/2\)$/);
  const file = { kind: "attachment", name: "a|07b.zip" };
  const art = artOf(withPieces(contentOf(""), ["|14a|CR|07b\n", file, "\n|12c"]));
  const [[offset, insert]] = art.inserts;
  assert.deepEqual([insert, art.lines.around(offset).text], [file, " a|07b.zip"]);
});

Deno.test("a sequence that a line end cuts is joined, wherever the cut is", () => {
  const art = "\x1b[0m██\x1b[1;32m▄▄\x1b[12CHarbour";
  const places = [7, 8, 9, 10, 11, 12, 16, 17, 18, 19];
  for (const end of ["\r", "\r\n", "\n", "ì"]) {
    for (const at of places) assert.equal(asAnsiText(art.slice(0, at) + end + art.slice(at)), art);
  }
  assertShown([["a\x1b[0mb\x1b[1;\rHello", "ab\rHello"], ["a\x1b[0mb\x1b[1;", "ab"]]);
});

Deno.test("a SAUCE record is hidden, whole or damaged", () => {
  const art = "\x1b[33m███\x1b[0m";
  const numbers = "\r\x02\0\0\x01\x01P\0\x19\0\0\0\0\0\0\x13";
  const comments = `COMNT${"Drawn at night".padEnd(64)}`;
  assertShown([
    [`${art}\r\x1a${SAUCE}`, "███"],
    [`${art}\x1a${SAUCE}${numbers}${"IBM VGA".padEnd(22, "\0")}`, "███"],
    [`${art}\r\x1a${SAUCE}${numbers.replaceAll("\0", "")}IBM VGA`, "███"],
    [`${art}\r\x1a${comments}${SAUCE}\rCall us!`, "███\rCall us!"],
    [`${art}\r${comments}${SAUCE}`, "███"],
    [`${art}\r\x1a${SAUCE.slice(0, 66)}\r${SAUCE.slice(82)}`, "███"],
    [`plain\r\x1a${SAUCE}`, "plain"],
    [`${art}\x1a`, "███"],
    ["The record starts with SAUCE00 and has 128 bytes."],
  ]);
});

Deno.test("links are found in the text as it is shown", () => {
  const long = `https://example.org/${"a".repeat(70)}`;
  for (
    const [text, link] of [
      ["\x1b[1;37mhttps://example.org/a\x1b[0m", "https://example.org/a"],
      ["|15Visit |14telnet|08://|07example.org|08:|0723", "telnet://example.org:23"],
      ["|#2www.example.org|#0", "www.example.org"],
      ["\x1b[2;1Hhttp://example.org\x1b[3;1Hopen", "http://example.org"],
      [`\x1b[2;1H${long}`, long],
    ]
  ) assert.deepEqual(listLinks(shown(text)), [link]);
});

Deno.test("search and quotes see through every kind of code", async () => {
  using box = memoryBox();
  const texts = [
    "|#2Light|#0house",
    "\x032Light\x030house",
    "|CLLight|DEhouse",
    "|25|15Light|BRhouse|07",
    "\x1b[0mLight\x1b[1;\r32mhouse",
    `\x1b[1;6Hhouse\x1b[1;1H\x1b[0m\x1b[2;1H\x1b[ALight\r\x1a${SAUCE}`,
  ];
  for (const text of texts) {
    await box.toss("ECHO", rawText(`${text}\r`));
    const { draft } = answer(box, "ECHO", { kind: "quote" });
    assert.deepEqual(draft.text.match(/^ AA>.*/gm), [" AA> Lighthouse"]);
  }
  assert.equal((await box.run(["search", "lighthouse", "--json"])).json().length, texts.length);
  assert.equal((await box.run(["search", "crew", "--json"])).stdout, "");
});

Deno.test("the list of links has those that are coloured", async () => {
  using box = new Sandbox();
  await box.toss("ECHO", { text: "|15Visit |14https://example.org/c|07" });
  await using msged = await start(box, "Down Enter");
  (await msged.press("J")).sees("Links", "Enter open");
});

Deno.test("white and black words without a background suit any terminal", () => {
  const styles = ["97", "4;97", "30", "97;44", "38;5;97", "93"];
  assert.deepEqual(styles.map(legibleStyle), ["1", "4;1", "90", "97;44", "38;5;97", "93"]);
});
