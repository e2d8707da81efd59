import { readWhole } from "../../bases/io/whole_files.ts";
import { MAX_MESSAGE_BYTES } from "../../bases/message_base.ts";
import { catchFileError } from "../../bases/unless_file_error.ts";
import { decodeGuessing } from "../../maps/text_file.ts";
import type { MailSystem } from "./mail_system.ts";

type TextOwner = Pick<MailSystem, "files" | "config" | "warn">;

/** Reads one of the user's text files, in whatever encoding; undefined if it is missing. */
export function readUserText(system: TextOwner, path: string): string | undefined {
  const { legacyCharset, isLegacyGuessed } = system.config;
  const bytes = readWhole(system.files, path, MAX_MESSAGE_BYTES);
  const file = bytes && decodeGuessing(bytes, legacyCharset, isLegacyGuessed);
  if (file?.warning) system.warn(`${path}: ${file.warning}`);
  return file?.text;
}

/** The lines of a file of origins or taglines. A file that cannot be read is a warning. */
export function readUserLines(system: TextOwner, path: string): string[] {
  const text = readOptionalText(system, path);
  return text?.split("\n").map((line) => line.trim()).filter((line) => line !== "") ?? [];
}

/** Like `readUserText`, but a file that cannot be read is a warning. */
export function readOptionalText(system: TextOwner, path: string): string | undefined {
  return catchFileError(
    () => readUserText(system, path),
    (error) => void system.warn(error.message),
  );
}
