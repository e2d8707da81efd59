// The UUE blocks of a message, and the file that they make.

import { safeFileName } from "../../text/file_name.ts";
import { dataLinesOf, type UueBlock, uueBlocksOf } from "../../text/uue_blocks.ts";
import { findUuencodedFiles, mismatchOf } from "../../text/uudecode.ts";
import { sumOfLines } from "../../text/uuencode.ts";
import { contentOf, pieceOf } from "../message/content.ts";
import type { Message } from "../message/message.ts";
import { MAX_PARTS, type MimeFile } from "../mime/parts.ts";
import { countIn, withoutPrefix } from "../mime/pieces.ts";
import { listNumbers, missingNumbers } from "./postings.ts";

export const TOO_MANY_BLOCKS = `The message has more than ${MAX_PARTS} UUE blocks`;

export interface Section extends UueBlock {
  readonly message: Message;
  /** What the sections of one file share: its name, or the subject without the number. */
  readonly family?: string;
}

/** A file that is made of the sections which were found. */
export type JoinedFile = Omit<MimeFile, "type">;

/** Returns the UUE blocks of a message, or undefined if it has `TOO_MANY_BLOCKS`. */
export function sectionsOf(message: Message): Section[] | undefined {
  const counted = countIn(message.subject);
  const piece = pieceOf(message);
  // In a later piece of a cut message, bare data goes on from the piece before.
  const isRest = piece !== undefined && piece.mark !== "count" && piece.number > 1;
  const blocks = uueBlocksOf(contentOf(message).lines.text, counted !== undefined || isRest)
    .take(MAX_PARTS + 1).toArray();
  if (blocks.length > MAX_PARTS) return undefined;
  return blocks.map((block) => {
    if (block.name && block.hasEnd && (block.total ?? 1) === 1) return { ...block, message };
    if (block.headingName || !counted || isRest && !block.name) {
      return { ...block, message, family: block.headingName };
    }
    const { family, number, total } = counted;
    return { ...block, message, family, number, total };
  });
}

/** Data without a name is called after the subject. */
export function nameOf(
  section: Pick<Section, "name" | "headingName" | "family" | "message">,
): string {
  const { name, headingName, message, family = withoutPrefix(message.subject) } = section;
  return safeFileName(name ?? headingName ?? /\S+\.\w+/.exec(family)?.[0] ?? family);
}

export function linesOf(section: Section): string[] {
  return dataLinesOf(contentOf(section.message).lines.text, section);
}

export function isDamaged(section: Section): boolean {
  return section.sectionSum !== undefined && section.sectionSum !== sumOfLines(linesOf(section));
}

function missingOf(sections: readonly Section[]): string | undefined {
  const last = sections.at(-1)!;
  if (last.family === undefined) return undefined;
  const total = last.total ?? last.number! + Number(!last.hasEnd);
  const missing = missingNumbers(sections, total);
  if (missing.length === 0) return undefined;
  const extent = last.total ? ` of ${total}` : last.hasEnd ? "" : " and any later";
  return `missing ${listNumbers("section", missing)}${extent}`;
}

/** Finds an inner section that has lost lines: an encoder gives them all the same size. */
function shortSectionOf(sections: readonly Section[]): Section | undefined {
  const inner = sections.slice(1, -1);
  const full = inner.reduce((most, { size }) => Math.max(most, size), 0);
  const short = inner.filter(({ size }) => size < full);
  const alike = sections.filter(({ size }) => size === full);
  return short.length === 1 && alike.length > 1 && !short[0].sectionSum ? short[0] : undefined;
}

/** Decodes sections that are in order. Damage never throws, and is reported as `problem`. */
export function decodeSections(sections: readonly Section[]): JoinedFile {
  const [first, last] = [sections[0], sections.at(-1)!];
  const lines = [...first.name ? [] : ["begin 644 file"], ...sections.flatMap(linesOf)];
  const [file] = findUuencodedFiles(lines);
  const bytes = file?.bytes ?? new Uint8Array();
  const problemOf = (): string | undefined => {
    const { fileSum, fileSize = first.fileSize } = last;
    const mismatch = mismatchOf(bytes, { fileSum, fileSize });
    if (fileSum && !mismatch) return undefined;
    const damaged = sections.filter(isDamaged).map(({ number = 1 }) => number);
    if (damaged.length > 0) return `wrong checksum in ${listNumbers("section", damaged)}`;
    if (mismatch) return mismatch;
    if (!first.name || !last.hasEnd) return "incomplete";
    if (!file?.isComplete) return "damaged";
    const short = fileSize === undefined ? shortSectionOf(sections) : undefined;
    return short && `missing lines in section ${short.number}`;
  };
  return { name: nameOf(first), bytes, problem: missingOf(sections) ?? problemOf() };
}
