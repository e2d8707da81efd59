import type { Block } from "../../mail/message/blocks.ts";
import { countUpTo } from "../../../bases/sorted_ids.ts";
import { withoutAnsi } from "../../text/colored_text.ts";
import { quotePrefix } from "../../text/quotes.ts";
import { counted } from "../../text/wording.ts";
import { ShownBlocks } from "./shown_blocks.ts";

/** A longer text is not folded, because that would have to read all of it. */
export const MAX_FOLDED_LENGTH = 128 * 1024;
/** A click on the row that stands for folded quotes has this link. */
export const FOLD_LINK = "#fold";
const LONGEST_OPEN_QUOTE = 3;
const LONGEST_BLANK_LINE = 1000;
const KEPT_QUOTE_LINES = 2;

export function isBlank({ text, isPicture, insert, kind }: Block): boolean {
  if (isPicture || insert || (kind === "art" && text.includes("\x1b"))) return false;
  if (text.length > LONGEST_BLANK_LINE) return false;
  const plain = withoutAnsi(text);
  return plain.slice(kind === "quote" ? quotePrefix(plain).length : 0).trim() === "";
}

/** Cuts blocks into runs of quotes, with the blank lines between them, and single other blocks. */
function* runsOf(blocks: readonly Block[]): Generator<Block[]> {
  for (let start = 0, end; start < blocks.length; start = end) {
    end = start + 1;
    for (let at = end; blocks[start].kind === "quote" && at < blocks.length; at++) {
      if (blocks[at].kind === "quote") end = at + 1;
      else if (!isBlank(blocks[at])) break;
    }
    yield blocks.slice(start, end);
  }
}

function foldedRun(run: readonly Block[]): readonly Block[] {
  const lines = run.filter((block) => !isBlank(block));
  if (lines.length <= LONGEST_OPEN_QUOTE) return run;
  const kept = lines.slice(-KEPT_QUOTE_LINES);
  const text = ` ⋯ ${counted(lines.length - kept.length, "more quoted line")}`;
  const place = { start: run[0].start, end: kept[0].start - 1 };
  const look = { kind: "control", lineKind: "tear", depth: 0, isPicture: false } as const;
  return [{ ...look, ...place, text, link: FOLD_LINK }, ...kept];
}

/** A message's blocks without its footer, its outer blank lines and most of each long quote. */
export class FoldedBlocks extends ShownBlocks {
  declare first?: Block;
  declare last?: Block;
  #blocks: readonly Block[] = [];
  #starts: readonly number[] = [];

  /** Folds all but the runs that `hasHit` wants to be seen. With `keepsFooter`, that stays too. */
  fold(all: readonly Block[], keepsFooter: boolean, hasHit: (text: string) => boolean): this {
    const isAnswer = (tagline: Block): boolean =>
      all.findLast((block) => block.start < tagline.start && !isBlank(block))?.kind !== "text";
    const shorten = (run: readonly Block[]): readonly Block[] => {
      const [{ kind, lineKind }] = run;
      if (kind === "quote") return foldedRun(run);
      // What looks like a tagline right after a quote may be all that the sender has to say.
      const isHidden = kind === "footer" && !keepsFooter &&
        !(lineKind === "text" && isAnswer(run[0]));
      return isHidden ? [] : run;
    };
    const folded = runsOf(all).flatMap((run) => {
      const shorter = shorten(run);
      const isKept = shorter === run || hasHit(withoutAnsi(run.map(({ text }) => text).join("\n")));
      return isKept ? run : shorter;
    }).toArray();
    const hasText = (block: Block): boolean => !isBlank(block);
    this.#blocks = folded.slice(folded.findIndex(hasText), folded.findLastIndex(hasText) + 1);
    this.#starts = this.#blocks.map(({ start }) => start);
    [this.first, this.last] = [this.#blocks.at(0), this.#blocks.at(-1)];
    return this;
  }

  override next({ end }: Block): Block | undefined {
    return this.#blocks[countUpTo(this.#starts, end)];
  }

  override previous({ start }: Block): Block | undefined {
    return this.#blocks[countUpTo(this.#starts, start - 1) - 1];
  }

  override near(offset: number): Block | undefined {
    const at = Math.max(0, countUpTo(this.#starts, offset) - 1);
    return this.#blocks[this.#blocks[at]?.end < offset ? at + 1 : at] ?? this.last;
  }
}
