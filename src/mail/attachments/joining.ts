// Joins the sections of a UUE file. A sender may post the same name and subject many times,
// and only a checksum can prove that sections of different postings fit together.

import { sameText } from "../../text/wording.ts";
import type { AreaMessage, OpenArea } from "../areas/area.ts";
import { MailError } from "../mail_error.ts";
import type { MailSystem } from "../mail_system.ts";
import { pieceOf } from "../message/content.ts";
import { isReadable, type Message } from "../message/message.ts";
import { isSurelyCut } from "../mime/pieces.ts";
import { compileQuery } from "../search/query.ts";
import { type Matcher, searchArea } from "../search/search.ts";
import { longestWord } from "../search/word_finder.ts";
import { byNumber, hasRepeats, postingOf, senderOf } from "./postings.ts";
import {
  decodeSections,
  isDamaged,
  type JoinedFile,
  linesOf,
  type Section,
  sectionsOf,
  TOO_MANY_BLOCKS,
} from "./sections.ts";
import { SplitMail } from "./split_mail.ts";

/** Returns a key that is equal for all sections of one file. */
function fileKeyOf({ family, total }: Section): string {
  return `${total} ${family?.toLowerCase()}`;
}

/** Keeps only the first copy of a message that arrived twice, which is not a second posting. */
function withoutDuplicates(sections: readonly Section[]): Section[] {
  const keyOf = ({ message, number }: Section): string =>
    `${number} ${message.written} ${message.kludgeValues.get("MSGID")}`;
  return [...Map.groupBy(sections, keyOf).values()].flatMap(([first, ...copies]) => {
    const text = copies.length > 0 ? linesOf(first).join("\n") : "";
    return [first, ...copies.filter((copy) => linesOf(copy).join("\n") !== text)];
  });
}

/** Fills the gaps of a posting, and replaces its damaged sections, with the nearest whole ones. */
function completed(
  open: OpenArea,
  posting: readonly Section[],
  family: readonly Section[],
): Section[] {
  const offsetOf = ({ message, number }: Section): number => open.numberOf(message.id) - number!;
  const distanceOf = (section: Section): number =>
    Math.abs(offsetOf(section) - offsetOf(posting[0]));
  const posted = new Map(posting.map((section) => [section.number, section]));
  return byNumber(Array.from(Map.groupBy(family, ({ number }) => number), ([number, copies]) => {
    const own = posted.get(number);
    if (own && (copies.length === 1 || !isDamaged(own))) return own;
    const fitting = copies.filter((copy) =>
      (!own || copy.sectionSum === own.sectionSum) && !isDamaged(copy)
    );
    return fitting.sort((a, b) => distanceOf(a) - distanceOf(b))[0] ?? own ?? copies[0];
  }));
}

/** Joins the file of `family[0]`, the section being read, and reports which sections it used. */
function join(open: OpenArea, family: readonly Section[]): { file: JoinedFile; used: Section[] } {
  const posting = postingOf(family[0], family);
  const mixed = completed(open, posting, family);
  if (mixed.some((section, at) => section !== posting[at])) {
    const file = decodeSections(mixed);
    if (!file.problem && mixed.at(-1)!.fileSum) return { file, used: mixed };
    // If no number repeats, this may well be one posting that took days.
    if (!hasRepeats(family)) {
      const problem = file.problem ?? "its sections may be of different postings";
      return { file: { ...file, problem }, used: mixed };
    }
  }
  return { file: decodeSections(posting), used: posting };
}

/** For one file, this matches a word of its name. For several, it lets every header through. */
async function matcherFor(
  system: MailSystem,
  [own, ...others]: readonly Section[],
): Promise<Matcher> {
  if (others.length > 0) {
    const filter: Matcher["filter"] = (open, ids) =>
      ids.map((id) => open.header(id)).flatMap((header) => isReadable(header) ? { header } : []);
    return { filter };
  }
  const pattern = longestWord(own.family!) ||
    String(own.total);
  return await compileQuery({ pattern, terms: [{ value: pattern }] }, system.config.charsets.all());
}

/** Adds to each family the sections in the sender's other messages. Yields its progress. */
async function* gather(
  system: MailSystem,
  open: OpenArea,
  message: Message,
  families: ReadonlyMap<string, Section[]>,
  splitMail: SplitMail,
): AsyncGenerator<number> {
  const matcher = await matcherFor(system, Array.from(families.values(), ([own]) => own));
  for (const { hits, done } of searchArea(open, matcher)) {
    for (const { header: { id, from } } of hits) {
      const other = id !== message.id && sameText(from, message.from) ? open.read(id) : undefined;
      if (!isReadable(other) || senderOf(other) !== senderOf(message)) continue;
      // A gate may have cut a section into pieces. Those count as one message, at the first.
      const piece = pieceOf(other);
      const isCut = piece !== undefined && isSurelyCut(piece);
      if (isCut && piece.number > 1) continue;
      const whole = isCut ? (yield* splitMail.rejoin(other))?.start : undefined;
      for (const section of sectionsOf(whole ?? other) ?? []) {
        if (section.family !== undefined) families.get(fileKeyOf(section))?.push(section);
      }
    }
    yield done;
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
  splitMail?: SplitMail,
): AsyncGenerator<number> {
  const sections = sectionsOf(source.message);
  if (!sections) throw new MailError(TOO_MANY_BLOCKS);
  const families = Map.groupBy(sections.filter(({ family }) => family !== undefined), fileKeyOf);
  using open = source.area.open();
  splitMail ??= new SplitMail(open, source.message.from);
  if (families.size > 0) yield* gather(system, open, source.message, families, splitMail);
  const used = new Set<Section>();
  for (const own of sections) {
    const family = own.family === undefined ? undefined : families.get(fileKeyOf(own));
    if (family?.[0] === own) {
      const joined = join(open, withoutDuplicates(family));
      files.push(joined.file);
      for (const section of joined.used) used.add(section);
    } else if (!used.has(own)) files.push(decodeSections([own]));
  }
}
