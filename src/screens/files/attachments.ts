// Listing, saving and opening the files of a message.

import { fileNameOf, folderOf, joinPath, resolvePath } from "../../../bases/io/paths.ts";
import { expandHome } from "../../config/locator.ts";
import type { AreaMessage } from "../../mail/areas/area.ts";
import {
  type Attachment,
  attachmentOf,
  findAttachments,
  type Findings,
} from "../../mail/attachments/attachments.ts";
import { saveFiles } from "../../mail/attachments/saving_files.ts";
import { MailError } from "../../mail/mail_error.ts";
import { isViewable } from "../../text/file_types.ts";
import { findUuencodedFiles } from "../../text/uudecode.ts";
import { counted, formatSize } from "../../text/wording.ts";
import { NO, YES } from "../dialogs/buttons.ts";
import { pickWithKey } from "../dialogs/picker.ts";
import { withProgress } from "../dialogs/progress.ts";
import { prompt } from "../dialogs/prompt.ts";
import { ask, tell } from "../dialogs/question.ts";
import { withAllowedPlace } from "./exporting.ts";
import { openFile } from "./programs.ts";
import type { Session } from "../session.ts";

/** A viewer may still be reading its copy when the opener has ended. */
const KEEP_VIEWED_MS = 24 * 60 * 60 * 1000;
/** A long list of damaged files ends after so many. */
const MAX_LISTED = 8;

/** The bottom line is too short for this, and the next key would wipe it. */
async function tellProblems(session: Session, problems: readonly string[]): Promise<void> {
  const rest = problems.length - MAX_LISTED;
  const more = rest > 0 ? [`There are problems with ${counted(rest, "more file")}.`] : [];
  await tell(
    session,
    "Not everything is whole",
    [...problems.slice(0, MAX_LISTED), ...more].join("\n"),
  );
}

async function saveAll(session: Session, found: readonly Attachment[]): Promise<void> {
  const { files, state, host, settings } = session.system;
  const present = found.filter(({ size }) => size !== undefined);
  if (present.length === 0) throw new MailError(`${found[0].name} is in no Inbound folder`);
  const what = present.length > 1 ? counted(present.length, "file") : present[0].name;
  const choose = async (refused?: string): Promise<string | undefined> => {
    const typed = (await prompt(session, {
      title: `Save ${what} in the folder`,
      text: refused ?? settings.decodeFolder ??
        resolvePath(host.workingFolder, folderOf(session.exportFile)),
    }))?.trim();
    return typed && resolvePath(host.workingFolder, expandHome(typed, host));
  };
  // The folder is spelled once, since AdaptiveCase would list it anew for each file.
  const paths = await withAllowedPlace(
    session,
    choose,
    (folder, guard) => saveFiles(state.files, files.pathOnDisk?.(folder) ?? folder, present, guard),
  );
  if (!paths) return;
  const names = new Map(present.map((file, at) => [file, fileNameOf(paths[at])]));
  const problems = found.filter(({ problem }) => problem).map((file) =>
    names.has(file)
      ? `${file.name} is not whole (${file.problem}). What is left of it is saved as ${
        names.get(file)
      }.`
      : `${file.name} is in no Inbound folder, so it is not saved.`
  );
  const saved = paths.length > MAX_LISTED ? what : [...names.values()].join(", ");
  const done = `Saved ${saved} in ${folderOf(paths[0])}`;
  if (problems.length === 0) return session.notices.show(done);
  await tellProblems(session, problems);
  session.notices.complain(done);
}

async function view(session: Session, file: Attachment): Promise<void> {
  const { state, host } = session.system;
  if (!isViewable(file.name)) {
    throw new MailError(`${file.name} is not opened, since it might be run; save it instead`);
  }
  if (file.problem && file.size !== undefined) {
    const text = `${file.name} is not whole (${file.problem}). Open what is left of it?`;
    if (await ask(session, "Not everything is whole", text, [YES, NO]) !== "yes") return;
  }
  const { files } = state;
  const folder = state.pathOf("viewed");
  files.makeFolder(folder, 0o700);
  for (const path of files.list(folder).map((name) => joinPath(folder, name))) {
    const info = files.info(path);
    if (info && !info.isFolder && host.now() - info.modified > KEEP_VIEWED_MS) files.remove(path);
  }
  await openFile(session, saveFiles(files, folder, [file], undefined)[0]);
}

/** Returns undefined if there are none, or the user stopped the search for sections. */
async function attachmentsOf(
  session: Session,
  source: AreaMessage,
): Promise<Attachment[] | undefined> {
  const findings: Findings = { files: [] };
  const steps = findAttachments(session.system, source, findings);
  if (!await withProgress(session, "Looking for the sections", steps)) return undefined;
  const { files: found, damage } = findings;
  if (damage) session.notices.complain(damage);
  else if (found.length === 0) session.notices.show("This message has no attachments");
  return found.length > 0 ? found : undefined;
}

export async function saveAttachments(session: Session, source: AreaMessage): Promise<void> {
  const found = await attachmentsOf(session, source);
  if (found) await saveAll(session, found);
}

export async function listAttachments(session: Session, source: AreaMessage): Promise<void> {
  const found = await attachmentsOf(session, source);
  if (!found) return;
  const choices = found.map((file) => ({
    value: file,
    label: file.problem ? `${file.name} (${file.problem})` : file.name,
    note: file.size === undefined ? undefined : formatSize(file.size),
  }));
  const picked = await pickWithKey(session, {
    title: "Attachments",
    footer: "Enter save  a save all  o open",
    isMenu: true,
    keys: ["a", "o", "s"],
    choices,
  });
  if (picked?.key === "o") await view(session, picked.value);
  else if (picked) await saveAll(session, picked.key === "a" ? found : [picked.value]);
}

/** Saves the UUE files of a draft. */
export async function saveUuencodedFiles(
  session: Session,
  lines: readonly string[],
): Promise<void> {
  const found = findUuencodedFiles(lines).map((file) =>
    attachmentOf({ ...file, problem: file.isComplete ? undefined : "incomplete" })
  );
  if (found.length > 0) await saveAll(session, found);
  else session.notices.show("There is no UUE-encoded file in this text");
}
