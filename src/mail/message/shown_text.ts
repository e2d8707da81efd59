import { drawAnsiArt, MAX_ART_LENGTH, rowsOf } from "../../text/ansi_art.ts";
import { CANVAS_WIDTH } from "../../text/ansi_canvas.ts";
import { mayHaveBbsCodes } from "../../text/bbs/bbs_text.ts";
import { withoutAnsi } from "../../text/colored_text.ts";
import { artOf } from "./blocks.ts";
import type { Content } from "./content.ts";
import { bodyOf } from "./message_lines.ts";

/** The rows of a picture. A full one runs on, since the edge may have cut a word or a URL. */
function textOfPicture(art: string): string {
  const picture = drawAnsiArt(art);
  if (picture.cutBy) return withoutAnsi(art);
  return rowsOf(picture).map((spans) => spans.map(({ text }) => text).join(""))
    .map((row) => row.length === CANVAS_WIDTH ? row : `${row}\n`).join("").trimEnd();
}

/** The body in the characters that the reader shows: without codes, and with its picture drawn. */
export function shownText(content: Content): string {
  if (!mayHaveBbsCodes(content.lines.text)) return bodyOf(content.lines);
  const { lines, isColored, picture } = artOf(content);
  if (!isColored) return bodyOf(lines);
  if (!picture || picture.text.length > MAX_ART_LENGTH) return withoutAnsi(bodyOf(lines));
  const [above, below] = [lines.text.slice(0, picture.start), lines.text.slice(picture.end)];
  return withoutAnsi(bodyOf(lines.withText(above + textOfPicture(picture.text) + below)));
}
