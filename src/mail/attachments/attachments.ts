// Lists the files of a message: MIME parts, UUE and file attaches.

import { FileError } from "../../../bases/io/errors.ts";
import { readWhole } from "../../../bases/io/whole_files.ts";
import { typeOfName } from "../../text/file_types.ts";
import type { AreaMessage } from "../areas/area.ts";
import { MailError } from "../mail_error.ts";
import type { MailSystem } from "../mail_system.ts";
import { contentOf } from "../message/content.ts";
import { attachedFilesOf } from "./file_attach.ts";
import { joinUueFiles } from "./joining.ts";
import type { JoinedFile } from "./sections.ts";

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

/**
 * Adds a message's attachments to `found`, and yields its progress, since sections are looked for
 * in the whole area. Throws a `MailError` if the message is beyond the limits.
 */
export async function* findAttachments(
  system: MailSystem,
  source: AreaMessage,
  found: Attachment[],
): AsyncGenerator<number> {
  const { files, refusal } = contentOf(source.message);
  if (refusal) throw new MailError(refusal);
  found.push(...files.map((file) => attachmentOf(file, file.type)));
  const joined: JoinedFile[] = [];
  yield* joinUueFiles(system, source, joined);
  found.push(...joined.map((file) => attachmentOf(file)));
  for (const { name, found: file } of attachedFilesOf(system, source.message)) {
    const read = (): Uint8Array => {
      const bytes = file && readWhole(system.files, file.path, MAX_ATTACHED_BYTES);
      if (bytes) return bytes;
      throw new FileError(name, "There is no such file in an Inbound folder");
    };
    const problem = file ? undefined : "not in Inbound";
    found.push({ name, type: typeOfName(name), size: file?.size, problem, read });
  }
}
