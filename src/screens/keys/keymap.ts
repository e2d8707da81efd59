import type { Charset } from "../../../maps/charset.ts";
import { parseNumber, type Problem } from "../../config/lexer.ts";
import type { KeyBinding, KeyList } from "../../config/settings.ts";
import type { Host } from "../../host.ts";
import type { Key } from "../../terminal/input.ts";
import { keyOfCode, parseKeyName } from "../../terminal/scan_codes.ts";
import { didYouMean, sameText } from "../../text/wording.ts";

/** One thing that a screen can do. The table of these drives keys, help, palette and docs. */
export interface Command<S> {
  /** What ReadKey and the like call it. */
  readonly name: string;
  readonly aliases?: readonly string[];
  readonly keys: readonly Key[];
  readonly summary: string;
  /** Its label in the bottom line, if it is one of the main keys. */
  readonly hint?: string;
  /** Whether the label is of use on this screen. By default it is. */
  isHinted?(screen: S): boolean;
  run(screen: S, keymap: Keymap<S>): unknown;
}

export interface CommandTable<S> {
  readonly title: string;
  /** The screen's topic in a HelpFile, if MsgEd TE has the screen. */
  readonly helpTopic?: number;
  /** The setting that rebinds its keys. */
  readonly keyList?: KeyList;
  /** The commands under their headings. */
  readonly groups: Readonly<Record<string, readonly Command<S>[]>>;
  /** What the screen does besides its commands. */
  readonly notes?: readonly string[];
  /** The commands whose keys only the user's own bindings can take, and no key set. */
  readonly pinned?: readonly string[];
}

/** A screen's own commands, and then all of another's that they do not replace by name. */
export function inheriting<S extends T, T>(
  own: CommandTable<S>,
  parent: CommandTable<T>,
): CommandTable<S> {
  const commands = Object.values(own.groups).flat();
  const ownKeys = commands.flatMap(({ keys }) => keys);
  const inherited = Object.entries(parent.groups).map(([heading, group]) => [
    heading,
    group.filter(({ name }) => !commands.some((command) => command.name === name))
      .map((command) => ({
        ...command,
        keys: command.keys.filter((key) => !ownKeys.includes(key)),
        hint: ["palette", "help"].includes(command.name) ? command.hint : undefined,
      })),
  ]);
  const { keyList } = parent;
  return { ...own, keyList, groups: { ...own.groups, ...Object.fromEntries(inherited) } };
}

export function command<S>(
  name: string,
  keys: string,
  summary: string,
  run: Command<S>["run"],
  more: Pick<Command<S>, "hint" | "isHinted" | "aliases"> = {},
): Command<S> {
  const names = keys.split(" ").filter((key) => key !== "").map((key) =>
    key === "Space" ? " " : key
  );
  return { name, keys: names, summary, run, ...more };
}

export function keyLabel(key: Key): string {
  return key === " " ? "Space" : key;
}

/** Undefined for words that name no one key, such as `a-y`. */
export function keyOfLabel(label: string): Key | undefined {
  const key = label === "Space" ? " " : parseKeyName(label);
  return key && keyLabel(key) === label ? key : undefined;
}

/** Stands for a command among the keys of a macro. Other screens ignore it. */
export function keyOfCommand(list: KeyList, name: string): Key {
  return `${list}:${name}`;
}

/** A table's keys as the user's bindings leave them. */
export class Keymap<S> {
  readonly commands: readonly Command<S>[];
  readonly problems: Problem[] = [];
  readonly #byKey = new Map<Key, Command<S>>();

  constructor(
    readonly table: CommandTable<S>,
    { os }: Pick<Host, "os">,
    bindings: readonly KeyBinding[] = [],
    charset?: Charset,
  ) {
    this.commands = Object.values(table.groups).flat();
    for (const command of this.commands) {
      for (const key of command.keys) this.#byKey.set(key, command);
    }
    // Windows cannot suspend a program, and its users undo with this key.
    const undo = os === "windows" ? this.named("undo") : undefined;
    if (undo) this.#byKey.set("Ctrl-Z", undo);
    for (const binding of bindings) this.#bind(binding, charset);
  }

  commandOn(key: Key): Command<S> | undefined {
    const [list, name] = key.split(":");
    return name && list === this.table.keyList ? this.named(name) : this.#byKey.get(key);
  }

  named(name: string): Command<S> | undefined {
    return this.commands.find((command) =>
      [command.name, ...command.aliases ?? []].some((known) => sameText(known, name))
    );
  }

  keysOf(command: Command<S>): Key[] {
    return [...this.#byKey].filter(([, bound]) => bound === command).map(([key]) => key);
  }

  #bind({ key: written, command: name, place }: KeyBinding, charset?: Charset): void {
    const code = written.length > 1 ? parseNumber(written) : undefined;
    const key = code === undefined ? parseKeyName(written) : keyOfCode(code, charset);
    const command = this.named(name);
    if (key && command) {
      // A PC has one code for both of these.
      for (const same of code === 8 ? [key, "Backspace"] : [key]) this.#byKey.set(same, command);
      return;
    }
    const cause = key
      ? `Unknown function "${name}"${didYouMean(name, this.commands.map(({ name }) => name))}`
      : `Unknown key "${written}"; msged keys shows the names and codes`;
    this.problems.push({ ...place, cause });
  }
}
