import { widthOf } from "../../text/graphemes.ts";
import { quotePrefix } from "../../text/quotes.ts";
import { isCopyLine } from "./copies.ts";

/** Matches the start of a line in a list, a table or a signature. */
const FORMATTED = /^[\x01 \t!@#$%^&*~\-_+=:;,./]/;

/**
 * Joins the lines that an external editor wrapped into paragraphs again: the ExtFormat switch.
 * A trailing `<<` keeps a break, and a line of only `<<` turns the joining off and on. The
 * lines of `before`, the text that the editor got, were not wrapped by it.
 */
export function joinWrappedLines(text: string, screenWidth: number, before = ""): string {
  const untouched = new Set(before.split("\n"));
  const paragraphs: string[] = [];
  let isJoining = true;
  let isOpen = false;
  let lastItem = 0;
  for (const [at, written] of text.split("\n").entries()) {
    if (written === "<<") {
      isJoining = !isJoining;
      isOpen = false;
      if (at > 0) paragraphs.push("");
      continue;
    }
    const line = written.replace(/<<$/, "");
    const number = Number(/^(\d+)[.)] /.exec(line)?.[1]);
    const isItem = number === 1 || number === lastItem + 1;
    if (isItem) lastItem = number;
    const isProse = line !== "" && !isItem && !FORMATTED.test(line) && !quotePrefix(line) &&
      !isCopyLine(line) && !untouched.has(written);
    paragraphs.push(isOpen && isProse ? `${paragraphs.pop()?.trimEnd()} ${line}` : line);
    isOpen = isJoining && isProse && line === written && widthOf(line) + 1 > screenWidth - 30;
  }
  return paragraphs.join("\n");
}
