import assert from "node:assert/strict";
import { parseAddress } from "../../bases/ftn/address.ts";
import { start } from "../support/emulator.ts";
import { Sandbox } from "../support/sandbox.ts";

Deno.test("netmail to a namesake at another address is not mail to the user", async () => {
  using box = new Sandbox();
  const elsewhere = { destination: parseAddress("2:999/500") };
  await box.toss(
    "NETMAIL",
    { subject: "first" },
    { to: "Joe Sysop", subject: "namesake", raw: elsewhere },
    { to: "Joe Sysop", subject: "mine" },
    { subject: "unrelated" },
  );
  await using msged = await start(box, "Enter l");
  const colorOf = (text) => msged.screen.find(text).color;
  assert.equal(colorOf("namesake"), colorOf("unrelated"));
  assert.notEqual(colorOf("mine"), colorOf("unrelated"));
  (await msged.press("Esc p")).sees("3 of 4");
});

Deno.test("the list dims a twit whose address is only in the origin line", async () => {
  using box = new Sandbox("Twit 2:999/66*");
  const text = "Text\n---\n * Origin: Somewhere (2:999/666)";
  await box.toss("ECHO", {}, { subject: "rant", text }, { subject: "fine" });
  await using msged = await start(box, "Down Enter l");
  assert.equal(msged.screen.find("rant").isDim, true);
  assert.equal(msged.screen.find("fine").isDim, false);
});
