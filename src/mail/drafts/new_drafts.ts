// The ways to start a draft: its header first, and its text once the header is settled.

import type { Mailbox } from "../message/email.ts";
import { parseAddress, sameAddress } from "../../../bases/ftn/address.ts";
import { changeAttributes, isUnsent } from "../../../bases/ftn/attributes.ts";
import { FileError } from "../../../bases/io/errors.ts";
import { wallClock } from "../../host.ts";
import { sameText } from "../../text/wording.ts";
import { isMine, isRobot } from "../correspondents.ts";
import { addressDraft, emailRecipient, matchAka, type Recipient } from "./addressing.ts";
import type { Area, AreaMessage } from "../areas/area.ts";
import { isCopyLine } from "./copies.ts";
import DEFAULT_TEMPLATE from "./default_template.txt" with { type: "text" };
import { areaOf, blankDraft, type Draft } from "./draft.ts";
import { editableFooter, storedFooter, withoutTrailingBlanks } from "./footer.ts";
import type { MailSystem } from "../mail_system.ts";
import { writersCharset } from "../message/incoming_charset.ts";
import type { Message } from "../message/message.ts";
import { textsOf } from "../message/message_lines.ts";
import { asParagraphs } from "../export/plain_text.ts";
import { expandTemplate, type Person } from "./template.ts";
import { escapeQuotedControlLines, quotableLines, quoteLines } from "./quoting.ts";
import { readUserText } from "../user_text.ts";

export interface Purpose {
  readonly kind: "new" | "reply" | "quote" | "forward" | "redirect";
  /** Whether a reply goes to the original's recipient. */
  readonly isFollowup?: boolean;
  readonly asksForArea?: boolean;
}

function replyRecipient(
  system: MailSystem,
  area: Area,
  message: Message,
  isFollowup = false,
): Recipient {
  const [to, toAddress, email] = isFollowup
    ? [message.to, message.toAddress, message.email.to]
    : [message.from, message.fromAddress, message.email.replyTo ?? message.email.from];
  if (area.kind !== "netmail") return { to: area.isNewsgroup ? "All" : email?.name ?? to };
  if (!email) return { to, toAddress };
  const [, gate = "", name] = /^(\S+) +(.+)$/.exec(message.kludgeValues.get("REPLYTO") ?? "") ?? [];
  const gateAddress = isFollowup ? undefined : parseAddress(gate);
  const mailbox = {
    address: email.address,
    name: email.name ?? (sameText(to, "UUCP") ? undefined : to),
  };
  // Gateways often serve only those who registered, so the user's own comes first.
  return gateAddress && !system.settings.uucpGate
    ? { to: name, toAddress: gateAddress, email: mailbox }
    : emailRecipient(system, mailbox, toAddress);
}

/** A draft with its header filled in, and no text yet. */
export function startDraft(
  system: MailSystem,
  area: Area,
  purpose: Purpose,
  source?: AreaMessage,
): Draft {
  const draft = blankDraft(area);
  if (!source || purpose.kind === "new") return draft;
  const { message } = source;
  draft.subject = message.subject;
  if (purpose.kind === "forward") return { ...draft, isVerbatim: true };
  if (purpose.kind === "redirect") {
    const { from, fromAddress, written, utcOffset } = message;
    const sender = area.kind === "netmail" && fromAddress ? { fromAddress, matchesAka: false } : {};
    return {
      ...draft,
      ...sender,
      from,
      to: "",
      isVerbatim: true,
      redirects: { written, utcOffset },
    };
  }
  addressDraft(system, draft, replyRecipient(system, area, message, purpose.isFollowup));
  const { toAddress } = message;
  const addressedAka = toAddress &&
    system.settings.addresses.find((own) => sameAddress(own, toAddress));
  if (addressedAka && draft.matchesAka) {
    draft.fromAddress = matchAka(system, addressedAka, draft.toAddress);
  }
  draft.reply = message.kludgeValues.get(purpose.isFollowup ? "REPLY" : "MSGID");
  draft.answeredCharset = writersCharset(message.decoding)?.name;
  draft.original = source.area.referenceTo(message.stored);
  return draft;
}

/** The writer and the recipient. In gated mail, the header may name only the gateway. */
function peopleOf(
  { settings }: MailSystem,
  { area, message }: AreaMessage,
): { from: Person; to: Person } {
  const nameOf = (inHeader: string, mailbox?: Mailbox): string => {
    const isGateway = sameText(inHeader, "UUCP") || sameText(inHeader, settings.uucpName);
    return mailbox?.name ?? (mailbox && isGateway ? mailbox.address : inHeader);
  };
  return {
    from: { name: nameOf(message.from, message.email.from), address: message.fromAddress },
    to: { name: nameOf(message.to, message.email.to), address: message.toAddress ?? area.address },
  };
}

/** Echomail has no destination, so the address is that of the writer answered, or else the area's. */
function recipientOf(
  system: MailSystem,
  draft: Draft,
  { kind }: Purpose,
  source?: AreaMessage,
): Person {
  const name = draft.email?.name ?? draft.email?.address ?? draft.to;
  const area = areaOf(system, draft);
  if (area.kind === "netmail" || draft.toAddress) return { name, address: draft.toAddress };
  if (source && (kind === "reply" || kind === "quote")) {
    const { from, to } = peopleOf(system, source);
    if (name === source.message.from || name === from.name) return from;
    if (name === source.message.to) return to;
  }
  return { name, address: area.address };
}

function originalLines(system: MailSystem, { kind }: Purpose, message: Message): string[] {
  const { settings } = system;
  if (kind === "new" || kind === "reply") return [];
  if (kind === "quote") {
    const quotable = withoutTrailingBlanks(quotableLines(message.lines, settings));
    return quoteLines(quotable, message.email.from?.name ?? message.from, settings);
  }
  const lines = kind === "forward"
    ? withoutTrailingBlanks(asParagraphs(message, settings.switches))
    : textsOf(message.lines, "gateway", "text", "tear", "origin");
  return lines.map(escapeQuotedControlLines);
}

function templateFor(system: MailSystem, area: Area, draft: Draft): string | undefined {
  if (draft.template === undefined && isRobot(system, draft.to)) return undefined;
  const path = draft.template ?? area.profile.template;
  try {
    return (path ? readUserText(system, path) : undefined) ?? DEFAULT_TEMPLATE;
  } catch (error) {
    if (!(error instanceof FileError)) throw error;
    system.warn(error.message);
    return DEFAULT_TEMPLATE;
  }
}

function prefixesOf({ kind, isFollowup, asksForArea }: Purpose): string {
  if (kind === "forward" || kind === "redirect") return kind[0];
  const isReply = kind !== "new";
  return "n" + (kind === "quote" ? "q" : "") + (isReply && isFollowup ? "l" : "") +
    (isReply && asksForArea ? "a" : "");
}

/** Gives a draft its text: the template, the quote, and the tear and origin lines to edit. */
export function fillDraft(
  system: MailSystem,
  draft: Draft,
  purpose: Purpose,
  source?: AreaMessage,
): void {
  const area = areaOf(system, draft);
  const message = source?.message;
  const original = message ? originalLines(system, purpose, message) : [];
  const { lines, cursorLine } = expandTemplate(templateFor(system, area, draft) ?? "@m", {
    prefixes: prefixesOf(purpose),
    originalLines: original,
    original: source && {
      ...peopleOf(system, source),
      subject: source.message.subject,
      written: source.message.written,
      tag: source.area.tag,
    },
    from: { name: draft.from, address: draft.fromAddress },
    to: recipientOf(system, draft, purpose, source),
    user: { name: area.profile.user.name, address: area.address },
    subject: draft.subject,
    tag: area.tag,
    now: wallClock(system.host),
  });
  // Somebody else's cc: line must not be at the top, where a later change would obey it.
  if (draft.isVerbatim && isCopyLine(lines[0] ?? "")) lines.unshift("");
  if (draft.isVerbatim) draft.foreignCopyLines = original.filter(isCopyLine);
  draft.footer = editableFooter(system, area, draft);
  draft.text = [...lines, ...draft.footer.length > 0 ? ["", ...draft.footer] : []].join("\n");
  draft.cursor = lines.slice(0, cursorLine).reduce((offset, line) => offset + line.length + 1, 0);
}

/** A draft that holds a stored message's header. */
export function draftOfHeader(system: MailSystem, { area, message }: AreaMessage): Draft {
  const { from, fromAddress = area.address, to, toAddress, subject } = message;
  const isFromHere = message.attributes.has("Loc") &&
    [area.address, ...system.settings.addresses].some((own) => sameAddress(own, fromAddress));
  return {
    ...blankDraft(area),
    from,
    fromAddress,
    matchesAka: area.kind === "netmail" && isFromHere,
    to,
    toAddress,
    email: message.email.to,
    subject,
    attributes: [...message.attributes],
    reply: message.kludgeValues.get("REPLY"),
    changes: area.referenceTo(message.stored),
  };
}

/** A draft that replaces a stored message, which is then sent again. */
export function draftOfChange(system: MailSystem, source: AreaMessage): Draft {
  const { lines, attributes } = source.message;
  const change = { set: ["Loc"], clear: ["Snt", "Orp", "Scn"] } as const;
  return {
    ...draftOfHeader(system, source),
    attributes: [...changeAttributes(attributes, change)],
    text: textsOf(lines, "text", "tear", "origin").join("\n"),
    footer: storedFooter(lines),
    changesUnsent: isUnsent(attributes),
    // Only what its author typed here may ask for copies, or name a file of recipients.
    isVerbatim: !isMine(system, source.message),
    foreignCopyLines: textsOf(lines, "text").filter(isCopyLine),
  };
}
