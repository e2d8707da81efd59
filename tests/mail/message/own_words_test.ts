import assert from "node:assert/strict";
import { contentOf } from "../../../src/mail/message/content.ts";
import { firstWords } from "../../../src/mail/message/own_words.ts";
import { memoryBox } from "../support.ts";

Deno.test("the first words are past greeting, attribution and quotes", async () => {
  const cases = [
    ["Hello Ivo!\n\n01 Mar 26 12:00, you wrote to me:\n\n IS> Why?\n\nBecause.\n\nRegards,\nKip"],
    ["  Re: UPS\n  By: Ivo Stroud to All on Sun Mar 01 2026 12:00 pm\n\n > Why?\n\nBecause."],
    ["-=> Ivo Stroud wrote to All <=-\n\n IS> Why?\n\nBecause.\n\n... A tagline\n--- BBS"],
    ["From: Kip <kip@example.org>\n\nOn 01.03.2026 12:00, Ivo wrote:\n> Why?\n[...]\nBecause.\n--\nKip"],
    ["Мира тебе и дому твоему\n\n1 мар 26 в 12:00 Ivo писал по ссылке\narea://x следующее:\n IS> ?\nBecause."],
    ["Пpивет, Ivo!\n\nBecause.\n\nС уважением, Kip"],
    ["Hi Ivo, try this one.\nIt works.", "Hi Ivo, try this one. It works."],
    ["I saw this:\n > Why?\nBecause.", "I saw this: Because."],
    ["Hello Ivo!", "Hello Ivo!"],
    ["\x1b[1;31mBecause.\x1b[0m"],
  ];
  using box = memoryBox();
  await box.toss("ECHO", ...cases.map(([text]) => ({ text, to: "Ivo Stroud" })));
  assert.deepEqual(
    box.messages("ECHO").map((message) => firstWords(message, contentOf(message))),
    cases.map(([, words = "Because."]) => words),
  );
});
