// Programs on Windows label their own code page as the ISO charset that resembles it.

import type { Charset } from "./charset.ts";
import { builtInCharset } from "./charsets.ts";
import { eightBitLines, MAX_MIXED_LINES } from "./utf8_lines.ts";

const TWINS: Readonly<Record<string, string | undefined>> = {
  "LATIN-1": "CP1252",
  "LATIN-9": "CP1252",
  "LATIN-2": "CP1250",
  "LATIN-5": "CP1254",
  "LATIN-7": "CP1257",
  "ISO-7": "CP1253",
};

const SOFT_RETURN = 0x8d;

export function windowsTwinOf({ name }: Charset): Charset | undefined {
  const twin = TWINS[name];
  return twin ? builtInCharset(twin) : undefined;
}

/** The bytes that are control codes in ISO 8859, from the lines that are not UTF-8. */
export function controlBytesIn(texts: readonly Uint8Array[]): number[] {
  const found = new Set<number>();
  for (const text of texts) {
    for (const { firstHigh, end, evidence } of eightBitLines(text).take(MAX_MIXED_LINES)) {
      for (let at = firstHigh; at < end && evidence <= 0; at++) {
        if (text[at] >> 5 === 4 && text[at] !== SOFT_RETURN) found.add(text[at]);
      }
    }
  }
  return [...found];
}
