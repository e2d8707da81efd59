import { formatSize } from "../../text/wording.ts";
import { isMine } from "../correspondents.ts";
import { MailError } from "../mail_error.ts";
import type { MailSystem } from "../mail_system.ts";
import { attachmentLine, contentOf } from "../message/content.ts";
import type { Message } from "../message/message.ts";
import type { MessageLines } from "../message/message_lines.ts";
import { attachedFilesOf } from "./file_attach.ts";
import { decodeSections, nameOf, type Section, sectionsOf } from "./sections.ts";

export interface Folded {
  /** The text to read, with one line for each attachment. */
  readonly lines: MessageLines;
  readonly hasFiles: boolean;
  /** Why the message is shown as it is stored. */
  readonly refusal?: string;
}

/** In a longer text, files are checked only when they are listed or saved. */
const MAX_CHECKED_LENGTH = 1024 * 1024;

function lineFor(section: Section, isChecked: boolean): string {
  const { family, number, total, size, hasEnd } = section;
  const note = family !== undefined
    ? `section ${number}${total ? ` of ${total}` : ""}`
    : !hasEnd
    ? "incomplete"
    : isChecked
    ? decodeSections([section]).problem
    : undefined;
  return attachmentLine(nameOf(section), formatSize(size), note);
}

export function foldAttachments(system: MailSystem, message: Message): Folded {
  const { lines, files, refusal } = contentOf(message);
  if (refusal) return { lines, hasFiles: false, refusal };
  let sections;
  try {
    sections = sectionsOf(message);
  } catch (error) {
    if (!(error instanceof MailError)) throw error;
    return { lines, hasFiles: false, refusal: error.message };
  }
  const absent = isMine(system, message) ? "outgoing" : "not in Inbound";
  const attached = attachedFilesOf(system, message).map(({ name, found }) =>
    `${attachmentLine(name, found ? formatSize(found.size) : absent)}\r`
  ).join("");
  if (sections.length === 0 && !attached) return { lines, hasFiles: files.length > 0 };
  const { text } = lines;
  const top = lines.next(["text", "tear", "origin"])?.start ?? text.length;
  let done = attached ? top : 0;
  const pieces = attached ? [text.slice(0, top).replace(/[^\r\n]$/, "$&\r"), attached] : [];
  for (const section of sections) {
    pieces.push(
      text.slice(done, section.start),
      [lineFor(section, text.length <= MAX_CHECKED_LENGTH), ...section.otherLines].join("\r"),
    );
    done = section.end;
  }
  return { lines: lines.withText(pieces.join("") + text.slice(done)), hasFiles: true };
}
