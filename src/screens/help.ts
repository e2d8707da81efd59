import { FileError } from "../../bases/io/errors.ts";
import { readHelp } from "../help/compiled_help.ts";
import { fit } from "../text/graphemes.ts";
import type { Span } from "../text/span.ts";
import { wrapLine } from "../text/wrap.ts";
import { showPager, showText } from "./dialogs/pager.ts";
import { pick } from "./dialogs/picker.ts";
import { keyLabel, type Keymap } from "./keys/keymap.ts";
import type { Session } from "./session.ts";

export { showText };

/** Shows a topic of the HelpFile, and tells whether there was one. */
async function showHelpFile(session: Session, topic: number): Promise<boolean> {
  const { theme, system: { files, settings: { helpFile }, config } } = session;
  let pages;
  try {
    pages = helpFile && readHelp(files, helpFile, config.legacyCharset)[topic];
  } catch (error) {
    if (!(error instanceof FileError)) throw error;
    session.notices.warn(error.message);
  }
  if (!pages) return false;
  const rows = pages.flat().map(({ text, isHighlighted }) => [
    { text, style: isHighlighted ? theme.HelpTitle : theme.HelpNorm },
  ]);
  await showPager(session, "Help", () => rows);
  return true;
}

/** The help of a dialog that has no command table. */
export async function showTopic(
  session: Session,
  topic: number,
  title: string,
  lines: readonly string[],
): Promise<void> {
  if (!await showHelpFile(session, topic)) await showText(session, title, lines);
}

function keyRows<S>({ theme }: Session, keymap: Keymap<S>, width: number): Span[][] {
  const keysWidth = Math.min(22, width >> 1);
  const notes = (keymap.table.notes ?? []).flatMap((note) => wrapLine(note, width));
  const groups = Object.entries(keymap.table.groups).flatMap(([heading, commands]) => [
    [],
    [{ text: heading, style: theme.HelpTitle }],
    ...commands.filter(({ name }) => name !== "null").flatMap((command) => {
      const keys = wrapLine(
        keymap.keysOf(command).map(keyLabel).join(" ") || `:${command.name}`,
        keysWidth - 2,
      );
      const summary = wrapLine(command.summary, width - keysWidth);
      return Array.from({ length: Math.max(keys.length, summary.length) }, (_, row) => [
        { text: fit(` ${keys[row] ?? ""}`, keysWidth), style: theme.HelpHilight },
        { text: summary[row] ?? "", style: theme.HelpNorm },
      ]);
    }),
  ]);
  return [
    ...notes.map((text) => [{ text, style: theme.HelpNorm }]),
    ...groups.slice(notes.length ? 0 : 1),
  ];
}

/** Lists a screen's commands with the keys that they have now. */
export async function showHelp<S>(session: Session, keymap: Keymap<S>): Promise<void> {
  const { helpTopic } = keymap.table;
  if (helpTopic !== undefined && await showHelpFile(session, helpTopic)) return;
  await showPager(
    session,
    `${keymap.table.title}: keys`,
    (width) => keyRows(session, keymap, width),
  );
}

/** Finds a command by its name or description, and runs it. */
export async function showPalette<S>(
  session: Session,
  screen: S,
  keymap: Keymap<S>,
): Promise<void> {
  const choices = keymap.commands.filter(({ name }) => name !== "null" && name !== "palette")
    .map((command) => ({
      value: command,
      label: `${command.name.padEnd(16)} ${command.summary}`,
      note: keymap.keysOf(command).slice(0, 2).map(keyLabel).join(" "),
      keywords: [command.name, ...command.aliases ?? []],
    }));
  await (await pick(session, { title: "Commands", choices }))?.run(screen, keymap);
}
