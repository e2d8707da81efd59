import assert from "node:assert/strict";
import fc from "fast-check";
import { encodeUtf8 } from "../../../maps/charset.ts";
import { joinUueFiles } from "../../../src/mail/attachments/joining.ts";
import { SPLITTING } from "../../../src/mail/drafts/questions.ts";
import { saveDraft } from "../../../src/mail/saving/saving.ts";
import { splitText } from "../../../src/text/text_parts.ts";
import { uuencode } from "../../../src/text/uuencode.ts";
import { start } from "../../support/emulator.ts";
import { memoryBox, newDraft, post, sourceOf } from "../support.ts";

const paragraphs = (count) =>
  Array.from({ length: count }, (_, at) => `Вопрос ${at}\n${"ответ ".repeat(80)}конец.`);
const bodyOf = ({ lines }) => lines.join(["text"]).trim();
const POST = ["post", "ECHO", "--to", "All", "--subject"];

Deno.test("any text is cut within its room, and loses only white space", () => {
  const bit = fc.constantFrom(
    "\n",
    "\n\n",
    " ",
    "word",
    "слово",
    "👨‍👩‍👧",
    "я".repeat(150),
    "x ".repeat(99),
  );
  const sizeOf = (text) => encodeUtf8(text).length;
  const bare = (text) => text.replace(/\s/g, "");
  fc.assert(
    fc.property(fc.array(bit, { maxLength: 60, size: "max" }), (bits) => {
      const parts = splitText(bits.join(""), 200, sizeOf);
      assert.equal(bare(parts.join("")), bare(bits.join("")));
      assert.deepEqual(parts.filter((part) => sizeOf(part) > 200 || !part.isWellFormed()), []);
    }),
    { seed: 1, numRuns: 60 },
  );
});

Deno.test("post warns of a large text, and --split cuts it at paragraphs by its stored size", async () => {
  const input = paragraphs(30).join("\n\n");
  for (const [charset, count] of [["CP866", 3], ["UTF-8", 5]]) {
    using box = memoryBox(`InArea ECHO MaxMessageSize 7000\nOutputCharset ${charset}`);
    const { stderr } = await box.run([...POST, "FAQ"], { input });
    assert.match(stderr, /has [\d,]+ bytes, and the limit in ECHO is 7,000.* --split would/);
    const run = await box.run([...POST, "Вопросы ".repeat(9), "--split"], { input });
    assert.equal(run.stderr, "");
    const [, ...parts] = box.messages("ECHO");
    assert.equal(parts.length, count);
    assert.equal(parts.map(bodyOf).join("\n\n"), input);
    assert.equal(new Set(parts.map(({ kludgeValues }) => kludgeValues.get("MSGID"))).size, count);
    for (const [at, { stored, bytes }] of parts.entries()) {
      assert.ok(bytes.length <= 7000 && bytes.length > 3500);
      assert.ok(new TextDecoder().decode(stored.subject).endsWith(` [${at + 1}/${count}]`));
      assert.match(bytes, /\r--- msged.*\r \* Origin: Test system \(2:999\/1\)\r$/);
    }
  }
});

Deno.test("a cut makes no line a footer, a recipient or a quote to chop", async () => {
  using box = memoryBox("MaxMessageSize 4000\nSwitch ChopQuote On");
  const long = "word ".repeat(500).trim();
  const texts = [`${long}\n---`, `To: x@example.org\n${long}\n AB> quoted`, long];
  await post(
    box,
    "ECHO",
    { text: `${texts.join("\n\n")}\n... Own\n--- mine`, footer: ["... Own"] },
    SPLITTING,
  );
  const parts = box.messages("ECHO").map(({ lines }) => lines.join(["text", "tear"]));
  assert.deepEqual(
    parts,
    texts.map((text, at) => `${at === 1 ? "\n" : ""}${text}\n\n... Own\n--- mine`),
  );
});

Deno.test("a UUE file is too large by the same limit, and its sections join again", async () => {
  const bytes = Uint8Array.from({ length: 30_000 }, (_, at) => at * at % 251);
  const text = `Hello!\n\n${uuencode("map.bin", bytes)[0]}\n\nJoe`;
  for (const [line, count] of [["", 1], ["MaxMessageSize 16K", 4]]) {
    using box = memoryBox(line);
    await post(box, "ECHO", { text }, SPLITTING);
    const messages = box.messages("ECHO");
    assert.equal(messages.length, count);
    assert.match(bodyOf(messages[0]), /^Hello!\n\n[^]*begin 644/);
    assert.match(bodyOf(messages.at(-1)), /entire input file\n\nJoe$/);
    const [system, files] = [box.open(), []];
    await Array.fromAsync(joinUueFiles(system, sourceOf(system, "ECHO"), files));
    assert.deepEqual(files, [{ name: "map.bin", bytes, problem: undefined }]);
  }
});

Deno.test("a subject that names files or a password stays, and one part asks for the receipt", async () => {
  using box = memoryBox("MaxMessageSize 4000");
  const fields = { text: paragraphs(5).join("\n\n"), address: "2:999/2" };
  await post(
    box,
    "NETMAIL",
    { ...fields, attributes: ["Frq", "Cfm"], subject: "FILES" },
    SPLITTING,
  );
  await post(
    box,
    "NETMAIL",
    { ...fields, to: "AreaFix", attributes: [], subject: "PW" },
    SPLITTING,
  );
  const brief = (
    { subject, attributes },
  ) => [subject, attributes.has("Frq"), attributes.has("Cfm")];
  assert.deepEqual(box.messages("NETMAIL").map(brief), [
    ["FILES", true, true],
    ["FILES", false, false],
    ["PW", false, false],
    ["PW", false, false],
  ]);
});

Deno.test("copies share one question, and a retry adds only the missing parts", async () => {
  using box = memoryBox("MaxMessageSize 4000");
  const system = box.open();
  const draft = newDraft(system, "ECHO", { text: `xc: OTHER\n${paragraphs(5).join("\n\n")}` });
  const counts = [];
  const questions = { ...SPLITTING, split: (_, count) => counts.push(count) > 0 };
  await saveDraft(system, draft, questions);
  draft.savedCopies.pop();
  await saveDraft(system, draft, questions);
  assert.deepEqual(counts, [2, 2]);
  assert.deepEqual(
    ["ECHO", "OTHER"].map((tag) =>
      box.messages(tag).map(({ subject }) => subject.slice(-5)).join("")
    ),
    ["[1/2][2/2]", "[1/2][2/2][2/2]"],
  );
});

Deno.test("the editor offers parts, one message, or the way back", async () => {
  using box = memoryBox("MaxMessageSize 4000\nOutputCharset UTF-8");
  await using msged = await start(box, "Down Enter");
  for (const [key, notice] of [["s", "Saved 2 messages in ECHO"], ["o", "Saved in ECHO"]]) {
    await msged.press("e Ctrl-S");
    await msged.paste(paragraphs(5).join("\n\n"));
    (await msged.press("Ctrl-S")).sees("the limit in ECHO is 4,000", "in 2 numbered parts?");
    (await msged.press("Esc")).sees("New message");
    (await msged.press(`Ctrl-S ${key}`)).sees(notice);
  }
  assert.equal(box.messages("ECHO").length, 3);
});
