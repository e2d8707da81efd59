// UUE files in messages, and joining those that are split over several.

import { safeFileName } from "../../text/file_name.ts";
import { dataLinesOf, type UueBlock, uueBlocksOf } from "../../text/uue_blocks.ts";
import { findUuencodedFiles } from "../../text/uudecode.ts";
import { sumOf, sumOfLines } from "../../text/uuencode.ts";
import { sameText } from "../../text/wording.ts";
import { type AreaMessage, isReadable } from "../areas/area.ts";
import { MailError } from "../mail_error.ts";
import type { MailSystem } from "../mail_system.ts";
import { contentOf } from "../message/content.ts";
import type { Message } from "../message/message.ts";
import { MAX_PARTS } from "../mime/parts.ts";
import { compileQuery } from "../search/query.ts";
import { searchArea } from "../search/search.ts";

const NUMBER_IN_SUBJECT = /[[(]?(?<!\d)(\d{1,4})(?:\/| of )(\d{1,4})(?!\d)[\])]?/g;

export interface Section extends UueBlock {
  readonly message: Message;
  /** What the sections of one file share: its name, or the subject without the number. */
  readonly family?: string;
}

/** A file, as far as its sections are there. */
export interface JoinedFile {
  readonly name: string;
  readonly bytes: Uint8Array;
  readonly problem?: string;
}

/** The UUE blocks of a message. Throws a `MailError` if they are too many. */
export function sectionsOf(message: Message): Section[] {
  const { subject } = message;
  const numbered = [...subject.matchAll(NUMBER_IN_SUBJECT)]
    .findLast(([, number, total]) => +number >= 1 && +number <= +total);
  const blocks = uueBlocksOf(contentOf(message).lines.text, numbered !== undefined)
    .take(MAX_PARTS + 1).toArray();
  if (blocks.length > MAX_PARTS) {
    throw new MailError(`The message has more than ${MAX_PARTS} UUE blocks`);
  }
  return blocks.map((block) => {
    if (block.name && block.hasEnd && (block.total ?? 1) === 1) return { ...block, message };
    if (block.headingName || !numbered) return { ...block, message, family: block.headingName };
    const family = subject.replace(numbered[0], " ").trim();
    return { ...block, message, family, number: +numbered[1], total: +numbered[2] };
  });
}

export function nameOf({ name, headingName, family = "" }: Section): string {
  return safeFileName(name ?? headingName ?? /\S+\.\w+/.exec(family)?.[0] ?? family);
}

function linesOf(section: Section): string[] {
  return dataLinesOf(contentOf(section.message).lines.text, section);
}

function isDamaged(section: Section): boolean {
  return section.sectionSum !== undefined && section.sectionSum !== sumOfLines(linesOf(section));
}

/** `section 2`, `sections 2, 4-7`. */
function listSections(numbers: readonly number[]): string {
  const all = new Set(numbers);
  const runs = numbers.filter((number) => !all.has(number - 1)).map((first) => {
    let last = first;
    while (all.has(last + 1)) last++;
    return last === first ? first : `${first}-${last}`;
  });
  return `section${numbers.length > 1 ? "s" : ""} ${runs.join(", ")}`;
}

function missingOf(sections: readonly Section[]): string | undefined {
  const last = sections.at(-1)!;
  if (last.family === undefined) return undefined;
  const total = last.total ?? last.number! + Number(!last.hasEnd);
  const present = new Set(sections.map(({ number }) => number));
  const missing = Array.from({ length: total }, (_, at) => at + 1).filter((n) => !present.has(n));
  if (missing.length === 0) return undefined;
  const extent = last.total ? ` of ${total}` : last.hasEnd ? "" : " and any later";
  return `missing ${listSections(missing)}${extent}`;
}

/** Decodes sections that are in order, and checks their sums. */
function decode(sections: readonly Section[]): JoinedFile {
  const [first, last] = [sections[0], sections.at(-1)!];
  const lines = [...first.name ? [] : ["begin 644 file"], ...sections.flatMap(linesOf)];
  const [file] = findUuencodedFiles(lines);
  const bytes = file?.bytes ?? new Uint8Array();
  const problemOf = (): string | undefined => {
    if (last.fileSum === sumOf(bytes)) return undefined;
    const damaged = sections.filter(isDamaged).map(({ number = 1 }) => number);
    if (damaged.length > 0) return `wrong checksum in ${listSections(damaged)}`;
    if (last.fileSum) return "wrong checksum";
    return file?.isComplete ? undefined : "incomplete";
  };
  return { name: nameOf(first), bytes, problem: missingOf(sections) ?? problemOf() };
}

function isRelated(own: Section, other: Section): boolean {
  return other.family !== undefined && sameText(own.family!, other.family) &&
    own.total === other.total && sameText(own.message.from, other.message.from);
}

/** Of a section that was posted twice: a sound one, and then that nearest to where it belongs. */
function choose({ area }: AreaMessage, own: Section, related: readonly Section[]): Section[] {
  const offsetOf = ({ message, number }: Section): number => area.numberOf(message.id) - number!;
  const distanceOf = (section: Section): number => Math.abs(offsetOf(section) - offsetOf(own));
  return [...Map.groupBy([own, ...related], ({ number }) => number!)]
    .sort(([a], [b]) => a - b).map(([, copies]) => {
      const sound = copies.length > 1 ? copies.filter((copy) => !isDamaged(copy)) : copies;
      return sound.sort((a, b) => distanceOf(a) - distanceOf(b))[0] ?? copies[0];
    });
}

function sectionsWithinLimits(message: Message): Section[] {
  try {
    return sectionsOf(message);
  } catch (error) {
    if (error instanceof MailError) return [];
    throw error;
  }
}

/**
 * Adds the UUE files of a message to `files`, each with the sections that the same sender put
 * anywhere in the area. Yields its progress.
 */
export async function* joinUueFiles(
  system: MailSystem,
  source: AreaMessage,
  files: JoinedFile[],
): AsyncGenerator<number> {
  const { area, message } = source;
  const sections = sectionsOf(message);
  for (const own of sections) {
    if (own.family === undefined) {
      files.push(decode([own]));
      continue;
    }
    if (sections.find((other) => isRelated(own, other)) !== own) continue;
    const pattern = own.family.split(/\s+/).reduce((a, b) => b.length > a.length ? b : a) ||
      String(own.total);
    const query = await compileQuery(
      { pattern, terms: [{ value: pattern }] },
      system.config.charsets.all(),
    );
    const related = [];
    for (const { hits, done } of searchArea(area, query)) {
      for (const { header: { id, from } } of hits) {
        const other = sameText(from, message.from) ? area.read(id) : undefined;
        if (!isReadable(other)) continue;
        related.push(...sectionsWithinLimits(other).filter((section) => isRelated(own, section)));
      }
      yield done;
    }
    files.push(decode(choose(source, own, related)));
  }
}
