// Base64, quoted-printable and encoded words. Encoded text comes as a byte string.

import { fromByteString, NO_BYTES } from "../../../bases/io/bytes.ts";
import { unlessFailing } from "../../../bases/io/errors.ts";
import { builtInCharset } from "../../../maps/charsets.ts";
import { oneLine } from "../../text/printable.ts";

export type Decode = (bytes: Uint8Array) => string;

/** Mail with these labels is often in CP1252, which is how `TextDecoder` reads them. */
const READ_AS_WINDOWS = /^(?:iso.?8859.?1|latin.?1)$/i;

/** Returns undefined for an unknown charset, and for ASCII, which says nothing of 8-bit bytes. */
export function decoderOf(label = ""): Decode | undefined {
  const charset = builtInCharset(READ_AS_WINDOWS.test(label) ? "CP1252" : label);
  if (charset) return charset.level === 1 ? undefined : charset.decode;
  const decoder = unlessFailing(() => new TextDecoder(label));
  return decoder && ((bytes) => decoder.decode(bytes));
}

/** Skips foreign characters, and takes text that is cut off or padded in the middle. */
export function decodeBase64(text: string): Uint8Array {
  try {
    return Uint8Array.fromBase64(text);
  } catch {
    const whole = text.replace(/[^A-Za-z\d+/=]+/g, "").replace(
      /([^=]+)=*|=+/g,
      (_, run = "") => atob(run.length % 4 === 1 ? run.slice(0, -1) : run),
    );
    return whole ? fromByteString(whole) : NO_BYTES;
  }
}

/** Returns NaN if the character is not a hexadecimal digit. */
function hexDigit(code: number): number {
  if (code >= 0x30 && code <= 0x39) return code - 0x30;
  const letter = code | 0x20;
  return letter >= 0x61 && letter <= 0x66 ? letter - 0x57 : NaN;
}

/** Turns `mark` and two hexadecimal digits into a byte. */
function unescapeBytes(text: string, mark: string): Uint8Array {
  const bytes = new Uint8Array(text.length);
  let length = 0;
  for (let at = 0; at < text.length; at++) {
    const escaped = text[at] === mark
      ? hexDigit(text.charCodeAt(at + 1)) * 16 + hexDigit(text.charCodeAt(at + 2))
      : NaN;
    bytes[length++] = escaped >= 0 ? escaped : text.charCodeAt(at);
    if (escaped >= 0) at += 2;
  }
  return bytes.subarray(0, length);
}

export function decodeQuotedPrintable(text: string): Uint8Array {
  // A ruler of `=` that a mailing list has added does not end in a soft break.
  return unescapeBytes(text.replace(/(?<!=)=[ \t]*(?:\n|$)/g, ""), "=");
}

export function decodePercents(text: string): Uint8Array {
  return unescapeBytes(text, "%");
}

/** An encoded word may lack its `?=`, since FidoNet's short header fields cut it off. */
const WORD = /=\?([\w.:-]{1,40})(?:\*[\w-]+)?\?([bq])\?([ ->@-~]*)(\?=|\?$|$)/gi;
const CUT_WORD_START = /(?<=\?=)\s+=(?:\?[\w.:-]*(?:\?[bq]?)?)?$/i;

/** Decodes the words of RFC 2047 in a name or subject. Those in unknown charsets stay. */
export function decodeWords(field: string): string {
  if (!field.includes("=?")) return field;
  const text = field.replace(CUT_WORD_START, "");
  let result = "";
  let done = 0;
  // Words in one charset are decoded together, as a character may be split between two.
  let open: { label: string; decode: Decode; bytes: number[] } | undefined;
  const close = (): void => {
    if (open) result += oneLine(open.decode(Uint8Array.from(open.bytes)));
    open = undefined;
  };
  for (const { 0: word, 1: label, 2: encoding, 3: data, 4: end, index } of text.matchAll(WORD)) {
    const decode = decoderOf(/ascii$/i.test(label) ? "latin1" : label);
    const isCut = end !== "?=";
    if (!decode || (isCut && data.includes(" "))) continue;
    const between = text.slice(done, index);
    const isAdjacent = open !== undefined && between.trim() === "";
    if (!isAdjacent || open?.label !== label) close();
    if (!isAdjacent) result += between;
    const bytes = /b/i.test(encoding)
      ? decodeBase64(data)
      : decodeQuotedPrintable((isCut ? data.replace(/=.?$/, "") : data).replaceAll("_", " "));
    open ??= { label, decode, bytes: [] };
    for (const byte of bytes) open.bytes.push(byte);
    done = index + word.length;
    if (!isCut) continue;
    close();
    result = result.replace(/\ufffd$/, "");
  }
  close();
  return result + text.slice(done);
}
