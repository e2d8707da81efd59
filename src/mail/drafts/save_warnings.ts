import { formatCount } from "../../text/wording.ts";
import type { Area } from "../areas/area.ts";
import type { MailSystem } from "../mail_system.ts";
import { contentOf } from "../message/content.ts";
import type { Message } from "../message/message.ts";

/** What the user should know before a draft is saved. */
export type SaveWarning =
  | { readonly kind: "sentMeanwhile" | "originalGone" | "originalAmbiguous" }
  | { readonly kind: "savedCopiesOutdated" }
  | { readonly kind: "crosspostByWildcard"; readonly tags: readonly string[] }
  | { readonly kind: "tearLineCut" | "originLineCut"; readonly line: string }
  | {
    readonly kind: "tooLarge";
    readonly tag: string;
    readonly size: number;
    readonly limit: number;
  }
  | { readonly kind: "password"; readonly tag: string }
  | { readonly kind: "noAttachedFile" }
  | { readonly kind: "attachedFileMissing" | "attachedFolder"; readonly path: string }
  | { readonly kind: "attachedFileUnreadable"; readonly path: string; readonly reason: string }
  | { readonly kind: "attachedPathSplit" | "attachedPathTooLong"; readonly path: string }
  | { readonly kind: "misplacedCopyLine"; readonly line: string; readonly isAtTop: boolean };

/** Whether whoever reads a stored message can find a link password in it, or in a file of it. */
export function holdsPassword({ passwords }: MailSystem, message: Message): boolean {
  const { lines, files } = contentOf(message);
  const texts = new Set([message.lines.text, lines.text]);
  return [...texts].some((text) => passwords.areIn({ subject: message.subject, text })) ||
    files.some(({ bytes }) => passwords.areInFile(bytes));
}

/** Warns of a link password outside netmail. Local areas count, because a BBS may show them. */
export function passwordWarnings(
  { passwords }: MailSystem,
  { kind, tag }: Area,
  content: { subject: string; text: string },
): SaveWarning[] {
  return kind !== "netmail" && passwords.areIn(content) ? [{ kind: "password", tag }] : [];
}

export function describeSaveWarning(warning: SaveWarning): string {
  switch (warning.kind) {
    case "sentMeanwhile":
      return "The message was sent while you were changing it, so it goes out a second time";
    case "originalGone":
      return "The message is gone or was changed meanwhile, so yours is a new one";
    case "originalAmbiguous":
      return "Several messages are exactly like the one that you changed, and msged cannot tell " +
        "which it was. They all stay, and yours is a new one";
    case "savedCopiesOutdated":
      return "The copies that are saved already lack your changes; they stay, and all are saved anew";
    case "crosspostByWildcard":
      return `The message goes to ${warning.tags.length} areas: ${warning.tags.join(", ")}`;
    case "tearLineCut":
      return `The tear line is too long, and is cut to "${warning.line}"`;
    case "originLineCut":
      return `The origin line is too long, and is cut to "${warning.line}"`;
    case "tooLarge":
      return `The message has ${
        formatCount(warning.size)
      } bytes, and the limit in ${warning.tag} ` +
        `is ${formatCount(warning.limit)}; some systems drop or cut larger mail`;
    case "password":
      return `The message holds a link password, and ${warning.tag} is not netmail: others may read it`;
    case "noAttachedFile":
      return "Att is set, but the subject names no file";
    case "attachedFileMissing":
      return `There is no file ${warning.path} to attach`;
    case "attachedFolder":
      return `${warning.path} is a folder, and cannot be attached`;
    case "attachedFileUnreadable":
      return `Cannot attach ${warning.path}: ${warning.reason}`;
    case "attachedPathSplit":
      return `The mailer may not find ${warning.path}: a subject cannot hold a path with a blank or comma`;
    case "attachedPathTooLong":
      return `The mailer may not find the attached file: the subject has no room for ${warning.path}`;
    case "misplacedCopyLine":
      return `"${warning.line}" makes no copy here, and is sent as text` +
        (warning.isAtTop ? "" : "; such lines go at the very top");
  }
}
