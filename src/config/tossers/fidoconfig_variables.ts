import { folderOf, joinPath } from "../../../bases/io/paths.ts";
import type { Host } from "../../host.ts";
import { expandVariables } from "../lexer.ts";

/** `set a = [a][a]` doubles a value with each line, so expansion is limited. */
export const EXPANSION_LIMIT = 4096;

/** `[#]` stands for `#`, and so on, for characters that would otherwise be syntax. */
const ESCAPED_CHARACTERS = "[`\"'#!$%;";

export interface ExpandedLine {
  readonly text: string;
  /** The `[NAME]`s that have no value and were dropped. */
  readonly unset: readonly string[];
}

/** The names that a fidoconfig can use: those it sets, Husky's own, and the environment. */
export class Variables {
  readonly #values = new Map<string, string>();

  constructor(private readonly host: Host, configPath: string) {
    for (const character of ESCAPED_CHARACTERS) this.set(character, character);
    this.set("OS", host.os === "windows" ? "WIN" : "UNIX");
    this.set("module", "msged");
    this.set("configdir", joinPath(folderOf(configPath), ""));
  }

  get(name: string): string | undefined {
    return this.#values.get(name.toLowerCase()) ?? this.host.env(name);
  }

  /** An empty value removes the variable. */
  set(name: string, value: string): void {
    if (value) this.#values.set(name.toLowerCase(), value);
    else this.#values.delete(name.toLowerCase());
  }

  /** Replaces `%NAME%` and `[NAME]`. Undefined if the values add up to more than the limit. */
  expand(line: string): ExpandedLine | undefined {
    const unset: string[] = [];
    let room = EXPANSION_LIMIT;
    const valueOf = (name: string): string | undefined => {
      const value = this.get(name);
      room -= value?.length ?? 0;
      return room < 0 ? "" : value;
    };
    const text = expandVariables(line, valueOf).replace(/\[(\[|[^[\]]+)\]/g, (_, name: string) => {
      const value = valueOf(name);
      if (value === undefined) unset.push(name);
      return value ?? "";
    });
    return room < 0 ? undefined : { text, unset };
  }
}
