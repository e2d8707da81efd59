// Which charset a stored message is in.

import { CR, KLUDGE_BYTE, LF } from "../../../bases/ftn/control_lines.ts";
import type { RawMessage } from "../../../bases/message_base.ts";
import { decodeBrokenUtf8, strayCharsetOf } from "../../../maps/broken_utf8.ts";
import {
  type Charset,
  isAsciiBytes,
  isValidUtf8,
  UTF8,
  withoutCutCharacter,
} from "../../../maps/charset.ts";
import { type Charsets, CP437, isDosPage, type Script } from "../../../maps/charsets.ts";
import { detectCharset, type DetectionOptions } from "../../../maps/detect_charset.ts";
import { eightBitLines, MAX_MIXED_LINES } from "../../../maps/utf8_lines.ts";
import { controlBytesIn, windowsTwinOf } from "../../../maps/windows_twins.ts";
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
  /** In UTF-8 mail, finds the likely code page of the parts that are not UTF-8. */
  readonly strayCharset?: () => Charset;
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
  /** The script that the area's labelled mail is in. */
  readonly script?: () => Script | undefined;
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

/** Whether the charset of a field may depend on the text, of which a header has only the start. */
export function needsText(
  { from, to, subject }: RawMessage,
  kludges: ReadonlyMap<string, string>,
  { config, override }: CharsetContext,
): boolean {
  const fields = [from, to, subject];
  if (fields.every(isAsciiBytes)) return false;
  const named = override ?? namedCharset(kludges, config.charsets);
  if (!named || named.name === "ASCII") return true;
  if (override) return false;
  return named === UTF8 ? !fields.every(isValidUtf8) : windowsTwinOf(named) !== undefined;
}

function softReturnsIn(charset: Charset, hasLabel: boolean): Decoding["softReturns"] {
  const character = charset.table?.[SOFT_RETURN];
  if (!character || charset.level === 1) return "none";
  if (character === "\x8d" || character === "\ufffd") return "all";
  if (!WESTERN_DOS_PAGES.includes(charset.name)) return "none";
  return hasLabel ? "wrapping" : "all";
}

function softReturnsOf(
  charset: Charset,
  hasLabel: boolean,
  config: Config,
): Decoding["softReturns"] {
  return config.settings.softCrReplacement === 0 ? softReturnsIn(charset, hasLabel) : "none";
}

/** A full header field may end inside a UTF-8 character, which would mislead the detection. */
function textsToDetect({ from, to, subject, text }: RawMessage): Uint8Array[] {
  const fields = [subject, from, to].map((field) =>
    field.length >= 34 ? withoutCutCharacter(field) : field
  );
  return [...fields, text];
}

function partsOf({ from, to, subject, text }: RawMessage): Uint8Array[] {
  return [subject, from, to, text];
}

function assumedCharset({ config, assumeCharset }: CharsetContext): Charset | undefined {
  return assumeCharset ? config.charsets.find(assumeCharset) : undefined;
}

function strayFinder(message: RawMessage, context: CharsetContext): () => Charset {
  let found: Charset | undefined;
  return () => {
    const assumed = assumedCharset(context);
    const nearby = assumed?.level === 2 ? { hint: () => assumed } : context;
    return found ??= strayCharsetOf(partsOf(message), nearby);
  };
}

function guessedDecoding(
  message: RawMessage,
  context: CharsetContext,
  options: DetectionOptions,
): Decoding {
  const { charset } = detectCharset(textsToDetect(message), options);
  return {
    charset,
    isNamed: false,
    isGuessed: true,
    softReturns: softReturnsOf(charset, options.isDosOnly ?? false, context.config),
    utf8Evidence: 1,
    strayCharset: charset === UTF8 ? strayFinder(message, context) : undefined,
  };
}

/** Text has no control codes of ISO 8859, so such bytes show that it is in another code page. */
function statedDecoding(
  message: RawMessage,
  context: CharsetContext,
  stated: Charset,
  isNamed: boolean,
): Decoding {
  const isChosen = stated === context.override;
  const twin = isChosen ? undefined : windowsTwinOf(stated);
  const controls = twin ? controlBytesIn(partsOf(message)) : [];
  const charset = twin && controls.length > 0 ? twin : stated;
  // Bytes that Windows lacks as well, such as the `ü` of DOS, may be from a DOS page.
  if (controls.some((byte) => charset.table?.[byte] === String.fromCharCode(byte))) {
    const guessed = guessedDecoding(message, context, { hint: () => charset });
    if (isDosPage(guessed.charset)) return guessed;
  }
  return {
    charset,
    isNamed,
    isGuessed: false,
    softReturns: softReturnsOf(charset, isNamed, context.config),
    utf8Evidence: isChosen ? undefined : EVIDENCE_AGAINST_LABEL,
    strayCharset: charset === UTF8 && !isChosen ? strayFinder(message, context) : undefined,
  };
}

/** The user's choice wins, then the kludges, then `assumeCharset`, and last the detection. */
export function decodingOf(
  message: RawMessage,
  kludges: ReadonlyMap<string, string>,
  context: CharsetContext,
): Decoding {
  const { config, override, hint, script } = context;
  const named = override ?? namedCharset(kludges, config.charsets);
  if (named && named.name !== "ASCII") return statedDecoding(message, context, named, true);

  const isDosOnly = !named && labelOf(kludges).some((name) => config.charsets.isVague(name));
  const assumed = assumedCharset(context);
  if (partsOf(message).every(isAsciiBytes)) {
    const label = isDosOnly ? CP437 : named;
    return statedDecoding(message, context, label ?? assumed ?? UTF8, label !== undefined);
  }
  if (assumed && !isDosOnly) return statedDecoding(message, context, assumed, false);
  const nearby = assumed && isDosPage(assumed) ? { hint: () => assumed } : { hint, script };
  return guessedDecoding(message, context, { isDosOnly, ...nearby });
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

function decodeStrayText(bytes: Uint8Array, charset: Charset): string {
  return charset.decode(withoutSoftReturns(bytes, softReturnsIn(charset, true)));
}

function decodeUtf8(
  bytes: Uint8Array,
  { strayCharset }: Decoding,
  decodeStray: (part: Uint8Array, charset: Charset) => string,
): string {
  const text = UTF8.decode(bytes);
  const isBroken = strayCharset && text.includes("\ufffd") && !isValidUtf8(bytes);
  return isBroken ? decodeBrokenUtf8(bytes, strayCharset(), decodeStray) : text;
}

export function decodeText(bytes: Uint8Array, decoding: Decoding): string {
  const { charset, softReturns, utf8Evidence } = decoding;
  if (!charset.table) return decodeUtf8(bytes, decoding, decodeStrayText);
  if (charset.level === 1) return decodeNationalText(bytes, charset, charset.table);
  if (isAsciiBytes(bytes)) return decodeInParts(bytes, charset.decode);
  return decodeMixed(
    bytes,
    utf8Evidence,
    (part) => decodeInParts(withoutSoftReturns(part, softReturns), charset.decode),
  );
}

/** Decodes a name or a subject. */
export function decodeField(bytes: Uint8Array, decoding: Decoding): string {
  const { charset, utf8Evidence, strayCharset } = decoding;
  if (charset === UTF8) {
    const whole = strayCharset ? bytes : withoutCutCharacter(bytes);
    return decodeUtf8(whole, decoding, (part, stray) => stray.decode(part));
  }
  if (isAsciiBytes(bytes)) return charset.decode(bytes);
  return decodeMixed(bytes, utf8Evidence, charset.decode);
}

/** Whether the decoded text lacks something that may be a letter in another charset. */
export function hasUnreadableBytes(bytes: Uint8Array, decoding: Decoding): boolean {
  if (decoding.charset === UTF8) return !isValidUtf8(bytes);
  return (!decoding.isNamed && decoding.softReturns === "all" && bytes.includes(SOFT_RETURN)) ||
    decodeText(bytes, decoding).includes("\ufffd");
}
