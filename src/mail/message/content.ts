// What a message says once its MIME is decoded. `Message.lines` is always the stored text.

import { fromByteString, toByteString } from "../../../bases/io/bytes.ts";
import { isAsciiBytes } from "../../../maps/charset.ts";
import { uuencode } from "../../text/uuencode.ts";
import { formatSize } from "../../text/wording.ts";
import { MailError } from "../mail_error.ts";
import { decodeWords } from "../mime/encodings.ts";
import { gatedEntity } from "../mime/gated_entity.ts";
import type { Entity } from "../mime/headers.ts";
import { isDamage, isMimeFile, type MimeFile, type Part, partsOf } from "../mime/parts.ts";
import { type MailPiece, pieceIn } from "../mime/pieces.ts";
import { decodeText } from "./incoming_charset.ts";
import type { Message } from "./message.ts";
import type { MessageLines } from "./message_lines.ts";

/** A MIME header must start within this many characters. */
const HEADER_REACH = 65_536;
const MIME_SIGN = /content-t/i;

/** A block that msged puts into a text: a file, a heading, or the warning that something is lost. */
export interface Insert {
  readonly kind: "attachment" | "enclosure" | "damage";
  /** The file's name, or "". It is the only part of an insert that the sender wrote. */
  readonly name: string;
  readonly size?: number;
  readonly note?: string;
}

export interface Content {
  /** An insert's line holds just its name, for searches. Plain mail keeps its stored lines. */
  readonly lines: MessageLines;
  /** The key is the offset of the insert's line. Keys ascend. */
  readonly inserts: ReadonlyMap<number, Insert>;
  readonly files: readonly MimeFile[];
  /** Why the text is not whole. An insert marks the place. */
  readonly damage?: string;
  /** Why MIME or UUE was left as it is stored. */
  readonly refusal?: string;
}

const NO_INSERTS: Content["inserts"] = new Map();

/** The content of lines in which nothing is decoded. */
export function plainContent(lines: MessageLines): Content {
  return { lines, inserts: NO_INSERTS, files: [] };
}

/** Gives `content` a new text. The strings must bring the line ends around each insert. */
export function withPieces(content: Content, pieces: readonly (string | Insert)[]): Content {
  const inserts = new Map<number, Insert>();
  let text = "";
  for (const piece of pieces) {
    if (typeof piece !== "string") inserts.set(text.length, piece);
    // The blank keeps a file's name from passing for a line of UUE.
    text += typeof piece === "string" ? piece : ` ${piece.name}`;
  }
  return { ...content, lines: content.lines.withText(text), inserts };
}

/** Takes the text between two offsets apart into what `withPieces` takes. */
export function piecesOf(content: Content, from = 0, to = Infinity): (string | Insert)[] {
  const pieces = [];
  for (const [start, insert] of content.inserts) {
    if (start < from || start >= to) continue;
    pieces.push(content.lines.text.slice(from, start), insert);
    from = start + 1 + insert.name.length;
  }
  return [...pieces, content.lines.text.slice(from, to)];
}

/** An insert as plain text. Users' scripts rely on these words, in the `body` of JSON. */
export function labelOf({ kind, name, size, note }: Insert): string {
  if (kind === "enclosure") return "[Enclosed message]";
  const facts = [name, size !== undefined && formatSize(size), note].filter(Boolean).join(", ");
  return kind === "attachment" ? `[Attachment: ${facts}]` : `[${facts}]`;
}

/** The lines between two offsets, with each insert as its label, for output that is only text. */
export function labelledLines(
  content: Content,
  from?: number,
  to?: number,
  label = labelOf,
): MessageLines {
  if (content.inserts.size === 0 && from === undefined) return content.lines;
  const texts = piecesOf(content, from, to).map((it) => typeof it === "string" ? it : label(it));
  return content.lines.withText(texts.join(""));
}

/** The stored text without its control lines and footer, as a byte string with LF line ends. */
export function storedBodyOf({ lines, stored }: Message): string {
  const bytes = lines.withText(isAsciiBytes(stored.text) ? lines.text : toByteString(stored.text));
  return bytes.join(["gateway", "text"]);
}

/** The MIME header and body. Returns undefined for mail that is not MIME. */
export function entityOf(message: Message): Entity | undefined {
  if (!MIME_SIGN.test(message.lines.text.slice(0, HEADER_REACH))) return undefined;
  return gatedEntity(storedBodyOf(message), message.kludgeValues);
}

/** Which piece of a longer message this is, by its own marks. */
export function pieceOf(message: Message, entity = entityOf(message)): MailPiece | undefined {
  const { subject, stored, lines: { text }, kludgeValues: kludges } = message;
  const storedSubject = toByteString(stored.subject);
  return pieceIn({ subject, storedSubject, text, kludges, fields: entity?.fields });
}

function mimePartsOf(message: Message): Part[] | undefined {
  const { decoding, isCharsetChosen: isChosen } = message;
  const entity = entityOf(message);
  if (!entity) return undefined;
  const decode = (part: Uint8Array): string => decodeText(part, decoding);
  const head = decode(fromByteString(entity.head)).replace(/\n(?=[ \t])/g, "")
    .replace(/.+/g, (line) => decodeWords(line));
  const { charset, isNamed } = decoding;
  const piece = pieceOf(message, entity);
  return [head, ...partsOf(entity, { charset, isNamed, isChosen, decode, piece })];
}

/** Decoded text must not pass for a kludge. */
function asLines(text: string): string {
  return `${text.trimEnd().replaceAll("\x01", "@").replaceAll("\0", "")}\n`;
}

/** Puts the parts in place of the text, between the stored kludges and the stored footer. */
function contentOfParts(
  { lines }: Message,
  parts: readonly Part[],
  standIn: (file: MimeFile) => string | Insert,
): Content {
  const start = lines.next(["gateway", "text"])?.start ?? 0;
  const rest = lines.ofKinds(["kludge", "tear", "origin", "seenBy"])
    .filter((line) => line.start >= start)
    .map((line) => `${lines.text.slice(line.start, line.end)}\n`).toArray();
  const body = parts.flatMap((part, at): (string | Insert)[] => {
    if (isDamage(part)) return ["\n", { kind: "damage", name: "", note: part.damage }, "\n"];
    const gap = isMimeFile(part) && at > 0 && isMimeFile(parts[at - 1]) ? "" : "\n";
    if (isMimeFile(part)) return [gap, standIn(part), "\n"];
    if (typeof part === "string") return part.trim() ? [gap, asLines(part)] : [];
    return [gap, { kind: "enclosure", name: "" }, asLines(["", ...part.head].join("\n"))];
  });
  const [files, damage] = [parts.filter(isMimeFile), parts.find(isDamage)?.damage];
  const pieces = [lines.text.slice(0, start), ...body.slice(1), rest.join("")];
  return withPieces({ ...plainContent(lines), files, damage }, pieces);
}

function insertOf({ name, bytes, problem }: MimeFile): Insert {
  return { kind: "attachment", name, size: bytes.length, note: problem };
}

const decoded = new WeakMap<MessageLines, Content>();

/** Decodes MIME on first use. Beyond the limits, it gives the stored text and a `refusal`. */
export function contentOf(message: Message): Content {
  const { lines } = message;
  let content = decoded.get(lines);
  if (content) return content;
  try {
    const parts = mimePartsOf(message);
    if (!parts) return plainContent(lines);
    content = contentOfParts(message, parts, insertOf);
  } catch (error) {
    if (!(error instanceof MailError)) throw error;
    content = { ...plainContent(lines), refusal: error.message };
  }
  decoded.set(lines, content);
  return content;
}

/**
 * Returns a text that can go into another message, whose kludges and charset may differ.
 * MIME is decoded, and its files become UUE. What cannot be decoded whole stays as it is stored.
 */
export function portableLines(message: Message, label = labelOf): MessageLines {
  const content = contentOf(message);
  const labelled = (content: Content): MessageLines =>
    labelledLines(content, undefined, undefined, label);
  if (content.files.length === 0) return labelled(content);
  if (content.files.some(({ problem }) => problem)) return message.lines;
  const asUue = ({ name, bytes }: MimeFile): string => uuencode(name, bytes)[0].trimEnd();
  return labelled(contentOfParts(message, mimePartsOf(message) ?? [], asUue));
}

/**
 * Returns the stored text for editing, or `portableLines` if MIME parts have non-ASCII bytes.
 * Such bytes are binary or in a charset of their own, and would not survive an editor.
 */
export function editableLines(message: Message): MessageLines {
  const { lines } = message;
  if (contentOf(message).lines === lines) return lines;
  const text = lines.join(["text"]);
  const start = text.search(/^--\S.*\ncontent-/im);
  return start >= 0 && /[^\0-\x7f]/.test(text.slice(start)) ? portableLines(message) : lines;
}
