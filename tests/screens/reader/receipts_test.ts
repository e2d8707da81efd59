import assert from "node:assert/strict";
import { formatAddress } from "../../../bases/ftn/address.ts";
import { start } from "../../support/emulator.ts";
import { Sandbox } from "../../support/sandbox.ts";

const REQUEST = { to: "Joe Sysop", kludges: ["MSGID: 2:999/77 1234abcd", "FLAGS CFM"] };
const QUESTION = "Alice Archer asks for a receipt";

Deno.test("a receipt is offered once, and answers the request", async () => {
  using box = new Sandbox();
  await box.toss("NETMAIL", REQUEST);
  await using msged = await start(box, "Enter");
  msged.sees(QUESTION);
  (await msged.press("y")).sees("A receipt for Alice Archer is saved");
  (await msged.press("Right Left")).lacks(QUESTION);
  const [, receipt, ...more] = box.messages("NETMAIL");
  assert.deepEqual(
    [receipt.to, formatAddress(receipt.toAddress), receipt.kludgeValues.get("REPLY"), more],
    ["Alice Archer", "2:999/77", "2:999/77 1234abcd", []],
  );
  assert.deepEqual([...receipt.attributes].sort(), ["Loc", "Pvt", "RRc"]);
  assert.match(receipt.bytes, /Written: 2026-02-14 10:05\rOpened: {2}2026-03-01 12:00\r/);
});

Deno.test("keys typed ahead send no receipt, and K sends it later", async () => {
  using box = new Sandbox();
  await box.toss("NETMAIL", {}, { to: "Joe Sysop", attributes: ["RRq"] });
  await using msged = await start(box, "Enter Space Space");
  msged.sees("No receipt; K sends one");
  assert.equal(box.messages("NETMAIL").length, 2);
  await msged.press("K y");
  assert.equal(box.messages("NETMAIL").length, 3);
});

Deno.test("only a new request to the user gets a receipt", async () => {
  const cases = [
    ["Always", "NETMAIL", {}, 2],
    ["Never", "NETMAIL", {}, 1],
    ["Always", "NETMAIL", { to: "Somebody Else" }, 1],
    ["Always", "NETMAIL", { attributes: ["RRc"] }, 1],
    ["Always", "NETMAIL", { attributes: ["Rcv"] }, 1],
    ["Always", "ECHO", {}, 1],
  ];
  for (const [when, tag, change, count] of cases) {
    using box = new Sandbox(`Receipts ${when}`);
    await box.toss(tag, { ...REQUEST, ...change });
    await using msged = await start(box, tag === "ECHO" ? "Down Enter" : "Enter");
    msged.lacks(QUESTION);
    assert.equal(box.messages(tag).length, count, JSON.stringify([when, tag, change]));
  }
});
