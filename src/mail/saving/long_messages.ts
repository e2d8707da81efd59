// A message that is larger than its area's limit can go out in numbered parts.

import type { Attribute } from "../../../bases/ftn/attributes.ts";
import { splitText } from "../../text/text_parts.ts";
import type { Area } from "../areas/area.ts";
import { isRobot } from "../correspondents.ts";
import type { Copy } from "../copies/copies.ts";
import type { Questions } from "../drafts/questions.ts";
import type { SaveWarning } from "../drafts/save_warnings.ts";
import type { MailSystem } from "../mail_system.ts";
import { newSerials } from "./msgid.ts";
import { buildMessage, encoderOf, type Outgoing, type Prepared } from "./outgoing.ts";
import { cutField } from "./outgoing_charset.ts";
import { ownText } from "./outgoing_text.ts";

/** With the SEEN-BY and PATH lines that it gathers, a message stays below the 64 KB of old tossers. */
const USUAL_LIMIT = 60_000;
/** Each part leaves this much for kludges and footer. It is fixed, so that a retry cuts alike. */
const RESERVED_BYTES = 1000;

/** With these, the subject names files. */
const ABOUT_FILES: readonly Attribute[] = ["Att", "Frq", "URq"];
/** What these ask for must happen once. */
const OF_FIRST_PART: readonly Attribute[] = [...ABOUT_FILES, "Kfs", "Tfs", "Cfm", "RRq"];

interface MessagePart extends Copy {
  /** Its share of the text. */
  readonly part: string;
}

/** The most bytes that a message's text may have, with its kludges. */
function sizeLimitOf({ profile }: Area): number {
  return profile.maxMessageSize ?? USUAL_LIMIT;
}

/** A cut must not bring a line to the top, where a gateway or a tosser would obey it. */
function withHarmlessTop(text: string): string {
  return /^ ?[\w-]+:/.test(text) ? `\n${text}` : text;
}

/** Returns the parts of a copy, which all get its footer. */
async function partsOf(system: MailSystem, copy: Copy): Promise<MessagePart[]> {
  const { area, draft } = copy;
  const form = area.profile.partText ?? "[@part/@parts]";
  // The words of the mark have a say in the charset too.
  const encoder = encoderOf(system, area, { ...draft, subject: draft.subject + form });
  const sizeOf = (text: string): number => encoder.encode(text).length;
  const text = await encoder.prepare(ownText(system, area, draft).lines.join("\n"));
  const texts = splitText(text, sizeLimitOf(area) - RESERVED_BYTES, sizeOf);
  const subject = await encoder.prepare(draft.subject);
  const preparedForm = await encoder.prepare(` ${form}`);
  // A robot's subject is its password.
  const keepsSubject = draft.attributes.some((name) => ABOUT_FILES.includes(name)) ||
    (area.kind === "netmail" && isRobot(system, draft.to));
  const numbered = (number: number): string => {
    const mark = preparedForm.replace(/@parts/gi, `${texts.length}`).replace(
      /@part/gi,
      `${number}`,
    );
    const room = area.capabilities.limits.subject - sizeOf(mark);
    return (cutField(subject, room, encoder).trimEnd() + mark).trimStart();
  };
  // If the limit changes before a retry, other keys have all parts written again, and none skipped.
  const cuts = `within ${sizeLimitOf(area)} of ${encoder.charset?.name}`;
  return texts.map((part, at) => ({
    ...copy,
    key: `${copy.key}|part ${at + 1} of ${texts.length}|${cuts}`,
    part: at === 0 ? part : withHarmlessTop(part),
    draft: {
      ...draft,
      subject: keepsSubject ? draft.subject : numbered(at + 1),
      attributes: draft.attributes.filter((name) => at === 0 || !OF_FIRST_PART.includes(name)),
      changes: at === 0 ? draft.changes : undefined,
    },
  }));
}

function sizeWarning({ area, message: { text }, isRaw }: Prepared): SaveWarning | undefined {
  const [size, limit] = [text.length, sizeLimitOf(area)];
  return size > limit && !isRaw ? { kind: "tooLarge", tag: area.tag, size, limit } : undefined;
}

/** Holds the copies of one draft against their limits, and asks once for all of them. */
export class Splitter {
  #splits?: boolean;

  /** `done` has the keys of what an earlier, failed save has stored. */
  constructor(
    private readonly system: MailSystem,
    private readonly questions: Questions,
    private readonly done: ReadonlySet<string>,
  ) {}

  /** Returns the message or its parts. One that stays too large unasked adds to the warnings. */
  async withinLimit(whole: Prepared, outgoing: Outgoing): Promise<Prepared[]> {
    const { system, questions } = this;
    const warning = sizeWarning(whole);
    if (!warning) return [whole];
    const parts = questions.split ? await partsOf(system, whole) : [];
    if (parts.length < 2) outgoing.warnings.push(warning);
    else this.#splits ??= await questions.split?.(warning, parts.length);
    if (parts.length < 2 || !this.#splits) return [whole];
    const missing = parts.filter(({ key }) => !this.done.has(key));
    const serials = await newSerials(system, missing.length);
    const prepared = [];
    for (const [at, part] of missing.entries()) {
      const old = part.draft.changes && whole.old;
      const message = await buildMessage(system, {
        ...outgoing,
        ...part,
        old,
        serial: serials[at],
      });
      prepared.push({ ...part, old, message });
    }
    outgoing.warnings.push(...prepared.flatMap((part) => sizeWarning(part) ?? []));
    return prepared;
  }
}
