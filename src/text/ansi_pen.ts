// The colours and attributes that ANSI art draws with.

import type { Style } from "./span.ts";

/** One of the 16 basic colours, or the parameters of another: `5;N` or `2;R;G;B`. */
type Colour = number | string;

interface Pen {
  readonly foreground?: Colour;
  readonly background?: Colour;
  readonly isBold?: boolean;
  readonly isUnderlined?: boolean;
  readonly isReversed?: boolean;
}

const BRIGHT = 8;
const LIGHT_GREY = 7;
const EXTENDED_FOREGROUND = 38;
const EXTENDED_BACKGROUND = 48;
const UNDERLINE_COLOUR = 58;

/** Blinking and concealing are left out: they would keep text from being read. */
const CHANGES: Record<number, Pen> = {
  1: { isBold: true },
  4: { isUnderlined: true },
  7: { isReversed: true },
  22: { isBold: false },
  24: { isUnderlined: false },
  27: { isReversed: false },
  39: { foreground: undefined },
  49: { background: undefined },
};
for (let colour = 0; colour < BRIGHT; colour++) {
  CHANGES[30 + colour] = { foreground: colour };
  CHANGES[40 + colour] = { background: colour };
  CHANGES[90 + colour] = { foreground: colour + BRIGHT };
  CHANGES[100 + colour] = { background: colour + BRIGHT };
}

/** How many numbers follow the 5 of a palette colour and the 2 of a true colour. */
const COMPONENTS: Readonly<Record<number, number>> = { 5: 1, 2: 3 };

function extendedColour(mode: number, components: readonly number[]): Colour | undefined {
  const isValid = components.length === COMPONENTS[mode] && components.every((n) => n <= 255);
  return isValid ? [mode, ...components].join(";") : undefined;
}

/** `parameters` holds the digits, semicolons and colons of an SGR sequence. */
function changePen(pen: Pen, parameters: string): Pen {
  const groups = parameters.split(";");
  for (let at = 0; at < groups.length; at++) {
    const [code, ...joined] = groups[at].split(":").map(Number);
    if (code === EXTENDED_FOREGROUND || code === EXTENDED_BACKGROUND || code === UNDERLINE_COLOUR) {
      const mode = joined[0] ?? Number(groups[++at]);
      const count = COMPONENTS[mode] ?? 0;
      const components = joined.length > 0
        ? joined.slice(1).slice(-count)
        : groups.slice(at + 1, (at += count) + 1).map(Number);
      const colour = extendedColour(mode, components);
      if (colour && code === EXTENDED_FOREGROUND) pen = { ...pen, foreground: colour };
      if (colour && code === EXTENDED_BACKGROUND) pen = { ...pen, background: colour };
    } else {
      pen = code === 0 ? {} : { ...pen, ...CHANGES[code] };
    }
  }
  return pen;
}

function colourParameters(colour: Colour | undefined, base: 30 | 40): string[] {
  if (colour === undefined) return [];
  if (typeof colour === "string") return [`${base + 8};${colour}`];
  return [String(colour < BRIGHT ? base + colour : base + 60 + colour - BRIGHT)];
}

/** As on a PC, bold makes the basic colours bright. */
function styleOfPen(pen: Pen): Style {
  const { foreground = pen.isBold ? LIGHT_GREY : undefined } = pen;
  const isBright = pen.isBold && typeof foreground === "number";
  return [
    ...pen.isUnderlined ? ["4"] : [],
    ...pen.isReversed ? ["7"] : [],
    ...colourParameters(isBright ? foreground | BRIGHT : foreground, 30),
    ...colourParameters(pen.background, 40),
  ].join(";");
}

const MAX_KEPT_CHANGES = 10_000;

/** The pen in use. Art repeats the same few changes, and working one out is slow, so they are kept. */
export class PenHolder {
  #state: PenState = { pen: {}, style: "", changes: new Map() };
  readonly #states = new Map<string, PenState>();
  #keptChanges = 0;

  get style(): Style {
    return this.#state.style;
  }

  /** The style of erased cells. */
  get backgroundStyle(): Style {
    return styleOfPen({ background: this.#state.pen.background });
  }

  change(parameters: string): void {
    this.#state = this.#state.changes.get(parameters) ?? this.#workOut(parameters);
  }

  #workOut(parameters: string): PenState {
    const pen = changePen(this.#state.pen, parameters);
    const key = JSON.stringify(pen);
    const state = this.#states.get(key) ?? { pen, style: styleOfPen(pen), changes: new Map() };
    if (this.#keptChanges++ < MAX_KEPT_CHANGES) {
      this.#states.set(key, state);
      this.#state.changes.set(parameters, state);
    }
    return state;
  }
}

interface PenState {
  readonly pen: Pen;
  readonly style: Style;
  /** The state that each SGR sequence leads to. */
  readonly changes: Map<string, PenState>;
}
