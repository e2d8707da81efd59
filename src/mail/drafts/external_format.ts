// The ExtFormat switch. A wrong join does more harm than a stray break, so lines stay apart in
// doubt.

import { widthOf } from "../../text/graphemes.ts";
import { quotePrefix } from "../../text/quotes.ts";
import { splitWhere } from "../../text/split_where.ts";
import { isCopyLine } from "./copy_lines.ts";

const USUAL_WIDTH = 80;
/** An editor wraps no further than this from the right edge. */
const WIDEST_MARGIN = 30;
/** Formatters such as `fmt` may end a line this many columns short of the margin. */
const RAGGEDNESS = 10;
const MIN_WORDS = 4;
const MIN_SHARE_OF_WORDS = 0.7;

const FENCE = /^\s*(?:```|~~~)/;
/** Matches the start of a line in a list, a table or a signature. */
const FORMATTED = /^[\x01 \t!@#$%^&*~\-_+=:;,./]/;
const COLUMNS = /\t|\S {3,}\S/;
const LOG_TIME = /^(?:\S+ +){0,4}\S*\d\d:\d\d:\d\d|^\[?\d{4}-\d\d-\d\d/;
const FIELD = /^[\w.-]+(?:: | = )/;
const CODE = /^\S+ --?[a-z]| (?:\|\|?|&&|\d?>>?|==?) |[{}\\]$|\);$|\w\(\)|\w\+\+/;
const COMMAND = new RegExp(
  "^(?:sudo|apt|apt-get|dnf|pkg|brew|git|cd|ls|cp|mv|rm|mkdir|chmod|chown|tar|curl|wget|ssh|" +
    "grep|systemctl|docker|npm|pip|make (?:all|clean|install))(?: |$)",
);
const WORD = /^[\p{Ps}\p{Pi}"'„*_]*[\p{L}\p{M}][\p{L}\p{M}'’-]{0,39}[\p{P}*]*$/u;
const SENTENCE_END = /[.!?…。][\p{Pe}\p{Pf}"'“]*$/u;

interface EditedLine {
  readonly text: string;
  /** Whether it may be part of a wrapped paragraph. */
  readonly isProse: boolean;
  /** Whether the user has ruled out a join with the next line. */
  readonly keepsBreak: boolean;
}

function looksLikeProse(line: string): boolean {
  return line !== "" && !quotePrefix(line) && !isCopyLine(line) &&
    ![FORMATTED, COLUMNS, LOG_TIME, CODE, COMMAND].some((pattern) => pattern.test(line));
}

/** Reads the marks `<<` and the fences around code, and tells which lines are prose. */
function classify(text: string, untouched: ReadonlySet<string>): EditedLine[] {
  let [isJoining, isFenced, lastItem] = [true, false, 0];
  return text.split("\n").flatMap((written, at): EditedLine | [] => {
    const isFence = FENCE.test(written);
    if (isFence) isFenced = !isFenced;
    if (isFence || isFenced) return { text: written, isProse: false, keepsBreak: true };
    if (written === "<<") isJoining = !isJoining;
    if (written === "<<" && at === 0) return [];
    const line = written.replace(/<<$/, "");
    const number = Number(/^(\d+)[.)] /.exec(line)?.[1]);
    const isItem = number === 1 || number === lastItem + 1;
    if (isItem) lastItem = number;
    const isProse = !isItem && !untouched.has(written) && looksLikeProse(line.trimEnd());
    return { text: line, isProse, keepsBreak: !isJoining || line !== written };
  });
}

/** Whether an editor that wraps at `margin` could have broken one sentence into these lines. */
function mayBeWrapped(line: string, next: string, margin: number): boolean {
  const [words, nextWords] = [line, next].map((text) => text.trim().split(/ +/));
  const all = [...words, ...nextWords];
  const isFull = widthOf(`${line} ${nextWords[0]}`) > margin - RAGGEDNESS;
  const isText = words.length >= MIN_WORDS &&
    all.filter((word) => WORD.test(word)).length >= all.length * MIN_SHARE_OF_WORDS;
  return isFull && isText && !line.endsWith(":") && !(FIELD.test(line) && FIELD.test(next));
}

/** Tells a paragraph from a log or a poem, where every line starts a new sentence. */
function hasBreakInSentence(lines: readonly string[]): boolean {
  const endsInSentence = SENTENCE_END.test(lines[lines.length - 1].trimEnd());
  return lines.slice(1).some((next, at) =>
    !SENTENCE_END.test(lines[at].trimEnd()) && (endsInSentence || !/^\p{Lu}/u.test(next))
  );
}

/**
 * Joins the lines that an external editor evidently wrapped into paragraphs again. A trailing `<<`
 * keeps a break, and a line of only `<<` turns the joining off and on. The lines of `before`, the
 * text that the editor got, were not wrapped by it.
 */
export function joinWrappedLines(text: string, screenWidth: number, before = ""): string {
  const narrowest = Math.min(screenWidth, USUAL_WIDTH) - WIDEST_MARGIN;
  const widest = Math.max(screenWidth, USUAL_WIDTH);
  const lines = classify(text, new Set(before.split("\n")));
  const blocks = splitWhere(lines, (a, b) => !a.isProse || !b.isProse || a.keepsBreak);
  return blocks.flatMap((block) => {
    const texts = block.map(({ text }) => text);
    const widths = texts.map(widthOf).filter((width) => width <= widest);
    const margin = widths.reduce((a, b) => Math.max(a, b), 0);
    const runs = splitWhere(texts, (line, next) => {
      const width = widthOf(line.trimEnd());
      return width < narrowest || width > widest || !mayBeWrapped(line.trimEnd(), next, margin);
    });
    return runs.flatMap((run) =>
      hasBreakInSentence(run) ? run.map((line) => line.trimEnd()).join(" ") : run
    );
  }).join("\n");
}
