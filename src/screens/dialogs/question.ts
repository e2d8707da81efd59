import type { Box, Grid } from "../../terminal/grid.ts";
import { type Input, isCancel, keyOf } from "../../terminal/input.ts";
import type { View } from "../../terminal/ui.ts";
import { widthOf } from "../../text/graphemes.ts";
import { wrapLine } from "../../text/wrap.ts";
import type { Session } from "../session.ts";
import { type Button, isPressedBy, NO, OK, YES } from "./buttons.ts";
import { drawFrame, widestInside } from "./frame.ts";

const WIDEST = 66;

class Question<T extends string> implements View {
  readonly isOverlay = true;
  isDone = false;
  answer?: T;
  #selected = 0;
  #places: Box[] = [];

  constructor(
    private readonly session: Session,
    private readonly title: string,
    private readonly text: string,
    private readonly buttons: readonly Button<T>[],
  ) {}

  draw(grid: Grid): void {
    const { theme } = this.session;
    const room = Math.min(WIDEST, widestInside(grid));
    const lines = this.text.slice(0, 4000).split("\n").flatMap((line) => wrapLine(line, room));
    const padded = this.buttons.map(({ label }) => `[ ${label} ]`);
    const labels = widthOf(padded.join(" ")) <= room
      ? padded
      : this.buttons.map(({ label }) => `[${label}]`);
    const buttonsWidth = widthOf(labels.join(" "));
    const look = labels.length === 1 ? "Info" : "Dlg";
    const inside = theme[`${look}Norm`];
    const box = drawFrame(grid, this.session, {
      title: this.title,
      width: Math.max(buttonsWidth, ...lines.map(widthOf)),
      height: lines.length + 2,
      look,
    });
    const [end, y] = [box.x + box.width, box.y + box.height - 1];
    lines.slice(0, box.height - 1)
      .forEach((text, row) => grid.put(box.x, box.y + row, { text, style: inside }, end));
    let x = box.x + Math.max(0, (box.width - buttonsWidth) >> 1);
    this.#places = labels.map((text, at) => {
      const start = x = at ? grid.put(x, y, { text: " ", style: theme.DlgButShadow }, end) : x;
      const style = at === this.#selected ? theme.DlgButSel : theme.DlgButNorm;
      x = grid.put(x, y, { text, style }, end);
      return { x: start, y, width: x - start, height: 1 };
    });
  }

  handle(input: Input): void {
    const { buttons } = this;
    const key = keyOf(input);
    const picked = input.type === "mouse" && input.action === "press"
      ? this.#places.findIndex(({ x, y, width }) =>
        input.y === y && input.x >= x && input.x < x + width
      )
      : key === "Enter" || key === " "
      ? this.#selected
      : buttons.findIndex((button) => isPressedBy(button, key));
    const step = ["Left", "Up", "Shift-Tab"].includes(key)
      ? -1
      : Number(["Right", "Down", "Tab"].includes(key));
    this.#selected = (this.#selected + step + buttons.length) % buttons.length;
    this.answer = buttons[picked]?.id;
    this.isDone = picked >= 0 || isCancel(key);
  }
}

/** Returns the id of the button that was pressed; undefined for Esc. */
export function ask<const T extends string>(
  session: Session,
  title: string,
  text: string,
  buttons: readonly Button<T>[],
): Promise<T | undefined> {
  return session.ui.show(new Question(session, title, text, buttons));
}

export async function tell(session: Session, title: string, text: string): Promise<void> {
  await ask(session, title, text, [OK]);
}

/** Asks, unless the Confirm switch is off. */
export async function confirm(session: Session, title: string, text: string): Promise<boolean> {
  return !session.switches.Confirm || await ask(session, title, text, [YES, NO]) === "yes";
}
