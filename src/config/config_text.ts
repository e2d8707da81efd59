import { fromByteString, toByteString } from "../../bases/io/bytes.ts";
import { isAscii, isValidUtf8, UTF8 } from "../../maps/charset.ts";
import type { Detection } from "../../maps/detect_charset.ts";
import { decodeTextFile } from "../../maps/text_file.ts";

export interface ConfigText {
  readonly text: string;
  /** The charset of what is not in Unicode; absent if all of it is. */
  readonly legacy?: Detection;
  /** In a file of mixed charsets, the numbers of the UTF-8 lines. */
  readonly unicodeLines?: ReadonlySet<number>;
}

/** A file with more non-ASCII lines than this is decoded as a whole, never line by line. */
const MAX_MIXED_LINES = 20_000;

/** Maps each byte to one character, so that lines can be split before they are decoded. */
const UNDECODED = { decode: toByteString };

/** Transfers and old editors fill the last block with zeros. */
function withoutPadding(text: string): string {
  let end = text.length;
  while (text[end - 1] === "\0") end--;
  return text.slice(0, end);
}

/** Decodes a file. One that is mostly UTF-8, with some legacy lines, is decoded line by line. */
export function decodeConfigText(
  bytes: Uint8Array,
  charsetOf: (bytes: Uint8Array) => Detection,
): ConfigText {
  const file = decodeTextFile(bytes, UNDECODED);
  const text = withoutPadding(file.text);
  if (!file.isLegacy) return { text };
  const legacy = charsetOf(bytes);
  const lines = text.split("\n");
  const beyondAscii = lines.keys().filter((at) => !isAscii(lines[at])).take(MAX_MIXED_LINES + 1)
    .toArray();
  const valid = beyondAscii.filter((at) => isValidUtf8(fromByteString(lines[at])));
  // A short word in a code page can be valid UTF-8 by chance, but most of a file cannot.
  const isMixed = beyondAscii.length <= MAX_MIXED_LINES && valid.length * 2 > beyondAscii.length;
  if (!isMixed) return { text: legacy.charset.decode(fromByteString(text)), legacy };
  const unicodeLines = new Set(valid.map((at) => at + 1));
  for (const at of beyondAscii) {
    lines[at] = (unicodeLines.has(at + 1) ? UTF8 : legacy.charset).decode(
      fromByteString(lines[at]),
    );
  }
  return { text: lines.join("\n"), legacy, unicodeLines };
}
