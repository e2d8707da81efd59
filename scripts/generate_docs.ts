// Fills the reference tables of the manual from the tables that drive the program.

import {
  GLOBAL_OPTIONS,
  type Option,
  type Subcommand,
  type SubcommandName,
  SUBCOMMANDS,
} from "../src/cli/subcommands.ts";
import { formOf, synopsisOf } from "../src/cli/usage.ts";
import { AREA_FLAGS } from "../src/config/area_flags.ts";
import { COLOR_ITEMS, COLOR_NAMES } from "../src/config/colors.ts";
import { KEY_SCREENS } from "../src/config/golded/key_functions.ts";
import { keysOf } from "../src/config/golded/keys.ts";
import { KEYWORDS } from "../src/config/keywords/keywords.ts";
import { SWITCH_NAMES, SWITCHES } from "../src/config/switches.ts";
import { HEADER_COMMANDS } from "../src/screens/header/header_commands.ts";
import { REVIEW_COMMANDS } from "../src/screens/composer/review.ts";
import { EDITOR_COMMANDS } from "../src/screens/composer/commands.ts";
import { type CommandTable, keyLabel } from "../src/screens/keys/keymap.ts";
import { AREA_LIST_COMMANDS } from "../src/screens/areas/area_list_commands.ts";
import {
  MESSAGE_LIST_COMMANDS,
  OWN_TOPIC_COMMANDS,
} from "../src/screens/lists/message_list_commands.ts";
import { SUBSCRIPTION_COMMANDS } from "../src/screens/subscriptions/commands.ts";
import { READER_COMMANDS } from "../src/screens/reader/commands.ts";
import { OWN_PAGE_COMMANDS } from "../src/screens/reader/page_commands.ts";
import { manPage } from "./man_page.ts";

function code(text: string): string {
  return text.includes("`") ? `\`\` ${text} \`\`` : `\`${text}\``;
}

function table(headings: readonly string[], rows: readonly (readonly string[])[]): string {
  const line = (cells: readonly string[]): string =>
    `| ${cells.map((cell) => cell.replaceAll("|", "\\|")).join(" | ")} |`;
  return [headings, headings.map(() => "---"), ...rows].map(line).join("\n");
}

/** For summaries that were written for the screen, where `*` is not markup. */
function plain(text: string): string {
  return text.replace(/`[^`]*`|[*_<]/g, (found) => found.length > 1 ? found : `\\${found}`);
}

function withAliases(name: string, aliases: readonly string[] = []): string {
  return [name, ...aliases].map(code).join(", ");
}

function keywords(): string {
  return Object.entries(KEYWORDS).map(([heading, keywords]) => {
    const rows = keywords.map(({ name, aliases = [], syntax, summary, default: usual }) => [
      withAliases(`${name} ${syntax}`.trim(), aliases),
      plain(summary),
      plain(usual ?? ""),
    ]);
    return `### ${heading}\n\n${table(["Keyword", "Meaning", "Default"], rows)}`;
  }).join("\n\n");
}

function switches(): string {
  const rows = SWITCH_NAMES.map((name) => {
    const { aliases, isOn, summary } = SWITCHES[name];
    return [withAliases(name, aliases), isOn ? "On" : "Off", plain(summary)];
  });
  return table(["Switch", "Default", "When on"], rows);
}

function meanings(heading: string, entries: Readonly<Record<string, string>>): string {
  const rows = Object.entries(entries).map(([name, meaning]) => [code(name), plain(meaning)]);
  return table([heading, "Meaning"], rows);
}

function colors(): string {
  return `The colours are ${COLOR_NAMES.map(code).join(", ")}.\n\n${meanings("Item", COLOR_ITEMS)}`;
}

function commands<S>({ groups, notes = [] }: CommandTable<S>): string {
  const tables = Object.entries(groups).map(([heading, commands]) => {
    const rows = commands.map(({ name, aliases, keys, summary }) => [
      keys.map((key) => code(keyLabel(key))).join(" "),
      plain(summary),
      withAliases(name, aliases),
    ]);
    return table(["Keys", heading || "Command", "Function"], rows);
  });
  return [...notes.map(plain), ...tables].join("\n\n");
}

function goldedKeys(): string {
  const labels = (keys?: string): string =>
    (keys?.split(" ") ?? []).map((key) => code(keyLabel(keysOf(key)[0]))).join(" ");
  return Object.entries(KEY_SCREENS).map(([prefix, { functions, unsupported, moved = {} }]) => {
    const rows = functions.map(([name, command, keys]) => [
      code(prefix + name),
      labels(keys),
      code(command),
    ]);
    rows.push(...Object.entries(moved).map(([command, keys]) => ["", labels(keys), code(command)]));
    const lacking = unsupported.split(" ").map(code).join(", ");
    return `${table(["In GoldED", "Keys", "Function"], rows)}\n\nNot supported: ${lacking}.`;
  }).join("\n\n");
}

function subcommands(): string {
  const entries = Object.entries(SUBCOMMANDS) as [SubcommandName, Subcommand][];
  const forms = entries.map(([name, { summary }]) => [code(synopsisOf(name)), plain(summary)]);
  const owners = new Map<Option, string[]>(GLOBAL_OPTIONS.map((option) => [option, ["all"]]));
  for (const [name, { options = [] }] of entries) {
    for (const option of options) owners.set(option, [...owners.get(option) ?? [], code(name)]);
  }
  const options = Array.from(
    owners,
    ([option, names]) => [code(formOf(option)), names.join(", "), plain(option.summary)],
  );
  return `${table(["Command", "Purpose"], forms)}\n\n${
    table(["Option", "Of", "Meaning"], options)
  }`;
}

/** The generated parts of each page, by the names in their marker comments. */
export const PAGES: Readonly<Record<string, Readonly<Record<string, () => string>>>> = {
  "configuration.md": {
    "area flags": () => meanings("Flag", AREA_FLAGS),
    keywords,
    switches,
    colors,
  },
  "scripting.md": { subcommands },
  "keys.md": {
    "area list": () => commands(AREA_LIST_COMMANDS),
    "reader": () => commands(READER_COMMANDS),
    "conversation": () => commands(OWN_PAGE_COMMANDS),
    "message list": () => commands(MESSAGE_LIST_COMMANDS),
    "topics": () => commands(OWN_TOPIC_COMMANDS),
    "editor": () => commands(EDITOR_COMMANDS),
    "review": () => commands(REVIEW_COMMANDS),
    "subscriptions": () => commands(SUBSCRIPTION_COMMANDS),
    "header": () => commands(HEADER_COMMANDS),
    GoldED: goldedKeys,
  },
};

export function pathOf(page: string): URL {
  return new URL(`../docs/${page}`, import.meta.url);
}

/** Returns a page's text with what is between its markers made anew. */
export function refreshed(page: string, text: string): string {
  for (const [name, generate] of Object.entries(PAGES[page])) {
    const start = `<!-- generated: ${name} -->`;
    const end = "<!-- end -->";
    const from = text.indexOf(start);
    const to = text.indexOf(end, from);
    if (from < 0 || to < 0) throw new Error(`docs/${page} lacks "${start}" or its "${end}"`);
    text = `${text.slice(0, from)}${start}\n\n${generate()}\n\n${text.slice(to)}`;
  }
  return text;
}

if (import.meta.main) {
  Deno.writeTextFileSync(pathOf("msged.1"), manPage());
  for (const page of Object.keys(PAGES)) {
    Deno.writeTextFileSync(pathOf(page), refreshed(page, Deno.readTextFileSync(pathOf(page))));
  }
}
