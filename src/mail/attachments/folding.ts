import { isMine } from "../correspondents.ts";
import type { MailSystem } from "../mail_system.ts";
import { type Content, contentOf, type Insert, piecesOf, withPieces } from "../message/content.ts";
import type { Message } from "../message/message.ts";
import { attachedFilesOf } from "./file_attach.ts";
import { decodeSections, nameOf, type Section, sectionsOf, TOO_MANY_BLOCKS } from "./sections.ts";

/** In a longer text, files are checked only when they are listed or saved. */
const MAX_CHECKED_LENGTH = 1024 * 1024;

function insertOf(section: Section, isChecked: boolean): Insert {
  const { family, number, total, size, hasEnd } = section;
  const file = { kind: "attachment", name: nameOf(section), size } as const;
  if (family !== undefined) {
    return { ...file, note: `section ${number}${total ? ` of ${total}` : ""}` };
  }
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
  if (sections.length === 0 && attached.length === 0) return content;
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
      insertOf(section, text.length <= MAX_CHECKED_LENGTH),
      ["", ...otherLines].join("\r"),
      ...within.flatMap((insert) => ["\r", insert]),
    );
    done = end;
  }
  return withPieces(content, [...pieces, ...piecesOf(content, done)]);
}
