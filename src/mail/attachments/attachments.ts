// Lists the files of a message: MIME parts, UUE and file attaches.

import { FileError } from "../../../bases/io/errors.ts";
import { readWhole } from "../../../bases/io/whole_files.ts";
import { typeOfName } from "../../text/file_types.ts";
import type { AreaMessage } from "../areas/area.ts";
import { MailError } from "../mail_error.ts";
import type { MailSystem } from "../mail_system.ts";
import { contentOf } from "../message/content.ts";
import { CUT_OFF } from "../mime/base64_body.ts";
import { attachedFilesOf } from "./file_attach.ts";
import { joinUueFiles } from "./joining.ts";
import type { JoinedFile } from "./sections.ts";
import { isMultipart, type Rejoined, SplitMail } from "./split_mail.ts";

const MAX_ATTACHED_BYTES = 1024 * 1024 * 1024;

export interface Attachment {
  /** A plain file name, whatever the mail says. */
  readonly name: string;
  readonly type: string;
  /** The size is absent if the file is not on this disk. */
  readonly size?: number;
  /** What is wrong with it, such as `missing section 2 of 3`. */
  readonly problem?: string;
  read(): Uint8Array;
}

export function attachmentOf(file: JoinedFile, type = typeOfName(file.name)): Attachment {
  const { name, bytes, problem } = file;
  return { name, type, size: bytes.length, problem, read: () => bytes };
}

export interface Findings {
  readonly files: Attachment[];
  /** Why there may be more than was found. */
  damage?: string;
}

/** The problems of a file that stops short, or lacks its start. */
const UNFINISHED = [CUT_OFF, "incomplete"];

/** The MIME and UUE files of one message. If its text has a gap, `lack` says which. */
async function* encodedFilesOf(
  system: MailSystem,
  source: AreaMessage,
  splitMail: SplitMail,
  lack?: string,
): AsyncGenerator<number, Attachment[]> {
  const { files, refusal } = contentOf(source.message);
  if (refusal) throw new MailError(refusal);
  const joined: JoinedFile[] = [];
  yield* joinUueFiles(system, source, joined, splitMail);
  // A file that is the whole body has no boundary to show where it ends.
  const isOpenEnded = lack !== undefined && !isMultipart(source.message);
  return [
    ...files.map((file) =>
      attachmentOf(isOpenEnded ? { ...file, problem: lack } : file, file.type)
    ),
    ...joined.map((file) => attachmentOf(file)),
  ].map((file) => lack && UNFINISHED.includes(file.problem!) ? { ...file, problem: lack } : file);
}

/** Finds the files in all pieces of a message, or in those that can be read despite a gap. */
async function* findInPieces(
  system: MailSystem,
  source: AreaMessage,
  splitMail: SplitMail,
  { start, holdsOwn, problem }: Rejoined,
): AsyncGenerator<number, Findings> {
  const files = start
    ? yield* encodedFilesOf(system, { ...source, message: start }, splitMail, problem)
    : [];
  const isTold = (): boolean => files.some((file) => file.problem === problem);
  if (!holdsOwn || problem && files.length === 0) {
    const own = yield* encodedFilesOf(system, source, splitMail, holdsOwn ? undefined : problem);
    files.push(...isTold() ? own.filter((file) => !file.problem) : own);
  }
  if (!problem) return { files, damage: contentOf(start!).damage };
  const damage = `The message is not whole (${problem}), so files may be missing`;
  return { files, damage: isTold() ? undefined : damage };
}

/**
 * Adds a message's attachments to `found`, and yields its progress, since sections and pieces are
 * looked for in the whole area. Throws a `MailError` if the message is beyond the limits.
 */
export async function* findAttachments(
  system: MailSystem,
  source: AreaMessage,
  found: Findings,
): AsyncGenerator<number> {
  using open = source.area.open();
  const splitMail = new SplitMail(open, source.message.from);
  const rejoined = yield* splitMail.rejoin(source.message);
  const { files, damage } = rejoined ? yield* findInPieces(system, source, splitMail, rejoined) : {
    files: yield* encodedFilesOf(system, source, splitMail),
    damage: contentOf(source.message).damage,
  };
  found.files.push(...files);
  found.damage = damage;
  for (const { name, found: file } of attachedFilesOf(system, source.message)) {
    const read = (): Uint8Array => {
      const bytes = file && readWhole(system.files, file.path, MAX_ATTACHED_BYTES);
      if (bytes) return bytes;
      throw new FileError(name, "There is no such file in an Inbound folder");
    };
    const problem = file ? undefined : "not in Inbound";
    found.files.push({ name, type: typeOfName(name), size: file?.size, problem, read });
  }
}
