// Changing a stored message's header. Whatever the user left alone keeps its bytes.

import { passwordWarnings } from "../drafts/save_warnings.ts";
import { HEADER_FIELDS } from "../message/header_field.ts";
import { resolveAttachments } from "./attached_files.ts";
import {
  type Address,
  formatFullAddress,
  parseAddress,
  sameAddress,
} from "../../../bases/ftn/address.ts";
import {
  type Attribute,
  ATTRIBUTES,
  changeAttributes,
  isUnsent,
} from "../../../bases/ftn/attributes.ts";
import { concatBytes, fromByteString, toByteString } from "../../../bases/io/bytes.ts";
import { joinKludges, splitLeadingKludges } from "../../../bases/ftn/control_lines.ts";
import { isAscii } from "../../../maps/charset.ts";
import { oneLine } from "../../text/printable.ts";
import type { Area } from "../areas/area.ts";
import { rewriteMessage } from "../areas/area_writes.ts";
import type { Draft } from "../drafts/draft.ts";
import { formatMailbox } from "../message/email.ts";
import { encodeHeader, encodeKludges, flagsKludge, UCS_KLUDGES } from "./header_fields.ts";
import { decodeText } from "../message/incoming_charset.ts";
import { CHARSET_KLUDGES, kludgeName, unknownFlags } from "../message/kludges.ts";
import type { MailSystem } from "../mail_system.ts";
import type { Message } from "../message/message.ts";
import { settleEncoder } from "./charset_choice.ts";
import { msgidForSender } from "./msgid.ts";
import { chooseEncoder, type Encoder, encoderIn } from "./outgoing_charset.ts";
import { confirmWarnings, type Questions } from "../drafts/questions.ts";
import { routeOf, type Routing } from "./routing.ts";
import { replaceViaAddresses } from "./via.ts";
import { announceWrite } from "./toss_log.ts";

const ROUTE_KLUDGES = ["INTL", "FMPT", "TOPT", "DOMAIN"];

function differIn(names: readonly Attribute[], old: Message, draft: Draft): boolean {
  return names.some((name) => old.attributes.has(name) !== draft.attributes.includes(name));
}

/** Returns undefined if the message travels as before. */
async function newRouting(
  system: MailSystem,
  area: Area,
  old: Message,
  draft: Draft,
  questions: Questions,
): Promise<Routing | undefined> {
  const isSame = (a?: Address, b?: Address): boolean => a && b ? sameAddress(a, b) : a === b;
  const isAsBefore = isSame(old.fromAddress ?? area.address, draft.fromAddress) &&
    isSame(old.toAddress, draft.toAddress) && !differIn(["Dir", "Cra", "Zon"], old, draft);
  if (area.kind !== "netmail" || isAsBefore) return undefined;
  const isSent = draft.attributes.includes("Snt") || !draft.attributes.includes("Loc");
  const settings = isSent ? { ...system.settings, gate: "none" as const } : system.settings;
  return await routeOf(draft, area, settings, questions);
}

/**
 * Keeps the message's charset if it holds the new words; otherwise the whole message is recoded.
 */
async function encoderFor(
  system: MailSystem,
  area: Area,
  old: Message,
  words: string,
  questions: Questions,
): Promise<{ encoder: Encoder; isRecoded: boolean }> {
  const { stored, decoding: { charset, isNamed } } = old;
  const all = decodeText(stored.text, old.decoding) + old.from + old.to + old.subject;
  const isPlain = !isNamed && isAscii(all);
  const fits = isPlain ? isAscii(words) : charset.encode(words.normalize()) !== undefined;
  if (fits) return { encoder: encoderIn(system, area, charset), isRecoded: false };
  const chosen = chooseEncoder(system, area, words + all, { kept: isPlain ? undefined : charset });
  const encoder = await settleEncoder(system, chosen, words + all, questions);
  return { encoder, isRecoded: isPlain || encoder.charset !== charset };
}

/** Puts a new sender into the MSGID and Via lines that name the old one. `text` is a byte string. */
function withSender(system: MailSystem, text: string, old: Message, sender: Address): string {
  const { fromAddress: oldSender, attributes } = old;
  if (!oldSender || !attributes.has("Loc") || sameAddress(oldSender, sender)) return text;
  const msgid = msgidForSender(system, old, sender);
  const signed = msgid ? text.replace(/\x01MSGID:[^\r]*/, () => `\x01MSGID: ${msgid}`) : text;
  return replaceViaAddresses(signed, (written) => {
    const address = parseAddress(written);
    return address && sameAddress(address, oldSender) ? formatFullAddress(sender) : written;
  });
}

/** `line` replaces the To: line of gated mail; both are byte strings. */
function withEmailLine(body: string, line: string, old: Message): string {
  const ended = line && `${line}\r`;
  if (old.email.to) return body.replace(/(?<=^|[\r\n])To:[^\r]*(?:\r\n?|$)/i, () => ended);
  return old.lines.gatewayLines.length > 0 ? ended + body : `${ended}\r${body}`;
}

/** Returns the subject to store, and asks about missing attached files and link passwords. */
async function checkedSubject(
  system: MailSystem,
  area: Area,
  shown: Message,
  draft: Draft,
  questions: Questions,
): Promise<string> {
  const isUnchanged = draft.subject === shown.subject;
  if (isUnchanged && shown.attributes.has("Att")) return draft.subject;
  const isForeign = isUnchanged && !shown.attributes.has("Loc");
  const { subject, ...attached } = resolveAttachments(system, area, draft, isForeign);
  const ofPassword = isUnchanged ? [] : passwordWarnings(system, area, { subject, text: "" });
  await confirmWarnings(system, questions, [...attached.warnings, ...ofPassword]);
  return subject;
}

/**
 * Stores a header that was edited from that of `shown`, and tells whether the message was sent
 * meanwhile. Attributes that a tosser has set since then stay, or it would send the message again.
 */
export async function changeHeader(
  system: MailSystem,
  area: Area,
  shown: Message,
  draft: Draft,
  questions: Questions,
): Promise<{ wasSent: boolean }> {
  const subject = await checkedSubject(system, area, shown, draft, questions);
  using open = area.open();
  const current = open.resolve(area.referenceTo(shown.stored));
  const attributes = changeAttributes(current.attributes, {
    set: draft.attributes.filter((name) => !shown.attributes.has(name)),
    clear: [...shown.attributes].filter((name) => !draft.attributes.includes(name)),
  });
  const merged = { ...draft, subject, attributes: [...attributes] };
  await storeHeader(system, area, current, merged, questions);
  return { wasSent: isUnsent(shown.attributes) && !isUnsent(current.attributes) };
}

/** The text keeps its bytes, unless the new names need another charset. */
async function storeHeader(
  system: MailSystem,
  area: Area,
  old: Message,
  draft: Draft,
  questions: Questions,
): Promise<void> {
  const { stored } = old;
  const isReaddressed = draft.email?.address !== old.email.to?.address;
  const emailLine = isReaddressed && draft.email
    ? oneLine(`To: ${formatMailbox(draft.email)}`)
    : "";
  const edited = HEADER_FIELDS.filter((field) => draft[field] !== old[field]);
  const words = edited.map((field) => oneLine(draft[field])).join("") + emailLine;
  const { encoder, isRecoded } = await encoderFor(system, area, old, words, questions);
  const encode = async (text: string): Promise<string> =>
    toByteString(encoder.encode(await encoder.prepare(text)));

  const fields = isRecoded ? HEADER_FIELDS : edited;
  const { kludges: longForms, ...header } = await encodeHeader(system, area, draft, encoder, {
    stored,
    fields: HEADER_FIELDS.filter((field) => !fields.includes(field)),
  });
  const routing = await newRouting(system, area, old, draft, questions);
  const attributes = changeAttributes(draft.attributes, {
    set: routing?.isZoneGated ? ["Zon"] : [],
  });
  const hasNewFlags = routing !== undefined || differIn(ATTRIBUTES, old, draft);

  const text = isRecoded
    ? await encode(decodeText(stored.text, old.decoding))
    : toByteString(stored.text);
  const { kludges, rest } = splitLeadingKludges(
    routing ? withSender(system, text, old, draft.fromAddress) : text,
  );
  const dropped = [
    ...routing ? ROUTE_KLUDGES : [],
    ...hasNewFlags ? ["FLAGS"] : [],
    ...isRecoded ? CHARSET_KLUDGES : [],
    ...fields.map((field) => UCS_KLUDGES[field]),
  ];
  const added = [
    ...hasNewFlags ? flagsKludge(system, area, [...attributes], unknownFlags(old.kludges)) : [],
    ...isRecoded ? encoder.kludges : [],
    ...longForms,
    ...routing?.domainKludge ? [routing.domainKludge] : [],
  ];
  const kept = kludges.filter((kludge) => !dropped.includes(kludgeName(kludge)));
  const reference = await rewriteMessage(area, stored, {
    ...stored,
    ...header,
    ...routing && { origin: routing.origin, destination: routing.destination },
    attributes: hasNewFlags ? attributes : stored.attributes,
    text: concatBytes([
      encodeKludges(routing?.kludges ?? [], encoder),
      fromByteString(joinKludges(kept)),
      encodeKludges(added, encoder),
      fromByteString(isReaddressed ? withEmailLine(rest, await encode(emailLine), old) : rest),
    ]),
  });
  await announceWrite(system, area, reference);
}
