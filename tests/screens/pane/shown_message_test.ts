import assert from "node:assert/strict";
import { ShownMessage } from "../../../src/screens/pane/shown_message.ts";
import { Grid } from "../../../src/terminal/grid.ts";
import { Scroller } from "../../../src/terminal/scroller.ts";
import { start } from "../../support/emulator.ts";
import { Sandbox } from "../../support/sandbox.ts";

Deno.test("rows stay inside any box, with their links and their art scrolled sideways", async () => {
  using box = new Sandbox();
  await box.toss("ECHO", { text: `one two three\nftp://a.bc\n┌${"─".repeat(19)}0123456789AB┐` });
  await using msged = await start(box);
  const shown = new ShownMessage(msged.app.session, box.messages("ECHO")[0], "echo");
  const [grid, text, scroller] = [new Grid(16, 6), shown.rows(10), new Scroller()];
  grid.fill({ x: 0, y: 0, width: 16, height: 6 }, "", ".");
  scroller.show(text, 4);
  shown.scrollSideways(1);
  const part = { x: 4, y: 1, width: 10, height: 4 };
  grid.within(part, "", (inner) => shown.draw(inner, text, scroller.view));
  assert.deepEqual(grid.characters.join("").match(/.{16}/g), [
    "................",
    "....one two   ..",
    "....three     ..",
    "....ftp://a.bc..",
    "....0123456789..",
    "................",
  ]);
  const links = [3, 4, 13, 14].map((x) => grid.targetAt(x, 3)?.link);
  assert.deepEqual(links, [undefined, "ftp://a.bc", "ftp://a.bc", undefined]);
  assert.deepEqual(scroller.view.map(({ piece }) => piece.block.kind), [
    "text",
    "text",
    "text",
    "art",
  ]);
});
