// Tells options from operands as `parseArgs` of `node:util` does, which is slow to load.

import type { Option } from "./subcommands.ts";

const SHORT_NAMES: Readonly<Record<string, string>> = { c: "config", h: "help", "?": "help" };

export interface OptionWord {
  /** The long name. An unknown short option has its letter. */
  readonly name: string;
  /** As it was typed, for an error. */
  readonly word: string;
  readonly value?: string;
  /** Whether the value was the next argument. */
  readonly isValueApart?: boolean;
}

export function splitArguments(
  args: readonly string[],
  known: readonly Option[],
): { options: OptionWord[]; operands: string[] } {
  const rest = [...args];
  const options: OptionWord[] = [];
  const operands: string[] = [];
  const takesValue = (name: string): boolean => known.some((it) => it.name === name && it.value);

  function add(name: string, word: string, joined?: string): void {
    const isValueApart = joined === undefined && takesValue(name);
    options.push({ name, word, value: isValueApart ? rest.shift() : joined, isValueApart });
  }

  function addLetters(word: string): void {
    for (let at = 1; at < word.length; at++) {
      const name = SHORT_NAMES[word[at]] ?? word[at];
      if (takesValue(name)) return add(name, word, word.slice(at + 1) || undefined);
      add(name, word);
    }
  }

  for (let word; (word = rest.shift()) !== undefined;) {
    const [, name, joined] = /^--(.[^=]*)(?:=(.*))?$/s.exec(word) ?? [];
    if (word === "--") operands.push(...rest.splice(0));
    else if (name !== undefined) add(name, `--${name}`, joined);
    else if (/^-./s.test(word)) addLetters(word);
    else operands.push(word);
  }
  return { options, operands };
}
