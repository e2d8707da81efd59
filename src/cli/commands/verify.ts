import { FORMATS } from "../../../bases/formats.ts";
import { FileError } from "../../../bases/io/errors.ts";
import { verifyBase } from "../../../bases/verify/verify.ts";
import { encodeUtf8 } from "../../../maps/charset.ts";
import type { Area } from "../../mail/areas/area.ts";
import type { MailSystem } from "../../mail/mail_system.ts";
import { printable } from "../../text/printable.ts";
import { counted } from "../../text/wording.ts";
import type { Invocation } from "../invocation.ts";

const SHOW_DELAY_MS = 500;
/** The interval of progress lines when standard error is not a terminal. */
const LOG_EVERY_MS = 5000;

/** Returns a function that shows a long check's progress. Call it with 1 to clear the line. */
function progressNote({ console: { streams } }: Invocation, name: string): (done: number) => void {
  let due = performance.now() + (streams.isErrorTerminal ? SHOW_DELAY_MS : LOG_EVERY_MS);
  return (done) => {
    if (performance.now() < due) return;
    const note = done < 1 ? `${printable(name)}: ${Math.floor(done * 100)}%` : "";
    if (streams.isErrorTerminal) return streams.writeError(encodeUtf8(`\r\x1b[K${note}`));
    if (note) streams.writeError(encodeUtf8(`${note}\n`));
    due += LOG_EVERY_MS;
  };
}

/** Tells whether the base has no damage in the end. */
async function verifyArea(
  invocation: Invocation,
  system: MailSystem,
  { tag, definition }: Area,
): Promise<boolean> {
  const { console } = invocation;
  const { pathKind, title } = FORMATS[definition.format];
  const name = pathKind === "boards" ? `${title} base ${definition.path}` : tag;
  const repair = invocation.has("repair");
  try {
    const report = await verifyBase({
      ...definition,
      files: system.filesOf(definition),
      exportFolder: system.settings.exportFolders[definition.format],
      repair,
      onProgress: progressNote(invocation, name),
    });
    const { messages, problems, remaining, repaired, backup } = report;
    console.print(
      `${name}: ${counted(messages, "message")}, ${
        problems.length ? counted(problems.length, "problem") : "no damage"
      }`,
    );
    for (const { path, cause } of problems) console.print(`  ${path}: ${cause}`);
    if (repaired) console.print(`  Repaired; the files as they were are in ${backup}`);
    for (const { path, cause } of repaired ? remaining : []) {
      console.print(`  Left: ${path}: ${cause}`);
    }
    return remaining.length === 0;
  } catch (error) {
    if (!(error instanceof FileError)) throw error;
    console.warn(`${name}: ${error.message}`);
    return false;
  } finally {
    console.flush();
  }
}

export async function run(invocation: Invocation): Promise<number> {
  const [tag] = invocation.operands;
  const system = await invocation.open({ writes: invocation.has("repair") });
  const areas = tag === undefined ? system.areas : [system.area(tag)];
  let isIntact = true;
  // The boards of a Hudson base share their files.
  for (const [area] of Map.groupBy(areas, ({ definition }) => definition.path).values()) {
    isIntact = await verifyArea(invocation, system, area) && isIntact;
  }
  if (!isIntact && !invocation.has("repair")) {
    invocation.console.warn("--repair makes a backup and rebuilds what it can");
  }
  return isIntact ? 0 : 1;
}
