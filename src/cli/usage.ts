import {
  GLOBAL_OPTIONS,
  isSubcommand,
  type Option,
  type Subcommand,
  type SubcommandName,
  SUBCOMMANDS,
} from "./subcommands.ts";

export function formOf({ name, value }: Option): string {
  return `--${name}${value ? ` ${value}` : ""}`;
}

function table(rows: readonly (readonly [string, string])[]): string {
  const width = Math.max(...rows.map(([first]) => first.length));
  return rows.map(([first, second]) => `  ${first.padEnd(width)}  ${second}`).join("\n");
}

function optionTable(options: readonly Option[]): string {
  return table(options.map((option) => [formOf(option), option.summary]));
}

/** `msged list AREA [--unread] [--json]`. */
export function synopsisOf(name: SubcommandName): string {
  const { operands, options = [] }: Subcommand = SUBCOMMANDS[name];
  const forms = options.map((option) =>
    option.isRequired ? formOf(option) : `[${formOf(option)}]${option.isRepeatable ? "..." : ""}`
  );
  return ["msged", name, operands, ...forms].filter((part) => part !== "").join(" ");
}

/** The help of one subcommand, or else of the program. */
export function usageOf(name: string): string {
  if (isSubcommand(name)) {
    const { summary, options = [] }: Subcommand = SUBCOMMANDS[name];
    return `${synopsisOf(name)}\n\n${summary}.\n\n${optionTable([...options, GLOBAL_OPTIONS[0]])}`;
  }
  const subcommands = Object.entries(SUBCOMMANDS)
    .map(([name, { operands, summary }]) => [`${name} ${operands}`, summary] as const);
  return `msged reads and writes FidoNet mail in Squish, JAM, Hudson and *.MSG bases.

Usage: msged [OPTIONS]              the full-screen program
       msged [OPTIONS] SUBCOMMAND

${table(subcommands)}

Options:
${optionTable(GLOBAL_OPTIONS)}

As in MsgEd TE: -aFILE areafile, -i summary, -k keys, -hc SOURCE TARGET, -hi FILE.
Without -c, it takes $MSGED_CONFIG, ~/.msged, ./msged.cfg or $FIDOCONFIG.`;
}
