import { isCancel, isCharacter, type Key, keyOf } from "../../terminal/input.ts";
import { findByKey, latinKey } from "../../terminal/keyboard_layout.ts";
import { ListCursor } from "../../terminal/list_cursor.ts";
import type { View } from "../../terminal/ui.ts";
import { fit, widthOf } from "../../text/graphemes.ts";
import { sameText } from "../../text/wording.ts";
import type { Session } from "../session.ts";
import { drawFrame } from "./frame.ts";

export interface Check {
  readonly label: string;
  isOn: boolean;
}

export interface Checklist {
  readonly title: string;
  readonly footer: string;
  readonly checks: Check[];
  /** What further keys do. */
  readonly actions?: ReadonlyMap<Key, () => unknown>;
}

/** The next item after `from`, going round, that starts with the letter. */
export function jumpTo(labels: readonly string[], from: number, letter: string): number {
  const order = labels.map((_, step) => (from + 1 + step) % labels.length);
  return findByKey(letter, (key) => order.find((at) => sameText(labels[at][0] ?? "", key))) ?? from;
}

/** Space toggles an item. Returns true if the user accepted with Enter. */
export async function showChecklist(session: Session, list: Checklist): Promise<boolean> {
  const { DlgChNorm, DlgChSel } = session.theme;
  const { title, footer, checks, actions } = list;
  const cursor = new ListCursor();
  let isAccepted = false;
  const view: View = {
    isOverlay: true,
    draw(grid) {
      const width = checks.reduce((widest, { label }) => Math.max(widest, widthOf(label) + 4), 0);
      const box = drawFrame(grid, session, {
        title,
        footer,
        width,
        height: checks.length,
        look: "Dlg",
      });
      cursor.visible(checks.length, box).forEach((index, row) => {
        const text = fit(`[${checks[index].isOn ? "x" : " "}] ${checks[index].label}`, box.width);
        const style = index === cursor.index ? DlgChSel : DlgChNorm;
        grid.put(box.x, box.y + row, { text, style });
      });
    },
    async handle(input) {
      const key = keyOf(input);
      const check = checks[cursor.index];
      if ((cursor.handle(input) === "chosen" || key === " ") && check) check.isOn = !check.isOn;
      else if (actions?.has(latinKey(key))) await actions.get(latinKey(key))?.();
      else if (isCharacter(key)) {
        cursor.moveTo(jumpTo(checks.map(({ label }) => label), cursor.index, key));
      }
      isAccepted = key === "Enter";
      view.isDone = isAccepted || isCancel(key) || key === "Alt-X";
    },
  };
  await session.ui.show(view);
  return isAccepted;
}
