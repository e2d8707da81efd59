import type { Address } from "../../../bases/ftn/address.ts";
import type { Attributes } from "../../../bases/ftn/attributes.ts";
import { equalBytes, fromByteString } from "../../../bases/io/bytes.ts";
import type { AreaKind, StoredMessage } from "../../../bases/message_base.ts";
import type { WallTime } from "../../../bases/ftn/wall_time.ts";
import { decodeIfUtf8, withoutCutCharacter } from "../../../maps/charset.ts";
import { type Mailbox, parseMailbox } from "./email.ts";
import {
  type CharsetContext,
  decodeField,
  decodeText,
  type Decoding,
  decodingOf,
  isSameDecoding,
  needsText,
} from "./incoming_charset.ts";
import {
  attributeOfFlag,
  flagWords,
  kludgesToActOn,
  kludgeValuesOf,
  MAX_KLUDGES,
  parseUtcOffset,
  rawKludges,
} from "./kludges.ts";
import { type Addresses, addressesOf } from "./message_addresses.ts";
import { GATEWAY_LINE, MessageLines } from "./message_lines.ts";
import { decodeWords } from "../mime/encodings.ts";

/** A subject this long may have been cut, in which case a gate's kludge has all of it. */
const CUT_SUBJECT = 70;

/** The decoded header of a message, which is all that a list needs. */
export interface MessageHeader {
  readonly stored: StoredMessage;
  readonly id: number;
  readonly from: string;
  readonly to: string;
  readonly subject: string;
  readonly written: WallTime;
  /** These include the attributes that FLAGS kludges name. */
  readonly attributes: Attributes;
  readonly decoding: Decoding;
}

/** A message that is there but cannot be read. */
export interface Unreadable {
  readonly id: number;
  readonly problem: string;
}

export function isReadable<T extends MessageHeader>(
  message: T | Unreadable | undefined,
): message is T {
  return message !== undefined && !("problem" in message);
}

/** A stored message in Unicode. */
export interface Message extends MessageHeader, Addresses {
  /** The stored text. `contentOf` decodes its MIME. */
  readonly lines: MessageLines;
  /** Whether the user chose the charset, whatever the message says. */
  readonly isCharsetChosen: boolean;
  /** Every kludge line, even beyond the limits of those that msged acts on. */
  readonly kludges: readonly string[];
  /** The value of the first kludge of each name, such as `MSGID`. */
  readonly kludgeValues: ReadonlyMap<string, string>;
  /** Minutes that the sender's clock was ahead of UTC. */
  readonly utcOffset?: number;
  /** The Internet addresses of gated mail. */
  readonly email: { readonly from?: Mailbox; readonly to?: Mailbox; readonly replyTo?: Mailbox };
}

export interface DecodingContext extends CharsetContext {
  readonly kind: AreaKind;
  readonly address: Address;
  readonly hasGateway: boolean;
}

/**
 * Decodes the header. If the charset must be guessed and it matters, `readWhole` is asked for
 * the text as well, so that the list shows what the reader will.
 */
export function decodeHeader(
  stored: StoredMessage,
  context: DecodingContext,
  readWhole?: () => StoredMessage | undefined,
): MessageHeader {
  const kludges = rawKludges(stored.text);
  const kludgeValues = kludgeValuesOf(kludges);
  return readWhole && needsText(stored, kludgeValues, context)
    ? decodeHeader(readWhole() ?? stored, context)
    : headerOf(stored, kludges, kludgeValues, context);
}

/** `kludges` and `kludgeValues` are still undecoded byte strings. */
function headerOf(
  stored: StoredMessage,
  kludges: readonly string[],
  kludgeValues: ReadonlyMap<string, string>,
  context: DecodingContext,
): MessageHeader {
  const decoding = decodingOf(stored, kludgeValues, context);
  const field = (bytes: Uint8Array, kludge: string): string => {
    const long = kludgeValues.get(kludge);
    return long && decodeIfUtf8(withoutCutCharacter(fromByteString(long))) ||
      decodeWords(decodeField(bytes, decoding));
  };
  const subject = field(stored.subject, "UCSSUBJ");
  const gated = kludgeValues.get("RFC-SUBJECT");
  const whole = gated && decodeWords(decodeField(fromByteString(gated), decoding));
  const isCut = whole && stored.subject.length >= CUT_SUBJECT && whole.startsWith(subject);
  const readsFlags = context.kind !== "echo" || context.config.settings.switches.EchoFlags;
  const flagAttributes = readsFlags && kludgeValues.has("FLAGS")
    ? flagWords(kludges).flatMap((flag) => attributeOfFlag(flag) ?? [])
    : [];
  return {
    stored,
    id: stored.id,
    from: field(stored.from, "UCSFROM"),
    to: field(stored.to, "UCSTO"),
    subject: isCut ? whole : subject,
    written: stored.written,
    attributes: flagAttributes.length > 0
      ? new Set([...stored.attributes, ...flagAttributes])
      : stored.attributes,
    decoding,
  };
}

const NO_EMAIL: Message["email"] = { from: undefined, to: undefined, replyTo: undefined };

function emailOf(lines: MessageLines, replyAddress = ""): Message["email"] {
  const { gatewayLines } = lines;
  if (gatewayLines.length === 0 && replyAddress === "") return NO_EMAIL;
  const fields = new Map(
    gatewayLines.map((line) => {
      const [, name = "", value = ""] = GATEWAY_LINE.exec(line) ?? [];
      return [name.toLowerCase(), parseMailbox(value)];
    }),
  );
  const named = parseMailbox(replyAddress);
  return {
    from: fields.get("from") ?? named,
    to: fields.get("to"),
    replyTo: fields.get("reply-to") ?? named,
  };
}

/** Decodes all but MIME. If `earlier`, from the same area, has the same text, that is reused. */
export function decodeMessage(
  stored: StoredMessage,
  context: DecodingContext,
  earlier?: Message,
): Message {
  const same = earlier && equalBytes(earlier.stored.text, stored.text) ? earlier : undefined;
  const raw = rawKludges(stored.text);
  const rawValues = kludgeValuesOf(raw);
  const shared = same ? { ...stored, text: same.stored.text } : stored;
  const header = headerOf(shared, raw, rawValues, context);
  const isCharsetChosen = context.override !== undefined;
  const readsAlike = same?.isCharsetChosen === isCharsetChosen &&
    isSameDecoding(same.decoding, header.decoding);
  const lines = readsAlike ? same.lines : new MessageLines(
    decodeText(stored.text, header.decoding),
    context.hasGateway,
    context.kind === "echo",
  );
  const kludgeLines = lines.kludges(MAX_KLUDGES);
  const kludges = kludgesToActOn(kludgeLines);
  const isAsRaw = kludges.length === raw.length && kludges.every((line, at) => line === raw[at]);
  const kludgeValues = isAsRaw ? rawValues : kludgeValuesOf(kludges);
  const { fromAddress, toAddress } = addressesOf(stored, { kludges, kludgeValues, lines }, context);
  // Spreading the header instead would add a twentieth to the time of an export.
  const { id, from, to, subject, written, attributes, decoding } = header;
  const message = {
    stored: header.stored,
    id,
    from,
    to,
    subject,
    written,
    attributes,
    decoding,
    fromAddress,
    toAddress,
    lines,
    isCharsetChosen,
    kludges: kludgeLines,
    kludgeValues,
    utcOffset: parseUtcOffset(kludgeValues.get("TZUTC") ?? kludgeValues.get("TZUTCINFO")),
    email: emailOf(lines, kludgeValues.get("REPLYADDR")),
  };
  // Millions of kludges are collected only on use. A getter on every message would be slow.
  return kludgeLines.length < MAX_KLUDGES
    ? message
    : Object.defineProperty(message, "kludges", { get: () => lines.kludges() });
}
