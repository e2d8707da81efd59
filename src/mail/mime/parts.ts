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
import { type Base64Body, CUT_OFF, DAMAGED, hasDigest, readBase64Body } from "./base64_body.ts";
import { type Decode, decodeQuotedPrintable, decoderOf, decodeWords } from "./encodings.ts";
import { type Entity, mainValue, parametersOf, splitEntity, textParameter } from "./headers.ts";
import { hasTags, htmlToText } from "./html_text.ts";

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
}

const GATE_NOTE = /^ \* (?:Message split, to be continued|Large message split by)/m;

const PLAIN_ENCODINGS = ["", "7bit", "8bit", "binary"];
/** Quoted-printable has no bytes beyond ASCII, and `=` only in escapes and at the ends of lines. */
const BROKEN_QUOTED = /[\x80-\xff]|=(?![\da-f]{2}|[ \t]*(?:\n|$))/i;

/** A body without its transfer encoding. */
interface Body extends Base64Body {
  /** Whether the bytes are as stored, because there was no encoding to undo. */
  readonly isBare?: boolean;
}

function bodyOf({ fields, body }: Entity, encoding: string, isFile: boolean): Body {
  const base64 = encoding === "base64" ? readBase64Body(body, isFile) : undefined;
  if (base64) {
    const digest = fields.get("content-md5");
    if (GATE_NOTE.test(base64.after) || base64.before.includes("* Continuation ")) {
      return { ...base64, problem: CUT_OFF };
    }
    if (!digest) return base64;
    const isRight = hasDigest(base64.bytes, digest);
    return { ...base64, problem: isRight ? undefined : base64.problem ?? "wrong checksum" };
  }
  const around = { before: "", after: "" };
  if (encoding === "quoted-printable" && (isFile || isQuotedPrintable(body))) {
    // In text, what cannot be decoded stays in view.
    const problem = isFile && BROKEN_QUOTED.test(body) ? DAMAGED : undefined;
    return { ...around, bytes: decodeQuotedPrintable(body), problem };
  }
  const isUnknown = isFile && encoding !== "base64" && !PLAIN_ENCODINGS.includes(encoding);
  const problem = isUnknown ? "unknown encoding" : undefined;
  return { ...around, bytes: fromByteString(body), problem, isBare: true };
}

/** Returns false for text that a gate has already decoded, so that `id=42` stays as it is. */
function isQuotedPrintable(text: string): boolean {
  return /=(?:\n|3D|20\n|[89A-F][\dA-F])/.test(text) ||
    !/[\x80-\xff]|=(?![\da-f]{2}|[ \t]*$)|^.{81}/im.test(text);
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
    if (isInline && type === "message/rfc822" && encoding !== "base64") {
      return this.#readEnclosed(splitEntity(body), depth + 1, isCut);
    }
    // UUE is found in the text later on.
    const isFile = !encoding.includes("uue") &&
      !(isInline && /^(?:text\/(?:plain|html|rfc822-headers)|message\/.*-status)$/.test(type));
    const { before, after, bytes, problem, isBare = false } = bodyOf(entity, encoding, isFile);
    const isPiece = isCut || type === "message/partial";
    const parts = isFile && !(isBare && encoding === "base64")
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
  #decoderFor({ fields }: Entity, bytes: Uint8Array, isBare: boolean, depth: number): Decode {
    const { outer } = this;
    if (outer.isChosen) return outer.charset.decode;
    const labelled = decoderOf(parametersOf(fields.get("content-type")).get("charset"));
    // ISO 2022 and UTF-16 may look like ASCII.
    if (isAsciiBytes(bytes)) return labelled ?? UTF8.decode;
    const guess = (): Charset => detectCharset([bytes], {}).charset;
    if (!labelled || (labelled === UTF8.decode && isBare && !isValidUtf8(bytes))) {
      return isBare ? outer.decode : guess().decode;
    }
    const isRecoded = isBare && outer.isNamed && labelled !== UTF8.decode &&
      (depth === 0 || guess() === outer.charset);
    return isRecoded ? outer.decode : labelled;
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
      ...children.length > 0 && USUAL_PREAMBLE.test(preamble) ? [] : this.#plain(preamble),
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
  // Nested parts report the same cut, and one warning is enough.
  return new PartReader(outer).read(entity, 0, false)
    .filter((part, at, all) => !isDamage(part) || part !== all[at - 1]);
}
