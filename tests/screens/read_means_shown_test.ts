// Only showing a message, or a command that says "mark", changes what is read.

import assert from "node:assert/strict";
import { FORMATS, seededRandom } from "../bases/support.ts";
import { start } from "../support/emulator.ts";
import { Node, numberIn, range } from "../support/node.ts";

const SEEDS = Number(Deno.env.get("MSGED_SEEDS") ?? 1);
const MOVES = [
  ..."Space Right Left n Home End Backspace + - [ Tab { a . , i p * # G ^ v | Q".split(" "),
  ...["7 Enter", "Esc Enter", "l Down Down Enter", "l End Esc", "l n Enter", "t Up Enter"],
  ...["/ Ctrl-U 1 Enter Enter", "S Ctrl-U 2 Enter Down Enter", "s Ctrl-U 3 Enter", "L Enter"],
];

for (const format of FORMATS) {
  Deno.test(`${format}: no jump, search or list makes unshown mail read, or shown mail unread`, async () => {
    for (let seed = 1; seed <= SEEDS; seed++) {
      using node = new Node(format);
      await node.toss(range(1, 50));
      await node.toss(range(51, 70), "WRONG");
      await using msged = await start(node.box);
      const random = seededRandom(seed * FORMATS.length + FORMATS.indexOf(format));
      const keys = range(1, 30).flatMap(() => MOVES[random(MOVES.length)].split(" "));
      const shown = new Set();
      for (const key of ["Enter", ...keys]) {
        const { screen, hasEnded } = await msged.press(key);
        if (hasEnded) break;
        if (screen.line(1).startsWith(" From  ")) shown.add(numberIn(screen.text));
        if (screen.text.includes("▌")) {
          for (const line of screen.lines) if (/^[▌ ]text/.test(line)) shown.add(numberIn(line));
        }
      }
      await msged.terminate();
      assert.ok(shown.size > 1);
      assert.deepEqual(
        [...node.unread(), ...node.unread("WRONG")],
        range(1, 70).filter((number) => !shown.has(number)),
        `Seed ${seed}: ${keys.join(" ")}`,
      );
      assert.deepEqual(msged.system.areas.filter(({ isHeld }) => isHeld), []);
    }
  });
}
