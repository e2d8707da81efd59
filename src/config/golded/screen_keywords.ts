// The keywords about reading, the screen and other programs.

import { expectDecimal, LineError } from "../keywords/values.ts";
import type { TwitRule } from "../profile.ts";
import type { SwitchName } from "../switches.ts";
import { setColor } from "./colors.ts";
import { isYes, splitWords, stripQuotes } from "./lexer.ts";
import {
  type GoldedLine,
  type GoldedSetup,
  type KeywordTable,
  remember,
  rememberInScope,
} from "./setup.ts";

/** The keywords that are one of msged's switches under another name. */
const SWITCHES: Readonly<Record<string, SwitchName>> = {
  DISPHDRLOCATION: "ShowLocation",
  DISPREALMSGNO: "RealMsgN",
  DISPSTATUSLINE: "StatBar",
  EDITMENU: "AttributeStop",
  HIGHLIGHTURLS: "Hyperlinks",
  MSGLISTFIRST: "DirectList",
  SCREENSHADOWS: "Shadows",
  STATUSLINECLOCK: "ShowTime",
  USEMSGID: "MSGIDs",
  USETZUTC: "TZUTC",
  VIEWHIDDEN: "ShowSeenBys",
  VIEWKLUDGE: "ShowNotes",
};

function setSwitch(name: SwitchName): KeywordTable[string] {
  return ({ settings, value }) => settings.switches[name] = isYes(value);
}

function addTwit({ scope: { profile } }: GoldedLine, rule: TwitRule): void {
  profile.twits = [...profile.twits ?? [], rule];
}

/** `TWITNAME [name] [address]`; if both are given, both must match. */
function addTwitName(line: GoldedLine): void {
  const [, before, mask] = /^(?:(.*?)\s+)?(\d[\d*?]*[:/]\S*)$/.exec(line.value) ?? [];
  const from = stripQuotes(mask ? before ?? "" : line.value) || undefined;
  const address = mask && line.setup.addressPattern(mask);
  if (from || address) addTwit(line, { from, address });
}

function finishTwits(setup: GoldedSetup): void {
  const common = setup.global.profile.twits ?? [];
  const withRecipients = (rule: TwitRule): TwitRule[] =>
    rule.from && !rule.address && setup.isOn("TWITTO", false) ? [rule, { to: rule.from }] : [rule];
  for (const scope of [setup.global, ...setup.groups]) {
    const rules = scope === setup.global ? common : [...common, ...scope.profile.twits ?? []];
    const mode = setup.valueOf("TWITMODE", scope) ?? "Blank";
    const isShown = /^(?:show|y|t|on)/i.test(mode);
    // Mail is never deleted unseen, so `Kill` only passes over it.
    const isIgnored = /^(?:ignore|kill)/i.test(mode);
    scope.profile.twitMode = isIgnored ? "ignore" : /^skip/i.test(mode) ? "skip" : "fold";
    scope.profile.twits = isShown ? [] : rules.flatMap(withRecipients);
  }
}

/** Splits off leading options such as `-NoPause`. */
function commandOf(value: string): { options: string; command: string } {
  const [, options, command] = /^((?:-\S+\s+)*)(.*)$/s.exec(value) ?? [];
  if (command === "") throw new LineError("The command is empty");
  return { options, command };
}

/** `EXTERNUTIL number [options] command`. */
function addUtility(line: GoldedLine): void {
  const { setup, settings, value } = line;
  const [number = "", rest = ""] = splitWords(value, 1);
  const { options, command } = commandOf(rest);
  const pause = `${setup.valueOf("EXTERNOPTIONS") ?? ""} ${options}`.match(/-(?:no)?pause\b/gi);
  settings.utilities.set(expectDecimal(number, 1, 99), {
    command: command.replace(/@tmpfile/gi, "@file"),
    pauses: pause?.at(-1)?.toLowerCase() === "-pause",
  });
}

/** msged passes the file as the last argument, so the words with a token are left out. */
function editorOf(value: string): string {
  return value.replace(/\s+\S*@(?:file|line|path)\S*/gi, "");
}

export function finishScreen(setup: GoldedSetup): void {
  finishTwits(setup);
  const editor = setup.valueOf("EDITOR");
  if (editor && !setup.isOn("EDITINTERNAL", true)) setup.state.settings.editor = editorOf(editor);
}

export const SCREEN_KEYWORDS: KeywordTable = {
  ...Object.fromEntries(Object.entries(SWITCHES).map(([word, name]) => [word, setSwitch(name)])),
  STYLECODES: ({ settings, value }) =>
    settings.switches.StyleCodes = /^hide/i.test(value) || isYes(value),
  QUOTECTRL: ({ settings, value }) =>
    settings.switches.QuoteFooter = !/no/i.test(value) && /yes|tearline|origin/i.test(value),
  COLOR: setColor,
  COLOUR: setColor,
  TWITNAME: addTwitName,
  TWITSUBJ: (line) => line.value && addTwit(line, { subject: `*${stripQuotes(line.value)}*` }),
  TWITMODE: rememberInScope,
  TWITTO: remember,
  DISPTABSIZE: ({ settings, value }) => settings.tabSize = expectDecimal(value, 0, 80) || 1,
  DISPMARGIN: ({ settings, value }) =>
    settings.right = parseInt(value) > 0 ? expectDecimal(value, 20, 10000) : undefined,
  OUTPUTFILE: ({ setup, settings, value }) => value && (settings.outFile = setup.path(value)),
  UUDECODEPATH: ({ setup, settings, value }) => settings.decodeFolder = setup.path(value, "folder"),
  URLHANDLER: ({ settings, value }) => settings.urlHandler ??= commandOf(value).command,
  EXTERNUTIL: addUtility,
  EXTERNOPTIONS: remember,
  EDITOR: remember,
  EDITINTERNAL: remember,
};
