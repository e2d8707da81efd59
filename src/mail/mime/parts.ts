// Takes a MIME entity apart into text and files. A gate may have decoded or recoded the body and
// left its header as it was, so each label is checked against the bytes.

import { fromByteString } from "../../../bases/io/bytes.ts";
import { type Charset, isAsciiBytes, isValidUtf8, UTF8 } from "../../../maps/charset.ts";
import { detectCharset } from "../../../maps/detect_charset.ts";
import { safeFileName } from "../../text/file_name.ts";
import { extensionOfType } from "../../text/file_types.ts";
import { MailError } from "../mail_error.ts";
import {
  type Decode,
  decodeBase64,
  decodeQuotedPrintable,
  decoderOf,
  decodeWords,
} from "./encodings.ts";
import { type Entity, mainValue, parametersOf, splitEntity, textParameter } from "./headers.ts";
import { hasTags, htmlToText } from "./html_text.ts";

export const MAX_NESTING = 20;
export const MAX_PARTS = 500;
/** More HTML than this, in all, is offered as a file: making text of it could take seconds. */
const MAX_HTML_LENGTH = 2 * 1024 * 1024;

/** What mailers write ahead of the first part, for readers that know no MIME. */
export const USUAL_PREAMBLE = /^\s*This (?:is an?|message is in) [^\n]{0,60}(?:MIME|multi-?part)/i;

export interface MimeFile {
  readonly name: string;
  readonly type: string;
  readonly bytes: Uint8Array;
  /** Whether the message ends within it, as when a gate splits long mail. */
  readonly isCut: boolean;
}

/** Text in Unicode, or a file. */
export type Part = string | MimeFile;

/** How the message around the entity is read. */
export interface Surroundings {
  readonly charset: Charset;
  /** Whether a kludge names it. */
  readonly isNamed: boolean;
  /** Whether the user chose it, which overrules every label. */
  readonly isChosen: boolean;
  readonly decode: Decode;
}

const BASE64_LINE = /[A-Za-z\d+/]*={0,2}[ \t]*(?:\n|$)/y;
const GATE_NOTE = /^ \* (?:Message split, to be continued|Large message split by)/m;

/** Finds the Base64 in a text, to which a gate, a list or a change may have added lines. */
function splitBase64(text: string): [before: string, data: string, after: string] | undefined {
  const isAll = !/[^A-Za-z\d+/=\n]/.test(text) && text.replaceAll("\n", "").length % 4 === 0;
  if (isAll) return ["", text, ""];
  const start = text.search(/^(?:[A-Za-z\d+/]{40}|[A-Za-z\d+/]{2,39}=)[A-Za-z\d+/=]*[ \t]*$/m);
  if (start < 0) return undefined;
  let end = BASE64_LINE.lastIndex = start;
  for (let line; end < text.length && (line = BASE64_LINE.exec(text)?.[0]);) {
    if (line.trim() === "") break;
    end += line.length;
    if (line.includes("=")) break;
  }
  return [text.slice(0, start), text.slice(start, end), text.slice(end)];
}

/** False for text that a gate has decoded already, in which `id=42` must stay. */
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
    const [before = "", data, after = ""] = (encoding === "base64" ? splitBase64(body) : []) ?? [];
    const isQuoted = encoding === "quoted-printable" && (isFile || isQuotedPrintable(body));
    const decoded = data !== undefined
      ? decodeBase64(data)
      : isQuoted
      ? decodeQuotedPrintable(body)
      : undefined;
    const bytes = decoded ?? fromByteString(body);
    const part = isFile && (decoded || encoding !== "base64")
      ? {
        name: safeFileName(name || `attachment${extensionOfType(type)}`),
        type,
        bytes,
        isCut: isCut || GATE_NOTE.test(after) || before.includes("* Continuation "),
      }
      : this.#textOf(entity, type, this.#decoderFor(entity, bytes, !decoded, depth)(bytes));
    return [...this.#plain(before), part, ...this.#plain(after)];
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

  /** `isBare` says that no transfer encoding kept the bytes from being recoded on the way. */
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
    return [["[Enclosed message]", ...head].join("\n"), ...this.read(entity, depth, isCut)];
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
    const readable = parts.filter(({ parts }) => parts.some((part) => isText(part) && part.trim()));
    const preferred = readable.find(({ isRich }) => !isRich) ?? readable[0];
    return [
      ...children.length > 0 && USUAL_PREAMBLE.test(preamble) ? [] : this.#plain(preamble),
      ...parts.flatMap((child) =>
        type !== "multipart/alternative" || child === preferred
          ? child.parts
          : child.parts.filter((part) => !isText(part))
      ),
      ...isClosed ? this.#plain(body.slice(done)) : [],
    ];
  }
}

/** Throws a `MailError` beyond the limits. */
export function partsOf(entity: Entity, outer: Surroundings): Part[] {
  return new PartReader(outer).read(entity, 0, false);
}
