import { readWhole, writeWhole } from "../../../bases/io/whole_files.ts";
import { UTF8 } from "../../../maps/charset.ts";
import { decodeTextFile } from "../../../maps/text_file.ts";
import type { Draft } from "../../mail/drafts/draft.ts";
import { joinWrappedLines } from "../../mail/drafts/external_format.ts";
import { splitFooter } from "../../mail/drafts/footer.ts";
import { localBytes } from "../programs.ts";
import type { Session } from "../session.ts";

/** What an external editor made of a text. "empty" includes a removed file and a bare footer. */
export type EditResult = "written" | "untouched" | "empty";

function isEmpty(text: string, { footer = [] }: Draft): boolean {
  if (footer.length === 0) return text.trim() === "";
  return splitFooter(text.split("\n"), footer).body.length === 0;
}

/** Takes over the text that an external editor left. An empty one leaves the draft as it was. */
export function takeEditedText(session: Session, draft: Draft): EditResult {
  const { system: { host, config }, drafts, switches, ui } = session;
  const path = drafts.textFileOf(draft);
  const bytes = readWhole(host.files, path);
  if (!bytes) return "empty";
  const legacy = config.terminalCharset === UTF8 ? config.legacyCharset : config.terminalCharset;
  const decode = (bytes: Uint8Array): string =>
    decodeTextFile(bytes, legacy).text.replace(/\n$/, "");
  const edited = decode(bytes);
  const text = switches.ExtFormat
    ? joinWrappedLines(edited, Math.min(ui.size.columns, 80), draft.text)
    : edited;
  // Compare after a round trip: characters lost to the terminal's charset are not an edit.
  const isSame = edited === decode(localBytes(session, `${draft.text}\n`));
  const result = isEmpty(text, draft) ? "empty" : isSame ? "untouched" : "written";
  if (result === "written") draft.text = text;
  drafts.save(draft);
  host.files.remove(path);
  return result;
}

/** Runs the Editor on the draft's text, in a file that only the user can read. */
export async function editExternally(
  session: Session,
  command: string,
  draft: Draft,
): Promise<{ code: number; result: EditResult }> {
  const { system: { host: { files } }, drafts, ui } = session;
  const file = drafts.textFileOf(draft);
  drafts.save(draft);
  writeWhole(files, file, localBytes(session, `${draft.text}\n`), 0o600);
  const before = files.info(file);
  const code = await ui.handOver(() => ui.terminal.run({ command, file }));
  const isSaved = files.info(file)?.modified !== before?.modified;
  const result = takeEditedText(session, draft);
  return { code, result: result === "untouched" && isSaved ? "written" : result };
}
