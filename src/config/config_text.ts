import { fromByteString, toByteString } from "../../bases/io/bytes.ts";
import { type Charset, isAscii, isValidUtf8, UTF8 } from "../../maps/charset.ts";
import { decodeTextFile } from "../../maps/text_file.ts";

export interface ConfigText {
  readonly text: string;
  /** Whether any of it was read in the legacy charset. */
  readonly isLegacy: boolean;
  /** In a file of mixed charsets, the numbers of the UTF-8 lines. */
  readonly unicodeLines?: ReadonlySet<number>;
}

/** A file with more non-ASCII lines than this is decoded as a whole, never line by line. */
const MAX_MIXED_LINES = 20_000;

/** Maps each byte to one character, so that lines can be split before they are decoded. */
const UNDECODED: Charset = { name: "", level: 2, decode: toByteString, encode: fromByteString };

/** Transfers and old editors fill the last block with zeros. */
function withoutPadding(text: string): string {
  let end = text.length;
  while (text[end - 1] === "\0") end--;
  return text.slice(0, end);
}

/** Decodes a file. One that is mostly UTF-8, with some legacy lines, is decoded line by line. */
export function decodeConfigText(bytes: Uint8Array, legacy: Charset): ConfigText {
  const file = decodeTextFile(bytes, UNDECODED);
  const text = withoutPadding(file.text);
  if (!file.isLegacy) return { text, isLegacy: false };
  const lines = text.split("\n");
  const beyondAscii = lines.keys().filter((at) => !isAscii(lines[at])).take(MAX_MIXED_LINES + 1)
    .toArray();
  const valid = beyondAscii.filter((at) => isValidUtf8(fromByteString(lines[at])));
  // A short word in a code page can be valid UTF-8 by chance, but most of a file cannot.
  const isMixed = beyondAscii.length <= MAX_MIXED_LINES && valid.length * 2 > beyondAscii.length;
  if (!isMixed) return { text: legacy.decode(fromByteString(text)), isLegacy: true };
  const unicodeLines = new Set(valid.map((at) => at + 1));
  for (const at of beyondAscii) {
    lines[at] = (unicodeLines.has(at + 1) ? UTF8 : legacy).decode(fromByteString(lines[at]));
  }
  return { text: lines.join("\n"), isLegacy: true, unicodeLines };
}
