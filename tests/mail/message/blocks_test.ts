import assert from "node:assert/strict";
import { foldAttachments } from "../../../src/mail/attachments/folding.ts";
import { artOf, Blocks } from "../../../src/mail/message/blocks.ts";
import { contentOf } from "../../../src/mail/message/content.ts";
import { quotableLines } from "../../../src/mail/drafts/quoting.ts";
import { ShownBlocks } from "../../../src/screens/pane/shown_blocks.ts";
import { uuencode } from "../../../src/text/uuencode.ts";
import { start } from "../../support/emulator.ts";
import { Sandbox } from "../../support/sandbox.ts";

const DATA = Uint8Array.from({ length: 90 }, (_, at) => at);
const FILE = `Content-Type: application/pdf; name="menu.pdf"
Content-Transfer-Encoding: base64\n\n${DATA.toBase64()}`;

/** A part without a header starts with an empty line. */
const mime = (parts, end = "\n--b--") => ({
  kludges: ['RFC-Content-Type: multipart/mixed; boundary="b"'],
  text: parts.map((part) => `--b\n${part}`).join("\n") + end,
});

/** The blocks of a message that are not empty, as `kind:text`. */
async function blocksOf(message) {
  using box = new Sandbox();
  await box.toss("ECHO", message);
  await using msged = await start(box);
  const { system, switches } = msged.app.session;
  const blocks = new Blocks(artOf(foldAttachments(system, box.messages("ECHO")[0])), switches);
  return [...blocks].filter(({ text }) => text !== "")
    .map(({ kind, text, insert }) => `${kind}:${insert?.name ?? text}`);
}

Deno.test("each block has its kind, and text that only looks like a file is text", async () => {
  const text = ` AB> Why?\n... so\n[Attachment: a.zip, 1 byte]\n┌──┐\n${uuencode("b.zip", DATA)[0]}
... A tagline\n--- x\n * Origin: Here (2:9/9)`;
  assert.deepEqual(await blocksOf({ text }), [
    "quote: AB> Why?",
    "text:... so",
    "text:[Attachment: a.zip, 1 byte]",
    "art:┌──┐",
    "attachment:b.zip",
    "footer:... A tagline",
    "footer:--- x",
    "footer: * Origin: Here (2:9/9)",
  ]);
});

Deno.test("files keep their places when UUE is folded and colour codes are converted", async () => {
  const message = mime([
    `\n|04Red|07 and |02green|07\n\n${uuencode("b.zip", DATA)[0]}`,
    FILE,
    "\nBye",
  ], "");
  assert.deepEqual((await blocksOf(message)).slice(1), [
    "attachment:b.zip",
    "attachment:menu.pdf",
    "text:Bye",
    "damage:",
  ]);
});

Deno.test("a search finds a file's name, but not the words that msged adds", async () => {
  using box = new Sandbox();
  await box.toss("ECHO", mime([FILE, "\nHello"], ""), { text: "See the [Attachment" });
  const found = async (pattern) =>
    (await box.run(["search", pattern, "--json"])).json().map(({ number }) => number);
  assert.deepEqual(await found("[Attachment"), [2]);
  assert.deepEqual(await found("missing"), []);
  assert.deepEqual(await found("menu.pdf"), [1]);
  const [{ body }] = (await box.run(["read", "ECHO", "1", "--json"])).json();
  assert.equal(
    body,
    "[Attachment: menu.pdf, 90 bytes]\n\nHello\n\n" +
      "[The message is cut off, so text or files may be missing]",
  );
});

Deno.test("the reader scrolls to a file that a search found, and a reply quotes it", async () => {
  using box = new Sandbox();
  await box.toss("ECHO", {}, mime([`\n${"filler\n".repeat(60)}`, FILE]));
  await using msged = await start(box, "Down Enter s");
  (await msged.type("menu.pdf\r")).sees("[Attachment: menu.pdf, 90 bytes]");
  (await msged.press("q Ctrl-S Ctrl-End")).sees("> [Attachment: menu.pdf, 90 bytes]");
});

Deno.test("the heading of an enclosed message is shown and quoted, but not searched", async () => {
  const enclosing = (head) => mime(["\nSee:", `Content-Type: message/rfc822\n\n${head}\n\nInside`]);
  const message = enclosing("From: Ann\nSubject: Lunch");
  assert.deepEqual(await blocksOf(message), [
    "text:See:",
    "enclosure:",
    "text:From: Ann",
    "text:Subject: Lunch",
    "text:Inside",
  ]);
  using box = new Sandbox();
  await box.toss("ECHO", message, enclosing("X-Other: 1"));
  const json = async (...args) => (await box.run([...args, "--json"])).json();
  assert.deepEqual(await json("search", "Enclosed"), []);
  assert.equal((await json("search", "Lunch")).length, 1);
  const bodyOf = async (number) => (await json("read", "ECHO", number))[0].body;
  assert.equal(
    await bodyOf("1"),
    "See:\n\n[Enclosed message]\nFrom: Ann\nSubject: Lunch\n\nInside",
  );
  assert.equal(await bodyOf("2"), "See:\n\n[Enclosed message]\n\nInside");
  await using msged = await start(box, "Down Enter");
  msged.sees("[Enclosed message]");
  (await msged.press("q Ctrl-S")).sees("> [Enclosed message]");
});

Deno.test("the cut of a picture is shown and quoted, but not searched", async () => {
  using box = new Sandbox();
  await box.toss("ECHO", { text: "\x1b[5000Ha\x1b[9Bb" });
  assert.equal((await box.run(["search", "picture"])).stdout, "");
  const label = "[The picture is cut off after 5,000 lines]";
  const lines = quotableLines(contentOf(box.messages("ECHO")[0]), box.open().settings);
  assert.deepEqual(lines.filter(Boolean), ["a", label]);
  const { picture } = new ShownBlocks(
    artOf(contentOf(box.messages("ECHO")[0])),
    { switches: box.open().settings.switches, rotation: "" },
    (text) => text,
  );
  assert.equal(picture.row(picture.height - 1)[0].text, label);
});
