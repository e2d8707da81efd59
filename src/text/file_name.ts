import { encodeUtf8 } from "../../maps/charset.ts";
import { startWithin } from "./graphemes.ts";

const FALLBACK = "attachment";
const DEVICE =
  /^(?:con|prn|aux|nul|conin\$|conout\$|clock\$|(?:com|lpt)[\d\xb9\xb2\xb3]) *(?:\.|$)/i;

/** File systems allow 255 bytes; the rest is room for a number that makes the name unique. */
const MAX_STEM_BYTES = 200;

/** Makes a name that came in the mail a plain file name, on Unix and on Windows. */
export function safeFileName(name: string): string {
  const plain = name.split(/[/\\]/).at(-1)!
    .replace(/[\p{Cc}\p{Cf}\p{Cs}\p{Zl}\p{Zp}<>:"|?*]/gu, "_")
    .replace(/^[\s.~-]+/, "");
  const extension = /\.\w{1,10}$/.exec(plain)?.[0] ?? "";
  const stem = plain.slice(0, plain.length - extension.length);
  const short = startWithin(stem, MAX_STEM_BYTES, (grapheme) => encodeUtf8(grapheme).length);
  const safe = ((short || FALLBACK) + extension).replace(/[\s.]+$/, "");
  return DEVICE.test(safe) ? `_${safe}` : safe;
}

/** Puts a suffix before the extension: `a-1.txt`. */
export function withSuffix(name: string, suffix: string): string {
  return name.replace(/(\.[^.]*)?$/, `${suffix}$1`);
}

/** The name for what is left of a file. It still tells of the damage when a warning is forgotten. */
export function damagedName(name: string): string {
  return withSuffix(name, ".damaged");
}
