// Which charset a stored message is in.

import { CR, KLUDGE_BYTE } from "../../../bases/ftn/control_lines.ts";
import type { RawMessage } from "../../../bases/message_base.ts";
import {
  type Charset,
  isAsciiBytes,
  isCyrillic,
  isValidUtf8,
  UTF8,
  withoutCutCharacter,
} from "../../../maps/charset.ts";
import { type Charsets, CP437 } from "../../../maps/charsets.ts";
import type { Config } from "../../config/load_config.ts";

export interface Decoding {
  readonly charset: Charset;
  /** Whether a kludge or the user named the charset. */
  readonly isNamed: boolean;
  /** Whether byte 0x8D marks a wrapped line instead of being a letter. */
  readonly hasSoftReturns: boolean;
}

/** The charset that the kludges name, if we know it. */
export function namedCharset(
  kludges: ReadonlyMap<string, string>,
  charsets: Charsets,
): Charset | undefined {
  const find = (name = ""): Charset | undefined => {
    if (name === "" || name.length > 32) return undefined;
    return charsets.find(name.replace(/\s+\d$/, "")) ?? charsets.find(name.split(/\s/)[0]);
  };
  const named = find(kludges.get("CHRS") ?? kludges.get("CHARSET"));
  // CODEPAGE refines IBMPC. A stale one must not spoil text that was recoded to UTF-8.
  return named === UTF8 ? named : find(kludges.get("CODEPAGE")) ?? named;
}

function looksLikeUtf8({ from, to, subject, text }: RawMessage): boolean {
  return [from, to, subject].every((field) =>
    isValidUtf8(withoutCutCharacter(field)) &&
    (field.length >= 34 || isValidUtf8(field))
  ) && isValidUtf8(text);
}

export function decodingOf(
  message: RawMessage,
  named: Charset | undefined,
  { config: { settings, charsets }, assumeCharset }: { config: Config; assumeCharset?: string },
): Decoding {
  const isAscii = named?.name === "ASCII";
  if (named && !isAscii) return { charset: named, isNamed: true, hasSoftReturns: false };
  const { from, to, subject, text } = message;
  if (isAscii && [from, to, subject, text].every(isAsciiBytes)) {
    return { charset: named, isNamed: true, hasSoftReturns: false };
  }
  const assumed = assumeCharset ? charsets.find(assumeCharset) : undefined;
  const charset = assumed ?? (looksLikeUtf8(message) ? UTF8 : CP437);
  const isLetter = charset === UTF8 || isCyrillic(charset) || settings.softCrReplacement !== 0;
  return { charset, isNamed: false, hasSoftReturns: !isLetter };
}

const SOFT_RETURN = 0x8d;
const LF = 0x0a;

/** Decoding takes several times the memory of its result, so a long text goes in parts. */
const PART_SIZE = 32 * 1024;

function decodeInParts(bytes: Uint8Array, decode: (part: Uint8Array) => string): string {
  const parts = [];
  for (let at = 0; at < bytes.length; at += PART_SIZE) {
    parts.push(decode(bytes.subarray(at, at + PART_SIZE)));
  }
  return parts.join("");
}

// These sets put letters in the place of `@`, which a MSGID needs.
function decodeNationalText(bytes: Uint8Array, letters: readonly string[]): string {
  const plain = CP437.table ?? letters;
  let table: readonly string[] | undefined;
  return decodeInParts(bytes, (part) => {
    const characters = new Array<string>(part.length);
    for (let at = 0; at < part.length; at++) {
      const byte = part[at];
      table = byte === CR || byte === LF
        ? undefined
        : table ?? (byte === KLUDGE_BYTE ? plain : letters);
      characters[at] = (table ?? plain)[byte];
    }
    return characters.join("");
  });
}

function withoutSoftReturns(bytes: Uint8Array): Uint8Array {
  if (!bytes.includes(SOFT_RETURN)) return bytes;
  const kept = new Uint8Array(bytes.length);
  let length = 0;
  for (let at = 0; at < bytes.length; at++) {
    if (bytes[at] !== SOFT_RETURN) kept[length++] = bytes[at];
    else if (bytes[at + 1] === LF) at++;
  }
  return kept.subarray(0, length);
}

export function decodeText(bytes: Uint8Array, { charset, hasSoftReturns }: Decoding): string {
  if (!charset.table) return charset.decode(bytes);
  if (charset.level === 1) return decodeNationalText(bytes, charset.table);
  const kept = hasSoftReturns ? withoutSoftReturns(bytes) : bytes;
  return decodeInParts(kept, (part) => charset.decode(part));
}

/** Decodes a name or a subject. */
export function decodeField(bytes: Uint8Array, { charset }: Decoding): string {
  return charset.decode(charset === UTF8 ? withoutCutCharacter(bytes) : bytes);
}

/** Whether the decoded text lacks something that may be a letter in another charset. */
export function hasUnreadableBytes(bytes: Uint8Array, decoding: Decoding): boolean {
  if (decoding.charset === UTF8) return !isValidUtf8(bytes);
  return (decoding.hasSoftReturns && bytes.includes(SOFT_RETURN)) ||
    decodeText(bytes, decoding).includes("\ufffd");
}
