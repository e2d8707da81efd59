import type { Charset } from "./charset.ts";

/** What word processors and web pages put in the place of plain signs. */
const PLAIN_SIGNS: readonly (readonly [signs: string, plain: string])[] = [
  ["‐‑‒–—―−", "-"],
  ["«»“”„‟″", '"'],
  ["‘’‚‛‹›′", "'"],
  ["…", "..."],
  ["•", "*"],
  ["\u00a0\u2002\u2003\u2007\u2009\u200a\u202f", " "],
  ["\u00ad\u200b\u2060\ufeff", ""],
];

/** Replaces the dashes, quotation marks and blanks that a charset lacks with those of ASCII. */
export function withPlainPunctuation(text: string, charset: Charset): string {
  return text.replace(/[^\0-\x7f\p{L}]/gu, (sign) => {
    const plain = PLAIN_SIGNS.find(([signs]) => signs.includes(sign))?.[1];
    return plain === undefined || charset.encode(sign) ? sign : plain;
  });
}
