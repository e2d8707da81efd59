// The text of an outgoing message: gateway lines, body, tear and origin line.

import { oneLine } from "../../text/printable.ts";
import type { Area } from "../areas/area.ts";
import type { Draft } from "../drafts/draft.ts";
import { expandFooterTokens } from "../templates/golded_tokens.ts";
import type { SaveWarning } from "../drafts/save_warnings.ts";
import { formatMailbox, type Mailbox, parseMailbox } from "../message/email.ts";
import {
  cutTearLine,
  expandOrigin,
  footerOfDraft,
  originLine,
  pickOrigin,
  splitFooter,
  TAGLINE,
  tearLine,
  withoutTrailingBlanks,
} from "../drafts/footer.ts";
import type { MailSystem } from "../mail_system.ts";
import type { Message } from "../message/message.ts";
import type { Encoder } from "./outgoing_charset.ts";
import { chopQuotes } from "../drafts/quoting.ts";

export interface TextSource {
  readonly area: Area;
  readonly draft: Draft;
  /** The message that this one replaces. */
  readonly old?: Message;
  /** For a part of a long message, the text in place of the draft's. The footer stays. */
  readonly part?: string;
  /** Building the message appends its warnings here. */
  readonly warnings: SaveWarning[];
}

export function senderMailbox({ area, draft }: TextSource): Mailbox | undefined {
  return area.hasGateway && draft.from.includes("@") ? parseMailbox(draft.from) : undefined;
}

function gatewayLines({ settings }: MailSystem, outgoing: TextSource): string[] {
  const { draft: { email }, old } = outgoing;
  const sender = senderMailbox(outgoing);
  const kept = (start: RegExp): string | undefined =>
    old?.lines.gatewayLines.find((line) => start.test(line));
  const isReaddressed = email?.address !== old?.email.to?.address;
  const replyTo = email && settings.uucpReplyTo && `Reply-To: ${settings.uucpReplyTo}`;
  const lines = [
    sender ? `From: ${formatMailbox(sender)}` : kept(/^From:/i),
    isReaddressed ? email && `To: ${formatMailbox(email)}` : kept(/^To:/i),
    isReaddressed ? replyTo : kept(/^Reply-To:/i),
  ].flatMap((line) => line || []);
  return lines.length > 0 ? [...lines.map(oneLine), ""] : [];
}

/** Escapes text that would be read as a control line. Call it after transliteration. */
export function escapeControlLines(body: string, area: Area): string {
  const text = body.replaceAll("\0", "").replaceAll("\x01", "@")
    .replace(/(?<=^|\n)SEEN-BY:/g, "SEEN+BY:");
  return area.kind === "echo" ? text.replace(/(?<=^|\n)( ?)\* Origin:/g, "$1+ Origin:") : text;
}

interface TextParts {
  readonly body: string;
  readonly tagline?: string;
  readonly tear?: string;
  readonly origin?: string;
  /** Whether the user wrote or changed the origin's text in this draft. */
  readonly isOriginTyped?: boolean;
}

/** The lines of a draft that go above the footer, and the footer's lines as they were edited. */
export function ownText(
  system: MailSystem,
  area: Area,
  draft: Draft,
): { lines: string[]; tagline?: string; tear?: string; origin?: string } {
  const { switches, editor } = system.settings;
  const { hasTearLine, hasOriginLine } = footerOfDraft(system, area, draft);
  const all = draft.text.replace(/\n$/, "").split(/\r\n?|\n/);
  // Without a footer, tear and origin lines are plain text, as in forwarded netmail.
  const hasFooter = area.kind === "echo" || hasTearLine || hasOriginLine ||
    draft.footer?.some((line) => TAGLINE.test(line));
  const own = hasFooter ? splitFooter(all, draft.footer) : { body: all };
  const isChopped = switches.ChopQuote && !editor && !draft.isVerbatim && !draft.isForward;
  let lines = isChopped ? chopQuotes(own.body) : own.body;
  if (area.kind !== "netmail" || draft.text === "") lines = withoutTrailingBlanks(lines);
  if (draft.emptyLinesAtEnd !== undefined) {
    lines = withoutTrailingBlanks(lines).map((line) => line.trim() && line);
    if (lines.length > 0) lines.push(...Array<string>(draft.emptyLinesAtEnd).fill(""));
  }
  return { ...own, lines };
}

export function textParts(system: MailSystem, outgoing: TextSource, written: number): TextParts {
  const { area, draft, old, part } = outgoing;
  const { hasTearLine, hasOriginLine } = footerOfDraft(system, area, draft);
  const own = ownText(system, area, draft);
  const lines = part === undefined ? own.lines : [part];
  const body = [...gatewayLines(system, outgoing), ...lines].map((line) => `${line}\n`).join("");
  const expand = (text?: string): string | undefined =>
    text &&
    (expandFooterTokens(system, draft, text) ??
      expandOrigin(text, { ...draft, written, tag: area.tag, body }));
  // The macros of stored mail were expanded when it was first saved.
  const edited = (text?: string): string | undefined => old ? text : expand(text);
  const tear = area.profile.tearLine === undefined ? own.tear : edited(own.tear);
  return {
    body,
    tagline: edited(own.tagline),
    tear: tear ?? (hasTearLine ? expand(tearLine(system, area)) : undefined),
    origin: edited(own.origin) ??
      (hasOriginLine ? expand(pickOrigin(system, area, draft)) : undefined),
    isOriginTyped: own.origin !== undefined &&
      !draft.footer?.some((line) => splitFooter([line]).origin === own.origin),
  };
}

export async function footerLines(
  system: MailSystem,
  { area, draft, warnings }: TextSource,
  { tagline, tear, origin, isOriginTyped }: TextParts,
  encoder: Encoder,
): Promise<string[]> {
  const sizeOf = (text: string): number => encoder.encode(text).length;
  const lines = tagline === undefined ? [] : [oneLine(await encoder.prepare(tagline))];
  if (tear !== undefined) {
    const whole = oneLine(await encoder.prepare(tear)).trimEnd();
    const line = cutTearLine(system, area, whole, sizeOf);
    if (line !== whole) warnings.push({ kind: "tearLineCut", line });
    lines.push(line);
  }
  if (origin !== undefined) {
    const text = oneLine(await encoder.prepare(origin)).trimEnd();
    const line = originLine(system, text, draft.fromAddress, sizeOf);
    if (isOriginTyped && !line.includes(text)) {
      warnings.push({ kind: "originLineCut", line: line.trim() });
    }
    lines.push(line);
  }
  return lines;
}
