import { didYouMean } from "../text/wording.ts";
import { splitArguments } from "./option_words.ts";
import {
  type Action,
  type CommandLine,
  GLOBAL_OPTIONS,
  isSubcommand,
  type Option,
  type Subcommand,
  type SubcommandName,
  SUBCOMMANDS,
  UsageError,
} from "./subcommands.ts";

type Options = Record<string, string | boolean | string[]>;

interface OldAction {
  readonly option: string;
  readonly action: Action;
  readonly operands: string;
}

/** What the options of MsgEd TE do. Of several, the first in this list wins. */
const OLD_ACTIONS: readonly OldAction[] = [
  { option: "-k", action: "keys", operands: "" },
  { option: "-hc", action: "compile-help", operands: "SOURCE TARGET" },
  { option: "-hi", action: "show-help", operands: "FILE" },
  { option: "-i", action: "info", operands: "" },
];

const OLD_FILE_OPTIONS: Readonly<Record<string, string>> = { "-c": "config", "-a": "areafile" };

function checkOperands(name: string, wanted: string, given: readonly string[]): void {
  const words = wanted.split(" ").filter((word) => word !== "");
  const missing = words.slice(given.length).find((word) => !word.startsWith("["));
  if (missing) throw new UsageError(`${name} needs ${missing.replace("...", "")}`);
  if (given.length > words.length && !wanted.includes("...")) {
    throw new UsageError(`${name} does not take "${given[words.length]}"`);
  }
}

function optionNames(options: readonly Option[]): string[] {
  return options.map(({ name }) => `--${name}`);
}

/** A value may start with a dash, as AreaFix's subjects do, unless it is an option itself. */
function valueOf(option: Option, value: string | undefined, isOption: boolean): string | true {
  if (!option.value && value === undefined) return true;
  if (!option.value) throw new UsageError(`--${option.name} takes no value`);
  if (value === undefined || isOption) {
    throw new UsageError(`--${option.name} needs ${option.value}`);
  }
  return value;
}

function parseSubcommand(name: SubcommandName, args: string[], earlier: Options): CommandLine {
  const { operands: wanted, options: own = [] }: Subcommand = SUBCOMMANDS[name];
  const known = [...GLOBAL_OPTIONS, ...own];
  const names = optionNames(known);
  const words = splitArguments(args, known);
  const options = { ...earlier };
  for (const token of words.options) {
    const option = known.find(({ name }) => name === token.name);
    if (!option) {
      const { word } = token;
      const hint = didYouMean(word, names) || (wanted && "; an operand like this goes after --");
      throw new UsageError(`${name} has no option "${word}"${hint}`);
    }
    if (own.includes(option) && option.value && !option.isRepeatable && option.name in options) {
      throw new UsageError(`--${option.name} is given twice`);
    }
    const isOption = token.isValueApart === true && names.includes(token.value ?? "");
    const value = valueOf(option, token.value, isOption);
    const given = options[option.name];
    options[option.name] = option.isRepeatable
      ? [...Array.isArray(given) ? given : [], String(value)]
      : value;
  }
  if (!options.help && !options.version) checkOperands(name, wanted, words.operands);
  return { action: name, operands: words.operands, options };
}

/**
 * Takes the options ahead of the subcommand from `args`. Those of MsgEd TE match by their start, in
 * any case, after `-` or `/`. `others` are left for the subcommand to judge.
 */
function takeLeadingOptions(
  args: string[],
): { options: Options; old?: OldAction; others: string[] } {
  const options = {} as Options;
  const asked = [] as OldAction[];
  const others = [] as string[];
  // After -hc and -hi, a slash starts a path.
  const isOption = (word = ""): boolean =>
    (asked.some(({ operands }) => operands) ? /^-./ : /^[-/]./).test(word);
  while (isOption(args[0])) {
    const [word] = args.splice(0, 1);
    const plain = word.replace(/^--config(?:=|$)/, "-c").replace(/^\//, "-");
    const fileOption = OLD_FILE_OPTIONS[plain.slice(0, 2).toLowerCase()];
    const old = OLD_ACTIONS.find(({ option }) => plain.toLowerCase().startsWith(option));
    if (fileOption) {
      const file = plain.slice(2) || args.shift();
      if (!file) throw new UsageError(`${word} needs a file`);
      options[fileOption] = file;
    } else if (old) asked.push(old);
    else if (/^(?:-[?h]|--help$)/i.test(plain)) options.help = true;
    else if (word === "--version" || word === "--read-only") options[word.slice(2)] = true;
    else others.push(word);
  }
  return { options, old: OLD_ACTIONS.find((old) => asked.includes(old)), others };
}

export function parseCommandLine(args: readonly string[]): CommandLine {
  const rest = [...args];
  const { options, old, others } = takeLeadingOptions(rest);
  const name = old ? undefined : rest.shift();
  if (name === "help") return parseCommandLine(["--help", ...rest]);
  if (name !== undefined) {
    if (isSubcommand(name)) return parseSubcommand(name, [...others, ...rest], options);
    const hint = didYouMean(name, Object.keys(SUBCOMMANDS));
    throw new UsageError(`Unknown subcommand "${name}"${hint}`);
  }
  if (others.length > 0) {
    const hint = didYouMean(others[0], optionNames(GLOBAL_OPTIONS));
    throw new UsageError(`Unknown option "${others[0]}"${hint}`);
  }
  if (old && !options.help) checkOperands(old.option, old.operands, rest);
  return { action: old?.action ?? "screen", operands: rest, options };
}
