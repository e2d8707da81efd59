// The files that the subject of netmail with Att names.

import { isAbsolute } from "../../../bases/io/paths.ts";
import { catchFileError } from "../../../bases/unless_file_error.ts";
import { encodeUtf8 } from "../../../maps/charset.ts";
import { nativePath } from "../../host.ts";
import type { Area } from "../areas/area.ts";
import type { Draft } from "../drafts/draft.ts";
import type { SaveWarning } from "../drafts/save_warnings.ts";
import type { MailSystem } from "../mail_system.ts";
import { ATTACHED_NAME } from "../attachments/file_attach.ts";

export interface Attachments {
  readonly subject: string;
  readonly warnings: readonly SaveWarning[];
}

function problemOf({ files }: MailSystem, path: string): SaveWarning | undefined {
  return catchFileError<SaveWarning | undefined, SaveWarning>(() => {
    const info = files.info(path);
    if (!info) return { kind: "attachedFileMissing", path };
    return info.isFolder ? { kind: "attachedFolder", path } : undefined;
  }, ({ reason }) => ({ kind: "attachedFileUnreadable", path, reason }));
}

/**
 * Checks that the attached files exist, and returns the subject with their absolute paths, because
 * a tosser knows no `~` and runs in another folder. `isForeign` keeps the subject as it is.
 */
export function resolveAttachments(
  system: MailSystem,
  area: Area,
  { subject, attributes }: Pick<Draft, "subject" | "attributes">,
  isForeign: boolean,
): Attachments {
  if (area.kind !== "netmail" || !attributes.includes("Att")) return { subject, warnings: [] };
  if (subject.trim() === "") {
    return { subject, warnings: [{ kind: "noAttachedFile" }] };
  }
  const warnings: SaveWarning[] = [];
  const resolved = subject.replace(ATTACHED_NAME, (whole, mark: string, name: string) => {
    const path = system.config.locate(name);
    const problem = problemOf(system, path);
    if (problem) warnings.push(problem);
    // A mailer may have its own folder for a name that is not found here.
    const isKept = isForeign || isAbsolute(name) || (problem && !name.startsWith("~"));
    if (isKept) return whole;
    if (/[\s,]/.test(path)) {
      warnings.push({ kind: "attachedPathSplit", path });
      return whole;
    }
    return mark + nativePath(system.host, path);
  });
  if (resolved === subject || encodeUtf8(resolved).length <= area.capabilities.limits.subject) {
    return { subject: resolved, warnings };
  }
  return { subject, warnings: [...warnings, { kind: "attachedPathTooLong", path: resolved }] };
}
