// Exports, receipts, redirects and labels, in the user's words.

import assert from "node:assert/strict";
import { SPLITTING } from "../../../src/mail/drafts/questions.ts";
import { draftOfReceipt } from "../../../src/mail/templates/receipt_draft.ts";
import { goldedBox } from "../../config/golded/setup.ts";
import { answer, memoryBox, post, sourceOf } from "../support.ts";

const EXPORT = ["export", "ECHO", "--format", "text"];
const TEMPLATE = `@header= @oecho (@caddr) @align{30}{=}
@header @msgno of @msgs, @oname @oaddr to @dname, @odate: @subject
@net@header for netmail
Hello @pseudo!
@message
@include signature.txt
@write-- @omsgid`;

Deno.test("exports follow the lines of the template, or of the one that is named for them", async () => {
  const boxes = [
    () => memoryBox("Template a.tpl"),
    () => memoryBox("Template b.tpl\nInArea ECHO ExportTemplate a.tpl"),
    () => goldedBox("TEMPLATE b.tpl\nGROUP ECHO\nWRITETEMPLATE a.tpl\nENDGROUP"),
  ];
  for (const make of boxes) {
    using box = make();
    box.write("a.tpl", TEMPLATE);
    box.write("b.tpl", "@header other");
    box.write("signature.txt", "Joe");
    await box.toss("ECHO", {
      subject: "@cname",
      kludges: ["MSGID: 2:999/77 1"],
      text: "Text\n * Origin: There (2:999/77)",
    });
    assert.deepEqual((await box.run(EXPORT)).stdout.split("\n"), [
      "= ECHO (2:999/1) =============",
      " 1 of 1, Alice Archer 2:999/77 to All, 14 Feb 26: @cname",
      "Text",
      " * Origin: There (2:999/77)",
      "-- 2:999/77 1",
      "",
      "",
    ]);
  }
});

Deno.test("without such lines an export has the usual header, which names the tag", async () => {
  using box = memoryBox("Template a.tpl");
  box.write("a.tpl", ";@header off\n@position\n@cname");
  await box.toss("ECHO", {});
  assert.match((await box.run(EXPORT)).stdout, /\nConf: +A test echo \(ECHO\) *\n\nSome text/);
});

Deno.test("a receipt has the words of ReceiptTemplate, golded.cfm or CONFIRMFILE", async () => {
  const golded = "Привет, @TFName! @DName прочёл письмо от @ODate.";
  for (
    const [make, file, text] of [
      [
        () => memoryBox("ReceiptTemplate r"),
        "r",
        "Привет, %tfn! %otn прочёл письмо от %dms %mms %yms.",
      ],
      [() => goldedBox(), "golded.cfm", golded],
      [() => goldedBox("CONFIRMFILE r"), "r", golded],
    ]
  ) {
    using box = make();
    box.write(file, text);
    await box.toss("NETMAIL", { to: "Joe Sysop", attributes: ["Cfm"] });
    const system = box.open();
    assert.equal(
      draftOfReceipt(system, sourceOf(system, "NETMAIL")).text,
      "Привет, Alice! Joe Sysop прочёл письмо от 14 Feb 26.",
    );
  }
});

Deno.test("RedirectTemplate words redirects in either dialect, and nothing else", async () => {
  for (const text of ["@rПереслал %una", "@forwardПереслал @cname\n@message"]) {
    using box = memoryBox("Template usual.tpl\nRedirectTemplate r.tpl");
    box.write("usual.tpl", "@forwardФорвард\n@message");
    box.write("r.tpl", text);
    await box.toss("NETMAIL", {});
    const textOf = (kind) => answer(box, "NETMAIL", { kind }).draft.text;
    assert.equal(textOf("redirect"), "Переслал Joe Sysop\nSome text.");
    assert.equal(textOf("forward"), "Форвард\nSome text.");
  }
});

Deno.test("AttachmentText and DamageText replace the labels in a quote and a forward", async () => {
  using box = memoryBox("AttachmentText [Файл @file]\nDamageText [Обрыв]");
  const head =
    'MIME-Version: 1.0\nContent-Type: multipart/mixed; boundary="b"\n\n--b\n\nWords\n--b';
  const file = 'Content-Type: application/zip; name="$&.zip"\nContent-Transfer-Encoding: base64';
  await box.toss("ECHO", { text: `${head}\n${file}\n\nAAAA\n--b\n\nMore` });
  const textOf = (kind) => answer(box, "ECHO", { kind }).draft.text;
  assert.match(textOf("quote"), /AA> \[Файл \$&\.zip\][^]*AA> \[Обрыв\]/);
  assert.match(textOf("forward"), /begin 644[^]*\n\[Обрыв\]/);
});

Deno.test("PartText numbers the parts, in the area's charset", async () => {
  using box = memoryBox(
    'MaxMessageSize 4000\nOutputCharset CP866\nPartText "(часть @part из @parts)"',
  );
  const last = await post(box, "ECHO", { text: "word ".repeat(1000) }, SPLITTING);
  assert.deepEqual([last.subject, last.decoding.charset.name], ["Topic (часть 2 из 2)", "CP866"]);
});
