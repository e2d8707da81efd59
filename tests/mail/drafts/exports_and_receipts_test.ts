// Exports and receipts, which templates word too.

import assert from "node:assert/strict";
import { draftOfReceipt } from "../../../src/mail/templates/receipt_draft.ts";
import { goldedBox } from "../../config/golded/setup.ts";
import { memoryBox, sourceOf } from "../support.ts";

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
