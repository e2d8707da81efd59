// The command table as the shells need it: what may stand at each place of a command line.

import { GLOBAL_OPTIONS, type Option, type Subcommand, SUBCOMMANDS } from "../subcommands.ts";

/** `areas`, `files`, `folders`, `words A B…`, or nothing for free text. The scripts read it. */
export type Source = string;

export interface Flag {
  readonly name: string;
  readonly summary: string;
  /** Absent if the option takes no value. */
  readonly source?: Source;
}

export interface CommandGrammar {
  readonly name: string;
  readonly summary: string;
  readonly flags: readonly Flag[];
  /** The position is 1-based, or `*` for an operand that repeats. */
  readonly operands: readonly { readonly position: string; readonly source: Source }[];
}

const SOURCES: Readonly<Record<string, Source>> = {
  AREA: "areas",
  GLOB: "areas",
  FILE: "files",
  SOURCE: "files",
  TARGET: "files",
  DIR: "folders",
};

function sourceOf(placeholder: string): Source {
  const name = placeholder.replace(/[[\].]/g, "");
  return /^[a-z]/.test(name) ? `words ${name.replaceAll("|", " ")}` : SOURCES[name] ?? "";
}

function flagOf({ name, value, summary }: Option): Flag {
  return { name: `--${name}`, summary, source: value && sourceOf(value) };
}

export const GLOBAL_FLAGS: readonly Flag[] = GLOBAL_OPTIONS.map(flagOf);

export const COMMANDS: readonly CommandGrammar[] = Object.entries<Subcommand>(SUBCOMMANDS)
  .map(([name, { operands, summary, options = [] }]) => ({
    name,
    summary,
    flags: options.map(flagOf),
    operands: operands.split(" ").filter((word) => word !== "").map((word, at) => ({
      position: word.includes("...") ? "*" : String(at + 1),
      source: sourceOf(word),
    })),
  }));

/** Patterns for `SUBCOMMAND:OPTION`, for each option that takes a value, and its source. */
export const VALUE_RULES: readonly (readonly [string, Source])[] = [
  ["*:-c", "files"],
  ...[{ name: "*", flags: GLOBAL_FLAGS }, ...COMMANDS].flatMap(({ name, flags }) =>
    flags.flatMap((flag) =>
      flag.source === undefined ? [] : [[`${name}:${flag.name}`, flag.source] as const]
    )
  ),
];

/** Patterns for `SUBCOMMAND:POSITION`, and their sources. The first that matches counts. */
export const OPERAND_RULES: readonly (readonly [string, Source])[] = COMMANDS.flatMap((command) =>
  command.operands.map(({ position, source }) => [`${command.name}:${position}`, source] as const)
);

/** Turns the output of `msged areas --json` into one tag a line. */
export const TAG_FILTER = String.raw`sed -nE 's/^\{"tag":"(([^"\]|\\.)*)".*/\1/p'`;
