import type { Switches } from "../../config/switches.ts";
import { hasAnsiCodes, MAX_ART_LENGTH, movesCursorAt, type Picture } from "../../text/ansi_art.ts";
import { CANVAS_HEIGHT, CANVAS_WIDTH } from "../../text/ansi_canvas.ts";
import { asAnsiText } from "../../text/bbs/bbs_text.ts";
import { isDrawing, withoutAnsi } from "../../text/colored_text.ts";
import { quoteDepth } from "../../text/quotes.ts";
import { rotate, type Rotation } from "../../text/rotation.ts";
import { formatCount } from "../../text/wording.ts";
import { expandTabs, TAB_STOP } from "../../text/wrap.ts";
import { type Content, type Insert, labelledLines, piecesOf, withPieces } from "./content.ts";
import { displayedKinds, type LineKind, type MessageLine } from "./message_lines.ts";

/** The kind of a longer line is judged by this much of its start. */
const SAMPLE_LENGTH = 16_384;
const PROSE_SAMPLE_LENGTH = 2000;

/** `footer` is a tagline, tear, origin or SEEN-BY line; `control` a kludge or a gateway's line. */
export type BlockKind = "text" | "quote" | "art" | "footer" | "control" | Insert["kind"];

/** One line of the content, or all the lines of a picture. */
export interface Block extends Omit<MessageLine, "kind"> {
  readonly kind: BlockKind;
  readonly lineKind: LineKind;
  /** How often the line has been quoted; 0 unless it is a quote. */
  readonly depth: number;
  readonly insert?: Insert;
  readonly isPicture: boolean;
  /** What a click on it follows, if msged has put it in place of other blocks. */
  readonly link?: string;
}

/** Content whose BBS codes have become ANSI. */
export interface MessageArt extends Content {
  readonly isColored: boolean;
  /** The lines that move the cursor and so need a canvas, as one line with LF in its text. */
  readonly picture?: MessageLine;
}

function isProse({ text }: MessageLine): boolean {
  const plain = withoutAnsi(text.slice(0, PROSE_SAMPLE_LENGTH));
  return plain.length > CANVAS_WIDTH && movesCursorAt(text) < 0 && !isDrawing(plain, true);
}

/** Steps away from `line` until prose begins, and returns the last line that it reached. */
function reach(
  line: MessageLine,
  step: (line: MessageLine) => MessageLine | undefined,
  isWithin: (line: MessageLine) => boolean,
): MessageLine {
  for (let rows = 0; rows < CANVAS_HEIGHT; rows++) {
    const next = step(line);
    if (!next || !isWithin(next) || isProse(next)) break;
    line = next;
  }
  return line;
}

function findPicture(content: Content): MessageLine | undefined {
  const { lines, lines: { text } } = content;
  const firstMove = movesCursorAt(text);
  const moving = firstMove < 0 ? undefined : lines.around(firstMove);
  if (moving?.kind !== "text") return undefined;
  const [firstCode, lastCode] = [text.indexOf("\x1b"), text.lastIndexOf("\x1b")];
  const above = (line: MessageLine) => lines.previous(["text"], line);
  const { start } = reach(moving, above, ({ end }) => end > firstCode);
  let lastMoving = lines.around(movesCursorAt(text, "last"));
  if (lastMoving.kind !== "text") lastMoving = above(lastMoving) ?? moving;
  const { end } = reach(
    lastMoving,
    (line) => lines.next(["text"], line),
    (line) => line.start <= lastCode || line.text !== "",
  );
  const art = labelledLines(content, start, end)
    .join(["gateway", "text", "tear", "origin"], MAX_ART_LENGTH + 1);
  return { kind: "text", start, end, text: art };
}

/** The insert that follows a picture which is not drawn to its end. */
export function insertAfter({ cutBy }: Picture): Insert | undefined {
  if (!cutBy) return undefined;
  const note = cutBy === "height"
    ? `The picture is cut off after ${formatCount(CANVAS_HEIGHT)} lines`
    : `The picture is cut off after ${formatCount(MAX_ART_LENGTH)} characters`;
  return { kind: "damage", name: "", note };
}

/** Holds the place of an insert while the text around it is converted. It is no character. */
const INSERT_MARK = "\uffff";

function withAnsiText(content: Content): Content {
  const { lines, inserts } = content;
  const converted = asAnsiText(lines.text);
  if (converted === lines.text) return content;
  if (inserts.size === 0) return { ...content, lines: lines.withText(converted) };
  const marked = piecesOf(content)
    .map((piece) => typeof piece === "string" ? piece.replaceAll(INSERT_MARK, "") : INSERT_MARK);
  const texts = asAnsiText(marked.join("")).split(INSERT_MARK);
  // An insert must not vanish, as it would within a SAUCE record.
  if (texts.length !== inserts.size + 1) return content;
  const pieces = [...inserts.values()].flatMap((insert, at) => [insert, texts[at + 1]]);
  return withPieces(content, [texts[0], ...pieces]);
}

export function artOf(stored: Content): MessageArt {
  const content = withAnsiText(stored);
  const isColored = hasAnsiCodes(content.lines.text);
  return { ...content, isColored, picture: isColored ? findPicture(content) : undefined };
}

/** The blocks that the display switches let through. Each is found when it is asked for. */
export class Blocks {
  readonly first?: Block;
  readonly last?: Block;
  readonly #kinds: readonly LineKind[];

  /** Quotes and drawings are recognised in the text as `rotation` reveals it. */
  constructor(readonly art: MessageArt, switches: Switches, readonly rotation: Rotation = "") {
    this.#kinds = displayedKinds(switches);
    this.first = this.#blockOf(art.lines.next(this.#kinds));
    this.last = this.first && this.#blockOf(art.lines.previous(this.#kinds));
  }

  next(block: Block): Block | undefined {
    if (block.start === this.last?.start) return undefined;
    return this.#blockOf(this.art.lines.next(this.#kinds, block));
  }

  previous(block: Block): Block | undefined {
    if (block.start === this.first?.start) return undefined;
    return this.#blockOf(this.art.lines.previous(this.#kinds, block));
  }

  *[Symbol.iterator](): Generator<Block> {
    for (let block = this.first; block; block = this.next(block)) yield block;
  }

  /** The block at an offset of the text, or else the next that is shown, or else the last. */
  near(offset: number): Block | undefined {
    if (!this.last || offset >= this.last.start) return this.last;
    const { lines } = this.art;
    const line = lines.around(offset);
    return this.#blockOf(this.#kinds.includes(line.kind) ? line : lines.next(this.#kinds, line));
  }

  #blockOf(found: MessageLine | undefined): Block | undefined {
    if (!found) return undefined;
    const { picture, inserts, isColored } = this.art;
    const isPicture = !!picture && found.start >= picture.start && found.start <= picture.end;
    const { kind: lineKind, text, start, end } = isPicture ? picture : found;
    const insert = isPicture ? undefined : inserts.get(start);
    const block = { lineKind, text, start, end, depth: 0, insert, isPicture };
    if (insert || isPicture) return { ...block, kind: insert?.kind ?? "art" };
    if (lineKind === "kludge" || lineKind === "gateway") return { ...block, kind: "control" };
    if (lineKind !== "text" || this.#isTagline(found)) return { ...block, kind: "footer" };
    const sample = text.slice(0, SAMPLE_LENGTH);
    const plain = expandTabs(rotate(withoutAnsi(sample), this.rotation), TAB_STOP);
    const depth = quoteDepth(plain, this.#textsAbove(found));
    return {
      ...block,
      depth,
      kind: depth ? "quote" : isDrawing(plain, isColored) ? "art" : "text",
    };
  }

  #isTagline(line: MessageLine): boolean {
    // Dots without a blank can start the writer's last sentence, which must not fold away.
    if (!line.text.startsWith("... ")) return false;
    return this.art.lines.next(["text", "tear", "origin"], line)?.kind !== "text";
  }

  *#textsAbove(line: MessageLine | undefined): Generator<string> {
    while ((line = this.art.lines.previous(this.#kinds, line))) yield line.text;
  }
}
