// The key set, the key bindings and the macros of the configuration.

import { reasonOf } from "../../../bases/io/errors.ts";
import type { Problem } from "../../config/lexer.ts";
import type { KeyBinding, KeyList, Settings } from "../../config/settings.ts";
import type { MailSystem } from "../../mail/mail_system.ts";
import type { Key } from "../../terminal/input.ts";
import { functionKey, parseMacro } from "../../terminal/scan_codes.ts";
import { type Command, command, type CommandTable, Keymap, keyOfCommand } from "./keymap.ts";
import type { Screen } from "../screen.ts";

/** Stands for the key of macro 0, which runs at the start. */
export const AT_START = "";

export function parseMacros(
  { macros }: Settings,
): { macros: Map<Key, Key[]>; problems: Problem[] } {
  const parsed = { macros: new Map<Key, Key[]>(), problems: [] as Problem[] };
  for (const [number, { keys, place }] of macros) {
    try {
      parsed.macros.set(functionKey(number) ?? AT_START, parseMacro(keys));
    } catch (error) {
      parsed.problems.push({ ...place, cause: reasonOf(error) });
    }
  }
  return parsed;
}

export function ownBindings(settings: Settings): Record<KeyList, readonly KeyBinding[]> {
  const { areaListKeys, messageListKeys, readerKeys, headerKeys, editorKeys } = settings;
  return { areaListKeys, messageListKeys, readerKeys, headerKeys, editorKeys };
}

/** A screen's keys: its table's, then those of the key set, then the user's. */
export function keymapOf<S extends Screen>(
  table: CommandTable<S>,
  { host, settings, config }: MailSystem,
): Keymap<S> {
  const { keyList } = table;
  const pinnedKeys = Object.values(table.groups).flat()
    .flatMap(({ name, keys }) => table.pinned?.includes(name) ? keys : []);
  const keySet = keyList &&
    settings.keySet[keyList]?.filter(({ key }) => !pinnedKeys.includes(key));
  const all = [...keySet ?? [], ...keyList ? ownBindings(settings)[keyList] : []];
  const macros = new Map<KeyBinding["macro"], Command<S>>();
  const bindings = all.map((binding) => {
    const { key, macro } = binding;
    if (!macro) return binding;
    const keys = macro.map((step) =>
      "key" in step ? step.key : keyOfCommand(step.list, step.command)
    );
    const play = ({ session }: S): void => session.ui.playMacro(key, keys);
    const player = macros.get(macro) ??
      command(`macro${macros.size + 1}`, "", binding.command, play);
    macros.set(macro, player);
    return { ...binding, command: player.name };
  });
  const groups = { ...table.groups, ...macros.size > 0 && { Macros: [...macros.values()] } };
  return new Keymap({ ...table, groups }, host, bindings, config.terminalCharset);
}
