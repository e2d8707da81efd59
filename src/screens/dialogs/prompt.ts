import { isCancel, type Key, keyOf } from "../../terminal/input.ts";
import { LineField } from "../../terminal/line_field.ts";
import type { View } from "../../terminal/ui.ts";
import type { Session } from "../session.ts";
import { bold, dim } from "../drawing/theme.ts";
import { drawFrame, widestInside } from "./frame.ts";

const WIDTH = 62;

/** A check box under the field, toggled by its key. */
export interface Toggle {
  readonly key: Key;
  readonly label: string;
  isOn: boolean;
}

/** An earlier answer, with the state of the check boxes that belong to it. */
export interface EarlierAnswer {
  readonly text: string;
  readonly toggles: ReadonlyMap<Toggle, boolean>;
}

export interface Prompt {
  readonly title: string;
  readonly text?: string;
  /** Typed already, as opposed to `text`, which the first character replaces. */
  readonly typed?: string;
  readonly toggles?: readonly Toggle[];
  /** Lines of help at the bottom. */
  readonly notes?: readonly string[];
  /** What Up and Down go through, the newest first. */
  readonly history?: readonly EarlierAnswer[];
}

/** Asks for a line of text; undefined for Esc. */
export async function prompt(session: Session, request: Prompt): Promise<string | undefined> {
  const { title, toggles = [], notes = [] } = request;
  const { InputNorm: inside, InputEdit } = session.theme;
  const field = new LineField(request.text);
  if (request.typed) field.handle({ type: "paste", text: request.typed });
  const current = (): EarlierAnswer => ({
    text: field.text,
    toggles: new Map(toggles.map((toggle) => [toggle, toggle.isOn])),
  });
  const answers = [current(), ...request.history?.filter(({ text }) => text !== field.text) ?? []];
  let shown = 0;
  const recall = (index: number): void => {
    if (!answers[index]) return;
    if (shown === 0) answers[0] = current();
    shown = index;
    field.text = answers[index].text;
    field.keep();
    for (const [toggle, isOn] of answers[index].toggles) toggle.isOn = isOn;
  };
  let answer: string | undefined;
  const view: View = {
    isOverlay: true,
    draw(grid) {
      const boxes = toggles.map(({ key, label, isOn }) => [
        { text: `[${isOn ? "x" : " "}] ${label} `, style: isOn ? bold(inside) : inside },
        { text: `${key}  `, style: dim(inside) },
      ]);
      const rows = [
        ...boxes.length > 0 && widestInside(grid) >= WIDTH ? [boxes.flat()] : boxes,
        ...notes.length > 0 ? ["", ...notes].map((text) => [{ text, style: dim(inside) }]) : [],
      ];
      const footer = answers.length > 1 ? "Up, Down: history" : "";
      const height = rows.length > 0 ? rows.length + 2 : 1;
      const box = drawFrame(grid, session, { title, footer, width: WIDTH, height, look: "Input" });
      rows.slice(0, Math.max(0, box.height - 2))
        .forEach((spans, row) => grid.putSpans(box.x, box.y + 2 + row, spans, box.x + box.width));
      field.draw(grid, box, InputEdit);
    },
    handle(input) {
      const key = keyOf(input);
      const toggle = toggles.find((toggle) => toggle.key === key);
      if (toggle) toggle.isOn = !toggle.isOn;
      else if (key === "Up" || key === "Down") recall(shown + (key === "Up" ? 1 : -1));
      else field.handle(input);
      if (key === "Enter") answer = field.text;
      view.isDone = key === "Enter" || isCancel(key);
    },
  };
  await session.ui.show(view);
  return answer;
}
