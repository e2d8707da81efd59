import assert from "node:assert/strict";
import { formatAddress, parseAddress } from "../../../bases/ftn/address.ts";
import { addressDraft } from "../../../src/mail/drafts/addressing.ts";
import { fileRequests } from "../../../src/mail/drafts/file_request.ts";
import { draftOfReceipt } from "../../../src/mail/templates/receipt_draft.ts";
import { allLinks } from "../../../src/mail/areafix/uplinks.ts";
import { goldedBox } from "../../config/golded/setup.ts";
import { answer, flagsOf, memoryBox, newDraft, post, sourceOf } from "../support.ts";

const senderOf = ({ fromAddress }) => formatAddress(fromAddress);
const OTHER_NETWORK = "Squish m8 NETMAIL netmail NETMAIL 77:1/5\nSquish e8 ECHO echo ECHO 2:999/1";
const sentTo = (address) => ({ to: "Joe Sysop", raw: { destination: parseAddress(address) } });

function sendersFor(box, ...addresses) {
  const system = box.open();
  assert.deepEqual(system.config.problems, []);
  return addresses.map((address) => senderOf(newDraft(system, "NETMAIL", { address })));
}

async function replySender(box, tag, original, into = tag) {
  await box.toss(tag, original);
  return senderOf(answer(box, tag, { kind: "reply" }, { into }).draft);
}

Deno.test("zones 1 to 6 are one network, and so is a domain", () => {
  using box = memoryBox("Address 77:1/5\nAddress 39:1/1@amiganet", OTHER_NETWORK);
  assert.deepEqual(
    sendersFor(box, "1:998/4", "6:1/1", "7:1/1", "77:2/2", "40:1/1@AmigaNet.ftn", "40:1/1"),
    ["2:999/1", "2:999/1", "77:1/5", "77:1/5", "39:1/1", "77:1/5"],
  );
});

Deno.test("an AKA of the same zone in another domain comes last", () => {
  using box = memoryBox("Address 2:5/1@othernet\nAddress 1:1/1@fidonet");
  assert.deepEqual(sendersFor(box, "2:5/6@fido", "2:5/6"), ["2:999/1", "2:5/1"]);
});

Deno.test("the first AkaMatch line that fits goes before the closest AKA", () => {
  using box = memoryBox(
    "AkaMatch 2:5/6 21:1/5\nAkaMatch 2:5/7.* 21:1/5\nAkaMatch 2:5/* .1\nAkaMatch 22: 21:1/5\n" +
      "Address 21:1/5\nAddress 2:999/1.1",
  );
  assert.deepEqual(
    sendersFor(box, "2:5/6", "2:5/6.1", "2:5/7", "2:5/7.1", "2:50/6", "22:1/1"),
    ["21:1/5", "2:999/1.1", "21:1/5", "21:1/5", "2:999/1", "21:1/5"],
  );
});

Deno.test("every kind of netmail leaves from an address that can be answered", async () => {
  using box = memoryBox('Address 77:1/5\nAlias af "AreaFix" 3:1/1 p pw', OTHER_NETWORK);
  const stranger = { address: "1:998/4", ...sentTo("77:1/5") };
  await box.toss("NETMAIL", stranger);
  await box.toss("ECHO", { address: "1:998/4" });
  const system = box.open();
  const source = sourceOf(system, "NETMAIL");
  await box.run(["post", "NETMAIL", "--to", "B", "--address", "1:998/4", "--subject", "s"], {
    input: "Hi",
  });
  const posted = box.messages("NETMAIL").at(-1);
  await post(box, "NETMAIL", { address: "77:2/2", text: "cc: Carol!1:998/4\n\nHi" });
  const senders = {
    posted,
    copy: box.messages("NETMAIL").find(({ to }) => to === "Carol"),
    fromEcho: answer(box, "ECHO", { kind: "reply" }, { into: "NETMAIL" }).draft,
    receipt: draftOfReceipt(system, source),
    request: fileRequests(system, source.message, ["FILES"])[0],
    areafix: { fromAddress: allLinks(system)[0].ownAddress },
  };
  for (const [road, mail] of Object.entries(senders)) assert.equal(senderOf(mail), "2:999/1", road);
});

Deno.test("a reply comes from the AKA that its recipient knows, if none is closer", async () => {
  using box = memoryBox(
    "Address 2:999/1.5\nAddress 77:1/5",
    "Squish m8 NETMAIL netmail\nSquish e8 ECHO echo ECHO 77:1/5",
  );
  assert.equal(await replySender(box, "ECHO", { address: "78:1/1" }, "NETMAIL"), "77:1/5");
  await box.toss("NETMAIL", { address: "1:2/3", ...sentTo("2:999/1.5") });
  const { draft } = answer(box, "NETMAIL", { kind: "reply" });
  assert.equal(senderOf(draft), "2:999/1.5");
  addressDraft(box.open(), draft, { to: "Another Spelling", toAddress: draft.toAddress });
  assert.equal(senderOf(draft), "2:999/1.5");
});

Deno.test("AKAMATCH follows GoldED's masks, and needs one of the user's addresses", async () => {
  using box = goldedBox("AKAMATCH 1:* 77:1/5\nAKAMATCH 5020/*.* 77:1/5\nAKA 77:1/5");
  assert.deepEqual(sendersFor(box, "1:2/3.4", "2:5020/1", "3:1/1"), [
    "77:1/5",
    "77:1/5",
    "2:999/1",
  ]);
  assert.match((await box.run(["check"])).stdout, /^AKA rules +to 1:\* from 77:1\/5$/m);
  using wrong = goldedBox("AKAMATCH 1:* 77:1/5");
  assert.match(wrong.open().config.problems[0].cause, /77:1\/5 is not one of your addresses/);
  assert.equal(senderOf(newDraft(wrong.open(), "NETMAIL", { address: "1:2/3" })), "2:999/1");
});

Deno.test("AKAMATCHNET, AKAMATCHING and a group's own AKA decide whether AKAs are matched", () => {
  const group = (line) => `GROUP NETMAIL\n${line}\nENDGROUP`;
  for (
    const [lines, sender] of [
      ["", "77:1/5"],
      ["AKAMATCHNET No\nAKAMATCH 77:* 77:1/5", "2:999/1"],
      [group("AKAMATCHING No"), "2:999/1"],
      [`AKAMATCHNET No\n${group("AKAMATCHING Yes")}`, "77:1/5"],
      ["AKAMATCHING No", "77:1/5"],
      [group("AKA 2:999/1.5"), "2:999/1.5"],
      [group("AKA 2:999/1"), "77:1/5"],
    ]
  ) {
    using box = goldedBox(`AKA 77:1/5\n${lines}`);
    assert.deepEqual(sendersFor(box, "77:2/2"), [sender], lines);
  }
});

Deno.test("with AKAMATCHECHO or AKAMATCHLOCAL, a reply there suits the original's author", async () => {
  const areas = 'AREADEF ECHO "" 0 Echo Squish e .\nAREADEF LOCAL "" 0 Local Squish l .';
  for (
    const [line, ...senders] of [
      ["", "2:999/1", "2:999/1"],
      ["AKAMATCHECHO Yes", "77:1/5", "2:999/1"],
      ["AKAMATCHLOCAL Yes", "2:999/1", "77:1/5"],
    ]
  ) {
    using box = goldedBox(`AKA 77:1/5\n${line}`, areas);
    const found = [];
    for (const tag of ["ECHO", "LOCAL"]) {
      found.push(await replySender(box, tag, { address: "77:2/2" }));
    }
    assert.deepEqual(found, senders, line);
  }
});

Deno.test("AKAMATCHFROMTO answers from the AKA that was written to", async () => {
  for (
    const [line, address, sender] of [
      ["", "2:5/6", "2:999/1"],
      ["AKAMATCHFROMTO Yes", "2:999/7", "2:7/7"],
      ["AKAMATCHFROMTO Yes\nAKAMATCH 2:* 2:999/1", "2:999/7", "2:999/1"],
    ]
  ) {
    using box = goldedBox(`AKA 2:7/7\n${line}`);
    assert.equal(await replySender(box, "NETMAIL", { address, ...sentTo("2:7/7") }), sender, line);
  }
});

Deno.test("a reply to private mail is private, except in an echo", async () => {
  using box = memoryBox("", `${OTHER_NETWORK}\nSquish l8 NOTES notes`);
  const flagsIn = async (into, kind = "quote", fields = {}) => {
    await box.toss("NETMAIL", { attributes: ["Pvt", "Cra"] });
    return flagsOf(await answer(box, "NETMAIL", { kind }, { into, ...fields }).save());
  };
  assert.equal(await flagsIn("NETMAIL"), "Loc Pvt");
  assert.equal(await flagsIn("NOTES"), "Loc Pvt");
  assert.equal(await flagsIn("ECHO"), "Loc");
  const carol = { to: "Carol", toAddress: parseAddress("2:5/6") };
  assert.equal(await flagsIn("NETMAIL", "redirect", carol), "Loc Pvt");
  await box.toss("NETMAIL", {});
  assert.equal(flagsOf(await answer(box, "NETMAIL", { kind: "reply" }).save()), "Loc");
});
