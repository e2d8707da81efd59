// The keywords about who writes, what they write, and where it goes.

import { type Address, parseAddress } from "../../../bases/ftn/address.ts";
import { attributesIn } from "../../../bases/ftn/attributes.ts";
import type { AreaKind } from "../../../bases/message_base.ts";
import { sameText } from "../../text/wording.ts";
import { expectDecimal, LineError } from "../keywords/values.ts";
import { CARBON_LISTS, CROSSPOST_LISTS, type FooterLines } from "../profile.ts";
import { answerOf, isYes, splitList, splitWords, stripQuotes } from "./lexer.ts";
import { drawText, lineFilePath, textsOf } from "./line_files.ts";
import {
  deferred,
  type GoldedLine,
  type GoldedSetup,
  type KeywordTable,
  remember,
  rememberInScope,
} from "./setup.ts";

/** QUOTEMARGIN does not count the prefix, which is usually as wide as ` AB> `. */
const QUOTE_PREFIX_WIDTH = 5;

const USUAL_ROBOTS = "AreaFix AreaMgr FileFix AreaLink SqaFix SqaFixHost AllFix Raid GEcho";

function splitUser(text: string, { settings }: GoldedLine): { name: string; address?: Address } {
  const [, before, last = ""] = /^(.*?)[\s,]+(\d+[:/]\S+)$/.exec(text) ?? [];
  const name = stripQuotes(before ?? text).trim();
  if (name === "") throw new LineError("The name is empty");
  return { name, address: parseAddress(last, settings.addresses[0]) };
}

/** `USERNAME name[, address]`. The address counts in a group, or if there is none yet. */
function addUser(line: GoldedLine): void {
  const { setup, settings, scope, value, place } = line;
  if (scope === setup.global) {
    const { name, address } = splitUser(stripQuotes(value), line);
    setup.addUser(name, place);
    if (address && settings.addresses.length === 0) setup.state.addAddress(address);
    return;
  }
  setup.atEnd(line, () => {
    const { name, address } = splitUser(drawText(stripQuotes(value), setup), line);
    scope.profile.user = { name, lastreadOwner: settings.users[0]?.lastreadOwner };
    if (address) scope.profile.address = address;
  });
}

/** `ADDRESS address[, pointnet]`. */
function addAddress(line: GoldedLine): void {
  const { setup, setup: { openGroup }, keyword, value } = line;
  const [written = "", pointnet = ""] = splitList(value);
  const address = setup.address(written);
  if (parseInt(pointnet) > 0) setup.ignore(`${keyword} with a pointnet`);
  if (!openGroup) return setup.state.addAddress(address);
  if (setup.isDrawn(openGroup, "AKA")) openGroup.profile.address = address;
  // It waits for the global lines, since the first address is the main one.
  setup.atEnd(line, () => setup.state.addAddress(address));
}

/** A password may have slipped into any place of the line, so this quotes nothing. */
function aliasError(): LineError {
  return new LineError(
    'Invalid ADDRESSMACRO: expected values parted by commas, as in af,AreaFix,2:999/2,"PASSWORD"',
  );
}

/** `ADDRESSMACRO short,name,address[,subject][,attributes]`. */
function addAlias(line: GoldedLine): void {
  const { setup, settings, value } = line;
  const [, alias, name, written, rest = ""] =
    /^([^,]+),([^,]+),([^,]*)(?:,\s*(.*))?$/.exec(value) ?? [];
  // `check` shows these two, and what follows a misplaced address is the password.
  if (!alias || /\d:\d+\/\d/.test(alias + name)) throw aliasError();
  const [, quote, quoted, attributes] = /^(["'])(.*?)\1[^,]*(?:,(.*))?$/.exec(rest) ?? [];
  const mailbox = /^@/.test(name.trim()) ? name.trim().replace(/^@\w+\//, "") : undefined;
  setup.atEnd(line, () => {
    const [main] = settings.addresses;
    const address = written.trim() ? parseAddress(written, main) : main;
    if (!address && !mailbox) throw aliasError();
    settings.aliases.push({
      alias: alias.trim(),
      name: mailbox ?? name.trim(),
      address: mailbox ? undefined : address,
      subject: (quote ? quoted : rest) || undefined,
      attributes: attributes ? attributesIn(attributes) : undefined,
      addsAttributes: true,
    });
  });
}

function setRecipient({ setup, scope: { profile }, value }: GoldedLine): void {
  profile.recipient = drawText(stripQuotes(value), setup) || undefined;
}

function setTearLine({ setup, scope: { profile }, value }: GoldedLine): void {
  // `@pid/lnx` and `@pid.@rev` are tokens, so a missing file is known only by its extension.
  const likeAFile = /^@\S*\.[a-z]+$/i;
  profile.tearLine = drawText(stripQuotes(value), setup, likeAFile);
}

/** A group draws one of its origins at random. Of the global ones the first is used. */
function addOrigin({ setup, settings, scope, scope: { profile }, value }: GoldedLine): void {
  if (value === "") return;
  const origins = textsOf(stripQuotes(value), setup);
  if (scope !== setup.global) profile.origins = [...profile.origins ?? [], ...origins];
  else if (profile.origins) settings.spareOrigins.push(...origins);
  else profile.origins = origins;
}

function addTagline({ setup, settings, scope, scope: { profile }, value }: GoldedLine): void {
  if (value === "") return;
  const text = stripQuotes(value);
  const source = text.startsWith("@") ? { file: lineFilePath(text, setup) } : { text };
  if (scope === setup.global && profile.taglines) settings.spareTaglines.push(source);
  else profile.taglines = [...profile.taglines ?? [], source];
}

/** An empty path stands for the built-in template. */
function templatePath(file: string, setup: GoldedSetup): string {
  if (/^built-in$/i.test(file)) return "";
  return setup.state.existing(setup.path(file, "file", setup.folderOf("TEMPLATEPATH")));
}

/** `TEMPLATE file ["title"] [address mask]`. In a group only the file counts. */
function addTemplate({ setup, settings, scope, value }: GoldedLine): void {
  const [file = "", rest = ""] = splitWords(value, 1);
  const [title, mask] = /^["']/.test(rest) ? splitWords(rest) : [undefined, rest];
  if (scope !== setup.global) {
    scope.profile.template = templatePath(drawText(file, setup), setup);
    return;
  }
  const path = templatePath(file, setup);
  if (mask) setup.templateMasks.push({ pattern: setup.addressPattern(mask), path });
  scope.profile.template ??= path;
  if (path === "") return;
  if (!settings.templates.includes(path)) settings.templates.push(path);
  if (title) settings.templateTitles.set(path, title);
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
function setEmailGate({ setup, settings, scope, value }: GoldedLine): void {
  const [written, name] = value.split(",").map((part) => part.trim()).reverse();
  const gate = { uucpGate: setup.address(written), uucpName: name || "UUCP" };
  Object.assign(scope === setup.global ? settings : scope.profile, gate);
}

function setSemaphore(line: GoldedLine): void {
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
  return deferred(({ setup, settings, value, place }) => {
    const [file = "", where = ""] = splitWords(value);
    const zone = Number(/^\d+(?=:|$)/.exec(where)?.[0]) || undefined;
    const target = kind === "raw" ? "nodelist" : "dosFile";
    const path = setup.path(file, target, setup.folderOf("NODEPATH"));
    settings.nodelists.push({ kind, path, zone, place });
  });
}

function addVersion7Nodelist({ setup, settings, value, place }: GoldedLine): void {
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
export function applyMailDefaults({ state: { settings }, global }: GoldedSetup): void {
  settings.robots.push(...splitList(USUAL_ROBOTS));
  settings.keepsKnownAka = "ifNoneFits";
  settings.quote = quoteOf(" FL> ");
  settings.quoteRight = 70 + QUOTE_PREFIX_WIDTH;
  settings.switches.QuoteFooter = true;
  settings.switches.SaveCC = false;
  global.profile.hasGoldedCopies = true;
  global.profile.carbonList = "Names";
  global.profile.crosspostList = "Verbose";
  global.profile.importBegin = "=== Cut ===";
  settings.footers.netmail = { hasTearLine: true, hasOriginLine: false };
}

export function finishMail(setup: GoldedSetup): void {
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
  setup.state.warnOnError({ file: setup.mainFile, line: 0 }, () => {
    // Kits name this file without shipping it, and GoldED+ then has a text of its own too.
    const path = setup.path(setup.valueOf("CONFIRMFILE") || "golded.cfm");
    if (setup.state.locator.files.info(path)) global.profile.receiptTemplate = path;
  });
  settings.includeFolder = setup.folderOf("TEMPLATEPATH") ?? setup.home;
  settings.goldedFolder = setup.home;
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
  WHOTO: deferred(setRecipient),
  ATTRIBUTES: rememberInScope,
  ATTRIBSCC: ({ settings, value }) => settings.carbonAttributes = attributesIn(value),
  CARBONCOPYLIST: ({ scope, value }) =>
    scope.profile.carbonList = CARBON_LISTS.find((form) => sameText(form, value)) ??
      (isYes(value) ? "Keep" : "Remove"),
  CROSSPOST: ({ scope, value }) => scope.profile.ignoresCrossposts = !isYes(value),
  CROSSPOSTLIST: ({ scope, value }) =>
    scope.profile.crosspostList = CROSSPOST_LISTS.find((form) => sameText(form, value)) ??
      (isYes(value) ? "Yes" : "None"),
  IMPORTBEGIN: ({ scope, value }) => scope.profile.importBegin = stripQuotes(value),
  IMPORTEND: ({ scope, value }) => scope.profile.importEnd = stripQuotes(value) || undefined,
  ORIGIN: deferred(addOrigin),
  TEARLINE: deferred(setTearLine),
  TAGLINE: deferred(addTagline),
  TAGLINESUPPORT: rememberInScope,
  COOKIEPATH: remember,
  TEMPLATE: deferred(addTemplate),
  WRITETEMPLATE: deferred(({ setup, scope, value }) =>
    scope.profile.exportTemplate = templatePath(stripQuotes(value), setup)
  ),
  CONFIRMFILE: remember,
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
  AREAFREQTO: ({ settings, value }) => settings.freqArea = stripQuotes(value),
  SEMAPHORE: setSemaphore,
  JAMPATH: remember,
  HUDSONSYSPATH: remember,
  OUTBOUNDPATH: ({ setup, settings, value }) =>
    settings.outbounds.push(setup.path(value, "folder")),
  INBOUNDPATH: ({ setup, settings, value }) => settings.inbounds.push(setup.path(value, "folder")),
  NODEPATH: remember,
  NODELIST: addNodelist("raw"),
  USERLIST: addNodelist("userlist"),
  FIDOUSERLIST: addNodelist("userlist"),
  NODEPATHV7: addVersion7Nodelist,
};
