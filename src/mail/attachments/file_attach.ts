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

/** The names in an inbound folder, by their lower case. */
interface InboundListing {
  readonly folder: string;
  readonly names: ReadonlyMap<string, readonly string[]>;
}

function listInbounds({ settings, files }: MailSystem): InboundListing[] {
  return settings.inbounds.map((folder) => ({
    folder,
    names: Map.groupBy(
      unlessFileError(() => files.list(folder)) ?? [],
      (name) => name.toLowerCase(),
    ),
  }));
}

/** Finds only what a listing holds, so that no name can lead out of an inbound folder. */
function find(
  { files }: MailSystem,
  inbounds: readonly InboundListing[],
  written: string,
): AttachedFile["found"] {
  const name = written.split(/[/\\:]/).at(-1)!;
  for (const { folder, names } of inbounds) {
    const alike = names.get(name.toLowerCase()) ?? [];
    for (
      const path of (alike.includes(name) ? [name] : alike).map((one) => joinPath(folder, one))
    ) {
      const info = unlessFileError(() => files.info(path));
      if (info && !info.isFolder) return { path, size: info.size };
    }
  }
}

/** No path counts even in the user's own mail: a name can be forged, and hpt lets Loc through. */
export function attachedFilesOf(system: MailSystem, message: Message): AttachedFile[] {
  const { attributes, subject, toAddress } = message;
  if (!attributes.has("Att") || !toAddress) return [];
  const inbounds = listInbounds(system);
  return Array.from(subject.matchAll(ATTACHED_NAME), ([, , written]) => ({
    name: safeFileName(written),
    found: find(system, inbounds, written),
  }));
}
