import assert from "node:assert/strict";
import { formatAddress } from "../../bases/ftn/address.ts";
import { goldedMemoryBox } from "../mail/support.ts";
import { start } from "../support/emulator.ts";
import { post, unreadFrom } from "./conversations/support.ts";

// GoldED+ 1.1.5 takes the same keys, and stores the same senders, attributes and lines.
Deno.test("a day of GoldED's keys files, forwards, crossposts, writes to a point and catches up", async () => {
  using box = goldedMemoryBox("EDITMENU No");
  box.write("rules.txt", "Be kind.\n");
  const mail = [["Ann", ""], ["Bo", ""], ["Cy", "Ann"], ["Di", ""], ["Ed", ""]];
  await box.toss("ONE", ...mail.map(([name, parent]) => post(name, parent, parent || name)));
  await using msged = await start(box, "o n e Enter s r m m m t w o Enter");
  await msged.press("m f t w o Enter Enter Enter F2 e Enter");
  await msged.type("Both\rXC: TWO\rTo all.");
  await msged.press("F2 > Esc n e t Enter e");
  await msged.type("Pete Point\r");
  await msged.press("Ctrl-Y . 1 Alt-C Enter R Enter F3 t");
  await msged.type("rules.txt\r");
  await msged.press("F2 Esc");
  const rowsOf = (tag) => box.messages(tag).map(({ from, subject }) => `${from[0]}:${subject}`);
  assert.deepEqual(rowsOf("ONE"), ["B:Bo", "D:Di", "E:Ed", "J:Both"]);
  assert.deepEqual(rowsOf("TWO"), ["A:Ann", "C:Re: Ann", "J:Bo", "J:Both"]);
  assert.match(box.messages("TWO")[3].bytes, /\* Originally in ONE\r\* Crossposted in TWO\r/);
  const [{ to, toAddress, attributes, bytes }] = box.messages("NETMAIL");
  assert.deepEqual([to, formatAddress(toAddress)], ["Pete Point", "2:999/1.1"]);
  assert.deepEqual([...attributes].sort(), ["Cra", "Loc", "Pvt"]);
  assert.match(bytes, /\r=== Cut ===\rBe kind\.\r=== Cut ===\r/);
  assert.equal(await unreadFrom(box, "ONE"), "");
});
