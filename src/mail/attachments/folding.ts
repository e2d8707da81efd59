import { isMine } from "../correspondents.ts";
import type { MailSystem } from "../mail_system.ts";
import {
  type Content,
  contentOf,
  type Insert,
  pieceOf,
  piecesOf,
  withPieces,
} from "../message/content.ts";
import type { Message } from "../message/message.ts";
import { base64RunsIn, CUT_OFF } from "../mime/base64_body.ts";
import { MAX_PARTS } from "../mime/parts.ts";
import { type MailPiece } from "../mime/pieces.ts";
import { attachedFilesOf } from "./file_attach.ts";
import { decodeSections, nameOf, type Section, sectionsOf, TOO_MANY_BLOCKS } from "./sections.ts";

/** In a longer text, files are checked only when they are listed or saved. */
const MAX_CHECKED_LENGTH = 1024 * 1024;

function noteOf({ number, total }: MailPiece): string {
  return `part ${number}${total ? ` of ${total}` : ""}`;
}

/** In a piece of a message, a file that is cut off goes on elsewhere, and Base64 may lack a header. */
function foldPiece(content: Content, message: Message, piece: MailPiece): Content {
  const note = noteOf(piece);
  const name = nameOf({ message, family: piece.mark === "count" ? piece.family : undefined });
  const { text } = content.lines;
  // A key or a certificate is part of the text.
  const isBare = ({ start }: { start: number }): boolean =>
    !text.slice(Math.max(0, start - 250), start).includes("-----BEGIN ");
  const runs = piece.number > 1 ? base64RunsIn(text).filter(isBare).take(MAX_PARTS).toArray() : [];
  if (runs.length === 0 && content.inserts.size === 0) return content;
  const pieces = [];
  let done = 0;
  for (const { start, end } of runs) {
    const size = Math.floor(
      text.slice(start, end).replace(/[\s=]/g, "").length * 3 / 4,
    );
    pieces.push(
      ...piecesOf(content, done, start),
      { kind: "attachment", name, size, note } as const,
    );
    done = end;
  }
  return withPieces(
    content,
    [...pieces, ...piecesOf(content, done)].map((it) =>
      typeof it !== "string" && it.note === CUT_OFF ? { ...it, note } : it
    ),
  );
}

function insertOf(section: Section, isChecked: boolean, piece?: MailPiece): Insert {
  const { family, number, total, size, hasEnd } = section;
  const file = { kind: "attachment", name: nameOf(section), size } as const;
  if (family !== undefined) {
    return { ...file, note: `section ${number}${total ? ` of ${total}` : ""}` };
  }
  if (piece && !(hasEnd && section.name)) return { ...file, note: noteOf(piece) };
  if (!hasEnd) return { ...file, note: "incomplete" };
  return isChecked ? { ...file, note: decodeSections([section]).problem } : file;
}

/** Like `contentOf`, but UUE blocks and the files of a file attach become inserts too. */
export function foldAttachments(system: MailSystem, message: Message): Content {
  const content = contentOf(message);
  if (content.refusal) return content;
  const sections = sectionsOf(message);
  if (!sections) return { ...content, refusal: TOO_MANY_BLOCKS };
  const absent = isMine(system, message) ? "outgoing" : "not in Inbound";
  const attached = attachedFilesOf(system, message).map(({ name, found }): Insert => (
    { kind: "attachment", name, size: found?.size, note: found ? undefined : absent }
  ));
  const piece = pieceOf(message);
  const finish = (folded: Content): Content => piece ? foldPiece(folded, message, piece) : folded;
  if (sections.length === 0 && attached.length === 0) return finish(content);
  const { lines, lines: { text } } = content;
  let done = attached.length > 0 ? lines.next(["text", "tear", "origin"])?.start ?? text.length : 0;
  const pieces = [
    text.slice(0, done).replace(/[^\r\n]$/, "$&\r"),
    ...attached.flatMap((file) => [file, "\r"]),
  ];
  for (const section of sections) {
    const { start, end, otherLines } = section;
    const within = piecesOf(content, start, end).filter((piece) => typeof piece !== "string");
    pieces.push(
      ...piecesOf(content, done, start),
      insertOf(section, text.length <= MAX_CHECKED_LENGTH, piece),
      ["", ...otherLines].join("\r"),
      ...within.flatMap((insert) => ["\r", insert]),
    );
    done = end;
  }
  return finish(withPieces(content, [...pieces, ...piecesOf(content, done)]));
}
