import assert from "node:assert/strict";
import { formatAddress, parseAddress } from "../../../bases/ftn/address.ts";
import { addressDraft } from "../../../src/mail/drafts/addressing.ts";
import { changeHeader } from "../../../src/mail/saving/header_change.ts";
import { draftOfChange } from "../../../src/mail/templates/draft_text.ts";
import { draftOfHeader } from "../../../src/mail/drafts/new_drafts.ts";
import { UNATTENDED } from "../../../src/mail/drafts/questions.ts";
import { saveDraft } from "../../../src/mail/saving/saving.ts";
import { EVERY_AREA, FORMATS, memoryBox, post, sourceOf } from "../support.ts";

const AKAS = "Address 2:999/2\nAddress 21:1/100.5";

/** The addresses that name the sender: the header's, MSGID's, and those of the Via lines. */
function sendersOf({ fromAddress, kludgeValues, bytes }) {
  const vias = [...bytes.matchAll(/\x01Via .*?(\d+:\d+\/[\d.]+)/g)].map(([, address]) => address);
  return [formatAddress(fromAddress), kludgeValues.get("MSGID").split(" ")[0], ...vias].join(" ");
}

for (const way of ["text", "header"]) {
  const readdress = async (box, tag, address) => {
    const system = box.open();
    const source = sourceOf(system, tag);
    const draft = (way === "text" ? draftOfChange : draftOfHeader)(system, source);
    addressDraft(system, draft, { to: draft.to, toAddress: parseAddress(address) });
    if (way === "text") await saveDraft(system, draft, UNATTENDED);
    else await changeHeader(system, source.area, source.message, draft, UNATTENDED);
    return sendersOf(box.messages(tag).at(-1));
  };

  for (const format of FORMATS) {
    Deno.test(`${format}: a ${way} change to another network takes that network's AKA`, async () => {
      using box = memoryBox(AKAS, EVERY_AREA);
      const tag = `${format}.net`;
      await post(box, tag, { address: "2:5/6" });
      assert.equal(await readdress(box, tag, "21:4/5"), "21:1/100.5 21:1/100.5 21:1/100.5");
      assert.equal(await readdress(box, tag, "1:2/3"), "2:999/1 2:999/1 2:999/1");
    });
  }

  Deno.test(`a ${way} change keeps a chosen AKA within the zone, and any other address`, async () => {
    using box = memoryBox(AKAS);
    await post(box, "NETMAIL", { address: "2:5/6", fromAddress: parseAddress("2:999/2") });
    assert.equal(await readdress(box, "NETMAIL", "2:999/1.7"), "2:999/2 2:999/2 2:999/2");
    await post(box, "NETMAIL", { address: "2:5/6", fromAddress: parseAddress("2:7/7") });
    assert.match(await readdress(box, "NETMAIL", "21:4/5"), /^2:7\/7 2:7\/7 /);
  });

  Deno.test(`a ${way} change leaves the sender of mail in transit alone`, async () => {
    using box = memoryBox(AKAS);
    const ownVia = way === "text" ? " 2:999/1" : "";
    const text = "Hi\n\x01Via 2:7/7 @20260101";
    await box.toss("NETMAIL", { address: "2:7/7", kludges: ["MSGID: 2:7/7 1"], text });
    assert.equal(await readdress(box, "NETMAIL", "21:4/5"), `2:7/7 2:7/7 2:7/7${ownVia}`);
  });
}
