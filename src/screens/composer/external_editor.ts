import { readWhole, writeWhole } from "../../../bases/io/whole_files.ts";
import { UTF8 } from "../../../maps/charset.ts";
import { decodeTextFile } from "../../../maps/text_file.ts";
import type { Area } from "../../mail/areas/area.ts";
import { disarm } from "../../mail/drafts/copy_lines.ts";
import { areaOf, type Draft } from "../../mail/drafts/draft.ts";
import { joinWrappedLines } from "../../mail/drafts/external_format.ts";
import { splitFooter } from "../../mail/drafts/footer.ts";
import { tell } from "../dialogs/question.ts";
import { localBytes } from "../files/programs.ts";
import type { Session } from "../session.ts";
import { editHeader } from "../header/header_editor.ts";
import { leaveDraft, postponeDraft } from "./leaving.ts";
import { send, sendAfterReview } from "./sending.ts";

/** What an external editor made of a text. */
export interface EditResult {
  /** "empty" includes a removed file and a bare footer. */
  readonly kind: "written" | "untouched" | "empty";
  /** The text with all of its line breaks, if ExtFormat has joined some. */
  readonly unjoined?: string;
}

function isEmpty(text: string, { footer = [] }: Draft): boolean {
  if (footer.length === 0) return text.trim() === "";
  return splitFooter(text.split("\n"), footer).body.length === 0;
}

/** The way through the file can make a cc: line of another, as by dropping a byte order mark. */
function disarmRecoded(edited: string, given: string, draft: Draft, area: Area): string {
  const own = new Set(draft.text.split("\n"));
  const recoded = new Set(given.split("\n").filter((line) => !own.has(line)));
  return edited.split("\n").map((line) => recoded.has(line) ? disarm(line, draft, area) : line)
    .join("\n");
}

/** Takes over the text that an external editor left. An empty one leaves the draft as it was. */
export function takeEditedText(session: Session, draft: Draft): EditResult {
  const { system: { host, config }, drafts, switches, ui } = session;
  const path = drafts.textFileOf(draft);
  const bytes = readWhole(host.files, path);
  if (!bytes) return { kind: "empty" };
  const legacy = config.terminalCharset === UTF8 ? config.legacyCharset : config.terminalCharset;
  const decode = (bytes: Uint8Array): string =>
    decodeTextFile(bytes, legacy).text.replace(/\n$/, "");
  // Compare after a round trip: characters lost to the terminal's charset are not an edit.
  const given = decode(localBytes(session, `${draft.text}\n`));
  const edited = decode(bytes);
  const unjoined = disarmRecoded(edited, given, draft, areaOf(session.system, draft));
  const text = switches.ExtFormat ? joinWrappedLines(unjoined, ui.size.columns, given) : unjoined;
  const kind = isEmpty(text, draft) ? "empty" : edited === given ? "untouched" : "written";
  if (kind === "written") draft.text = text;
  drafts.save(draft);
  host.files.remove(path);
  return { kind, unjoined: kind === "written" && text !== unjoined ? unjoined : undefined };
}

/** Runs the Editor on the draft's text, in a file that only the user can read. */
export async function runEditor(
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
  return { code, result: result.kind === "untouched" && isSaved ? { kind: "written" } : result };
}

/** Shows the text as it will go out, until the user settles the draft or wants the editor again. */
async function review(
  session: Session,
  title: string,
  draft: Draft,
  { isNew, unjoined }: { isNew: boolean; unjoined?: string },
): Promise<"settled" | "edit" | "failed"> {
  let other = unjoined;
  for (;;) {
    const offers = [
      "edit",
      "postpone",
      "header",
      ...other ? ["line_breaks" as const] : [],
    ] as const;
    const outcome = await sendAfterReview(session, [draft], { title, offers });
    if (outcome === "edit" || outcome === "failed") return outcome;
    if (outcome === "postpone") postponeDraft(session, draft);
    if (outcome === "save" || outcome === "postpone") return "settled";
    if (outcome === "leave" && await leaveDraft(session, draft, { asks: true, isNew })) {
      return "settled";
    }
    if (outcome === "header") await editHeader(session, title, draft);
    if (outcome === "line_breaks" && other) [draft.text, other] = [other, draft.text];
    session.drafts.save(draft);
  }
}

function dropUnwritten(session: Session, draft: Draft, { kind }: EditResult, isNew: boolean): void {
  if (isNew) session.forgetDraft(draft);
  else session.drafts.save(draft, { isPostponed: true });
  const cause = kind === "empty" ? "The text is empty" : "The text was not changed";
  session.notices.show(`${cause}, so ${isNew ? "nothing is saved" : "the draft stays as it was"}`);
}

/** Has the user write a draft in the Editor. Returns false if the built-in one should take over. */
export async function composeExternally(
  session: Session,
  command: string,
  title: string,
  draft: Draft,
  isNew: boolean,
): Promise<boolean> {
  for (let isFirstRun = true;; isFirstRun = false) {
    const { code, result } = await runEditor(session, command, draft);
    if (code !== 0) {
      const text = `"${command}" ended with code ${code}. The built-in editor has your text.`;
      await tell(session, "Not saved", text);
      return false;
    }
    // A resumed draft may be finished already, and editors do not always write an unchanged file.
    const isReady = result.kind === "untouched" && !isNew && session.switches.ExtReview;
    if (isFirstRun && result.kind !== "written" && !isReady) {
      dropUnwritten(session, draft, result, isNew);
      return true;
    }
    if (!session.switches.ExtReview) return await send(session, draft);
    if (result.kind === "empty") {
      session.notices.complain("The text was empty, so this is the earlier one");
    }
    const outcome = await review(session, title, draft, { isNew, unjoined: result.unjoined });
    if (outcome !== "edit") return outcome === "settled";
  }
}
