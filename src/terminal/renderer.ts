import { type Charset, UTF8 } from "../../maps/charset.ts";
import { isSimple } from "../text/graphemes.ts";
import type { Style } from "../text/span.ts";
import { CLEAR, HIDE_CURSOR, moveCursor, setLink, setStyle, SHOW_CURSOR } from "./escapes.ts";
import { Grid } from "./grid.ts";

/** For terminals whose charset lacks the characters of the interface. */
// deno-fmt-ignore
const ASCII_FALLBACKS: Readonly<Record<string, string>> = {
  "─": "-", "│": "|", "┌": "+", "┐": "+", "└": "+", "┘": "+", "├": "+", "…": "~", "·": "-",
  "↑": "^", "↓": "v", "←": "<", "→": ">", "•": "*", "¶": "&", "█": "#", "░": ".", "↔": "=",
  "▌": "|", "▸": "+", "▾": "-", "⋯": "~", "┊": ":", "★": "=",
};

export interface RendererOptions {
  readonly charset: Charset;
  readonly hasColors: boolean;
  /** Transliterates what the charset lacks. A cell has room for the first letter of that. */
  spell(text: string): string;
}

function withoutColors(style: Style): Style {
  return style.replace(/\b[34]8;(?:5;\d+|2;\d+;\d+;\d+)/g, "").split(";")
    .filter((code) => code.length === 1).join(";");
}

/** Turns one grid after another into the output that changes the cells that differ. */
export class Renderer {
  #shown?: Grid;

  constructor(private readonly options: RendererOptions) {}

  /** The screen's content is unknown: the next frame is drawn whole. */
  reset(): void {
    this.#shown = undefined;
  }

  render(grid: Grid): string {
    const { width, height, characters, styles, links, cursor } = grid;
    const isFresh = this.#shown?.width !== width || this.#shown.height !== height;
    const old = isFresh || !this.#shown ? new Grid(width, height) : this.#shown;
    this.#shown = grid;
    let output = isFresh ? CLEAR : "";
    let position = -1;
    let style = "";
    let link = undefined as string | undefined;
    let dirtyUpTo = 0;
    for (let at = 0; at < characters.length; at++) {
      const character = characters[at];
      const isSame = character === old.characters[at] && styles[at] === old.styles[at] &&
        links[at] === old.links[at];
      if ((isSame && at >= dirtyUpTo) || character === "") continue;
      // A terminal that does not join the parts of an emoji draws them over the next cells.
      if (character.length > 2 || old.characters[at].length > 2) {
        dirtyUpTo = at - at % width + width;
      }
      if (at !== position || at % width === 0) {
        output += moveCursor(at % width, Math.floor(at / width));
      }
      if (styles[at] !== style) output += this.#style(style = styles[at]);
      const url = links[at]?.startsWith("#") ? undefined : links[at];
      if (url !== link) output += setLink(link = url);
      const isPlain = character < "\x80" && character.length === 1;
      output += isPlain ? character : this.#text(character, characters[at + 1] === "", at, width);
      // Terminals disagree about the width of emoji and the like, so move the cursor explicitly.
      position = isPlain || isSimple(character) ? at + 1 : -1;
    }
    if (link) output += setLink();
    if (style) output += setStyle("");
    const isUnchanged = output === "" && cursor?.x === old.cursor?.x && cursor?.y === old.cursor?.y;
    if (isUnchanged) return "";
    return HIDE_CURSOR + output + (cursor ? moveCursor(cursor.x, cursor.y) + SHOW_CURSOR : "");
  }

  #style(style: Style): string {
    return setStyle(this.options.hasColors ? style : withoutColors(style));
  }

  #text(character: string, isWide: boolean, at: number, width: number): string {
    const { charset } = this.options;
    if (charset === UTF8) {
      // A terminal that draws it narrow would leave the old second cell standing.
      return isWide ? `  ${moveCursor(at % width, Math.floor(at / width))}${character}` : character;
    }
    const candidates = [
      character.normalize(),
      ASCII_FALLBACKS[character],
      character.normalize("NFD")[0],
      this.options.spell(character)[0],
    ];
    const shown = candidates.find((text) => text && charset.encode(text)?.length === 1) ?? "?";
    return isWide ? `${shown} ` : shown;
  }
}
