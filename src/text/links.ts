// URLs and *emphasis* in plain text.

import type { Style } from "./span.ts";

export interface FoundLink {
  readonly from: number;
  readonly to: number;
}

const SCHEME = "(?:https?|s?ftps?|gopher|gemini|telnet|ssh|binkp|nntp|ircs?|area)://";
/** Blanks, controls, quotation marks, dashes, frames and CJK punctuation. */
const NOT_IN_URL =
  '\\s\\p{Cc}<>"`|\\\\«»\\u2014-\\u201f…\\u2500-\\u25ff\\u3000-\\u303f\\uff01-\\uff1f';
/** Links to gated mail have `<id@host>` as it is. */
const INTERNET_MSGID = "(?<=msgid=)<[^\\s\\p{Cc}<>]{1,250}>";
const URL = new RegExp(
  `(?<![a-z\\d])${SCHEME}(?:${INTERNET_MSGID}|(?![,;(]${SCHEME})[^${NOT_IN_URL}]){1,2000}`,
  "giu",
);
const [OPENERS, CLOSERS] = ["([{", ")]}"];

/** Cuts a URL at the first bracket that has no partner within it. */
function withinBrackets(url: string): string {
  const open: number[] = [];
  for (let at = 0; at < url.length; at++) {
    const kind = CLOSERS.indexOf(url[at]);
    if (OPENERS.includes(url[at])) open.push(at);
    else if (kind >= 0 && url[open.at(-1) ?? -1] === OPENERS[kind]) open.pop();
    else if (kind >= 0) return url.slice(0, open[0] ?? at);
  }
  return url.slice(0, open[0]);
}

/** The URLs of a text, without the punctuation and brackets of the sentence around them. */
export function findUrls(text: string): FoundLink[] {
  return Array.from(text.matchAll(URL)).flatMap(({ 0: match, index: from }) => {
    const url = withinBrackets(match);
    const trailing = text[from - 1] === "_" ? ".,;:!?'*_" : ".,;:!?'*";
    let end = url.length;
    while (trailing.includes(url[end - 1])) end--;
    return end > url.indexOf("//") + 2 ? [{ from, to: from + end }] : [];
  });
}

const WITHOUT_SCHEME =
  /(?<![\w.@/:=<+-])(?:(www\.[\w-]{1,63}\.[\w./?=&%#~+-]{0,500}[\w/])|<?(?:mailto:)?([\w.+-]{1,64}@[\w-]{1,63}(?:\.[\w-]{1,63}){0,8}\.[a-z]{2,20}))/gi;
const MAX_LINKS = 1000;

/** The different links of a text in their order: URLs, `www.` names and e-mail addresses. */
export function listLinks(text: string): string[] {
  const links = new Set<string>();
  let end = 0;
  for (const { from, to } of [...findUrls(text), { from: text.length, to: text.length }]) {
    for (const [, site, mailbox] of text.slice(end, from).matchAll(WITHOUT_SCHEME)) {
      links.add(site ?? `mailto:${mailbox}`);
    }
    if (to > from) links.add(text.slice(from, to));
    end = to;
  }
  return [...links].slice(0, MAX_LINKS);
}

const EMPHASIS =
  /(?<=^|[\s(])([*_/])(?=[\p{L}\p{N}])[\p{L}\p{N}' -]{0,60}[\p{L}\p{N}]\1(?=[.,;:!?)]{0,9}(?:$|\s))/gu;
const EMPHASIS_STYLES: Readonly<Record<string, Style>> = { "*": "1", "/": "3", "_": "4" };

const KNOWN_FOLDER =
  /^\/(?:s?bin|boot|dev|etc|home|lib\d*|media|mnt|opt|proc|root|run|srv|sys|tmp|usr|var|pub|www|fido|ftn|bbs|sbbs|mystic|husky|inbound|outbound|Users|Volumes)\b/;
const FOLDER_WORD = "(?:folder|director(?:y|ies)|dir|path|каталог|папк|директори)\\p{L}{0,3}";
const BEFORE_PATH = new RegExp(
  `(?<!\\p{L})(?:cd|ls|cp|mv|rm|mkdir|rmdir|chmod|chown|mount|rsync|${FOLDER_WORD}):? (?:-\\w+ )*$`,
  "iu",
);
const AFTER_PATH = new RegExp(`^ ${FOLDER_WORD}(?!\\p{L})`, "iu");
const LONGER_PATH = /(?:^|\s)[~.]{0,2}\/[\w.-]+\/\w/;
const CONTEXT = 40;

/** Whether `/name/` is a folder, by its name or by the words around it. */
function isPath(text: string, { from, to }: FoundLink): boolean {
  const before = text.slice(Math.max(0, from - CONTEXT), from);
  const after = text.slice(to, to + CONTEXT);
  return KNOWN_FOLDER.test(text.slice(from, to)) || BEFORE_PATH.test(before) ||
    AFTER_PATH.test(after) || LONGER_PATH.test(before) || LONGER_PATH.test(after);
}

/** The `*bold*`, `_underlined_` and `/italic/` words of a text. */
export function findEmphasis(text: string): (FoundLink & { readonly style: Style })[] {
  return Array.from(text.matchAll(EMPHASIS), ({ 0: match, index }) => (
    { from: index, to: index + match.length, style: EMPHASIS_STYLES[match[0]] }
  )).filter((found) => text[found.from] !== "/" || !isPath(text, found));
}
