// Which charset a stored message is in.

import { CR, KLUDGE_BYTE, LF } from "../../../bases/ftn/control_lines.ts";
import type { RawMessage } from "../../../bases/message_base.ts";
import {
  type Charset,
  isAsciiBytes,
  isValidUtf8,
  UTF8,
  withoutCutCharacter,
} from "../../../maps/charset.ts";
import { type Charsets, CP437, isDosPage } from "../../../maps/charsets.ts";
import { detectCharset } from "../../../maps/detect_charset.ts";
import { eightBitLines } from "../../../maps/utf8_lines.ts";
import type { Config } from "../../config/load_config.ts";

const SOFT_RETURN = 0x8d;
const BLANK = 0x20;
const WESTERN_DOS_PAGES = ["CP437", "CP850", "CP858", "CP860", "CP861", "CP863", "CP865"];

export interface Decoding {
  readonly charset: Charset;
  /** Whether a kludge or the user named the charset. */
  readonly isNamed: boolean;
  /** Whether the charset was detected from bytes beyond ASCII. */
  readonly isGuessed: boolean;
  /** Where byte 0x8D marks a wrapped line: everywhere, at the end of a word, or nowhere. */
  readonly softReturns: "all" | "wrapping" | "none";
  /** The minimum UTF-8 score for an unquoted line. Undefined disables the test. */
  readonly utf8Evidence?: number;
}

export function isSameDecoding(a: Decoding, b: Decoding): boolean {
  return a.charset === b.charset && a.isNamed === b.isNamed && a.isGuessed === b.isGuessed &&
    a.softReturns === b.softReturns && a.utf8Evidence === b.utf8Evidence;
}

/** What decides a message's charset, besides the message. */
export interface CharsetContext {
  readonly config: Config;
  /** The name of the charset for mail that names none. */
  readonly assumeCharset?: string;
  /** The charset that the user chose, whatever the message says. */
  readonly override?: Charset;
  /** The code page that the area's labelled mail uses. */
  readonly hint?: () => Charset | undefined;
}

/** Labelled mail needs a higher UTF-8 score, since it may have a pair such as `Ã¤` on purpose. */
const EVIDENCE_AGAINST_LABEL = 3;

/** Returns two names to try for a CHRS value: all of it without the level, and its first word. */
function spellingsOf(value = ""): string[] {
  if (value === "" || value.length > 32) return [];
  const [, word] = /^(\S+) \d$/.exec(value) ?? [];
  return word ? [word, word] : [value.replace(/\s+\d$/, ""), value.split(/\s/)[0]];
}

function labelOf(kludges: ReadonlyMap<string, string>): string[] {
  return spellingsOf(kludges.get("CHRS") ?? kludges.get("CHARSET"));
}

/** The charset that the kludges name. It is undefined for an unknown name, and for IBMPC alone. */
export function namedCharset(
  kludges: ReadonlyMap<string, string>,
  charsets: Charsets,
): Charset | undefined {
  const find = ([whole, word]: string[]): Charset | undefined =>
    whole === undefined || charsets.isVague(word)
      ? undefined
      : charsets.find(whole) ?? charsets.find(word);
  const named = find(labelOf(kludges));
  // CODEPAGE refines IBMPC. A stale one must not spoil text that was recoded to UTF-8.
  return named === UTF8 ? named : find(spellingsOf(kludges.get("CODEPAGE"))) ?? named;
}

/** Whether the charset may depend on the text, of which a header has only the start. */
export function needsText(
  kludges: ReadonlyMap<string, string>,
  { config, override }: CharsetContext,
): boolean {
  return ((override ?? namedCharset(kludges, config.charsets))?.name ?? "ASCII") === "ASCII";
}

function softReturnsOf(
  charset: Charset,
  hasLabel: boolean,
  config: Config,
): Decoding["softReturns"] {
  const character = charset.table?.[SOFT_RETURN];
  if (!character || charset.level === 1 || config.settings.softCrReplacement !== 0) return "none";
  if (character === "\x8d" || character === "\ufffd") return "all";
  if (!WESTERN_DOS_PAGES.includes(charset.name)) return "none";
  return hasLabel ? "wrapping" : "all";
}

/** A full header field may end inside a UTF-8 character, which would mislead the detection. */
function textsToDetect({ from, to, subject, text }: RawMessage): Uint8Array[] {
  const fields = [subject, from, to].map((field) =>
    field.length >= 34 ? withoutCutCharacter(field) : field
  );
  return [...fields, text];
}

/** The user's choice wins, then the kludges, then `assumeCharset`, and last the detection. */
export function decodingOf(
  message: RawMessage,
  kludges: ReadonlyMap<string, string>,
  { config, override, assumeCharset, hint }: CharsetContext,
): Decoding {
  const known = (charset: Charset, isNamed: boolean): Decoding => ({
    charset,
    isNamed,
    isGuessed: false,
    softReturns: softReturnsOf(charset, isNamed, config),
    utf8Evidence: charset === override ? undefined : EVIDENCE_AGAINST_LABEL,
  });
  const named = override ?? namedCharset(kludges, config.charsets);
  if (named && named.name !== "ASCII") return known(named, true);

  const isDosOnly = !named && labelOf(kludges).some((name) => config.charsets.isVague(name));
  const assumed = assumeCharset ? config.charsets.find(assumeCharset) : undefined;
  if ([message.subject, message.from, message.to, message.text].every(isAsciiBytes)) {
    const label = isDosOnly ? CP437 : named;
    return known(label ?? assumed ?? UTF8, label !== undefined);
  }
  if (assumed && !isDosOnly) return known(assumed, false);
  const { charset } = detectCharset(textsToDetect(message), {
    isDosOnly,
    hint: () => assumed && isDosPage(assumed) ? assumed : hint?.(),
  });
  const softReturns = softReturnsOf(charset, isDosOnly, config);
  return { charset, isNamed: false, isGuessed: true, softReturns, utf8Evidence: 1 };
}

/** The charset that a message's writer uses, if the message tells. */
export function writersCharset({ charset, isNamed, isGuessed }: Decoding): Charset | undefined {
  const isPlain = charset === UTF8 && !isNamed && !isGuessed;
  return isPlain || charset.level === 1 ? undefined : charset;
}

/** Decoding takes several times the memory of its result, so a long text goes in parts. */
const PART_SIZE = 32 * 1024;

function decodeInParts(bytes: Uint8Array, decode: (part: Uint8Array) => string): string {
  if (bytes.length <= PART_SIZE) return decode(bytes);
  const parts = [];
  for (let at = 0; at < bytes.length; at += PART_SIZE) {
    parts.push(decode(bytes.subarray(at, at + PART_SIZE)));
  }
  return parts.join("");
}

// 7-bit national sets replace `@` with a letter, so kludges such as MSGID are decoded without them.
function decodeNationalText(
  bytes: Uint8Array,
  charset: Charset,
  letters: readonly string[],
): string {
  const plain = CP437.table ?? letters;
  let table: readonly string[] | undefined;
  const keepsLineEnds = letters[CR] === plain[CR] && letters[LF] === plain[LF];
  return decodeInParts(bytes, (part) => {
    if (keepsLineEnds && table !== plain && !part.includes(KLUDGE_BYTE)) {
      table = part.at(-1) === CR || part.at(-1) === LF ? undefined : letters;
      return charset.decode(part);
    }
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

function withoutSoftReturns(bytes: Uint8Array, where: Decoding["softReturns"]): Uint8Array {
  if (where === "none" || !bytes.includes(SOFT_RETURN)) return bytes;
  const kept = new Uint8Array(bytes.length);
  let length = 0;
  for (let at = 0; at < bytes.length; at++) {
    const isSoftReturn = bytes[at] === SOFT_RETURN &&
      (where === "all" || bytes[at - 1] === BLANK || bytes[at + 1] === LF);
    if (!isSoftReturn) kept[length++] = bytes[at];
    else if (bytes[at + 1] === LF) at++;
  }
  return kept.subarray(0, length);
}

/** Only this many non-ASCII lines are tested for UTF-8, since millions would take seconds. */
const MAX_MIXED_LINES = 20_000;

/** Reads the lines that are evidently UTF-8 as such, and the rest with `decode`. */
function decodeMixed(
  bytes: Uint8Array,
  needed: number | undefined,
  decode: (part: Uint8Array) => string,
): string {
  if (needed === undefined) return decode(bytes);
  const parts = [];
  let done = 0;
  for (const { start, end, isQuote, evidence } of eightBitLines(bytes).take(MAX_MIXED_LINES)) {
    if (evidence < (isQuote ? 1 : needed)) continue;
    const line = withoutCutCharacter(bytes.subarray(start, end));
    parts.push(decode(bytes.subarray(done, start)), UTF8.decode(line));
    done = end;
  }
  parts.push(decode(bytes.subarray(done)));
  return parts.join("");
}

export function decodeText(bytes: Uint8Array, decoding: Decoding): string {
  const { charset, softReturns, utf8Evidence } = decoding;
  if (!charset.table) return charset.decode(bytes);
  if (charset.level === 1) return decodeNationalText(bytes, charset, charset.table);
  if (isAsciiBytes(bytes)) return decodeInParts(bytes, charset.decode);
  return decodeMixed(
    bytes,
    utf8Evidence,
    (part) => decodeInParts(withoutSoftReturns(part, softReturns), charset.decode),
  );
}

/** Decodes a name or a subject. */
export function decodeField(bytes: Uint8Array, { charset, utf8Evidence }: Decoding): string {
  if (charset === UTF8) return charset.decode(withoutCutCharacter(bytes));
  if (isAsciiBytes(bytes)) return charset.decode(bytes);
  return decodeMixed(bytes, utf8Evidence, charset.decode);
}

/** Whether the decoded text lacks something that may be a letter in another charset. */
export function hasUnreadableBytes(bytes: Uint8Array, decoding: Decoding): boolean {
  if (decoding.charset === UTF8) return !isValidUtf8(bytes);
  return (!decoding.isNamed && decoding.softReturns === "all" && bytes.includes(SOFT_RETURN)) ||
    decodeText(bytes, decoding).includes("\ufffd");
}
