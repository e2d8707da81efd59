import { isCancel, keyOf } from "../../terminal/input.ts";
import { latinKey } from "../../terminal/keyboard_layout.ts";
import { countedRows, Scroller } from "../../terminal/scroller.ts";
import type { View } from "../../terminal/ui.ts";
import type { Span } from "../../text/span.ts";
import { wrapLine } from "../../text/wrap.ts";
import { putTruncated } from "../drawing/bars.ts";
import type { Session } from "../session.ts";
import { drawFrame, widestInside } from "./frame.ts";

const MAX_WIDTH = 96;
const PREVIEW_WIDTH = 62;

/**
 * Shows a text that may need scrolling. `layOut` breaks it into rows for a width. With an `action`
 * it is a question, and the result tells whether the user agreed.
 */
export async function showPager(
  session: Session,
  title: string,
  layOut: (width: number) => readonly (readonly Span[])[],
  action?: string,
): Promise<boolean> {
  let isAgreed = false;
  const scroller = new Scroller<number>();
  const view: View = {
    isOverlay: true,
    draw(grid) {
      const width = Math.min(action ? PREVIEW_WIDTH : MAX_WIDTH, widestInside(grid));
      const rows = layOut(width);
      const more = rows.length > grid.height - 6 ? "Space more  " : "";
      const footer = more + (action ? `Enter ${action}  Esc cancel` : "Esc close");
      const box = drawFrame(grid, session, {
        title,
        footer,
        width,
        height: rows.length,
        look: "Help",
      });
      scroller.update(countedRows(rows.length), box.height);
      scroller.view.slice(0, box.height).map((row) => rows[row])
        .forEach((spans, row) => putTruncated(grid, box.x, box.y + row, spans, box.x + box.width));
    },
    handle(input) {
      const key = latinKey(keyOf(input));
      isAgreed = key === "Enter" || (key === "Ctrl-S" && action !== undefined);
      view.isDone = !scroller.handle(input) &&
        (isAgreed || isCancel(key) || ["q", "?", ",", "F1"].includes(key));
    },
  };
  await session.ui.show(view);
  return isAgreed;
}

function wrapped({ theme }: Session, lines: readonly string[]): (width: number) => Span[][] {
  return (width) =>
    lines.flatMap((line) => wrapLine(line, width)).map((text) => [{ text, style: theme.HelpNorm }]);
}

export async function showText(
  session: Session,
  title: string,
  lines: readonly string[],
): Promise<void> {
  await showPager(session, title, wrapped(session, lines));
}

/** Shows what `action` is about to act on. Returns whether the user agreed. */
export function showPreview(
  session: Session,
  title: string,
  action: string,
  lines: readonly string[],
): Promise<boolean> {
  return showPager(session, title, wrapped(session, lines), action);
}
