// GoldED's own keys, and the lines of a goldkeys.cfg.

import { keyOfCode, parseKeyName } from "../../terminal/scan_codes.ts";
import { didYouMean, sameText } from "../../text/wording.ts";
import { LineError } from "../keywords/values.ts";
import type { Place } from "../lexer.ts";
import type { KeyBinding, KeyList, MacroStep, MutableSettings } from "../settings.ts";
import { KEY_SCREENS } from "./key_functions.ts";

const MODIFIERS: Readonly<Record<string, string>> = { "@": "Alt-", "^": "Ctrl-", "#": "Shift-" };

/** Windows that msged has as dialogs, with fixed keys. */
const DIALOG_FUNCTION = /^(?:FILE|NODE|ADDRESSBOOK)\w+$/i;

/** Macros also run these in GoldED's pickers. In msged's, only the key has the same effect. */
const MACRO_KEYS: ReadonlyMap<string, string> = new Map([
  ["areaselect", "Enter"],
  ["areagotonext", "Down"],
  ["areagotoprev", "Up"],
  ["areagotofirst", "Home"],
  ["areagotolast", "End"],
  ["^enter", "Ctrl-S"],
]);

/** Functions that only forks of GoldED+ have. */
const FORK_FUNCTION = /^READchangeXlatExport$/i;

/** A key or a function that GoldED+ 1.1.5 does not have either. */
export class UnknownNameError extends LineError {}

function parseKey(written: string): string | undefined {
  if (/^\$[\da-f]{1,4}$/i.test(written)) return keyOfCode(parseInt(written.slice(1), 16));
  const modifier = written.length > 1 ? MODIFIERS[written[0]] ?? "" : "";
  const cap = written.slice(modifier ? 1 : 0).replace(/^Key5$/i, "Center").replace(/^Grey/i, "");
  return parseKeyName(modifier + cap);
}

/** A letter stands for both of its cases. */
export function keysOf(written: string): string[] {
  // These arrive as Tab and Enter, which must keep their own functions.
  if (/^\^[IJM]$/i.test(written)) return [];
  const key = parseKey(written);
  if (!key) {
    throw new UnknownNameError(`Unknown key "${written}": expected one such as @X, ^F5 or #Tab`);
  }
  return key.length === 1 ? [...new Set([key.toLowerCase(), key.toUpperCase()])] : [key];
}

/** Undefined for a function of GoldED that msged does not have. */
function findFunction(written: string): { list: KeyList; command: string } | undefined {
  if (DIALOG_FUNCTION.test(written)) return undefined;
  const [, utility] = /^ExternUtil(\d+)$/i.exec(written) ?? [];
  if (utility) return { list: "readerKeys", command: `utility${Number(utility)}` };
  const names = [];
  for (const [prefix, { list, functions, unsupported }] of Object.entries(KEY_SCREENS)) {
    const found = functions.find(([name]) => sameText(prefix + name, written));
    if (found) return { list, command: found[1] };
    if (unsupported.split(" ").some((name) => sameText(prefix + name, written))) return undefined;
    names.push(...functions.map(([name]) => prefix + name));
  }
  if (FORK_FUNCTION.test(written)) return undefined;
  throw new UnknownNameError(`Unknown function "${written}"${didYouMean(written, names)}`);
}

/** Undefined if a step is a function that msged does not have. */
function parseMacro(text: string): MacroStep[] | undefined {
  const steps: MacroStep[] = [];
  for (const [word, quoted] of text.matchAll(/"((?:\\["\\]|[^"])*)"?|\S+/g)) {
    if (word.startsWith(";")) break;
    const keys = quoted === undefined
      ? [MACRO_KEYS.get(word.toLowerCase()) ?? parseKey(word)]
      : [...quoted.replace(/\\(["\\])/g, "$1")];
    for (const key of keys) {
      const step = key ? { key } : findFunction(word);
      if (!step) return undefined;
      steps.push(step);
    }
  }
  return steps;
}

/** The keys that GoldED+ has without a goldkeys.cfg, and others for the commands they displace. */
export function goldedKeySet(place: Place): MutableSettings["keySet"] {
  const bindings = (command: string, keys?: string): KeyBinding[] =>
    (keys?.split(" ") ?? []).flatMap(keysOf).map((key) => ({ key, command, place }));
  return Object.fromEntries(
    Object.values(KEY_SCREENS).map(({ list, functions, moved = {} }) => [
      list,
      [
        ...Object.entries(moved).flatMap(([command, keys]) => bindings(command, keys)),
        ...functions.flatMap(([, command, keys]) => bindings(command, keys)),
      ],
    ]),
  );
}

/** Applies a line of a goldkeys.cfg. Returns false if msged has nothing that it could bind. */
export function bindGoldedKey(settings: MutableSettings, line: string, place: Place): boolean {
  const [, written, name, rest] = /^\s*(\S*)\s*(\S*)(.*)/s.exec(line) ?? [];
  if (!written || written.startsWith(";")) return true;
  if (!name) throw new LineError(`Too few values: expected a function after "${written}"`);
  if (sameText(written, "Auto")) return false;
  const keys = keysOf(written);
  const screens = Object.entries(KEY_SCREENS)
    .filter(([prefix]) => sameText(name, `${prefix}macro`) || sameText(name, "Macro"));
  if (screens.length > 0) {
    const macro = parseMacro(rest);
    for (const [, { list }] of macro ? screens : []) {
      settings[list].push(...keys.map((key) => ({ key, command: rest.trim(), macro, place })));
    }
    return macro !== undefined && keys.length > 0;
  }
  const { list, command } = findFunction(name) ?? {};
  if (!list || !command) return false;
  const [, utility] = /^utility(\d+)$/.exec(command) ?? [];
  if (utility && !settings.utilities.has(Number(utility))) return false;
  // In the editor a letter is text, and its other case another character.
  const bound = list === "editorKeys" && written.length === 1 ? [written] : keys;
  settings[list].push(...bound.map((key) => ({ key, command, place })));
  return keys.length > 0;
}
