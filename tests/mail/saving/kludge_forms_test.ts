import assert from "node:assert/strict";
import { isOwnVia, replaceViaAddresses } from "../../../src/mail/saving/via.ts";
import { memoryBox } from "../support.ts";

Deno.test("EchoFlags Off ignores FLAGS in echomail, and only there", async () => {
  for (const [position, inEcho] of [["On", true], ["Off", false]]) {
    using box = memoryBox(`Switch EchoFlags ${position}`);
    for (const [tag, isRead] of [["ECHO", inEcho], ["NETMAIL", true]]) {
      await box.toss(tag, { kludges: ["FLAGS IMM"] });
      assert.equal(box.messages(tag)[0].attributes.has("Imm"), isRead);
    }
  }
});

Deno.test("msged knows its Via lines in both forms, and leaves a tosser's alone", () => {
  const vias = [
    "Via 2:9/1 @20260301.110000.UTC msged/lnx 7.0.0",
    "Via msged/lnx 7.0.0 2:9/1, Sun Mar 01 2026 at 11:00 UTC",
    "Via 2:9/1 @20260301.110000.UTC hpt/lnx 1.9",
  ];
  assert.deepEqual(vias.map(isOwnVia), [true, true, false]);
  const text = replaceViaAddresses(vias.map((via) => `\x01${via}\r`).join(""), () => "1:1/1");
  assert.deepEqual(text.match(/\d:\d\/\d/g), ["1:1/1", "1:1/1", "2:9/1"]);
});
