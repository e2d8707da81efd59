import { type Charset, decodeIfUtf8, UTF8 } from "./charset.ts";
import { CP437 } from "./charsets.ts";
import { detectCharset, type Detection } from "./detect_charset.ts";

export interface DecodedFile {
  /** Lines end in LF; a byte order mark and everything from a Ctrl-Z on are gone. */
  readonly text: string;
  /** Whether the file was in no form of Unicode, so that the legacy charset was used. */
  readonly isLegacy: boolean;
}

function utf16Order(bytes: Uint8Array): "utf-16le" | "utf-16be" | undefined {
  const [first, second, third, fourth] = bytes;
  if (first === 0xff && second === 0xfe) return "utf-16le";
  if (first === 0xfe && second === 0xff) return "utf-16be";
  if (first && second === 0 && third && fourth === 0) return "utf-16le";
  return first === 0 && second && third === 0 && fourth ? "utf-16be" : undefined;
}

/** Reads a text file however an editor of the last forty years saved it. */
export function decodeTextFile(bytes: Uint8Array, legacy: Pick<Charset, "decode">): DecodedFile {
  const order = utf16Order(bytes);
  const hasMark = bytes[0] === 0xef && bytes[1] === 0xbb && bytes[2] === 0xbf;
  const end = order ? -1 : bytes.indexOf(0x1a);
  const content = end < 0 ? bytes : bytes.subarray(0, end);
  const valid = order ? new TextDecoder(order).decode(content) : decodeIfUtf8(content);
  const isLegacy = valid === undefined && !hasMark;
  const text = (valid ?? (isLegacy ? legacy : UTF8).decode(content)).replace(/^\ufeff+/, "")
    .replace(/\x1a.*/s, "");
  const toLineFeeds = (ends: string) => "\n".repeat(ends.endsWith("\n") ? 1 : ends.length);
  return { text: text.replace(/\r+\n?/g, toLineFeeds), isLegacy };
}

/**
 * The charset of a file that is not in Unicode. If `legacy` is only a guess it is detected, and
 * `legacy` is the hint, unless it is just the last resort.
 */
export function legacyCharsetOf(
  texts: readonly Uint8Array[],
  legacy: Charset,
  isGuess = false,
): Detection {
  if (!isGuess) return { charset: legacy, isSure: () => true };
  const detected = detectCharset(texts, { hint: () => legacy === CP437 ? undefined : legacy });
  return detected.charset === UTF8 ? { charset: legacy, isSure: () => false } : detected;
}

/** Like `decodeTextFile`, with the charset of `legacyCharsetOf`, and a warning if that is unsure. */
export function decodeGuessing(
  bytes: Uint8Array,
  legacy: Charset,
  isGuess = false,
): { text: string; warning?: string } {
  let warning: string | undefined;
  const decode = (content: Uint8Array): string => {
    const { charset, isSure } = legacyCharsetOf([content], legacy, isGuess);
    if (!isSure()) warning = guessWarning(charset);
    return charset.decode(content);
  };
  const { text } = decodeTextFile(bytes, { decode });
  return { text, warning };
}

/** What to tell the user when a file was read in a charset that was only guessed. */
export function guessWarning({ name }: Charset, where = "the config"): string {
  return `The text is not UTF-8 and was read as ${name}; ` +
    `add "ConfigCharset ${name}", or the right charset, to ${where}`;
}
