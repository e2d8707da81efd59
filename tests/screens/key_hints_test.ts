import { start } from "../support/emulator.ts";
import { Sandbox } from "../support/sandbox.ts";

Deno.test("a hint names the key that the command has on the present screen", async () => {
  using box = new Sandbox("ReadKey u null\nReadKey Ctrl-Y undo\nSwitch Confirm Off");
  await box.toss("ECHO", {}, {}, {}, {});
  await using msged = await start(box, "Down Enter d");
  msged.sees("Ctrl-Y brings it back");
  (await msged.press("l d")).sees("u brings it back");
  (await msged.press("Esc d")).sees("Ctrl-Y brings it back");
});

Deno.test("a hint names another screen's keys, and the palette where there is none", async () => {
  using box = new Sandbox("ReadKey D null");
  await using msged = await start(box, "Down Ctrl-E Ctrl-S x Ctrl-Q");
  msged.sees(":drafts in the reader, or Ctrl-D in the area list");
});
