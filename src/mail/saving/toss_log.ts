import { FileError } from "../../../bases/io/errors.ts";
import { SHARED_MODE } from "../../../bases/io/file_system.ts";
import { withLock } from "../../../bases/io/locking.ts";
import { closing } from "../../../bases/io/whole_files.ts";
import { encodeUtf8 } from "../../../maps/charset.ts";
import { decodeTextFile } from "../../../maps/text_file.ts";
import { sameText } from "../../text/wording.ts";
import type { Area } from "../areas/area.ts";
import type { MailSystem } from "../mail_system.ts";

/** Far past the end of the file, so that the lock blocks other msged processes but not readers. */
const LOCK_POSITION = 0x7fff0000;
const MAX_LOG_BYTES = 1024 * 1024;

async function addToTossLog(system: MailSystem, path: string, tag: string): Promise<void> {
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
        if (lines.some((line) => sameText(line.trim(), tag))) return;
        const end = host.os === "windows" ? "\r\n" : "\n";
        const position = bytes.at(-1) === 0x1a ? size - 1 : size;
        file.write(position, encodeUtf8((lines.at(-1) ? end : "") + tag + end));
      }),
  );
}

/** Tells the tosser, by the toss log, a flag file and the exit code, that an area was written to. */
export async function announceWrite(system: MailSystem, area: Area): Promise<void> {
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
    await attempt("not noted in the toss log", () => addToTossLog(system, tossLog, area.tag));
  }
  if (flagFile) {
    await attempt("the flag file is not made", () => system.files.openToWrite(flagFile).close());
  }
}
