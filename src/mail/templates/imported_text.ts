// A text file on its way into a draft.

import { fileNameOf } from "../../../bases/io/paths.ts";
import { readWhole } from "../../../bases/io/whole_files.ts";
import { MAX_MESSAGE_BYTES } from "../../../bases/message_base.ts";
import type { Charset } from "../../../maps/charset.ts";
import { detectCharset, type Detection } from "../../../maps/detect_charset.ts";
import { decodeTextFile } from "../../../maps/text_file.ts";
import { oneLine } from "../../text/printable.ts";
import type { Area } from "../areas/area.ts";
import { disarm } from "../drafts/copy_lines.ts";
import { areaOf, type Draft } from "../drafts/draft.ts";
import { quoteLines } from "../drafts/quoting.ts";
import { MailError } from "../mail_error.ts";
import type { MailSystem } from "../mail_system.ts";
import { expandFooterTokens } from "./golded_tokens.ts";

export interface TextFile {
  readonly path: string;
  readonly bytes: Uint8Array;
  /** Absent if the file is in ASCII or a form of Unicode, which leaves no doubt. */
  readonly detection?: Detection;
}

/** The charset of the user's own files if that is known, or else that of the area's mail. */
function likelyCharset({ config }: MailSystem, area: Area): Charset {
  if (!config.isLegacyGuessed) return config.legacyCharset;
  const name = area.profile.assumeCharset ?? area.profile.outputCharset;
  return (name ? config.charsets.find(name) : area.peek((open) => open.charsets.labelled())) ??
    config.legacyCharset;
}

/** Reads a file, and detects its charset as that of mail without a label is. */
export function readTextFile(system: MailSystem, area: Area, path: string): TextFile {
  const bytes = readWhole(system.files, path, MAX_MESSAGE_BYTES);
  if (!bytes) throw new MailError(`${path}: There is no such file`);
  const hint = likelyCharset(system, area);
  if (!decodeTextFile(bytes, hint).isLegacy) return { path, bytes };
  return { path, bytes, detection: detectCharset([bytes], { hint: () => hint }) };
}

/** The lines above and below a file, of which each may be empty. */
function markersOf(system: MailSystem, draft: Draft, path: string): string[] {
  if (!system.settings.switches.ImportFN) return ["", ""];
  const { profile: { importBegin, importEnd } } = areaOf(system, draft);
  const markers = [
    importBegin ?? "   ----- @file begins -----",
    importEnd ?? importBegin ?? "   ----- @file ends -----",
  ];
  // The name is put in last, so that an `@` in it is no token.
  const expand = (part: string): string => expandFooterTokens(system, draft, part) ?? part;
  return markers.map((text) => oneLine(text.split(/@file/i).map(expand).join(fileNameOf(path))));
}

/** Returns the lines of a file between its markers, with their line ends. None can make a copy. */
export function framedText(
  system: MailSystem,
  draft: Draft,
  { path, text, isQuote }: { path: string; text: string; isQuote: boolean },
): string {
  const { settings } = system;
  const area = areaOf(system, draft);
  const plain = text.replace(/\n$/, "").split("\n");
  const quote = area.profile.quote ?? settings.quote;
  const lines = isQuote ? quoteLines(plain, "", { ...settings, quote }) : plain;
  const [above, below] = markersOf(system, draft, path).map((line) => line ? [line] : []);
  return [...above, ...lines, ...below].map((line) => `${disarm(line, draft, area)}\n`).join("");
}
