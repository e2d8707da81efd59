import { unlessFailing } from "../bases/io/errors.ts";

/** A character encoding. */
export interface Charset {
  /** As written in a CHRS kludge. */
  readonly name: string;
  /** The kludge's level: 1 for 7 bits, 2 for 8 bits, 4 for UTF-8. */
  readonly level: number;
  /** What each of the 256 bytes stands for; absent in UTF-8. */
  readonly table?: readonly string[];
  decode(bytes: Uint8Array): string;
  /** Returns undefined if the charset lacks a character of the text. */
  encode(text: string): Uint8Array | undefined;
}

const utf8Decoder = new TextDecoder("utf-8", { ignoreBOM: true });
const strictDecoder = new TextDecoder("utf-8", { ignoreBOM: true, fatal: true });
const utf8Encoder = new TextEncoder();

export function encodeUtf8(text: string): Uint8Array {
  return utf8Encoder.encode(text);
}

export const UTF8: Charset = {
  name: "UTF-8",
  level: 4,
  decode: (bytes) => utf8Decoder.decode(bytes),
  encode: encodeUtf8,
};

/** Returns undefined unless the bytes are valid UTF-8. */
export function decodeIfUtf8(bytes: Uint8Array): string | undefined {
  return unlessFailing(() => strictDecoder.decode(bytes));
}

export function isValidUtf8(bytes: Uint8Array): boolean {
  return decodeIfUtf8(bytes) !== undefined;
}

/** The index of the next byte beyond ASCII, or the length. */
export function nextHighByte(bytes: Uint8Array, from: number): number {
  let at = from;
  // A view is faster, but costs as much to make as this many bytes do to look at.
  for (const end = Math.min(bytes.length, from + 256); at < end; at++) {
    if (bytes[at] > 0x7f) return at;
  }
  if (at >= bytes.length) return bytes.length;
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  while (at + 4 <= bytes.length && (view.getInt32(at, true) & 0x80808080) === 0) at += 4;
  while (at < bytes.length && bytes[at] < 0x80) at++;
  return at;
}

export function isAsciiBytes(bytes: Uint8Array): boolean {
  return nextHighByte(bytes, 0) === bytes.length;
}

export function isAscii(text: string): boolean {
  return !/[^\0-\x7f]/.test(text);
}

/** Drops a UTF-8 sequence that another program cut short at the end of a field. */
export function withoutCutCharacter(bytes: Uint8Array): Uint8Array {
  let start = bytes.length - 1;
  while (start > 0 && start > bytes.length - 4 && (bytes[start] & 0xc0) === 0x80) start--;
  const needed = bytes[start] >= 0xc2 ? Math.clz32(~bytes[start] << 24) : 0;
  return needed > bytes.length - start && needed <= 4 ? bytes.subarray(0, start) : bytes;
}

export const ASCII_TABLE: readonly string[] = Array.from(
  { length: 128 },
  (_, byte) => String.fromCharCode(byte),
);

function reversed(table: readonly string[]): Map<string, number> {
  const bytes = new Map<string, number>();
  for (let byte = table.length - 1; byte >= 0; byte--) bytes.set(table[byte], byte);
  bytes.delete("\ufffd");
  return bytes;
}

function unitsOf(table: readonly string[]): Uint16Array | false {
  return table.every((entry) => entry.length === 1) &&
    Uint16Array.from(table, (entry) => entry.charCodeAt(0));
}

/** A charset of one byte per character. An entry of `table` may be empty, or several letters. */
export function tableCharset(name: string, level: number, table: readonly string[]): Charset {
  // Built on first use, since a run needs few of the known charsets.
  let bytesByCharacter: Map<string, number> | undefined;
  let units: Uint16Array | false | undefined;
  let keepsAscii: boolean | undefined;
  return {
    name,
    level,
    table,
    decode(bytes) {
      keepsAscii ??= ASCII_TABLE.every((character, byte) => table[byte] === character);
      if (keepsAscii && isAsciiBytes(bytes)) return UTF8.decode(bytes);
      units ??= unitsOf(table);
      return units ? decodeUnits(bytes, units) : Array.from(bytes, (byte) => table[byte]).join("");
    },
    encode(text) {
      bytesByCharacter ??= reversed(table);
      const bytes = new Uint8Array(text.length);
      for (let at = 0; at < text.length; at++) {
        const byte = bytesByCharacter.get(text[at]);
        if (byte === undefined) return undefined;
        bytes[at] = byte;
      }
      return bytes;
    },
  };
}

/** A call takes only so many arguments. */
const MAX_UNITS = 8192;

function decodeUnits(bytes: Uint8Array, units: Uint16Array): string {
  let text = "";
  for (let start = 0; start < bytes.length; start += MAX_UNITS) {
    const part = new Array<number>(Math.min(MAX_UNITS, bytes.length - start));
    for (let at = 0; at < part.length; at++) part[at] = units[bytes[start + at]];
    text += Reflect.apply(String.fromCharCode, null, part);
  }
  return text;
}
