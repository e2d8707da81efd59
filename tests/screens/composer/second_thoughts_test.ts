// What msged asks or says before mail is lost, exposed or sent twice.

import assert from "node:assert/strict";
import { isUnsent } from "../../../bases/ftn/attributes.ts";
import { bodyOf } from "../../../src/mail/message/message_lines.ts";
import { post, sourceOf } from "../../mail/support.ts";
import { start } from "../../support/emulator.ts";
import { Sandbox } from "../../support/sandbox.ts";

function markSent(box, tag) {
  const { area, message } = sourceOf(box.open(), tag);
  return area.open().base.changeAttributes(message.stored, { set: ["Snt"] });
}

Deno.test("mail that is sent while its header is edited stays sent", async () => {
  using box = new Sandbox();
  await post(box, "ECHO");
  await using msged = await start(box, "Down Enter h Enter");
  await markSent(box, "ECHO");
  (await msged.type("New\x13")).sees("has gone out with the old one");
  const [{ subject, attributes }] = box.messages("ECHO");
  assert.deepEqual([subject, isUnsent(attributes)], ["New", false]);
});

Deno.test("mail that is sent while its text is changed goes out again only after a question", async () => {
  using box = new Sandbox();
  await post(box, "ECHO");
  await using msged = await start(box, "Down Enter c Ctrl-S X");
  await markSent(box, "ECHO");
  (await msged.press("Ctrl-S")).sees("a second time");
  (await msged.press("Enter")).sees("XText.");
  assert.equal(isUnsent(box.messages("ECHO")[0].attributes), false);
  await msged.press("Ctrl-S y");
  assert.equal(isUnsent(box.messages("ECHO")[0].attributes), true);
});

Deno.test("a bc: line below the greeting is not sent without a question", async () => {
  using box = new Sandbox();
  await using msged = await start(box, "Enter e");
  (await msged.type("2:999/5\x13bc: Secret!2:999/66\x13")).sees("makes no copy");
  await msged.press("Enter");
  assert.deepEqual(box.messages("NETMAIL"), []);
});

Deno.test("what is typed on the origin line is not cut without a question", async () => {
  using box = new Sandbox();
  await using msged = await start(box, "Down Enter e Ctrl-S Ctrl-End");
  (await msged.type(`${" and more".repeat(9)}\x13`)).sees("The origin line is too long");
  await msged.press(`Enter${" Ctrl-W".repeat(18)}`);
  await msged.type("(short)\x13");
  assert.match(box.messages("ECHO")[0].bytes, /Origin: Test system +\(short\) \(2:999\/1\)\r$/);
});

Deno.test("a change warns if the text is read in a charset that may spoil it", async () => {
  using box = new Sandbox("AssumeCharset CP437");
  const own = { from: "Joe Sysop", address: "2:999/1", attributes: ["Loc"], charset: "CP866" };
  await box.toss("NOTES", { ...own, kludges: [], text: "Новый" }, { ...own, to: "Нина" });
  await using msged = await start(box, "End Enter c");
  msged.sees("loses some of its bytes");
  await msged.press("Enter Right C");
  (await msged.type("LATIN-1\rc")).sees("It says that it is in CP866");
  await msged.press("y Ctrl-S X Ctrl-S");
  assert.equal(box.messages("NOTES")[1].stored.to.toHex(), "8da8ada0");
});

Deno.test("a move that stops mail in transit says so", async () => {
  using box = new Sandbox();
  await box.toss("NETMAIL", { attributes: ["Trs"] });
  await using msged = await start(box, "Enter m m");
  (await msged.type("NOTES\r")).sees("1 will not be sent now");
});

Deno.test("ExtFormat joins no line that the Editor left alone, and no numbered item", async () => {
  using box = new Sandbox("Editor vi");
  const [table, long] = [`M${"A".repeat(60)}\nM${"B".repeat(60)}\n`, "word ".repeat(12)];
  await post(box, "NOTES", { text: `${table}old` });
  await using msged = await start(box, "End Enter c");
  const text = `${table}${long}one\n1. two`;
  msged.screen.onRun = ({ file }) => Deno.writeTextFileSync(file, text);
  await msged.press("Ctrl-S y");
  assert.equal(bodyOf(box.messages("NOTES")[0].lines), text);
});

Deno.test("a bc: line typed into a forward makes a copy, and the forwarded text's does not", async () => {
  using box = new Sandbox("Switch SaveCC Off");
  await box.toss("NETMAIL", { text: "cc: Eve!2:999/13" });
  await using msged = await start(box, "Enter f Enter");
  await (await msged.type("2:999/5\x13")).press("Ctrl-Home");
  (await msged.type("bc: Secret!2:999/66\r\x13")).sees("Saved 2 messages");
  const saved = box.messages("NETMAIL").slice(1);
  assert.deepEqual(saved.map(({ toAddress }) => toAddress.node), [5, 66]);
  for (const { bytes } of saved) assert.match(bytes, /^(?![^]*bc:)[^]*\rcc: Eve!2:999\/13\r/);
});

Deno.test("without Confirm, Esc keeps a draft that was resumed", async () => {
  using box = new Sandbox("Switch Confirm Off");
  await using msged = await start(box, "End Enter e Ctrl-S 4 2 Ctrl-Q D Enter Esc D Enter");
  msged.sees(/^42$/m);
});

Deno.test("an answer that takes the number of killed *.MSG mail is unread, also during a visit", async () => {
  using box = new Sandbox("", "Fido mpk8 NET net");
  await box.toss("NET", {});
  await using msged = await start(box, "Enter r Ctrl-S Ctrl-S");
  Deno.removeSync(`${box.folder}/net/${box.messages("NET")[1].id}.msg`);
  await box.toss("NET", { subject: "The answer" });
  await msged.eventuallySees("1 unread");
  (await msged.press("Esc")).sees(/NET +netmail +2 +1/);
});
