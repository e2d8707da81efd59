// The text that a draft starts with, once its header is settled.

import { changeAttributes, isUnsent } from "../../../bases/ftn/attributes.ts";
import { wallClock } from "../../host.ts";
import { withoutReplacementCharacters } from "../../text/printable.ts";
import { sameText } from "../../text/wording.ts";
import { isMine, isRobot, matchesAddress } from "../correspondents.ts";
import type { Area, AreaMessage } from "../areas/area.ts";
import { copyLinesOf, disarm, isCopyLine } from "../drafts/copy_lines.ts";
import DEFAULT_TEMPLATE from "./default_template.txt" with { type: "text" };
import { areaOf, type Draft } from "../drafts/draft.ts";
import { editableFooter, storedFooter, withoutTrailingBlanks } from "../drafts/footer.ts";
import type { MailSystem } from "../mail_system.ts";
import type { Message } from "../message/message.ts";
import { textsOf } from "../message/message_lines.ts";
import { asParagraphs } from "../export/plain_text.ts";
import { expandGoldedTemplate, isGoldedTemplate } from "./golded_template.ts";
import type { Occasion } from "./golded_tokens.ts";
import { peopleOf, recipientOf } from "./people.ts";
import { type ExpandedTemplate, expandTemplate } from "./template.ts";
import { escapeQuotedControlLines, quotableLines, quoteLines } from "../drafts/quoting.ts";
import { readOptionalText } from "../user_text.ts";
import {
  contentOf,
  editableLines,
  type Insert,
  labelOf,
  portableLines,
} from "../message/content.ts";

import { draftOfHeader, type Purpose, startDraft } from "../drafts/new_drafts.ts";

/** What a quote or a forward has in place of a file, or of text that is lost. */
function labelIn({ profile }: Area, insert: Insert): string {
  const own = insert.kind === "attachment" ? profile.attachmentText : profile.damageText;
  return own?.replace(/@file/gi, () => insert.name) ?? labelOf(insert);
}

function originalLines(
  system: MailSystem,
  area: Area,
  { kind }: Purpose,
  message: Message,
): string[] {
  const { settings } = system;
  if (kind === "new" || kind === "reply") return [];
  const label = (insert: Insert): string => labelIn(area, insert);
  if (kind === "quote") {
    const quotable = withoutTrailingBlanks(quotableLines(contentOf(message), settings, label));
    const quote = area.profile.quote ?? settings.quote;
    return quoteLines(quotable, message.email.from?.name ?? message.from, { ...settings, quote });
  }
  const lines = kind === "forward"
    ? withoutTrailingBlanks(asParagraphs(portableLines(message, label), settings.switches))
    : textsOf(portableLines(message, label), "gateway", "text", "tear", "origin");
  return lines.map(escapeQuotedControlLines);
}

/** The user's template for a draft, if there is one and it can be read. */
function readTemplate(
  system: MailSystem,
  draft: Draft,
  source?: AreaMessage,
): { path: string; text: string } | undefined {
  const { profile } = areaOf(system, draft);
  const { template, templatesByAddress } = profile;
  const address = draft.toAddress ?? (draft.original && source?.message.fromAddress);
  const matching = templatesByAddress?.find(({ pattern }) => matchesAddress(pattern, address));
  const forRedirect = draft.redirects && profile.redirectTemplate;
  const path = draft.template ?? forRedirect ?? matching?.path ?? template;
  const text = path ? readOptionalText(system, path) : undefined;
  return path && text !== undefined ? { path, text } : undefined;
}

function prefixesOf({ kind, isFollowup, asksForArea }: Purpose): string {
  if (kind === "forward" || kind === "redirect") return kind[0];
  const isReply = kind !== "new";
  return "n" + (kind === "quote" ? "q" : "") + (isReply && isFollowup ? "l" : "") +
    (isReply && asksForArea ? "a" : "");
}

function modeOf({ kind, isFollowup }: Purpose): Occasion["mode"] | undefined {
  if (kind === "quote") return isFollowup ? "comment" : "quoted";
  return kind === "redirect" ? undefined : kind;
}

function withoutLostCharacters(template: ExpandedTemplate): ExpandedTemplate {
  const lines = template.lines
    .map((line) => ({ ...line, text: withoutReplacementCharacters(line.text) }));
  return { ...template, lines };
}

/** Expands a template of either dialect: `given`, or else the one that the draft should have. */
export function applyTemplate(
  system: MailSystem,
  draft: Draft,
  purpose: Purpose,
  source: AreaMessage | undefined,
  originalLines: readonly string[],
  given?: { path: string; text: string },
): ExpandedTemplate {
  const area = areaOf(system, draft);
  const isBare = draft.template === undefined && isRobot(system, draft.to);
  const own = given ?? (isBare ? { path: "", text: "@m" } : readTemplate(system, draft, source));
  const isGolded = own !== undefined && isGoldedTemplate(own.text);
  const isForRedirects = own?.path === area.profile.redirectTemplate;
  const mode = modeOf(purpose) ?? (isForRedirects ? "forward" : undefined);
  if (isGolded && mode) {
    return withoutLostCharacters(
      expandGoldedTemplate({ ...own, originalLines }, { system, draft, mode, source }),
    );
  }
  // GoldED has no redirects, so its usual templates have no lines for them.
  return withoutLostCharacters(expandTemplate(own && !isGolded ? own.text : DEFAULT_TEMPLATE, {
    prefixes: prefixesOf(purpose),
    originalLines,
    original: source && {
      ...peopleOf(system, source),
      subject: source.message.subject,
      written: source.message.written,
      tag: source.area.tag,
    },
    from: { name: draft.from, address: draft.fromAddress },
    to: recipientOf(system, draft, purpose.kind === "reply" || purpose.kind === "quote", source),
    user: { name: draft.userName ?? area.profile.user.name, address: area.address },
    subject: draft.subject,
    tag: area.tag,
    now: wallClock(system.host),
  }));
}

/**
 * Replaces the draft's text with the template, the quote and the footer. Lines from mail cannot
 * make copies. A GoldED template may also change the header.
 */
export function fillDraft(
  system: MailSystem,
  draft: Draft,
  purpose: Purpose,
  source?: AreaMessage,
): void {
  const area = areaOf(system, draft);
  const original = source ? originalLines(system, area, purpose, source.message) : [];
  const template = applyTemplate(system, draft, purpose, source, original);
  const { lines: expanded, cursorLine, cursorColumn = 0, emptyLinesAtEnd } = template;
  draft.foreignCopyLines = [];
  // Editing could bring the words of a forwarded text to the start of a line.
  if (area.profile.hasGoldedCopies && !draft.isForward) draft.copiesFromAnyLine = true;
  const lines = expanded.map(({ text, isFromMail }) =>
    isFromMail ? disarm(text, draft, area) : text
  );
  const copyCount = (texts: readonly string[]): number =>
    copyLinesOf({ text: texts.join("\n") }, area).lines.length;
  const obeyed = copyCount(lines);
  if (copyCount(expanded.slice(0, obeyed + 1).map(({ text }) => text)) > obeyed) {
    system.warn(`"${expanded[obeyed].text}" has words from mail, so it makes no copy`);
  }
  draft.footer = editableFooter(system, area, draft);
  if (emptyLinesAtEnd !== undefined) draft.emptyLinesAtEnd = emptyLinesAtEnd;
  const gap = draft.footer.length > 0 && !emptyLinesAtEnd ? [""] : [];
  draft.text = [...lines, ...gap, ...draft.footer].join("\n");
  draft.cursor = lines.slice(0, cursorLine).reduce(
    (offset, line) => offset + line.length + 1,
    cursorColumn,
  );
}

/** A message's quote for the quote buffer, below the `@quotebuf` lines of a GoldED template. */
export function collectedQuote(system: MailSystem, source: AreaMessage): string {
  const { area, message } = source;
  const quote = originalLines(system, area, { kind: "quote" }, message);
  const draft = startDraft(system, area, { kind: "quote" }, source);
  const template = readTemplate(system, draft, source);
  const heading = template?.text.match(/(?<=^@quotebuf).*/gim);
  if (!template || !heading) return quote.join("\n");
  const { lines } = expandGoldedTemplate(
    { ...template, text: [...heading, "@quote"].join("\n"), originalLines: quote },
    { system, draft, mode: "quoted", source },
  );
  return lines.map(({ text }) => text).join("\n").replace(/^\n+/, "");
}

/**
 * Disarms the copy lines below the top of the user's own mail, since they may be forwarded text.
 */
function ownTextToChange(text: string, draft: Draft, area: Area): string {
  const { end } = copyLinesOf({ text }, area);
  const rest = text.slice(end).split("\n").map((line) => disarm(line, draft, area));
  return text.slice(0, end) + rest.join("\n");
}

/** A draft that replaces a stored message, which is then sent again. */
export function draftOfChange(system: MailSystem, source: AreaMessage): Draft {
  const { attributes } = source.message;
  const lines = editableLines(source.message);
  const text = textsOf(lines, "text", "tear", "origin").join("\n");
  const change = { set: ["Loc"], clear: ["Snt", "Orp", "Scn"] } as const;
  const draft: Draft = {
    ...draftOfHeader(system, source),
    attributes: [...changeAttributes(attributes, change)],
    text,
    footer: storedFooter(lines),
    changesUnsent: isUnsent(attributes),
    // Only what its author typed here may ask for copies, or name a file of recipients.
    isVerbatim: !isMine(system, source.message),
  };
  if (draft.isVerbatim) draft.foreignCopyLines = textsOf(lines, "text").filter(isCopyLine);
  else draft.text = ownTextToChange(text, draft, source.area);
  const isOwn = system.settings.users.some(({ name }) => sameText(name, draft.from));
  const template = isOwn ? undefined : readTemplate(system, draft);
  if (!template || !isGoldedTemplate(template.text)) return draft;
  const noted = expandGoldedTemplate(
    { ...template, originalLines: [draft.text] },
    { system, draft, mode: "changed", source },
  );
  return { ...draft, text: noted.lines.map(({ text }) => text).join("\n") };
}
