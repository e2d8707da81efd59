import type { Box } from "./grid.ts";
import type { Input, Key } from "./input.ts";

export const WHEEL_ROWS = 3;

/** The selected row of a list, and the part of the list that is in view. */
export class ListCursor {
  count = 0;
  #top?: number;
  #box: Box = { x: 0, y: 0, width: 0, height: 1 };
  #rowHeight = 1;

  constructor(public index = 0) {}

  /** The first index in view. */
  get top(): number {
    return this.#top ?? 0;
  }

  /** The indexes to draw in `box`, the selected one among them. */
  visible(count: number, box: Box, rowHeight = 1): number[] {
    const height = Math.max(1, Math.floor(box.height / rowHeight));
    this.#rowHeight = rowHeight;
    this.count = count;
    this.#box = { ...box, height };
    this.moveTo(this.index);
    const wanted = this.#top ?? this.index - (height >> 1);
    const top = Math.max(Math.min(wanted, this.index, count - height), this.index - height + 1, 0);
    this.#top = top;
    return Array.from({ length: Math.min(height, count - top) }, (_, row) => top + row);
  }

  moveTo(index: number): void {
    this.index = Math.max(0, Math.min(index, this.count - 1));
  }

  /** Scrolls so that `count` rows below the selected one are in view, as far as that stays so too. */
  showBelow(count: number): void {
    this.#top = Math.max(this.top, this.index + count + 1 - this.#box.height);
  }

  /** The next draw puts the selected row in the middle. */
  center(): void {
    this.#top = undefined;
  }

  /** Follows cursor keys and the mouse. A click on the selected row gives "chosen". */
  handle(input: Input): "moved" | "chosen" | undefined {
    const { x, y, width, height } = this.#box;
    if (input.type === "key") {
      const steps: Record<Key, number> = {
        Up: -1,
        Down: 1,
        PgUp: -height,
        PgDn: height,
        Home: -Infinity,
        End: Infinity,
      };
      return Object.hasOwn(steps, input.key) ? this.#step(steps[input.key]) : undefined;
    }
    if (input.type !== "mouse") return undefined;
    if (input.action === "wheel-up") return this.#step(-WHEEL_ROWS);
    if (input.action === "wheel-down") return this.#step(WHEEL_ROWS);
    const row = Math.floor((input.y - y) / this.#rowHeight);
    const index = this.top + row;
    const isInside = input.x >= x && input.x < x + width && row >= 0 && row < height;
    if (input.action !== "press" || !isInside || index >= this.count) return undefined;
    if (index === this.index) return "chosen";
    this.index = index;
    return "moved";
  }

  #step(rows: number): "moved" {
    if (Number.isFinite(rows) && Math.abs(rows) > 1) this.#top = this.top + rows;
    this.moveTo(this.index + rows);
    return "moved";
  }
}
