// The files that the subject of a file attach names, on this disk.

import { FileError } from "../../../bases/io/errors.ts";
import { joinPath } from "../../../bases/io/paths.ts";
import { safeFileName } from "../../text/file_name.ts";
import { sameText } from "../../text/wording.ts";
import type { MailSystem } from "../mail_system.ts";
import type { Message } from "../message/message.ts";

/** A name, after the `^` or `#` that tells a mailer to delete or empty the file once it is sent. */
export const ATTACHED_NAME = /([\^#]?)([^\s,]+)/g;

export interface AttachedFile {
  readonly name: string;
  /** Absent if the file is not found. */
  readonly found?: { readonly path: string; readonly size: number };
}

/** Only what a listing of an inbound folder holds, so that no name can lead out of it. */
function inboundPaths({ settings, files }: MailSystem, written: string): string[] {
  const name = written.split(/[/\\:]/).at(-1)!;
  return settings.inbounds.flatMap((folder) => {
    const names = files.list(folder).filter((one) => sameText(one, name));
    return (names.includes(name) ? [name] : names).map((one) => joinPath(folder, one));
  });
}

function find(system: MailSystem, written: string): AttachedFile["found"] {
  try {
    for (const path of inboundPaths(system, written)) {
      const info = system.files.info(path);
      if (info && !info.isFolder) return { path, size: info.size };
    }
  } catch (error) {
    if (!(error instanceof FileError)) throw error;
  }
}

/** No path counts even in the user's own mail: a name can be forged, and hpt lets Loc through. */
export function attachedFilesOf(system: MailSystem, message: Message): AttachedFile[] {
  const { attributes, subject, toAddress } = message;
  if (!attributes.has("Att") || !toAddress) return [];
  return Array.from(subject.matchAll(ATTACHED_NAME), ([, , written]) => ({
    name: safeFileName(written),
    found: find(system, written),
  }));
}
