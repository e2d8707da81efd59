import { spellAsOnDisk } from "../../../bases/adaptive_case.ts";
import { FileError } from "../../../bases/io/errors.ts";
import { SHARED_MODE } from "../../../bases/io/file_system.ts";
import { withLock } from "../../../bases/io/locking.ts";
import { closing } from "../../../bases/io/whole_files.ts";
import { encodeUtf8 } from "../../../maps/charset.ts";
import { decodeTextFile } from "../../../maps/text_file.ts";
import { nativePath } from "../../host.ts";
import { sameText } from "../../text/wording.ts";
import type { Area } from "../areas/area.ts";
import type { MailSystem } from "../mail_system.ts";
import type { MessageReference } from "../message/message_reference.ts";

/**
 * This lies far past the end of the file, so the lock blocks other msged processes but no reader.
 */
const LOCK_POSITION = 0x7fff0000;
const MAX_LOG_BYTES = 1024 * 1024;

/** Adds a line to a list that the tosser reads, unless it is there. */
async function addToList(system: MailSystem, path: string, entry: string): Promise<void> {
  const { files, host, config } = system;
  files.openToWrite(path, SHARED_MODE).close();
  await withLock(
    files,
    { path, position: LOCK_POSITION },
    () =>
      closing(files.openToWrite(path, SHARED_MODE), (file) => {
        const size = file.size();
        const bytes = file.read(Math.max(0, size - MAX_LOG_BYTES), MAX_LOG_BYTES);
        const lines = decodeTextFile(bytes, config.legacyCharset).text.split("\n");
        if (lines.some((line) => sameText(line.trim(), entry))) return;
        const end = host.os === "windows" ? "\r\n" : "\n";
        const position = bytes.at(-1) === 0x1a ? size - 1 : size;
        file.write(position, encodeUtf8((lines.at(-1) ? end : "") + entry + end));
      }),
  );
}

/**
 * Tells the tosser of a stored message, by its lists, a flag file and the exit code. A file that
 * cannot be written gives a warning, because the message is saved already.
 */
export async function announceWrite(
  system: MailSystem,
  area: Area,
  { id }: MessageReference,
): Promise<void> {
  area.wasWrittenTo = true;
  const { tossLog, flagFiles: { [area.kind]: flagFile } } = system.settings;
  const attempt = async (failure: string, write: () => unknown): Promise<void> => {
    try {
      await write();
    } catch (error) {
      if (!(error instanceof FileError)) throw error;
      system.warn(`The message is saved, but ${failure}: ${error.message}`);
    }
  };
  if (area.kind === "echo" && tossLog) {
    await attempt("not noted in the toss log", () => addToList(system, tossLog, area.tag));
  }
  const { exportList } = area.capabilities;
  if (exportList) {
    const entry = `${nativePath(system.host, area.definition.path)} ${id}`;
    await attempt(
      "not listed for export",
      () => addToList(system, spellAsOnDisk(system.files, exportList), entry),
    );
  }
  if (flagFile) {
    await attempt("the flag file is not made", () => system.files.openToWrite(flagFile).close());
  }
}
