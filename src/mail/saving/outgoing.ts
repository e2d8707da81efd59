// Builds the bytes of a message from one copy of a draft.

import { changeAttributes } from "../../../bases/ftn/attributes.ts";
import { concatBytes } from "../../../bases/io/bytes.ts";
import type { RawMessage } from "../../../bases/message_base.ts";
import { isAsciiBytes, UTF8 } from "../../../maps/charset.ts";
import { wallClock } from "../../host.ts";
import { oneLine } from "../../text/printable.ts";
import { productName } from "../../version.ts";
import type { Area } from "../areas/area.ts";
import type { Copy } from "../copies/copies.ts";
import type { Draft } from "../drafts/draft.ts";
import { HEADER_FIELDS } from "../message/header_field.ts";
import {
  type EncodedHeader,
  encodeHeader,
  encodeKludges,
  flagsKludge,
  UCS_KLUDGES,
} from "./header_fields.ts";
import { CHARSET_KLUDGES, formatUtcOffset, kludgeName, unknownFlags } from "../message/kludges.ts";
import type { MailSystem } from "../mail_system.ts";
import type { Message } from "../message/message.ts";
import type { Questions } from "../drafts/questions.ts";
import { settleEncoder } from "./charset_choice.ts";
import { formatMsgid, msgidForSender } from "./msgid.ts";
import { chooseEncoder, type Encoder } from "./outgoing_charset.ts";
import {
  escapeControlLines,
  footerLines,
  senderMailbox,
  textParts,
  type TextSource,
} from "./outgoing_text.ts";
import { type Routing, sendingAddress } from "./routing.ts";
import { isOwnVia, viaKludge } from "./via.ts";

export interface Outgoing extends TextSource {
  readonly routing: Routing;
  readonly serial: string;
  readonly questions: Questions;
}

/** A message that is ready to be stored. */
export interface Prepared extends Copy {
  readonly message: RawMessage;
  /** The message that it replaces. */
  readonly old?: Message;
}

/** The kludges that a change writes anew or drops. All others stay. */
const OWN_KLUDGES =
  /^(?:INTL|FMPT|TOPT|MSGID|TZUTC|REPLY|FLAGS|PID|CHRS|CHARSET|CODEPAGE|DOMAIN|SOT|EOT|PATH|UCS(?:FROM|TO|SUBJ))$/;

function keptKludges(old: Message | undefined): { leading: string[]; trailing: string[] } {
  const kept = (old?.kludges ?? []).filter((kludge) =>
    !OWN_KLUDGES.test(kludgeName(kludge)) && !isOwnVia(kludge)
  );
  const isTrailing = (kludge: string): boolean => /^(?:Via|Recd|Forwarded)\b/.test(kludge);
  return {
    leading: kept.filter((kludge) => !isTrailing(kludge)),
    trailing: kept.filter(isTrailing),
  };
}

/** Returns MSGID, TZUTC and REPLY. A changed message keeps those that it had. */
function identityKludges(system: MailSystem, outgoing: Outgoing): string[] {
  const { settings, host } = system;
  const { draft, area, serial, old } = outgoing;
  const { MSGIDs, TZUTC } = settings.switches;
  const msgid = formatMsgid(system, sendingAddress(draft, area, settings), serial);
  const offset = draft.redirects ? draft.redirects.utcOffset : host.utcOffset();
  const fresh = {
    MSGID: MSGIDs ? msgid : undefined,
    TZUTC: TZUTC && offset !== undefined ? formatUtcOffset(offset) : undefined,
    REPLY: MSGIDs ? draft.reply : undefined,
  };
  const newMsgid = old && msgidForSender(system, old, draft.fromAddress);
  return Object.entries(fresh).flatMap(([name, value]) => {
    if (name === "MSGID" && newMsgid) return `MSGID: ${newMsgid}`;
    const kept = old ? old.kludgeValues.get(name) : value;
    return kept ? `${name}: ${kept}` : [];
  });
}

/** The charset that a draft would be saved in, for the composer to show. */
export function encoderOf(system: MailSystem, area: Area, draft: Draft, old?: Message): Encoder {
  const text = [draft.from, draft.to, draft.email?.name, draft.subject, draft.text].join("");
  return chooseEncoder(system, area, text, { ...draft, kept: keptCharset(old) });
}

// Recoding somebody's 8-bit mail into ASCII, only because it was changed, would garble it.
function keptCharset(old: Message | undefined): Encoder["charset"] {
  if (!old) return undefined;
  const { from, to, subject, text } = old.stored;
  return [from, to, subject, text].every(isAsciiBytes) ? undefined : old.decoding.charset;
}

// A changed message keeps its bytes, so do not write a guessed charset into CHRS.
function charsetKludges(encoder: Encoder, old: Message | undefined): readonly string[] {
  const isGuess = old && !old.decoding.isNamed && encoder.charset !== UTF8 &&
    encoder.charset !== undefined && encoder.charset === keptCharset(old);
  return isGuess
    ? old.kludges.filter((kludge) => CHARSET_KLUDGES.includes(kludgeName(kludge)))
    : encoder.kludges;
}

/** Unedited fields keep their stored bytes: they may be over the limit, or wrongly decoded. */
async function headerOf(
  system: MailSystem,
  outgoing: Outgoing,
  encoder: Encoder,
): Promise<EncodedHeader> {
  const { area, draft, old } = outgoing;
  const kept = HEADER_FIELDS.filter((field) =>
    old?.[field] === draft[field] && old.decoding.charset === encoder.charset
  );
  const from = senderMailbox(outgoing)?.name ?? draft.from;
  const fields = { ...draft, from, to: area.isNewsgroup ? "All" : draft.to };
  const keptBytes = old && { stored: old.stored, fields: kept };
  const header = await encodeHeader(system, area, fields, encoder, keptBytes);
  const longForms = (old?.kludges ?? []).filter((kludge) =>
    kept.some((field) => UCS_KLUDGES[field] === kludgeName(kludge))
  );
  return { ...header, kludges: [...header.kludges, ...longForms] };
}

/** Writes nothing, and adds to `outgoing.warnings`. Throws if the text cannot be encoded. */
export async function buildMessage(system: MailSystem, outgoing: Outgoing): Promise<RawMessage> {
  const { area, draft, routing, old } = outgoing;
  const { switches } = system.settings;
  const now = wallClock(system.host);
  const written = old?.written ?? draft.redirects?.written ?? now;
  const parts = textParts(system, outgoing, written);
  const { body, tagline, tear, origin } = parts;
  const attributes = changeAttributes(draft.attributes, {
    set: routing.isZoneGated ? ["Zon"] : [],
  });
  const kept = keptKludges(old);
  const identity = identityKludges(system, outgoing);
  const texts = [draft.from, draft.to, draft.subject, body, tagline, tear, origin];
  const everything = [texts, identity, draft.kludges, kept.leading, kept.trailing].join("");
  const chosen = chooseEncoder(system, area, everything, { ...draft, kept: keptCharset(old) });
  const encoder = await settleEncoder(system, chosen, everything, outgoing.questions);
  // The parts of a long message are made from this copy, and must not ask again.
  if (chosen.doubt) draft.charset = encoder.charset?.name;
  const header = await headerOf(system, outgoing, encoder);

  const isNetmail = area.kind === "netmail";
  const hasPid = isNetmail || switches.UsePID || !switches.Tearlines ||
    (area.kind === "echo" && (tear === undefined || area.profile.tearLine !== undefined));
  const leading = [
    ...routing.kludges,
    ...identity,
    ...flagsKludge(system, area, [...attributes], unknownFlags(old?.kludges ?? [])),
    ...hasPid ? [`PID: ${productName(system.host.os)}`] : [],
    ...charsetKludges(encoder, old),
    ...header.kludges,
    ...routing.domainKludge ? [routing.domainKludge] : [],
    ...draft.kludges ?? [],
    ...kept.leading,
    ...switches.SOTEOT ? ["SOT:"] : [],
  ];
  const trailing = [
    ...kept.trailing,
    ...isNetmail && switches.NetmailVia
      ? [viaKludge(system.host, sendingAddress(draft, area, system.settings))]
      : [],
  ];
  const footer = await footerLines(system, outgoing, parts, encoder);
  const wantsGap = footer.length > 1 || tagline !== undefined;
  const gap = wantsGap && draft.emptyLinesAtEnd === undefined ? "\n" : "";
  const prepared = (kludges: string[]): Promise<string[]> =>
    Promise.all(kludges.map((kludge) => encoder.prepare(oneLine(kludge))));
  return {
    from: header.from,
    to: header.to,
    subject: header.subject,
    origin: routing.origin,
    destination: routing.destination,
    written,
    arrived: old?.stored.arrived ?? now,
    attributes,
    replyTo: 0,
    timesRead: old?.stored.timesRead,
    cost: old?.stored.cost,
    extras: old?.stored.extras,
    text: concatBytes([
      encodeKludges(await prepared(leading), encoder),
      encoder.encode(
        escapeControlLines(await encoder.prepare(body + gap), area).replaceAll("\n", "\r"),
      ),
      encodeKludges(switches.SOTEOT ? ["EOT:"] : [], encoder),
      encoder.encode(footer.map((line) => `${line}\r`).join("")),
      encodeKludges(await prepared(trailing), encoder),
    ]),
  };
}
