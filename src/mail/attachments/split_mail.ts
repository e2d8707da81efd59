// Puts a message together again that was cut into pieces, so that its files can be decoded.

import { KLUDGE } from "../../../bases/ftn/control_lines.ts";
import { fromByteString, toByteString } from "../../../bases/io/bytes.ts";
import { sameText } from "../../text/wording.ts";
import type { OpenArea } from "../areas/area.ts";
import { contentOf, entityOf, pieceOf, storedBodyOf } from "../message/content.ts";
import { decodeText } from "../message/incoming_charset.ts";
import { rawKludges } from "../message/kludges.ts";
import { isReadable, type Message } from "../message/message.ts";
import { base64RunsIn, CUT_OFF, endsInFullLine } from "../mime/base64_body.ts";
import { withoutMailHeader } from "../mime/gated_entity.ts";
import { mainValue } from "../mime/headers.ts";
import {
  firstPiece,
  isSurelyCut,
  type MailPiece,
  partialOf,
  withoutNotes,
} from "../mime/pieces.ts";
import { byNumber, listNumbers, missingNumbers, postingOf, senderOf } from "./postings.ts";
import { sectionsOf } from "./sections.ts";

const HEADERS_PER_STEP = 200;
/** Text with such a line is the frame of a MIME part, and not a greeting or a signature. */
const MIME_FRAME = /^(?:--\S|content-)/im;

/** An entry holds no text, since a robot may have posted thousands of pieces. */
interface PieceEntry extends MailPiece {
  readonly message: Pick<Message, "id" | "written">;
  readonly sender: string;
  readonly msgid?: string;
}

export interface Rejoined {
  /** The pieces from the first up to any gap, as one message. It is absent without the first. */
  readonly start?: Message;
  /** Whether the piece that was asked about is in `start`. */
  readonly holdsOwn: boolean;
  /** What is lacking, such as `missing part 2 of 3`. */
  readonly problem?: string;
}

export function isMultipart(message: Message): boolean {
  return mainValue(entityOf(message)?.fields.get("content-type")).startsWith("multipart/");
}

/** Whether MIME stops short at the end of the message, or may do so. */
function hasOpenMime(message: Message): boolean {
  const { files, damage } = contentOf(message);
  if (files.at(-1)?.problem === CUT_OFF) return true;
  if (isMultipart(message)) return damage !== undefined;
  return files.length > 0 && endsInFullLine(entityOf(message)!.body);
}

/** Whether a file goes on in another message. UUE under a counting subject is in sections. */
function runsOn(message: Message, { mark }: MailPiece): boolean {
  const last = mark === "count" ? undefined : sectionsOf(message)?.at(-1);
  return hasOpenMime(message) || last?.name !== undefined && !last.hasEnd && !last.headingName;
}

/** The piece that a message is, or would be if the next has its subject behind a prefix. */
function possiblePiece(message: Message): MailPiece | undefined {
  const piece = pieceOf(message) ?? firstPiece(toByteString(message.stored.subject));
  if (isSurelyCut(piece)) return piece;
  if (piece.number === 1) return piece.total !== 1 && runsOn(message, piece) ? piece : undefined;
  return piece.mark === "count" && sectionsOf(message)?.length !== 0 ? undefined : piece;
}

function entryOf(message: Message, piece: MailPiece): PieceEntry {
  const { id, written, kludgeValues } = message;
  // A tosser that splits mail may put its own address on the later pieces.
  const sender = piece.mark === "id" ? "" : senderOf(message);
  return { ...piece, message: { id, written }, sender, msgid: kludgeValues.get("MSGID") };
}

function isSameFamily(a: PieceEntry, b: PieceEntry): boolean {
  return a.mark === b.mark && a.family === b.family && a.sender === b.sender &&
    (a.total === b.total || !a.total || !b.total);
}

/** Whether a later message names another file than the first does, and so is not its rest. */
function hasOwnFile(first: Message, later: Message): boolean {
  const [one, other] = [entityOf(first)?.fields, entityOf(later)?.fields];
  return one !== undefined && other !== undefined && !isMultipart(first) &&
    ["content-type", "content-disposition"].some((name) => one.get(name) !== other.get(name));
}

/** Whether a message has encoded data without the start or the end of its file. */
function isFragment(message: Message): boolean {
  return hasOpenMime(message) || !base64RunsIn(contentOf(message).lines.text).next().done ||
    (sectionsOf(message) ?? []).some(({ name, headingName }) => !name && !headingName);
}

/** A number in the subject may only count messages. `leading` has those from the first to a gap. */
function standsAlone(
  own: Message,
  leading: readonly Message[],
  posting: readonly PieceEntry[],
): boolean {
  const [first, next = own] = leading;
  if (!first) return !isFragment(own);
  return next === first ? posting.length === 1 && !posting[0].total : hasOwnFile(first, next);
}

/** A person who cuts Base64 by hand may add a greeting and a signature to each piece. */
function withoutPleasantries(text: string, isFirst: boolean, isLast: boolean): string {
  const runs = [...base64RunsIn(text)];
  if (runs.length === 0) return text;
  const [start, end] = [runs[0].start, runs.at(-1)!.end];
  return text.slice(
    isFirst || MIME_FRAME.test(text.slice(0, start)) ? 0 : start,
    isLast || MIME_FRAME.test(text.slice(end)) ? undefined : end,
  );
}

/** Makes one message of the pieces. It has the header and the kludges of the first. */
function concatenate(messages: readonly Message[], piece: MailPiece): Message {
  const [first] = messages;
  const isPartial = partialOf(entityOf(first)?.fields)?.family === piece.family;
  const bodies = messages.map((message, at) => {
    if (isPartial) return entityOf(message)?.body ?? "";
    const stored = storedBodyOf(message);
    const text = withoutNotes(at === 0 ? stored : withoutMailHeader(stored));
    return isSurelyCut(piece)
      ? text
      : withoutPleasantries(text, at === 0, at === messages.length - 1);
  });
  const isOutdated = (name: string): boolean =>
    name === "SPLIT" || isPartial && name.includes("CONTENT-");
  const text = fromByteString([
    ...rawKludges(first.stored.text).map((kludge) => KLUDGE + kludge),
    // The header inside `message/partial` need not say that it is one.
    ...isPartial ? ["MIME-Version: 1.0"] : [],
    ...bodies,
  ].join("\n"));
  return {
    ...first,
    subject: piece.mark === "count" || isPartial ? "" : first.subject,
    stored: { ...first.stored, text },
    lines: first.lines.withText(decodeText(text, first.decoding)),
    kludgeValues: new Map(first.kludgeValues.entries().filter(([name]) => !isOutdated(name))),
  };
}

/** Says which pieces are lacking. Without a total, only the text tells if the last one is there. */
function problemOf(posting: readonly PieceEntry[], start: Message | undefined): string | undefined {
  const last = posting.at(-1)!;
  const total = posting.find(({ total }) => total)?.total;
  const missing = missingNumbers(posting, total ?? last.number);
  if (missing.length > 0) {
    return `missing ${listNumbers("part", missing)}${total ? ` of ${total}` : ""}`;
  }
  return !total && (isSurelyCut(last) || runsOn(start!, last)) ? CUT_OFF : undefined;
}

/** Finds the pieces that one sender has put in an area. It looks through the area only once. */
export class SplitMail {
  #entries?: PieceEntry[];

  constructor(private readonly open: OpenArea, private readonly from: string) {}

  *#scan(): Generator<number, PieceEntry[]> {
    const { open } = this;
    const ids = Array.from(open.ids());
    const entries = [];
    for (const [at, id] of ids.entries()) {
      if (at % HEADERS_PER_STEP === 0) yield at / ids.length;
      const header = open.header(id);
      const message = isReadable(header) && sameText(header.from, this.from) && open.read(id);
      if (!message || !isReadable(message)) continue;
      const piece = possiblePiece(message);
      if (piece) entries.push(entryOf(message, piece));
      yield at / ids.length;
    }
    return entries;
  }

  /** One entry for each number, in order. A message that arrived twice counts once. */
  #postingOf(own: PieceEntry, entries: readonly PieceEntry[]): PieceEntry[] {
    const others = entries.filter((entry) =>
      entry.message.id !== own.message.id && isSameFamily(entry, own)
    );
    const keyOf = ({ number, msgid, message }: PieceEntry): string =>
      own.mark === "id" ? `${number}` : `${number} ${message.written} ${msgid ?? message.id}`;
    const family = Array.from(Map.groupBy([own, ...others], keyOf).values(), ([first]) => first);
    return own.mark === "id" ? byNumber(family) : postingOf(own, family);
  }

  /** Returns undefined if the message stands alone. Yields its progress. */
  *rejoin(message: Message): Generator<number, Rejoined | undefined> {
    const piece = possiblePiece(message);
    if (!piece) return undefined;
    const posting = this.#postingOf(entryOf(message, piece), this.#entries ??= yield* this.#scan());
    const messages = posting.filter(({ number }, at) => number === at + 1)
      .map(({ message: { id } }) => id === message.id ? message : this.open.wholeMessage(id));
    const [first] = messages;
    if (!isSurelyCut(piece) && standsAlone(message, messages, posting)) return undefined;
    const start = first && concatenate(messages, piece);
    return { start, holdsOwn: messages.includes(message), problem: problemOf(posting, start) };
  }
}
