// Sending text out of msged: to a file, the printer or a command.

import { closing, writeWhole } from "../../../bases/io/whole_files.ts";
import type { AreaMessage } from "../../mail/areas/area.ts";
import { asParagraphs } from "../../mail/export/plain_text.ts";
import { exporterFor } from "../../mail/templates/exported_text.ts";
import { ProtectedFileError, WriteGuard } from "../../mail/export/write_guard.ts";
import { printableLines } from "../../text/printable.ts";
import { CANCEL } from "../dialogs/buttons.ts";
import { chooseFile } from "../dialogs/file_dialog.ts";
import { menu } from "../dialogs/picker.ts";
import { prompt } from "../dialogs/prompt.ts";
import { ask, tell } from "../dialogs/question.ts";
import { textWidth } from "../pane/message_pane.ts";
import { localBytes, runCommand, runQuietly } from "./programs.ts";
import type { Session } from "../session.ts";
import { contentOf, labelledLines } from "../../mail/message/content.ts";

export interface Exportable {
  /** With a header, and wrapped. */
  readonly plain: string;
  /** A paragraph to a line. If absent, the user is not asked which form they want. */
  readonly paragraphs?: string;
}

export function exportableOf(
  session: Session,
  { area, message }: AreaMessage,
): Required<Exportable> {
  const { switches, ui } = session;
  const width = Math.max(20, textWidth({ width: ui.size.columns }, session));
  return {
    plain: exporterFor(session.system, area, { switches, width })(message),
    paragraphs: `${asParagraphs(labelledLines(contentOf(message)), switches).join("\n")}\n`,
  };
}

/**
 * Lets the user name a place until `use` gets past the write guard with it. `choose` gets the name
 * that was refused last.
 */
export async function withAllowedPlace<T>(
  session: Session,
  choose: (refused?: string) => Promise<string | undefined>,
  use: (path: string, guard: WriteGuard) => T,
): Promise<T | undefined> {
  session.checkWritable();
  const { host, config } = session.system;
  for (let path = await choose(); path; path = await choose(path)) {
    try {
      return use(path, await WriteGuard.open(host, config));
    } catch (error) {
      if (!(error instanceof ProtectedFileError)) throw error;
      await tell(session, "Choose another name", `${error.path}\n\n${error.reason}.`);
    }
  }
}

/** Asks for a file that may be written; undefined for Esc. */
export function chooseFileToWrite(session: Session, title: string): Promise<string | undefined> {
  const choose = (refused?: string): Promise<string | undefined> =>
    chooseFile(session, title, refused ?? session.exportFile);
  return withAllowedPlace(session, choose, (path, guard) => {
    guard.check(path);
    // Under AdaptiveCase, the write goes to the file as it is spelled on the disk.
    guard.check(session.system.files.pathOnDisk?.(path) ?? path);
    return path;
  });
}

/** Writes the file of `chooseFileToWrite`; if it exists, asks whether to append or to overwrite. */
export async function writeFileAsking(
  session: Session,
  path: string,
  bytes: Uint8Array,
): Promise<void> {
  const { files } = session.system;
  const way = files.info(path)
    ? await ask(session, "The file exists", path, [
      { id: "append", label: "Append", key: "a" },
      { id: "overwrite", label: "Overwrite", key: "o" },
      CANCEL,
    ])
    : "overwrite";
  if (way === "overwrite") writeWhole(files, path, bytes);
  else if (way === "append") {
    closing(files.openToWrite(path), (file) => file.write(file.size(), bytes));
  } else return;
  session.notices.show(`Written to ${path}`);
}

async function chooseForm(
  session: Session,
  { plain, paragraphs }: Exportable,
): Promise<string | undefined> {
  if (paragraphs === undefined) return plain;
  const form = await menu(session, "Export as", [
    { id: "plain", label: "As plain text", key: "a" },
    { id: "binary", label: "Binary: unwrapped, without header", key: "b" },
    CANCEL,
  ]);
  return form === "plain" ? plain : form === "binary" ? paragraphs : undefined;
}

async function toFile(session: Session, exportable: Exportable): Promise<void> {
  const path = await chooseFileToWrite(session, "Write to a file");
  const text = path && await chooseForm(session, exportable);
  if (!path || text === undefined) return;
  session.exportFile = path;
  await writeFileAsking(session, path, localBytes(session, text));
}

async function toPrinter(session: Session, text: string): Promise<void> {
  const { host, settings: { printer } } = session.system;
  const command = host.os === "windows"
    ? `more > ${printer ?? "PRN"}`
    : `lpr ${printer ?? ""}`.trim();
  await runQuietly(session, { command, input: localBytes(session, printableLines(text)) });
  session.notices.show("Sent to the printer");
}

async function toCommand(session: Session, exportable: Exportable): Promise<void> {
  const command = (await prompt(session, { title: "Pipe into a command" }))?.trim();
  const text = command && await chooseForm(session, exportable);
  if (!command || text === undefined) return;
  // The command may well print what it gets.
  await runCommand(session, { command, input: localBytes(session, printableLines(text)) });
}

export async function exportText(
  session: Session,
  exportable: Exportable,
  title = "Export",
): Promise<void> {
  const target = await menu(session, title, [
    { id: "file", label: "Write to a file", key: "w" },
    { id: "printer", label: "Print", key: "p" },
    { id: "command", label: "Into a command (pipe)", key: "i" },
    CANCEL,
  ]);
  if (target === "file") await toFile(session, exportable);
  else if (target === "printer") await toPrinter(session, exportable.plain);
  else if (target === "command") await toCommand(session, exportable);
}
