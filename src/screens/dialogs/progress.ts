import type { View } from "../../terminal/ui.ts";
import type { Session } from "../session.ts";
import { drawFrame } from "./frame.ts";

/** Work that is over sooner shows no box. */
const SHOW_DELAY_MS = 120;
const FRAME_MS = 40;

/** Runs work that yields its progress, from 0 to 1. Returns false if Esc cancelled it. */
export function withProgress(
  session: Session,
  title: string,
  steps: Iterable<number> | AsyncIterable<number>,
): Promise<boolean> {
  let done = 0;
  const view: View = {
    isOverlay: true,
    draw(grid) {
      const frame = { title, footer: "Esc stop", width: 40, height: 1, look: "Input" } as const;
      const { x, y, width } = drawFrame(grid, session, frame);
      const filled = Math.round(Math.min(1, done) * width);
      grid.put(x, y, {
        text: "█".repeat(filled).padEnd(width, "░"),
        style: session.theme.InputBorder,
      });
    },
    handle() {},
  };
  return session.ui.beneath(view, async () => {
    let due = performance.now() + SHOW_DELAY_MS;
    for await (done of steps) {
      if (performance.now() < due) continue;
      if (await session.ui.wantsStop()) return false;
      due = performance.now() + FRAME_MS;
    }
    return true;
  });
}
