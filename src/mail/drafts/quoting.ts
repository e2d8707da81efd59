import type { Settings } from "../../config/settings.ts";
import { drawAnsiArt, rowsOf } from "../../text/ansi_art.ts";
import { withoutAnsi } from "../../text/colored_text.ts";
import { findUrls } from "../../text/links.ts";
import { widthOf } from "../../text/graphemes.ts";
import { quotePrefix } from "../../text/quotes.ts";
import { isUueLine } from "../../text/uudecode.ts";
import { expandTabs, rowStarts, TAB_STOP } from "../../text/wrap.ts";
import { artOf, Blocks, insertAfter } from "../message/blocks.ts";
import { type Content, labelOf } from "../message/content.ts";
import { displayedText } from "../message/message_lines.ts";

const MAX_INITIALS = 8;
const NARROWEST_TEXT = 10;
const LONGEST_WITH_URLS = 65_536;

/** The Quote setting, filled in for an author. */
export function quoteString(template: string, author: string): string {
  const initials = author.split(" ").flatMap((word) =>
    /^.?[\p{L}\p{N}]/u.test(word) ? /[\p{L}\p{N}]/u.exec(word)?.[0] ?? [] : []
  ).slice(0, MAX_INITIALS);
  const values: Record<string, string> = {
    "&": initials.join(""),
    "^": initials[0] ?? "",
    "*": initials[1] ?? "",
    "{middle}": initials.slice(1, -1).join(""),
    "{last}": initials.slice(1).at(-1) ?? "",
    "_": " ",
  };
  return template.replace(/[&^*_]|\{(?:middle|last)\}/g, (token) => values[token]);
}

/** Escapes control lines, so that a tosser does not treat them as part of the new message. */
export function escapeQuotedControlLines(line: string): string {
  return line.replaceAll("\x01", "@").replace(/^---(?= |$)/, "-+-")
    .replace(/^( ?)\* Origin/, "$1+ Origin").replace(/^SEEN-BY/, "SEEN+BY");
}

function pictureLines(art: string): string[] {
  const picture = drawAnsiArt(art);
  const cut = insertAfter(picture);
  const lines = rowsOf(picture).map((row) => row.map(({ text }) => text).join(""));
  return cut ? [...lines, labelOf(cut)] : lines;
}

/** The lines of a message that a reply quotes, without colour codes. */
export function quotableLines(content: Content, { switches }: Settings, label = labelOf): string[] {
  return [...new Blocks(artOf(content), switches)].flatMap((block) => {
    const { lineKind, text, insert, isPicture } = block;
    if (insert) return label(insert);
    if (isPicture) return pictureLines(text);
    if ((lineKind === "tear" || lineKind === "origin") && !switches.QuoteFooter) return [];
    const plain = withoutAnsi(displayedText(lineKind, text));
    return lineKind === "tear" && !switches.SOTEOT ? escapeQuotedControlLines(plain) : plain;
  });
}

/** Escapes origin and SEEN-BY lines, which hpt finds even behind a quote prefix. */
function escapeForQuote(line: string, { switches }: Settings): string {
  const isControl = !switches.SOTEOT && /^(?: ?\* Origin|SEEN-BY):/.test(line);
  return isControl ? escapeQuotedControlLines(line) : line.replaceAll("\x01", "@");
}

function* linesAbove(lines: readonly string[], index: number): Generator<string> {
  while (index > 0) yield lines[--index];
}

function nestedPrefix(prefix: string, own: string, { switches }: Settings): string {
  const indented = (own.startsWith(" ") ? " " : "") + prefix.trimStart();
  return switches.QQuotes ? indented.replace(">", ">>") : indented;
}

function wrapText(text: string, width: number): string[] {
  // A URL that is longer than the line stays whole, or it could not be followed.
  const urls = text.length > width && text.length < LONGEST_WITH_URLS ? findUrls(text) : [];
  const starts = rowStarts(text, Math.max(NARROWEST_TEXT, width))
    .filter((start) => !urls.some(({ from, to }) => start > from && start < to));
  return starts.map((start, at) => text.slice(start, starts[at + 1]).trimEnd());
}

/** Quotes paragraphs, and breaks them into lines within the quote margin. */
export function quoteLines(lines: readonly string[], author: string, settings: Settings): string[] {
  const own = quoteString(settings.quote, author);
  const margin = Math.min(settings.quoteRight, (settings.right ?? Infinity) - widthOf(own));
  const texts = lines.map((line) => expandTabs(escapeForQuote(line, settings), TAB_STOP).trimEnd());
  let carried = "";
  return texts.flatMap((line, at) => {
    if (line === "") return "";
    if (isUueLine(line, linesAbove(texts, at))) return own + lines[at];
    const old = quotePrefix(line);
    const prefix = old ? nestedPrefix(old, own, settings) : own;
    const rest = line.slice(old.length);
    const text = carried + (settings.switches.HardQuote && !carried ? rest : rest.trimStart());
    const wrapped = wrapText(text, margin - widthOf(prefix));
    // Carry a quote's overflow into its next line, so that long and short lines do not alternate.
    const next = texts[at + 1] ?? "";
    const flows = old && wrapped.length > 1 && quotePrefix(next) === old &&
      next !== old.trimEnd();
    carried = flows ? `${wrapped.pop()} ` : "";
    return wrapped.map((piece) => (prefix + piece).trimEnd());
  });
}

/** The share of the text that is quoted, from 0 to 100. */
export function quoteRatio(text: string): number {
  const quoted = text.split("\n").filter((line) => quotePrefix(line)).reduce(
    (sum, { length }) => sum + length,
    0,
  );
  return Math.round(100 * quoted / Math.max(1, text.replaceAll("\n", "").length));
}

/** Drops the quotes, and the empty lines between them, at the end of a text. */
export function chopQuotes(lines: readonly string[]): string[] {
  return lines.slice(0, lines.findLastIndex((line) => line.trim() && !quotePrefix(line)) + 1);
}
