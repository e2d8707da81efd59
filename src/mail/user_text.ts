import { FileError } from "../../bases/io/errors.ts";
import { readWhole } from "../../bases/io/whole_files.ts";
import { MAX_MESSAGE_BYTES } from "../../bases/message_base.ts";
import { decodeGuessing } from "../../maps/text_file.ts";
import type { MailSystem } from "./mail_system.ts";

/** Reads one of the user's text files, in whatever encoding; undefined if it is missing. */
export function readUserText(
  system: Pick<MailSystem, "files" | "config" | "warn">,
  path: string,
): string | undefined {
  const { legacyCharset, isLegacyGuessed } = system.config;
  const bytes = readWhole(system.files, path, MAX_MESSAGE_BYTES);
  const file = bytes && decodeGuessing(bytes, legacyCharset, isLegacyGuessed);
  if (file?.warning) system.warn(`${path}: ${file.warning}`);
  return file?.text;
}

/** The lines of a file of origins or taglines. A file that cannot be read is a warning. */
export function readUserLines(system: Parameters<typeof readUserText>[0], path: string): string[] {
  const text = readOptionalText(system, path);
  return text?.split("\n").map((line) => line.trim()).filter((line) => line !== "") ?? [];
}

/** Like `readUserText`, but a file that cannot be read is a warning. */
export function readOptionalText(
  system: Pick<MailSystem, "files" | "config" | "warn">,
  path: string,
): string | undefined {
  try {
    return readUserText(system, path);
  } catch (error) {
    if (!(error instanceof FileError)) throw error;
    system.warn(error.message);
  }
}
