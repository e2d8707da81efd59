import assert from "node:assert/strict";
import { formatAddress } from "../../../bases/ftn/address.ts";
import { goldedMemoryBox, memoryBox } from "../../mail/support.ts";
import { start } from "../../support/emulator.ts";

const [F10, SHIFT_F10] = ["\x1b[21~", "\x1b[21;2~"];

Deno.test("GoldED's header keys work in every field, and others say that they do not", async () => {
  using box = goldedMemoryBox();
  await using msged = await start(box, "Home Enter e Alt-C");
  (await msged.type("999/2\rHi")).sees(/To +Bob Baker +2:999\/2\n Subj +Hi\n Attr +Pvt Cra Loc/);
  (await msged.press("Alt-X")).sees("does nothing in the header", /Subj +Hi\n/);
  (await msged.press("Alt-2")).sees("does nothing in the header");
  (await msged.type(F10)).sees("Address book");
  await msged.press("Esc");
  (await msged.type(SHIFT_F10)).sees("Cleo Cooper");
  (await msged.press("Down Enter Alt-K Enter")).sees("i Imm");
  await msged.press("i F2 F2");
  const [message] = box.messages("NETMAIL");
  assert.deepEqual([message.to, [...message.attributes].sort().join(" ")], [
    "Cleo Cooper",
    "Cra Imm K/s Loc Pvt",
  ]);
  (await msged.press("q R e")).sees(/Subj +Re\n/);
});

Deno.test("goldkeys.cfg and HeaderKey bind the header's keys", async () => {
  using golded = goldedMemoryBox();
  golded.write("goldkeys.cfg", "F5 HEADERtogglehold\n");
  using own = memoryBox("HeaderKey F5 hld");
  for (const box of [golded, own]) {
    await using msged = await start(box, "Home Enter e F5");
    msged.sees(/Attr +Pvt .*Hld/);
  }
});

Deno.test("To completes the tosser's links, and offers all points", async () => {
  using box = memoryBox("Switch SaveCC Off\nAreafile Fidoconfig fido");
  box.write(
    "fido",
    "Address 2:999/1\nLink Pia Ott\nAka 2:999/1.7\nLink Rolf Roth\nAka 2:999/1.8\n",
  );
  await using msged = await start(box, "Enter e");
  (await msged.type("ro\t")).sees(/To +Rolf Roth +2:999\/1.8\n/);
  await msged.press("Up Up");
  (await msged.type(".7\r")).sees(/To +Pia Ott +2:999\/1.7\n/);
  await msged.press("Up");
  (await msged.type("poi")).sees(/All my points \(2\) +2:999\/1\.\*/);
  await msged.press("Tab Ctrl-S");
  await msged.eventuallySees("Pia Ott, 2:999/1.7; Rolf Roth, 2:999/1.8");
  msged.sees("Hello All!");
  await msged.press("Ctrl-S");
  assert.deepEqual(
    box.messages("NETMAIL").map(({ to, toAddress }) => `${to} ${formatAddress(toAddress)}`),
    ["Pia Ott 2:999/1.7", "Rolf Roth 2:999/1.8"],
  );
});

Deno.test("with EDITMENU No, Enter on the subject starts the text", async () => {
  for (const [line, hint] of [["", "Enter done"], ["EDITMENU No", "Ctrl-S save"]]) {
    using box = goldedMemoryBox(line);
    await using msged = await start(box, "Home Down Enter e Enter s Enter");
    msged.sees(hint);
  }
});
