// Takes a MIME entity apart into text and files. A gate may have decoded or recoded the body and
// left its header as it was, so each label is checked against the bytes.
//
// postal-mime 4.2 parses only asynchronously, while lists, search and the reader decode in one step.
// It also garbles CP437 and CP850 (`=?cp437?Q?Gr=81=E1e?=`), leaves a word that a short subject has
// cut off, and took 557 ms for 4 MB of Base64 against our 21 ms (one run, Deno 2.9.6, busy cores).

import { fromByteString } from "../../../bases/io/bytes.ts";
import { type Charset, isAsciiBytes, isValidUtf8, UTF8 } from "../../../maps/charset.ts";
import { detectCharset } from "../../../maps/detect_charset.ts";
import { safeFileName } from "../../text/file_name.ts";
import { extensionOfType } from "../../text/file_types.ts";
import { MailError } from "../mail_error.ts";
import {
  type Base64Body,
  CUT_OFF,
  DAMAGED,
  hasDigest,
  readBase64Body,
  readBase64Text,
} from "./base64_body.ts";
import { type Decode, decodeQuotedPrintable, decoderOf, decodeWords } from "./encodings.ts";
import { type Entity, mainValue, parametersOf, splitEntity, textParameter } from "./headers.ts";
import { hasTags, htmlToText } from "./html_text.ts";
import { isSurelyCut, type MailPiece, partialOf, withoutNotes } from "./pieces.ts";
import { isQuotedText, startOfFooter } from "./quoted_text.ts";

export const MAX_NESTING = 20;
export const MAX_PARTS = 500;
/** HTML beyond this total is offered as a file, since converting it could take seconds. */
const MAX_HTML_LENGTH = 2 * 1024 * 1024;

/** What mailers write ahead of the first part, for readers that know no MIME. */
export const USUAL_PREAMBLE = /^\s*This (?:is an?|message is in) [^\n]{0,60}(?:MIME|multi-?part)/i;

export interface MimeFile {
  readonly name: string;
  readonly type: string;
  readonly bytes: Uint8Array;
  /** What is wrong with it, such as `cut off` when a gate has split long mail. */
  readonly problem?: string;
}

/** This part follows a text that is damaged or cut off. */
export interface TextDamage {
  readonly damage: string;
}

/** This part comes ahead of those of an enclosed message, and has its main header lines. */
export interface Enclosure {
  readonly head: readonly string[];
}

/** Text in Unicode, a file, the start of an enclosed message, or the note that some text is lost. */
export type Part = string | MimeFile | Enclosure | TextDamage;

const TEXT_IS_DAMAGED = { damage: "Some of the text is damaged or missing" };
const MESSAGE_IS_CUT = { damage: "The message is cut off, so text or files may be missing" };

/** The charset of the message that contains the entity. */
export interface Surroundings {
  readonly charset: Charset;
  /** Whether a kludge names it. */
  readonly isNamed: boolean;
  /** Whether the user chose it, which overrules every label. */
  readonly isChosen: boolean;
  readonly decode: Decode;
  /** Which piece of a longer message it is, if any. */
  readonly piece?: MailPiece;
}

/** With fewer bytes beyond ASCII than this, a label is more reliable than the text. */
const MIN_BYTES_AGAINST_LABEL = 16;

const TRANSFER_ENCODINGS = ["base64", "quoted-printable"];
const PLAIN_ENCODINGS = ["", "7bit", "8bit", "binary"];
/** Quoted-printable has no bytes beyond ASCII, and `=` only in escapes and at the ends of lines. */
const BROKEN_QUOTED = /[\x80-\xff]|=(?![\da-f]{2}|[ \t]*(?:\n|$))/i;

/** A body without its transfer encoding. */
interface Body extends Base64Body {
  /** Whether the bytes are as stored, because there was no encoding to undo. */
  readonly isBare?: boolean;
}

function charsetLabelOf({ fields }: Entity): string {
  return parametersOf(fields.get("content-type")).get("charset") ?? "";
}

function isWide(label: string): boolean {
  return /^(?:utf-?(?:16|32)|ucs|unicode)/i.test(label);
}

function withDigestChecked(body: Base64Body, { fields }: Entity): Base64Body {
  const digest = fields.get("content-md5");
  if (!digest) return body;
  const isRight = hasDigest(body.bytes, digest);
  return { ...body, problem: isRight ? undefined : body.problem ?? "wrong checksum" };
}

function bareBody({ body }: Entity, problem?: string): Body {
  return { before: "", after: "", bytes: fromByteString(body), problem, isBare: true };
}

function fileBodyOf(entity: Entity, encoding: string): Body {
  const { body } = entity;
  if (encoding === "quoted-printable") {
    const problem = BROKEN_QUOTED.test(body) ? DAMAGED : undefined;
    return { before: "", after: "", bytes: decodeQuotedPrintable(body), problem };
  }
  if (encoding !== "base64") {
    return bareBody(entity, PLAIN_ENCODINGS.includes(encoding) ? undefined : "unknown encoding");
  }
  const base64 = readBase64Body(body, true);
  return base64 ? withDigestChecked(base64, entity) : bareBody(entity);
}

/** Undoes an encoding only if the text bears it out. `isTrusted` gives the label the benefit of doubt. */
function textBodyOf(entity: Entity, encoding: string, isTrusted: boolean): Body {
  const { body } = entity;
  const label = charsetLabelOf(entity);
  const base64 = encoding === "base64" ? readBase64Text(body, isWide(label)) : undefined;
  if (base64) return withDigestChecked(base64, entity);
  if (encoding !== "quoted-printable" || !isQuotedText(body, /^utf-?8/i.test(label), isTrusted)) {
    return bareBody(entity);
  }
  const end = startOfFooter(body);
  return { before: "", after: body.slice(end), bytes: decodeQuotedPrintable(body.slice(0, end)) };
}

/** Whether `other` makes letters of many bytes that `labelled` reads as signs. */
function readsBetter(other: Decode, labelled: Decode, bytes: Uint8Array): boolean {
  const sample = bytes.subarray(0, 4096);
  const lettersIn = (decode: Decode): number =>
    decode(sample).match(/(?![a-z])\p{L}/giu)?.length ?? 0;
  const letters = lettersIn(other);
  return letters >= MIN_BYTES_AGAINST_LABEL && lettersIn(labelled) < letters * 0.9;
}

/** Whether more of the bytes beyond ASCII are invalid in UTF-8 than valid. */
function isMostlyInvalid(bytes: Uint8Array): boolean {
  if (isValidUtf8(bytes)) return false;
  const high = UTF8.decode(bytes).replace(/[\0-\x7f]+/g, "");
  return high.replaceAll("\ufffd", "").length * 2 < high.length;
}

/** Joins the lines of `format=flowed` into paragraphs. */
function unflow(text: string, deletesSpace: boolean): string {
  return text.replace(/(?<!^--) \n(?=[^>\n])/gm, deletesSpace ? "" : " ").replace(/^ /gm, "");
}

function isText(part: Part): part is string {
  return typeof part === "string";
}

export function isMimeFile(part: Part): part is MimeFile {
  return !isText(part) && "bytes" in part;
}

export function isDamage(part: Part): part is TextDamage {
  return !isText(part) && "damage" in part;
}

function hasText(part: Part): boolean {
  return isText(part) ? part.trim() !== "" : "head" in part;
}

class PartReader {
  #count = 0;
  #htmlLength = 0;

  constructor(private readonly outer: Surroundings) {}

  read(entity: Entity, depth: number, isCut: boolean): Part[] {
    if (depth > MAX_NESTING) {
      throw new MailError(`The MIME parts are nested more than ${MAX_NESTING} deep`);
    }
    const { fields, body } = entity;
    const written = mainValue(fields.get("content-type"));
    const type = written.includes("/") ? written : "text/plain";
    if (type.startsWith("multipart/")) return this.#readMultipart(entity, type, depth);
    const encoding = mainValue(fields.get("content-transfer-encoding"));
    const disposition = fields.get("content-disposition");
    const name = textParameter(disposition, "filename", this.outer.decode) ||
      textParameter(fields.get("content-type"), "name", this.outer.decode);
    const isTooLong = type === "text/html" && (this.#htmlLength += body.length) > MAX_HTML_LENGTH;
    const isInline = !name && !isTooLong && mainValue(disposition) !== "attachment";
    const partial = partialOf(fields);
    if (partial?.number === 1) {
      const inner = splitEntity(body);
      if (inner.head !== "") return this.read(inner, depth + 1, partial.total !== 1);
    }
    if (isInline && type === "message/rfc822" && encoding !== "base64") {
      return this.#readEnclosed(splitEntity(body), depth + 1, isCut);
    }
    // UUE is found in the text later on.
    const isFile = !encoding.includes("uue") &&
      !(isInline && /^(?:text\/(?:plain|html|rfc822-headers)|message\/.*-status)$/.test(type));
    // A gate decodes the text of a whole message, even one that has a name, but hardly a part.
    const isDecoded = depth === 0 && type === "text/plain" && encoding === "quoted-printable" &&
      BROKEN_QUOTED.test(body) && !isQuotedText(body, false, true);
    const { before, after, bytes, problem, isBare = false } = isFile && !isDecoded
      ? fileBodyOf(entity, encoding)
      : textBodyOf(entity, encoding, depth > 0);
    const isPiece = isCut || type === "message/partial";
    const parts = isFile && !(isBare && TRANSFER_ENCODINGS.includes(encoding))
      ? [{
        name: safeFileName(name || `attachment${extensionOfType(type)}`),
        type,
        bytes,
        problem: isPiece ? CUT_OFF : problem,
      }]
      : [
        this.#textOf(entity, type, this.#decoderFor(entity, bytes, isBare, depth)(bytes)),
        ...problem ? [TEXT_IS_DAMAGED] : [],
      ];
    return [...this.#plain(before), ...parts, ...this.#plain(after)];
  }

  #plain(text: string): Part[] {
    return text.trim() ? [this.outer.decode(fromByteString(text.replace(/^\n+/, "")))] : [];
  }

  #textOf({ fields }: Entity, type: string, decoded: string): string {
    const text = decoded.replace(/^\ufeff/, "").replace(/\r\n?/g, "\n");
    if (type === "text/html" && hasTags(text)) return htmlToText(text);
    const parameters = parametersOf(fields.get("content-type")?.toLowerCase());
    const isFlowed = parameters.get("format") === "flowed";
    return isFlowed ? unflow(text, parameters.get("delsp") === "yes") : text;
  }

  /** If `isBare`, the bytes had no transfer encoding, so a gate may have recoded them. */
  #decoderFor(entity: Entity, bytes: Uint8Array, isBare: boolean, depth: number): Decode {
    const { outer } = this;
    if (outer.isChosen) return outer.charset.decode;
    const label = charsetLabelOf(entity);
    // UTF-16 has zero bytes, so no message can hold it bare.
    const labelled = isBare && isWide(label) ? undefined : decoderOf(label);
    // ISO 2022 and UTF-16 may look like ASCII.
    if (isAsciiBytes(bytes)) return labelled ?? UTF8.decode;
    const guess = (): Charset => detectCharset([bytes], {}).charset;
    if (!isBare) {
      const isWrong = !labelled || labelled === UTF8.decode && isMostlyInvalid(bytes);
      return isWrong ? guess().decode : labelled;
    }
    if (!labelled) return outer.decode;
    // A short word in a code page may be valid UTF-8 by chance.
    const isRecoded = labelled === UTF8.decode
      ? !isValidUtf8(bytes) || outer.isNamed && guess() !== UTF8
      : outer.isNamed
      ? depth === 0 || guess() === outer.charset
      : depth === 0 && (guess() === UTF8 || readsBetter(outer.decode, labelled, bytes));
    return isRecoded ? outer.decode : labelled;
  }

  /** A later piece starts within a part whose header is in an earlier one. */
  #readRest(text: string): Part[] {
    const body = withoutNotes(text);
    const entity = { fields: new Map(), head: "", body };
    const found = TRANSFER_ENCODINGS.values()
      .map((encoding) => textBodyOf(entity, encoding, false)).find(({ isBare }) => !isBare);
    if (!found) return this.#plain(text);
    const charset = isMostlyInvalid(found.bytes) ? detectCharset([found.bytes], {}).charset : UTF8;
    const decoded = this.#textOf(entity, "text/plain", charset.decode(found.bytes));
    return [...this.#plain(found.before), decoded, ...this.#plain(found.after)];
  }

  #readEnclosed(entity: Entity, depth: number, isCut: boolean): Part[] {
    const head = ["From", "To", "Date", "Subject"].flatMap((name) => {
      const value = entity.fields.get(name.toLowerCase());
      return value ? `${name}: ${decodeWords(this.outer.decode(fromByteString(value)))}` : [];
    });
    return [{ head }, ...this.read(entity, depth, isCut)];
  }

  #readMultipart({ fields, body }: Entity, type: string, depth: number): Part[] {
    const boundary = parametersOf(fields.get("content-type")).get("boundary")?.slice(0, 200);
    if (!boundary) return this.#plain(body);
    const delimiter = new RegExp(`(?:^|\\n)--${RegExp.escape(boundary)}(--)?[ \\t]*(?=\\n|$)`, "g");
    const texts = [];
    let done = 0;
    let isClosed = false;
    for (const { 0: line, 1: closing, index } of body.matchAll(delimiter)) {
      if (!closing && ++this.#count > MAX_PARTS) {
        throw new MailError(`The message has more than ${MAX_PARTS} MIME parts`);
      }
      texts.push(body.slice(done, index));
      done = index + line.length + 1;
      if ((isClosed = closing !== undefined)) break;
    }
    if (!isClosed) texts.push(body.slice(done));
    const [preamble, ...children] = texts;
    const parts = children.map((text, at) => {
      const entity = splitEntity(text);
      const isRich = mainValue(entity.fields.get("content-type")) !== "text/plain" &&
        entity.fields.has("content-type");
      const isCut = !isClosed && at === children.length - 1;
      return { isRich, parts: this.read(entity, depth + 1, isCut) };
    });
    const readable = parts.filter(({ parts }) => parts.some(hasText));
    const sound = readable.filter(({ parts }) => !parts.some(isDamage));
    const preferred = sound.find(({ isRich }) => !isRich) ?? sound[0] ?? readable[0];
    // A file that is cut off has its own `problem`, so only text needs the warning.
    const isCutInText = !isClosed && parts.at(-1)?.parts.some(isMimeFile) === false;
    return [
      ...children.length > 0 && USUAL_PREAMBLE.test(preamble)
        ? []
        : depth === 0 && (this.outer.piece?.number ?? 1) > 1
        ? this.#readRest(preamble)
        : this.#plain(preamble),
      ...parts.flatMap((child) =>
        type !== "multipart/alternative" || child === preferred
          ? child.parts
          : child.parts.filter(isMimeFile)
      ),
      ...isCutInText ? [MESSAGE_IS_CUT] : [],
      ...isClosed ? this.#plain(body.slice(done)) : [],
    ];
  }
}

/** Returns the parts in reading order. Throws a `MailError` if they are too many or too deep. */
export function partsOf(entity: Entity, outer: Surroundings): Part[] {
  const isCut = outer.piece !== undefined && isSurelyCut(outer.piece) && outer.piece.total !== 1;
  // Nested parts report the same cut, and one warning is enough.
  return new PartReader(outer).read(entity, 0, isCut)
    .filter((part, at, all) => !isDamage(part) || part !== all[at - 1]);
}
