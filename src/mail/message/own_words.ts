// What the sender of a message wrote, as opposed to what they quoted or their editor added.

import { defaultSwitches } from "../../config/switches.ts";
import { withoutAnsi } from "../../text/colored_text.ts";
import { artOf, type Block, Blocks } from "./blocks.ts";
import { type Content, labelOf } from "./content.ts";
import type { Message } from "./message.ts";
import { isClosing, openingLength } from "./pleasantries.ts";

const MAX_BLOCKS_TO_FIND_WORDS = 200;
const SAMPLE_LENGTH = 2000;
const ENOUGH_WORDS_LENGTH = 200;
/** Writers put such a line where they have shortened a quote. */
const SNIP_MARK = /^[[<(][ .]*(?:skip(?:ped)?|snip|cut)?[ .]*[\]>)]$/i;

function blocksOf(content: Content): Blocks {
  return new Blocks(artOf(content), defaultSwitches());
}

/** Whether a block is part of what the sender wrote or attached. */
export function isOwn({ kind }: Block): boolean {
  return kind !== "quote" && kind !== "footer" && kind !== "control";
}

function plainText({ insert, text }: Block): string {
  return insert ? labelOf(insert) : withoutAnsi(text);
}

/**
 * The start of a message's own text, past greeting, attribution and quotes, on one line. `censor`
 * gets each line before it is joined to others.
 */
export function firstWords(
  message: Message,
  content: Content,
  censor = (line: string): string => line,
): string {
  const lines: (string | undefined)[] = [];
  for (const block of Iterator.from(blocksOf(content)).take(MAX_BLOCKS_TO_FIND_WORDS)) {
    const sample = { ...block, text: block.text.slice(0, SAMPLE_LENGTH) };
    const line = isOwn(block) ? censor(plainText(sample)).trim() : undefined;
    if (block.kind === "quote" || line) lines.push(line);
  }
  const own = lines.slice(openingLength(lines, message.to))
    .filter((line) => line !== undefined).filter((line) => !SNIP_MARK.test(line));
  const closing = own.findIndex((line, at) => at > 0 && isClosing(line));
  const words = own.length > 0
    ? own.slice(0, closing < 0 ? undefined : closing)
    : [lines.find(Boolean)];
  return words.join(" ").replace(/\s+/g, " ").slice(0, ENOUGH_WORDS_LENGTH);
}

/** A message's text without colours and hidden lines; with `isOwnOnly`, without quotes and footer. */
export function textToCopy(content: Content, isOwnOnly: boolean): string {
  const text = Iterator.from(blocksOf(content)).filter((block) => !isOwnOnly || isOwn(block))
    .map(plainText).toArray().join("\n");
  return (isOwnOnly ? text.replace(/\n{3,}/g, "\n\n") : text).replace(/^\n+/, "").trimEnd();
}
