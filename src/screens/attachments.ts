import { folderOf, joinPath, resolvePath } from "../../bases/io/paths.ts";
import { withStagedFile } from "../../bases/io/whole_files.ts";
import { expandHome } from "../config/locator.ts";
import { findUuencodedFiles } from "../text/uudecode.ts";
import { counted } from "../text/wording.ts";
import { prompt } from "./dialogs/prompt.ts";
import type { Session } from "./session.ts";

/** Decodes the UUE files in a text into a folder that the user picks. No file is overwritten. */
export async function saveUuencodedFiles(
  session: Session,
  lines: readonly string[],
): Promise<void> {
  const { files, host } = session.system;
  const found = findUuencodedFiles(lines);
  if (found.length === 0) return session.notify("There is no UUE-encoded file in this text");
  const title = `Save ${
    found.length > 1 ? counted(found.length, "file") : found[0].name
  } in the folder`;
  const typed = await prompt(session, {
    title,
    text: session.system.settings.decodeFolder ??
      resolvePath(host.workingFolder, folderOf(session.exportFile)),
  });
  if (!typed?.trim()) return;
  const folder = resolvePath(host.workingFolder, expandHome(typed.trim(), host));
  files.makeFolder(folder);
  const names = found.map(({ name, bytes, isComplete }) =>
    withStagedFile(files, { folder, bytes }, (staged) => {
      for (let copy = 0;; copy++) {
        const free = copy === 0 ? name : name.replace(/(\.[^.]*)?$/, `-${copy}$1`);
        if (files.moveIfFree(staged, joinPath(folder, free))) {
          return isComplete ? free : `${free} (incomplete)`;
        }
      }
    })
  );
  session.notify(`Saved ${names.join(", ")} in ${folder}`);
}
