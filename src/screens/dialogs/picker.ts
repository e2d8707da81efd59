import type { Grid } from "../../terminal/grid.ts";
import { type Input, isCancel, type Key, keyOf } from "../../terminal/input.ts";
import { LineField } from "../../terminal/line_field.ts";
import { ListCursor } from "../../terminal/list_cursor.ts";
import type { View } from "../../terminal/ui.ts";
import { fit, widthOf } from "../../text/graphemes.ts";
import type { Session } from "../session.ts";
import { dim } from "../drawing/theme.ts";
import { type Button, isPressedBy } from "./buttons.ts";
import { drawFrame } from "./frame.ts";

/** The note is omitted if it would leave the label less room than this. */
const MIN_LABEL_WIDTH = 12;

export interface Choice<T> {
  readonly value: T;
  readonly label: string;
  /** Shown at the right. */
  readonly note?: string;
  /** Further names for the filter, which rank like the label. */
  readonly keywords?: readonly string[];
  /** Picks it at once in a menu. */
  readonly key?: Key;
}

export interface PickerOptions<T> {
  readonly title: string;
  readonly choices: readonly Choice<T>[];
  readonly selected?: T;
  /** A short menu: a letter picks at once instead of narrowing the list. */
  readonly isMenu?: boolean;
  readonly footer?: string;
  /** Further keys that end the dialog on a choice. */
  readonly keys?: readonly Key[];
}

function rank<T>({ label, keywords = [] }: Choice<T>, typed: string): number {
  const names = [label, ...keywords].map((name) => name.toLowerCase());
  if (names.includes(typed)) return 0;
  if (names.some((name) => name.startsWith(typed))) return 1;
  if (names[0].includes(typed)) return 2;
  return typed.split(" ").every((word) => names.some((name) => name.includes(word))) ? 3 : -1;
}

/** A menu names its keys, unless each is the first letter of its label. */
function withKeysShown<T>(choices: readonly Choice<T>[]): readonly Choice<T>[] {
  if (choices.every(({ key, label }) => !key || label.toLowerCase().startsWith(key))) {
    return choices;
  }
  return choices.map((choice) => ({ ...choice, label: `${choice.key ?? " "}  ${choice.label}` }));
}

class Picker<T> implements View {
  readonly isOverlay = true;
  isDone = false;
  answer?: { value: T; key: Key };
  readonly #filter = new LineField();
  readonly #cursor: ListCursor;
  readonly #width: number;
  #shown: readonly Choice<T>[];

  constructor(private readonly session: Session, private readonly options: PickerOptions<T>) {
    const { selected, isMenu } = options;
    const choices = this.#shown = isMenu ? withKeysShown(options.choices) : options.choices;
    this.#cursor = new ListCursor(choices.findIndex(({ value }) => value === selected));
    this.#width = choices.reduce(
      (width, { label, note }) => Math.max(width, widthOf(label) + (note ? widthOf(note) + 2 : 0)),
      isMenu ? 16 : 36,
    );
  }

  draw(grid: Grid): void {
    const { MenuNorm: inside, MenuTitle, MenuSelect } = this.session.theme;
    const { title, footer, isMenu, choices } = this.options;
    const top = isMenu ? 0 : 1;
    const size = { width: Math.min(this.#width, 100), height: choices.length + top };
    const box = drawFrame(grid, this.session, { title, footer, ...size, look: "Menu" });
    const list = { x: box.x - 1, y: box.y + top, width: box.width + 2, height: box.height - top };
    this.#cursor.visible(this.#shown.length, list).forEach((index, row) => {
      const { label, note = "" } = this.#shown[index];
      const isSelected = index === this.#cursor.index;
      const right = note && widthOf(note) + MIN_LABEL_WIDTH < box.width ? ` ${note}` : "";
      grid.putSpans(list.x, list.y + row, [
        {
          text: ` ${fit(label, box.width - widthOf(right))}`,
          style: isSelected ? MenuSelect : inside,
        },
        { text: `${right} `, style: isSelected ? MenuSelect : dim(inside) },
      ]);
    });
    if (isMenu) return;
    this.#filter.draw(grid, box, MenuTitle, { text: "Type to find", style: dim(inside) });
    if (this.#shown.length === 0) {
      grid.put(box.x, list.y, { text: "Nothing matches", style: dim(inside) }, box.x + box.width);
    }
  }

  handle(input: Input): void {
    const key = keyOf(input);
    const { isMenu, choices, keys = [] } = this.options;
    const motion = this.#cursor.handle(input);
    if (motion === "chosen" || ["Enter", "Right", ...keys].includes(key)) {
      this.#choose(this.#shown[this.#cursor.index], key);
    } else if (isCancel(key) || key === "Alt-X") this.isDone = true;
    else if (motion) return;
    else if (isMenu) this.#choose(choices.find((choice) => isPressedBy(choice, key)), key);
    else if (this.#filter.handle(input)) {
      const typed = this.#filter.text.trim().toLowerCase();
      const ranks = new Map(choices.map((choice) => [choice, typed ? rank(choice, typed) : 0]));
      this.#shown = [...ranks].filter(([, rank]) => rank >= 0).sort(([, a], [, b]) => a - b)
        .map(([choice]) => choice);
      this.#cursor.index = 0;
    }
  }

  #choose(choice: Choice<T> | undefined, key: Key): void {
    this.answer = choice && { value: choice.value, key };
    this.isDone = choice !== undefined;
  }
}

/** Like `pick`, but also tells which key chose. */
export function pickWithKey<T>(
  session: Session,
  options: PickerOptions<T>,
): Promise<{ value: T; key: Key } | undefined> {
  return session.ui.show(new Picker(session, options));
}

/** Returns undefined for Esc. */
export async function pick<T>(session: Session, options: PickerOptions<T>): Promise<T | undefined> {
  return (await pickWithKey(session, options))?.value;
}

/** A short list of actions, each picked by its key. */
export function menu<const T extends string>(
  session: Session,
  title: string,
  buttons: readonly Button<T>[],
): Promise<T | undefined> {
  return pick(session, {
    title,
    isMenu: true,
    choices: buttons.map(({ id, label, key }) => ({ value: id, label, key })),
  });
}
