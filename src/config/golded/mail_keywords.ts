// The keywords about who writes, what they write, and where it goes.

import { formatAddress, parseAddress } from "../../../bases/ftn/address.ts";
import { attributesIn } from "../../../bases/ftn/attributes.ts";
import { FileError } from "../../../bases/io/errors.ts";
import type { AreaKind } from "../../../bases/message_base.ts";
import { expectDecimal, LineError } from "../keywords/values.ts";
import type { FooterLines } from "../profile.ts";
import { answerOf, isYes, splitList, splitWords, stripQuotes } from "./lexer.ts";
import { type KeywordTable, type Line, remember, rememberInScope, type Setup } from "./setup.ts";

/** QUOTEMARGIN does not count the prefix, which is usually as wide as ` AB> `. */
const QUOTE_PREFIX_WIDTH = 5;

const USUAL_ROBOTS = "AreaFix AreaMgr FileFix AreaLink SqaFix SqaFixHost AllFix Raid GEcho";

/** `USERNAME name[, address]`. The address counts in a group, or if there is none yet. */
function addUser({ setup, settings, value, place }: Line): void {
  const text = stripQuotes(value);
  const [, before, last = ""] = /^(.*?)[\s,]+(\d+[:/]\S+)$/.exec(text) ?? [];
  const name = stripQuotes(before ?? text).trim();
  if (name === "") throw new LineError("The name is empty");
  const address = parseAddress(last, settings.addresses[0]);
  const { openGroup } = setup;
  if (openGroup) {
    openGroup.profile.user = { name };
    if (address) openGroup.profile.address = address;
    return;
  }
  setup.addUser(name, place);
  if (address && settings.addresses.length === 0) setup.addAddress(address);
}

/** `ADDRESS address[, pointnet]`. */
function addAddress({ setup, value }: Line): void {
  const address = setup.address(splitList(value)[0] ?? "");
  if (setup.openGroup) setup.openGroup.profile.address = address;
  setup.addAddress(address);
}

/** `ADDRESSMACRO short,name,address[,subject][,attributes]`. */
function addAlias(line: Line): void {
  const { setup, settings, value } = line;
  const [, alias, name, written, rest = ""] =
    /^([^,]+),([^,]+),([^,]*)(?:,\s*(.*))?$/.exec(value) ??
      [];
  if (!alias) throw new LineError("Too few values: expected ADDRESSMACRO SHORT,NAME,ADDRESS");
  const [, quote, quoted, attributes] = /^(["'])(.*?)\1[^,]*(?:,(.*))?$/.exec(rest) ?? [];
  const mailbox = /^@/.test(name.trim()) ? name.trim().replace(/^@\w+\//, "") : undefined;
  setup.atEnd(line, () => {
    const main = settings.addresses.map(formatAddress)[0] ?? "";
    settings.aliases.push({
      alias: alias.trim(),
      name: mailbox ?? name.trim(),
      address: mailbox ? undefined : setup.address(written.trim() || main),
      subject: (quote ? quoted : rest) || undefined,
      attributes: attributes ? attributesIn(attributes) : undefined,
      addsAttributes: true,
    });
  });
}

/** The path of the file that `@file` names. */
function cookiePath(value: string, setup: Setup): string {
  return setup.path(value.slice(1), "file", setup.folderOf("COOKIEPATH"));
}

/** The text itself, or the lines of `@file`. A text may also start with a template token. */
export function originsOf(text: string, setup: Setup): string[] {
  const content = /^@\S/.test(text) ? setup.state.readText(cookiePath(text, setup)) : undefined;
  if (content !== undefined) return content.split("\n").map((line) => line.trim()).filter(Boolean);
  if (!/^@\S*[./\\]\S+$/.test(text)) return [text];
  throw new FileError(cookiePath(text, setup), "There is no such file");
}

/** A group draws one of its origins at random. Of the global ones the first is used. */
function addOrigin(line: Line): void {
  const { setup, settings, scope, scope: { profile }, value } = line;
  if (value === "") return;
  setup.atEnd(line, () => {
    const origins = originsOf(stripQuotes(value), setup);
    if (scope !== setup.global) profile.origins = [...profile.origins ?? [], ...origins];
    else if (profile.origins) settings.spareOrigins.push(...origins);
    else profile.origins = origins;
  });
}

function addTagline(line: Line): void {
  const { setup, scope, scope: { profile }, value } = line;
  if (value === "") return;
  setup.atEnd(line, () => {
    const text = stripQuotes(value);
    const source = text.startsWith("@") ? { file: cookiePath(text, setup) } : { text };
    if (scope === setup.global && profile.taglines) line.settings.spareTaglines.push(source);
    else profile.taglines = [...profile.taglines ?? [], source];
  });
}

/** An empty path stands for the built-in template. */
function templatePath(file: string, setup: Setup): string {
  if (/^built-in$/i.test(file)) return "";
  const path = setup.path(file, "file", setup.folderOf("TEMPLATEPATH"));
  if (setup.state.locator.files.info(path)) return path;
  throw new FileError(path, "There is no such file");
}

/** `TEMPLATE file ["title"] [address mask]`. */
function addTemplate(line: Line): void {
  const { setup, settings, scope, value } = line;
  const [file = "", rest = ""] = splitWords(value, 1);
  const [title, mask] = /^["']/.test(rest) ? splitWords(rest) : [undefined, rest];
  setup.atEnd(line, () => {
    const path = templatePath(file, setup);
    if (mask) setup.templateMasks.push({ pattern: setup.addressPattern(mask), path });
    if (scope === setup.global) scope.profile.template ??= path;
    else scope.profile.template = path;
    if (path === "") return;
    if (!settings.templates.includes(path)) settings.templates.push(path);
    if (title) settings.templateTitles.set(path, title);
  });
}

export function footerOf(value: string): FooterLines {
  const has = (word: RegExp): boolean => !/no/i.test(value) && word.test(value);
  return { hasTearLine: has(/yes|tearline/i), hasOriginLine: has(/yes|origin/i) };
}

function setFooter(kind: AreaKind): KeywordTable[string] {
  return ({ settings, value }) => settings.footers[kind] = footerOf(value);
}

/** F, M and L stand for the first, middle and last initials. */
function quoteOf(value: string): string {
  const tokens: Record<string, string> = { FML: "&", F: "^", M: "{middle}", L: "{last}" };
  const text = stripQuotes(value) || " > ";
  return text.replace(/fml|[fml]/gi, (letters) => tokens[letters.toUpperCase()])
    .replace(/ ?$/, " ");
}

/** `INTERNETGATE [name,] address`. */
function setEmailGate({ setup, settings, value }: Line): void {
  const [address, name] = value.split(",").map((part) => part.trim()).reverse();
  settings.uucpGate = setup.address(address);
  if (name) settings.uucpName = name;
}

function setSemaphore(line: Line): void {
  const { setup, settings, value } = line;
  const [kind = "", file = ""] = splitWords(value, 1);
  const upper = kind.toUpperCase();
  const path = (): string => setup.path(file, "file", setup.folderOf("AREAPATH"));
  if (upper === "EXPORTLIST") setup.atEnd(line, () => settings.tossLog = path());
  else if (upper === "NETSCAN") setup.atEnd(line, () => settings.flagFiles.netmail = path());
  else if (upper === "ECHOSCAN") setup.atEnd(line, () => settings.flagFiles.echo = path());
  else setup.ignore(`SEMAPHORE ${upper}`);
}

/** `NODELIST file [zone or address]`, and likewise USERLIST. */
function addNodelist(kind: "raw" | "userlist"): KeywordTable[string] {
  return (line) => {
    const { setup, settings, value, place } = line;
    const [file = "", where = ""] = splitWords(value);
    const zone = Number(/^\d+(?=:|$)/.exec(where)?.[0]) || undefined;
    setup.atEnd(line, () => {
      const path = setup.path(
        file,
        kind === "raw" ? "nodelist" : "dosFile",
        setup.folderOf("NODEPATH"),
      );
      settings.nodelists.push({ kind, path, zone, place });
    });
  };
}

function addVersion7Nodelist({ setup, settings, value, place }: Line): void {
  const folder = setup.state.nodelistFolder = setup.path(value, "folder");
  const names = { baseName: "nodex", sysopIndex: "sysop.ndx" };
  settings.nodelists.push({ kind: "v7", domain: "", folder, ...names, place });
}

const ANSWERS = {
  receipts: { yes: "always", always: "always", ask: "ask", no: "never" },
  learnsAddresses: { yes: "netmail", always: "always", ask: "netmail", no: "never" },
  gate: { yes: "zones", always: "zones", ask: "ask", no: "none" },
} as const;

/** What holds in GoldED+ when no line says otherwise, where msged would differ. */
export function applyMailDefaults({ state: { settings } }: Setup): void {
  settings.robots.push(...splitList(USUAL_ROBOTS));
  settings.keepsKnownAka = "ifNoneFits";
  settings.quote = quoteOf(" FL> ");
  settings.quoteRight = 70 + QUOTE_PREFIX_WIDTH;
  settings.switches.QuoteFooter = true;
  settings.footers.netmail = { hasTearLine: true, hasOriginLine: false };
}

export function finishMail(setup: Setup): void {
  const { global, groups } = setup;
  const { taglines } = global.profile;
  global.profile.template ??= "";
  for (const scope of [global, ...groups]) {
    scope.profile.templatesByAddress = setup.isOn("TEMPLATEMATCH", false, scope)
      ? setup.templateMasks
      : [];
    if (!setup.isOn("TAGLINESUPPORT", true, scope)) scope.profile.taglines = [];
    else if (scope.values.has("TAGLINESUPPORT")) scope.profile.taglines ??= taglines;
  }
  const { settings, settings: { exportFolders } } = setup.state;
  settings.includeFolder = setup.folderOf("TEMPLATEPATH") ?? setup.home;
  settings.cookieFolder = setup.folderOf("COOKIEPATH") ?? setup.home;
  exportFolders.jam = setup.folderOf("JAMPATH") ?? setup.folderOf("HUDSONPATH");
  exportFolders.hudson = setup.folderOf("HUDSONSYSPATH");
  if (settings.nodelists.length === 0) {
    setup.state.nodelistFolder = setup.folderOf("NODEPATH");
  }
}

export const MAIL_KEYWORDS: KeywordTable = {
  USERNAME: addUser,
  ADDRESS: addAddress,
  AKA: addAddress,
  ADDRESSMACRO: addAlias,
  ADDRESSBOOKADD: ({ settings, value }) =>
    settings.learnsAddresses = ANSWERS.learnsAddresses[answerOf(value)],
  CONFIRMRESPONSE: ({ settings, value }) => settings.receipts = ANSWERS.receipts[answerOf(value)],
  ZONEGATING: ({ settings, value }) => settings.gate = ANSWERS.gate[answerOf(value)],
  INTERNETGATE: setEmailGate,
  ROBOTNAME: ({ settings, value }) =>
    settings.robots.push(...splitList(stripQuotes(value)).map((name) => `*${name}*`)),
  WHOTO: ({ scope, value }) => scope.profile.recipient = stripQuotes(value) || undefined,
  ATTRIBUTES: rememberInScope,
  ORIGIN: addOrigin,
  TEARLINE: ({ scope, value }) => scope.profile.tearLine = stripQuotes(value),
  TAGLINE: addTagline,
  TAGLINESUPPORT: rememberInScope,
  COOKIEPATH: remember,
  TEMPLATE: addTemplate,
  TEMPLATEPATH: remember,
  TEMPLATEMATCH: rememberInScope,
  CTRLINFO: ({ setup: { openGroup }, value }) =>
    openGroup && (openGroup.profile.footer = footerOf(value)),
  CTRLINFONET: setFooter("netmail"),
  CTRLINFOECHO: setFooter("echo"),
  CTRLINFOLOCAL: setFooter("local"),
  CTRLINFOEMAIL: remember,
  CTRLINFONEWS: remember,
  QUOTESTRING: ({ setup, settings, value }) =>
    (setup.openGroup?.profile ?? settings).quote = quoteOf(value),
  QUOTEMARGIN: ({ settings, value }) => {
    // 0 and below count from the right edge of the window, which mail should not depend on.
    if (parseInt(value) > 0) {
      settings.quoteRight = expectDecimal(value, 20, 1000) + QUOTE_PREFIX_WIDTH;
    }
  },
  AREAREPLYTO: ({ scope, value }) => scope.profile.replyArea = stripQuotes(value) || undefined,
  AREAREPLYDIRECT: ({ scope, value }) => scope.profile.repliesDirectly = isYes(value),
  AREAFREQTO: ({ setup, settings, value }) =>
    setup.openGroup || (settings.freqArea = stripQuotes(value)),
  SEMAPHORE: setSemaphore,
  JAMPATH: remember,
  HUDSONSYSPATH: remember,
  INBOUNDPATH: ({ setup, settings, value }) => settings.inbounds.push(setup.path(value, "folder")),
  NODEPATH: remember,
  NODELIST: addNodelist("raw"),
  USERLIST: addNodelist("userlist"),
  FIDOUSERLIST: addNodelist("userlist"),
  NODEPATHV7: addVersion7Nodelist,
};
