import { MailError } from "../mail/mail_error.ts";

export class UsageError extends Error {
  override name = "UsageError";
}

/** Throws `error`, as wrong usage if it is the mail layer's objection to a value. */
export function asUsageError(error: unknown): never {
  throw error instanceof MailError ? new UsageError(error.message) : error;
}

export interface Option {
  readonly name: string;
  /** What it takes, if anything: a placeholder, or the choices joined by `|`. */
  readonly value?: string;
  readonly summary: string;
  readonly isRequired?: boolean;
  readonly isRepeatable?: boolean;
}

export interface Subcommand {
  /** Words in brackets may be left out, and one with `...` may be repeated. */
  readonly operands: string;
  readonly summary: string;
  readonly options?: readonly Option[];
}

export const GLOBAL_OPTIONS: readonly Option[] = [
  { name: "config", value: "FILE", summary: "The configuration; also -c FILE and -cFILE" },
  { name: "read-only", summary: "Change no file" },
  { name: "help", summary: "Show the help, also of one subcommand" },
  { name: "version", summary: "Show the version" },
];

const JSON_LINES: Option = { name: "json", summary: "Print one JSON object per line" };

/** Every subcommand. The parser, the help and the docs are made from this. */
export const SUBCOMMANDS = {
  demo: { operands: "", summary: "Try msged on a throwaway system with sample mail" },
  init: {
    operands: "",
    summary: "Write a first configuration",
    options: [
      { name: "point", summary: "Also set up binkd and a tosser, to join a network" },
      { name: "name", value: "NAME", summary: "Your name" },
      { name: "address", value: "ADDRESS", summary: "Your address" },
      { name: "host", value: "HOST[:PORT]", summary: "Where the point calls its boss" },
      { name: "folder", value: "DIR", summary: "The point's folder, if not ~/fido" },
    ],
  },
  check: {
    operands: "",
    summary: "Show what the configuration says, and its problems",
    options: [{ name: "all", summary: "List every line of a golded.cfg that has no effect" }],
  },
  areas: { operands: "", summary: "List the areas with their counts", options: [JSON_LINES] },
  list: {
    operands: "AREA",
    summary: "List an area's messages",
    options: [{ name: "unread", summary: "Only those not read yet" }, JSON_LINES],
  },
  topics: {
    operands: "AREA",
    summary: "List an area's conversations",
    options: [{ name: "unread", summary: "Only those with unread mail" }, JSON_LINES],
  },
  inbox: {
    operands: "",
    summary: "List the unread mail for you in all areas",
    options: [JSON_LINES],
  },
  outbox: {
    operands: "",
    summary: "List the mail that is not sent yet, in all areas",
    options: [JSON_LINES],
  },
  exchange: {
    operands: "",
    summary: "Send and fetch mail, by running the Exchange lines",
    options: [{ name: "json", summary: "Print the result as one JSON object" }],
  },
  read: {
    operands: "AREA NUMBER",
    summary: "Print a message",
    options: [{ name: "raw", summary: "Its text as it is stored, with kludges" }, JSON_LINES],
  },
  attachments: {
    operands: "AREA NUMBER",
    summary: "List or save a message's files",
    options: [{ name: "out", value: "DIR", summary: "Save them in this folder" }, JSON_LINES],
  },
  export: {
    operands: "AREA",
    summary: "Print all messages of an area",
    options: [{ name: "format", value: "jsonl|mbox|text", summary: "The form", isRequired: true }],
  },
  search: {
    operands: "[PATTERN]",
    summary: "Find mail, in any case and charset",
    options: [
      { name: "query", value: "TERMS", summary: "Terms as on the screen: from:ann -modem" },
      { name: "area", value: "GLOB", summary: "Only areas whose tag matches" },
      { name: "regex", summary: "The pattern is a regular expression" },
      { name: "headers", summary: "Only names and subjects" },
      { name: "from", value: "NAME", summary: "Only with this in the sender's name" },
      { name: "to", value: "NAME", summary: "Only with this in the recipient's name" },
      { name: "subject", value: "TEXT", summary: "Only with this in the subject" },
      { name: "after", value: "YYYY-MM-DD", summary: "Only written on this day or later" },
      { name: "before", value: "YYYY-MM-DD", summary: "Only written before this day" },
      { name: "unread", summary: "Only those not read yet" },
      JSON_LINES,
    ],
  },
  post: {
    operands: "AREA",
    summary: "Save standard input as a message",
    options: [
      { name: "to", value: "NAME", summary: "The recipient, or an alias", isRequired: true },
      { name: "subject", value: "TEXT", summary: "The subject", isRequired: true },
      { name: "from", value: "NAME", summary: "The sender, if it is not you" },
      { name: "charset", value: "NAME", summary: "The charset of the input, if not UTF-8" },
      { name: "address", value: "ADDRESS", summary: "Where netmail goes; else it is looked up" },
      { name: "reply-to", value: "NUMBER", summary: "The message that this one answers" },
      { name: "flags", value: "FLAGS", summary: "More attributes, such as Cra,K/s" },
      { name: "split", summary: "Send a text that is too large in numbered parts" },
      JSON_LINES,
    ],
  },
  areafix: {
    operands: "",
    summary: "Save the netmail that asks an uplink for echoes",
    options: [
      { name: "link", value: "ADDRESS", summary: "The uplink, if there are several" },
      { name: "add", value: "TAG", summary: "An echo to subscribe to", isRepeatable: true },
      { name: "remove", value: "TAG", summary: "An echo to leave", isRepeatable: true },
      { name: "list", summary: "Ask for the list of its echoes" },
      JSON_LINES,
    ],
  },
  mark: {
    operands: "AREA [NUMBER...]",
    summary: "Mark messages as read or unread; without a number, all",
    options: [
      { name: "read", summary: "Mark them as read" },
      { name: "unread", summary: "Mark them as unread" },
    ],
  },
  delete: { operands: "AREA NUMBER", summary: "Move a message to the trash" },
  lookup: {
    operands: "NAME|ADDRESS...",
    summary: "Find a node in the nodelists",
    options: [JSON_LINES],
  },
  verify: {
    operands: "[AREA]",
    summary: "Check the bases for damage",
    options: [{ name: "repair", summary: "Make a backup, then rebuild what can be" }],
  },
  keys: { operands: "", summary: "Show the name and code of each key you press" },
  completions: { operands: "bash|zsh|fish", summary: "Print a shell's completion script" },
  "compile-help": { operands: "SOURCE TARGET", summary: "Compile a HelpFile" },
  "compile-maps": {
    operands: "CHARSET FILE...",
    summary: "Compile .CHS files into a Readmap and a Writemap",
    options: [{ name: "out", value: "DIR", summary: "Where to write them" }],
  },
} as const satisfies Record<string, Subcommand>;

export type SubcommandName = keyof typeof SUBCOMMANDS;

/** Besides the subcommands: the full-screen program, and what `-i` and `-hi` do. */
export type Action = SubcommandName | "screen" | "info" | "show-help";

export interface CommandLine {
  readonly action: Action;
  readonly operands: readonly string[];
  readonly options: Readonly<Record<string, string | boolean | readonly string[] | undefined>>;
}

export function isSubcommand(name: string): name is SubcommandName {
  return Object.hasOwn(SUBCOMMANDS, name);
}
