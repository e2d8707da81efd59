// What a message says once its MIME is decoded. `Message.lines` is always the stored text.

import { fromByteString, toByteString } from "../../../bases/io/bytes.ts";
import { isAsciiBytes } from "../../../maps/charset.ts";
import { uuencode } from "../../text/uuencode.ts";
import { formatSize } from "../../text/wording.ts";
import { MailError } from "../mail_error.ts";
import { decodeWords } from "../mime/encodings.ts";
import { gatedEntity } from "../mime/gated_entity.ts";
import { isDamage, isMimeFile, type MimeFile, type Part, partsOf } from "../mime/parts.ts";
import { decodeText } from "./incoming_charset.ts";
import type { Message } from "./message.ts";
import type { MessageLines } from "./message_lines.ts";

/** How far into a text a MIME header is looked for. */
const HEADER_REACH = 65_536;
const MIME_SIGN = /content-t/i;

export interface Content {
  /** The text to read, with a line for each MIME file. In other mail, the stored lines. */
  readonly lines: MessageLines;
  readonly files: readonly MimeFile[];
  /** Why the text is not whole. `lines` has a line that says so too. */
  readonly damage?: string;
  /** Why the MIME was left as it is. */
  readonly refusal?: string;
}

/** The line that stands for a file. */
export function attachmentLine(name: string, ...notes: (string | undefined)[]): string {
  return `[Attachment: ${[name, ...notes].filter(Boolean).join(", ")}]`;
}

function mimePartsOf(message: Message): Part[] | undefined {
  const { lines, stored, decoding, kludgeValues, isCharsetChosen } = message;
  if (!MIME_SIGN.test(lines.text.slice(0, HEADER_REACH))) return undefined;
  const bytes = lines.withText(isAsciiBytes(stored.text) ? lines.text : toByteString(stored.text));
  const entity = gatedEntity(bytes.join(["gateway", "text"]), kludgeValues);
  if (!entity) return undefined;
  const decode = (part: Uint8Array): string => decodeText(part, decoding);
  const head = decode(fromByteString(entity.head)).replace(/\n(?=[ \t])/g, "")
    .replace(/.+/g, (line) => decodeWords(line));
  const { charset, isNamed } = decoding;
  return [head, ...partsOf(entity, { charset, isNamed, isChosen: isCharsetChosen, decode })];
}

/** The parts in place of the text, between the stored kludges and the stored footer. */
function linesOf(
  { lines }: Message,
  parts: readonly Part[],
  textOf: (file: MimeFile) => string,
): MessageLines {
  const start = lines.next(["gateway", "text"])?.start ?? 0;
  const rest = lines.ofKinds(["kludge", "tear", "origin", "seenBy"])
    .filter((line) => line.start >= start)
    .map((line) => `${lines.text.slice(line.start, line.end)}\n`).toArray();
  const texts = parts.flatMap((part, at) => {
    const text = (isMimeFile(part) ? textOf(part) : isDamage(part) ? `[${part.damage}]` : part)
      .trimEnd();
    const followsFile = isMimeFile(part) && at > 0 && isMimeFile(parts[at - 1]);
    return text && `${followsFile ? "" : "\n"}${text}\n` || [];
  });
  // Decoded text must not pass for a kludge.
  const body = texts.join("").replace(/^\n/, "").replaceAll("\x01", "@").replaceAll("\0", "");
  return lines.withText(lines.text.slice(0, start) + body + rest.join(""));
}

const decoded = new WeakMap<MessageLines, Content>();

export function contentOf(message: Message): Content {
  const { lines } = message;
  let content = decoded.get(lines);
  if (content) return content;
  try {
    const parts = mimePartsOf(message);
    if (!parts) return { lines, files: [] };
    content = {
      lines: linesOf(
        message,
        parts,
        ({ name, bytes, problem }) => attachmentLine(name, formatSize(bytes.length), problem),
      ),
      files: parts.filter(isMimeFile),
      damage: parts.find(isDamage)?.damage,
    };
  } catch (error) {
    if (!(error instanceof MailError)) throw error;
    content = { lines, files: [], refusal: error.message };
  }
  decoded.set(lines, content);
  return content;
}

/**
 * A text that loses no file in another message, which has other kludges and maybe another charset:
 * MIME is decoded, and its files become UUE. What cannot be decoded whole stays as it is stored.
 */
export function portableLines(message: Message): MessageLines {
  const { lines, files } = contentOf(message);
  if (files.length === 0) return lines;
  if (files.some(({ problem }) => problem)) return message.lines;
  return linesOf(
    message,
    mimePartsOf(message) ?? [],
    ({ name, bytes }) => uuencode(name, bytes)[0],
  );
}

/**
 * The text to change: the stored one, unless it has MIME parts with bytes beyond ASCII. Those are
 * in charsets of their own, or in none, and would not survive an editor.
 */
export function editableLines(message: Message): MessageLines {
  const { lines } = message;
  if (contentOf(message).lines === lines) return lines;
  const text = lines.join(["text"]);
  const start = text.search(/^--\S.*\ncontent-/im);
  return start >= 0 && /[^\0-\x7f]/.test(text.slice(start)) ? portableLines(message) : lines;
}
