import { quotePrefix } from "../../text/quotes.ts";

const CHARACTERS_BEFORE = 60;
const CHARACTERS_AFTER = 140;
const MAX_HITS_TRIED = 20;

function excerptAt(text: string, at: number): { line: string; isQuote: boolean } {
  const before = text.slice(Math.max(0, at - CHARACTERS_BEFORE), at);
  const start = before.slice(before.lastIndexOf("\n") + 1);
  const [after] = text.slice(at, at + CHARACTERS_AFTER).split("\n", 1);
  // Cut between words: a part of a password would not be recognised and hidden.
  const end = after.length < CHARACTERS_AFTER ? after : after.replace(/(?: \S*)?$/, " …");
  const isCut = start.length === CHARACTERS_BEFORE && at > CHARACTERS_BEFORE;
  const line = (isCut ? start.replace(/^(?:\S* )?/, "…") : start) + end;
  const lineStart = text.lastIndexOf("\n", at - 1) + 1;
  return { line, isQuote: quotePrefix(text.slice(lineStart, lineStart + 100)) !== "" };
}

/** The part of a line around a hit. The writer's own words are preferred to a quote. */
export function matchingLine(text: string, regex: RegExp): string | undefined {
  let best;
  for (const hit of text.matchAll(regex).take(MAX_HITS_TRIED)) {
    const excerpt = excerptAt(text, hit.index + Math.max(0, hit[0].search(/\S/)));
    if (!best || !excerpt.isQuote) best = excerpt;
    if (!best.isQuote) break;
  }
  // Adding the blank makes a copy. A mere slice would keep the whole text in memory.
  return best && `${best.line} `.replace(/\s+/g, " ").trim();
}
