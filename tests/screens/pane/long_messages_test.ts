import assert from "node:assert/strict";
import fc from "fast-check";
import { kludgesToActOn, MAX_KLUDGES } from "../../../src/mail/message/kludges.ts";
import { bodyOf, MessageLines, textsOf } from "../../../src/mail/message/message_lines.ts";
import { start } from "../../support/emulator.ts";
import { Sandbox } from "../../support/sandbox.ts";

const OPEN_ECHO = "Down Enter";
const KINDS = ["kludge", "text", "gateway", "tear", "origin", "seenBy"];
const numbered = (count, between = "\n") =>
  Array.from({ length: count }, (_, at) => `w${at + 1}.`).join(between);
const topRow = ({ screen }) => screen.line(5).trim();
const wordsOn = ({ screen }) =>
  Array.from(screen.text.matchAll(/w(\d+)\./g), ([, number]) => Number(number));

Deno.test("lines are the same forwards, backwards and from any offset", () => {
  const parts = ["\r", "\n", "\r\n", "\x01", "a", " ", "---", " * Origin: ", "SEEN-BY: "];
  fc.assert(
    fc.property(fc.array(fc.constantFrom(...parts), { maxLength: 30 }), (chosen) => {
      const text = chosen.join("");
      const lines = new MessageLines(text);
      const expected = text.split(/\r\n?|\n/);
      if (expected.at(-1) === "") expected.pop();
      assert.deepEqual(textsOf(lines, ...KINDS), expected.map((line) => line.replace(/^\x01/, "")));
      assert.deepEqual(
        kludgesToActOn(lines.kludges(MAX_KLUDGES)),
        textsOf(lines, "kludge").flatMap((line) => line.split("\x01")),
      );
      assert.equal(bodyOf(lines), textsOf(lines, "text", "tear", "origin").join("\n"));
      const all = [...lines.ofKinds(KINDS)];
      for (let at = 0; at <= all.length; at++) {
        assert.deepEqual(lines.previous(KINDS, all[at]), all[at - 1]);
      }
      for (let at = 0; at < text.length; at++) {
        assert.deepEqual(lines.around(at), all.findLast(({ start }) => start <= at));
      }
    }),
    { seed: 11, numRuns: 500 },
  );
});

Deno.test("only what is in view is laid out, whatever the keys", async () => {
  for (const unit of ["\n", "a\n", "a", "word ", "\t", "e\u0301", " A> b\n", "\n\x01K"]) {
    using box = new Sandbox();
    await box.toss("ECHO", { text: `the top\n${unit.repeat(500_000)}\nthe end` });
    await using msged = await start(box);
    let [calls, length] = [0, 0];
    msged.app.session.transliterate = (text) => {
      calls++;
      length += text.length;
      return text;
    };
    (await msged.press(`${OPEN_ECHO} v`)).sees("the top", " 0%");
    (await msged.press("G")).sees("the end", "100%");
    (await msged.press("k PgUp")).sees("99%");
    await msged.resize(60, 20);
    (await msged.press("> Ctrl-End")).sees("gur raq");
    (await msged.press("Ctrl-Home")).sees("gur gbc");
    assert.ok(calls < 1000 && length < 300_000, `${JSON.stringify(unit)}: ${calls}, ${length}`);
  }
});

Deno.test("paging through a very long line shows every word, in both directions", async () => {
  using box = new Sandbox();
  await box.toss("ECHO", { text: ` AB> ${numbered(7000, " ")}` });
  await using msged = await start(box, OPEN_ECHO);
  await msged.resize(200, 50);
  for (const key of ["PgDn", "PgUp"]) {
    const seen = new Set(wordsOn(msged));
    for (let page = 0; page < 8; page++) {
      for (const word of wordsOn(await msged.press(key))) seen.add(word);
      assert.ok(msged.screen.lines.slice(5, -1).every((line) => line.startsWith(" AB> w")));
    }
    assert.equal(seen.size, 7000);
  }
});

Deno.test("a resize and showing kludges keep the place in the text", async () => {
  using box = new Sandbox();
  await box.toss("ECHO", { text: numbered(20_000, " ") });
  await using msged = await start(box, `${OPEN_ECHO} G PgUp PgUp`);
  const [word] = topRow(msged).split(" ");
  await msged.resize(50, 20);
  assert.ok(topRow(msged).includes(word));
  assert.ok(topRow(await msged.press("v")).includes(word));
  assert.match(topRow(await msged.press("^")), /^@CHRS/);
});

Deno.test("the percentage leaves out a hidden footer", async () => {
  using box = new Sandbox();
  await box.toss("ECHO", { text: `${numbered(5000)}${"\nSEEN-BY: 1/1".repeat(50_000)}` });
  await using msged = await start(box, `${OPEN_ECHO} G k`);
  msged.sees("w4999.", "99%");
});

Deno.test("a search opens at the first hit that is shown, however far down", async () => {
  using box = new Sandbox();
  const text = `\x01NOTE far away\n${numbered(60_000)}\nfar\naway\n${numbered(100)}`;
  await box.toss("ECHO", {}, { text });
  await using msged = await start(box, `${OPEN_ECHO} s`);
  (await msged.type("far away\r")).sees(/w60000\.\nfar\naway/);
  const look = (word) => ({ ...msged.screen.find(word), x: 0, y: 0 });
  assert.deepEqual(look("far"), look("away"));
  assert.notDeepEqual(look("far"), look("w60000"));
});

Deno.test("a picture scrolls between its kludges and its footer, and says if it is cut", async () => {
  using box = new Sandbox();
  const text = `\x1b[31m\x1b[A${numbered(100)}\n${"\x1b[0m".repeat(250_000)}\n * Origin: Here`;
  await box.toss("ECHO", { text });
  await using msged = await start(box, `${OPEN_ECHO} v`);
  msged.sees(/@CHRS.*\nw1\./);
  (await msged.press("G")).sees(/w100\.\n.*cut off after 1,000,000 characters.*\n \* Origin: Here/);
  const before = topRow(await msged.press("PgUp"));
  assert.equal(topRow(await msged.press("v")), before);
});

Deno.test("kludges past the first thousand are kept, but not acted on", async () => {
  using box = new Sandbox();
  await box.toss("ECHO", { kludges: numbered(3000).split("\n") });
  const [{ kludges, kludgeValues }] = box.messages("ECHO");
  assert.deepEqual([kludges.length, kludgeValues.size], [3000, 1000]);
});
