import type { Box, Grid } from "../../terminal/grid.ts";
import { truncate, widthOf } from "../../text/graphemes.ts";
import { keyOfLabel } from "../keys/keymap.ts";
import type { Session } from "../session.ts";
import { bold, dim } from "../drawing/theme.ts";

export interface Frame {
  readonly title: string;
  /** A few words about the keys, in the bottom edge, such as `Enter open  Del discard`. */
  readonly footer?: string;
  /** The room wanted inside. A small screen gives less. */
  readonly width: number;
  readonly height: number;
  /** What the names of its colour items start with. */
  readonly look: "Dlg" | "Help" | "Info" | "Input" | "Menu";
}

/** The widest that the inside of a dialog can be. */
export function widestInside(grid: Grid): number {
  return Math.max(1, grid.width - (grid.width >= 40 ? 8 : 4));
}

/** Draws a dialog's box in the middle of the screen, and returns its inside. */
export function drawFrame(grid: Grid, { theme, switches }: Session, frame: Frame): Box {
  const { title, footer = "", look } = frame;
  const [border, inside] = [theme[`${look}Border`], theme[`${look}Norm`]];
  const titleStyle = look === "Help" || look === "Menu" ? theme[`${look}Title`] : bold(inside);
  const wanted = Math.max(frame.width, widthOf(title) + 2, widthOf(footer) + 2);
  const width = Math.min(wanted, widestInside(grid)) + 4;
  const height = Math.max(1, Math.min(frame.height, grid.height - (grid.height >= 16 ? 6 : 2))) + 2;
  const [x, y] = [Math.max(0, (grid.width - width) >> 1), Math.max(0, (grid.height - height) >> 1)];
  if (switches.Shadows) {
    grid.fill(
      { x: x + 1, y: y + 1, width, height },
      theme.shadow,
      switches.PseudoGraphics ? "░" : " ",
    );
  }
  const [across, down, topLeft, topRight, bottomLeft, bottomRight] = theme.lines;
  const edge = across.repeat(width - 2);
  grid.put(x, y, { text: topLeft + edge + topRight, style: border });
  grid.fill({ x, y: y + 1, width, height: height - 2 }, border, down);
  grid.fill({ x: x + 1, y: y + 1, width: width - 2, height: height - 2 }, inside);
  grid.put(x, y + height - 1, { text: bottomLeft + edge + bottomRight, style: border });
  const label = (text: string): string => text && ` ${truncate(text, width - 6)} `;
  grid.put(x + 2, y, { text: label(title), style: titleStyle });
  const footerStart = x + width - 2 - widthOf(label(footer));
  const hints = label(footer).split(/( {2})/).map((text) => (
    { text, style: dim(inside), key: keyOfLabel(text.trim().split(" ")[0]) }
  ));
  grid.putSpans(footerStart, y + height - 1, hints);
  return { x: x + 2, y: y + 1, width: width - 4, height: height - 2 };
}
