// Importing a text file, as it is or as a quote, and reading it again in another charset.

import { fileNameOf } from "../../../bases/io/paths.ts";
import { type Charset, UTF8 } from "../../../maps/charset.ts";
import { decodeTextFile } from "../../../maps/text_file.ts";
import { cleanText } from "../../editor/editor.ts";
import { replace } from "../../editor/state.ts";
import { MailError } from "../../mail/mail_error.ts";
import { framedText, readTextFile, type TextFile } from "../../mail/templates/imported_text.ts";
import { truncate } from "../../text/graphemes.ts";
import { chooseFile } from "../dialogs/file_dialog.ts";
import { menu, pick } from "../dialogs/picker.ts";
import type { Session } from "../session.ts";
import { insertUue } from "./attaching.ts";
import type { Composer } from "./composer.ts";

const SAMPLE_WIDTH = 44;

/** Lists the charsets, each with the start of the file as it reads in it. */
function pickCharset(
  session: Session,
  file: TextFile,
  likely: Charset,
): Promise<Charset | undefined> {
  const { bytes, path } = file;
  const first = bytes.findIndex((byte) => byte > 0x7f);
  const start = Math.max(bytes.lastIndexOf(0x0a, first) + 1, first - SAMPLE_WIDTH / 2);
  const sample = bytes.subarray(start, start + 4 * SAMPLE_WIDTH);
  const others = session.system.config.charsets.all().filter(({ level }) => level > 1);
  const choices = [...new Set([likely, ...others])].map((charset) => {
    const text = truncate(charset.decode(sample).replace(/\s+/g, " "), SAMPLE_WIDTH);
    return { value: charset, label: `${charset.name.padEnd(12)} ${text}` };
  });
  return pick(session, { title: `Read ${fileNameOf(path)} as`, choices });
}

function textOf(
  { session, draft }: Composer,
  file: TextFile,
  charset: Charset,
  isQuote: boolean,
): string {
  const text = cleanText(decodeTextFile(file.bytes, charset).text);
  return framedText(session.system, draft, { path: file.path, text, isQuote });
}

function tellCharset({ session }: Composer, { path }: TextFile, { name }: Charset): void {
  const key = session.keys.labelOf("editor", "import_charset");
  session.notices.show(`${fileNameOf(path)} was read as ${name}; ${key} picks another charset`);
}

/** Inserts a file. It asks for the charset only if the bytes leave a doubt. */
export async function importFile(
  composer: Composer,
  { isQuote }: { isQuote: boolean },
): Promise<void> {
  const { session, editor, area } = composer;
  const path = await chooseFile(session, isQuote ? "Import a file as a quote" : "Import a file");
  if (!path) return;
  const file = readTextFile(session.system, area, path);
  const { detection } = file;
  const charset = detection?.isSure() === false
    ? await pickCharset(session, file, detection.charset)
    : detection?.charset ?? UTF8;
  if (!charset) return;
  const text = textOf(composer, file, charset, isQuote);
  if (isQuote || session.switches.ImportFN) editor.insertLines(text);
  else editor.insert(text);
  composer.lastImport = { file, charset, isQuote, text };
  if (detection) tellCharset(composer, file, charset);
}

/** Asks what to insert. The order and the keys are those of GoldED's menu. */
export async function chooseImport(composer: Composer): Promise<void> {
  const { session } = composer;
  const kind = await menu(session, "Insert", [
    { id: "text", key: "t", label: "A text file" },
    { id: "quote", key: "q", label: "A text file, as a quote" },
    { id: "uue", key: "u", label: "Any file, as UUE" },
    { id: "clipboard", key: "c", label: "What you have copied" },
  ]);
  if (kind === "uue") await insertUue(composer);
  else if (kind === "clipboard") composer.paste(session.clipboard);
  else if (kind) await importFile(composer, { isQuote: kind === "quote" });
}

export async function importInOtherCharset(composer: Composer): Promise<void> {
  const { session, editor, lastImport } = composer;
  if (!lastImport) throw new MailError("Import a file first");
  const { file, isQuote, text: old } = lastImport;
  const name = fileNameOf(file.path);
  if (!file.detection) throw new MailError(`${name} is in Unicode or ASCII, so it has one reading`);
  const from = editor.state.text.lastIndexOf(old);
  if (from < 0) throw new MailError(`The text of ${name} was changed; import it again first`);
  const charset = await pickCharset(session, file, lastImport.charset);
  if (!charset) return;
  const text = textOf(composer, file, charset, isQuote);
  editor.apply((state) => replace(state, { from, to: from + old.length }, text));
  composer.lastImport = { file, charset, isQuote, text };
  tellCharset(composer, file, charset);
}
