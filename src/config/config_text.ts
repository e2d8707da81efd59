import { fromByteString, toByteString } from "../../bases/io/bytes.ts";
import { type Charset, isAscii, isValidUtf8, UTF8 } from "../../maps/charset.ts";
import { decodeTextFile } from "../../maps/text_file.ts";

export interface ConfigText {
  readonly text: string;
  /** Whether any of it was read in the legacy charset. */
  readonly isLegacy: boolean;
  /** The numbers of the lines that are UTF-8 all the same. */
  readonly unicodeLines?: ReadonlySet<number>;
}

/** With more lines beyond ASCII than this, none is tried on its own. */
const MAX_MIXED_LINES = 20_000;

/** Gives each byte back as it is, so that lines can be cut before they are decoded. */
const UNDECODED: Charset = { name: "", level: 2, decode: toByteString, encode: fromByteString };

/** Transfers and old editors fill the last block with zeros. */
function withoutPadding(text: string): string {
  let end = text.length;
  while (text[end - 1] === "\0") end--;
  return text.slice(0, end);
}

/** A file that is UTF-8 but for a few lines pasted from an older one is read line by line. */
export function decodeConfigText(bytes: Uint8Array, legacy: Charset): ConfigText {
  const file = decodeTextFile(bytes, UNDECODED);
  const text = withoutPadding(file.text);
  if (!file.isLegacy) return { text, isLegacy: false };
  const lines = text.split("\n");
  const beyondAscii = lines.keys().filter((at) => !isAscii(lines[at])).take(MAX_MIXED_LINES + 1)
    .toArray();
  const valid = beyondAscii.filter((at) => isValidUtf8(fromByteString(lines[at])));
  // A short word in a code page can be valid UTF-8 by chance, but hardly most of a file.
  const isMixed = beyondAscii.length <= MAX_MIXED_LINES && valid.length * 2 > beyondAscii.length;
  if (!isMixed) return { text: legacy.decode(fromByteString(text)), isLegacy: true };
  const unicodeLines = new Set(valid.map((at) => at + 1));
  for (const at of beyondAscii) {
    lines[at] = (unicodeLines.has(at + 1) ? UTF8 : legacy).decode(fromByteString(lines[at]));
  }
  return { text: lines.join("\n"), isLegacy: true, unicodeLines };
}
