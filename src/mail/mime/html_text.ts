// Converts HTML to text in one pass and without a tree, so that deep nesting cannot slow it down.
// html-to-text 10 overflows the stack on 5,000 nested elements. It is also 14 packages and 196 KB
// minified, and took 84 ms to load (one run, Deno 2.9.6, busy cores).

import { decodeHTML } from "entities/decode";

const TOKEN = /<!--[^]*?(?:-->|$)|<[!?][^<>]*>|<(\/?)([a-z][\w:-]*)(?![\w:-])([^<>]*)>|[^<]+|</gi;
const UNSEEN = /^(?:script|style|title|template)$/;
const PARAGRAPH = /^(?:p|h[1-6]|table|blockquote|pre|dl|hr)$/;
const LINE = /^(?:div|tr|li|[ou]l|d[dt]|section|article|header|footer|address|center|form)$/;
const MAX_INDENT = 8;

export function hasTags(text: string): boolean {
  return /<\/?[a-z][^<>]*>|&#?\w+;/i.test(text);
}

function attribute(attributes: string, name: string): string {
  const found = new RegExp(`\\s${name}\\s*=\\s*(?:"([^"]*)"|'([^']*)'|(\\S+))`, "i")
    .exec(attributes);
  return decodeHTML(found?.[1] ?? found?.[2] ?? found?.[3] ?? "").replace(/\s+/g, " ").trim();
}

/** A paragraph is one line. Quotes get `>`, list items a mark, and links their address. */
export function htmlToText(html: string): string {
  const lines: string[] = [];
  /** The last number of each open list; NaN if it has bullets. */
  const lists: number[] = [];
  let line = "";
  let mark = "";
  let quotes = 0;
  let isPreformatted = false;
  let unseen: string | undefined;
  let link: { address: string; text: string } | undefined;

  function endLine(): void {
    const spaced = isPreformatted ? line : line.replace(/ +/g, " ");
    const text = spaced.replaceAll("\xa0", " ").trimEnd();
    const prefix = quotes > 0 ? `${">".repeat(Math.min(quotes, MAX_INDENT))} ` : "";
    if (text) lines.push(prefix + mark + text);
    else if (lines.at(-1)) lines.push("");
    if (text) mark = "";
    line = "";
  }

  function write(text: string): void {
    if (link) link.text += text;
    const [first, ...rest] = isPreformatted ? text.split("\n") : [text.replace(/[\t\r\n]/g, " ")];
    line += line || isPreformatted ? first : first.replace(/^ +/, "");
    for (const next of rest) {
      endLine();
      line = next;
    }
  }

  function endLink(): void {
    if (!link) return;
    const { address, text } = link;
    const isRepeated = text.includes(address.replace(/^mailto:|\/$/g, ""));
    if (/^(?:https?|ftp|mailto|news):/i.test(address) && !isRepeated) line += ` <${address}>`;
    link = undefined;
  }

  function open(name: string, attributes: string): void {
    if (UNSEEN.test(name) && !attributes.endsWith("/")) unseen = name;
    else if (name === "a") link = { address: attribute(attributes, "href"), text: "" };
    else if (name === "img") write(attribute(attributes, "alt").replace(/.+/, "[$&]"));
    else if (name === "td" || name === "th") write(" ");
    else if (name === "ol" || name === "ul") lists.push(name === "ol" ? 0 : NaN);
    else if (name === "li") {
      const depth = Math.max(0, lists.length - 1);
      const number = lists.length > 0 ? ++lists[depth] : NaN;
      mark = "  ".repeat(Math.min(depth, MAX_INDENT)) + (number ? `${number}. ` : "* ");
    }
  }

  for (const [token, slash, tag, attributes] of html.matchAll(TOKEN)) {
    const name = tag?.toLowerCase();
    if (unseen) {
      if (slash && name === unseen) unseen = undefined;
    } else if (!name) {
      if (!/^<[!?]/.test(token)) write(token.includes("&") ? decodeHTML(token) : token);
    } else {
      const isParagraph = PARAGRAPH.test(name);
      if (name === "a") endLink();
      if (name === "br" || ((isParagraph || LINE.test(name)) && line)) endLine();
      if (isParagraph) endLine();
      if (name === "blockquote") quotes = Math.max(0, quotes + (slash ? -1 : 1));
      else if (name === "pre") isPreformatted = !slash;
      else if (!slash) open(name, attributes);
      else if (name === "ol" || name === "ul") lists.pop();
    }
  }
  endLink();
  endLine();
  return lines.join("\n").trimEnd();
}
