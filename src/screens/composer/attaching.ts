// Sending files: as UUE in the text, or as a file attach.

import { changeAttributes } from "../../../bases/ftn/attributes.ts";
import { fileNameOf } from "../../../bases/io/paths.ts";
import { readWhole } from "../../../bases/io/whole_files.ts";
import { encodeUtf8 } from "../../../maps/charset.ts";
import { nativePath } from "../../host.ts";
import { MailError } from "../../mail/mail_error.ts";
import { safeFileName } from "../../text/file_name.ts";
import { uuencode } from "../../text/uuencode.ts";
import { chooseFile } from "../dialogs/file_dialog.ts";
import type { Composer } from "./composer.ts";
import { disarm } from "../../mail/drafts/copy_lines.ts";

const MAX_UUE_BYTES = 4 * 1024 * 1024;

export async function insertUue({ session, editor }: Composer): Promise<void> {
  const path = await chooseFile(session, "Insert a file as UUE");
  if (!path) return;
  const bytes = readWhole(session.system.files, path, MAX_UUE_BYTES);
  if (!bytes) throw new MailError(`${path}: There is no such file`);
  const [uue] = uuencode(safeFileName(fileNameOf(path)), bytes);
  editor.insertLines(`${uue}\n`);
}

/** Adds a file to the subject, which in a file attach holds nothing but files. */
export async function attachFile(composer: Composer): Promise<void> {
  const { session, draft, area, editor } = composer;
  if (area.kind !== "netmail") {
    const key = session.keys.labelOf("current", "uuencode");
    throw new MailError(`Only netmail can have a file attach; ${key} puts a file into the text`);
  }
  const path = await chooseFile(session, "Attach a file");
  if (!path) return;
  if (session.system.files.info(path)?.isFolder !== false) {
    throw new MailError(`${path}: There is no such file`);
  }
  if (/[\s,]/.test(path)) {
    throw new MailError(
      `Cannot attach ${path}: a subject cannot hold a path with a blank or comma`,
    );
  }
  const isAttach = draft.attributes.includes("Att");
  const written = nativePath(session.system.host, path);
  const subject = isAttach ? `${draft.subject} ${written}`.trim() : written;
  if (encodeUtf8(subject).length > area.capabilities.limits.subject) {
    throw new MailError(`Cannot attach ${path}: the subject has no room for it`);
  }
  // The words of the subject are the user's, and must not vanish.
  const words = isAttach ? "" : draft.subject.trim();
  if (words) editor.insert(`${disarm(words, draft, area)}\n`);
  draft.subject = subject;
  draft.attributes = [...changeAttributes(draft.attributes, { set: ["Att"] })];
  composer.store();
  session.notices.show(
    `Attached ${fileNameOf(path)}${words && "; the old subject is now in the text"}`,
  );
}
