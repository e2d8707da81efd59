// The files that the subject of a file attach names, on this disk.

import { joinPath } from "../../../bases/io/paths.ts";
import { unlessFileError } from "../../../bases/unless_file_error.ts";
import { safeFileName } from "../../text/file_name.ts";
import type { MailSystem } from "../mail_system.ts";
import type { Message } from "../message/message.ts";

/** A name, after the `^` or `#` that tells a mailer to delete or empty the file once it is sent. */
export const ATTACHED_NAME = /([\^#]?)([^\s,]+)/g;

export interface AttachedFile {
  readonly name: string;
  /** Absent if the file is not found. */
  readonly found?: { readonly path: string; readonly size: number };
}

/** Lists the files of each inbound folder, by their names in lower case. */
function listInbounds({ settings, files }: MailSystem): [string, Map<string, string[]>][] {
  return settings.inbounds.map((folder) => {
    const names = unlessFileError(() => files.list(folder)) ?? [];
    return [folder, Map.groupBy(names, (name) => name.toLowerCase())];
  });
}

/** Folders in attached names are ignored, even in the user's own mail: a sender can be forged. */
export function attachedFilesOf(system: MailSystem, message: Message): AttachedFile[] {
  const { attributes, subject, toAddress } = message;
  if (!attributes.has("Att") || !toAddress) return [];
  const inbounds = listInbounds(system);
  // Only a listed name is used as a path, so that no name can lead out of an inbound folder.
  const find = (name: string): AttachedFile["found"] => {
    for (const [folder, names] of inbounds) {
      const alike = names.get(name.toLowerCase()) ?? [];
      for (const listed of alike.includes(name) ? [name] : alike) {
        const path = joinPath(folder, listed);
        const info = unlessFileError(() => system.files.info(path));
        if (info && !info.isFolder) return { path, size: info.size };
      }
    }
  };
  return Array.from(subject.matchAll(ATTACHED_NAME), ([, , written]) => ({
    name: safeFileName(written),
    found: find(written.split(/[/\\:]/).at(-1)!),
  }));
}
