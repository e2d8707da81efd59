import { FileError, reasonOf, unlessFailing } from "../../bases/io/errors.ts";
import { localeCharset } from "../config/locale.ts";
import { ConfigError } from "../config/keywords/values.ts";
import { type Host, localHost } from "../host.ts";
import { MailError } from "../mail/mail_error.ts";
import { VERSION } from "../version.ts";
import { parseCommandLine } from "./command_line.ts";
import { Console, localStreams, StreamError, type Streams } from "./console.ts";
import { Invocation } from "./invocation.ts";
import * as screen from "./screen.ts";
import { type Action, isSubcommand, UsageError } from "./subcommands.ts";
import { usageOf } from "./usage.ts";

/** The full-screen program's low codes tell which kinds of areas were written to. */
const FAILURE = 1;
const WRONG_USAGE = 2;
const SCREEN_FAILURE = 255;

const EXPECTED_ERRORS = [UsageError, ConfigError, FileError, MailError, StreamError];

interface SubcommandModule {
  run(invocation: Invocation): number | void | Promise<number | void>;
}

/** Each subcommand is loaded when it is needed, to keep the start short. */
const RUNNERS: Record<Action, () => SubcommandModule | Promise<SubcommandModule>> = {
  screen: () => screen,
  demo: () => import("./demo/demo.ts"),
  init: () => import("./commands/init.ts"),
  check: () => import("./commands/check.ts"),
  info: () => import("./commands/check.ts"),
  areas: () => import("./commands/areas.ts"),
  list: () => import("./commands/list.ts"),
  topics: () => import("./commands/topics.ts"),
  inbox: () => import("./commands/inbox.ts"),
  outbox: () => import("./commands/outbox.ts"),
  exchange: () => import("./commands/exchange.ts"),
  read: () => import("./commands/read.ts"),
  attachments: () => import("./commands/attachments.ts"),
  export: () => import("./commands/export.ts"),
  search: () => import("./commands/search.ts"),
  post: () => import("./commands/post.ts"),
  areafix: () => import("./commands/areafix.ts"),
  mark: () => import("./commands/mark.ts"),
  delete: () => import("./commands/delete.ts"),
  lookup: () => import("./commands/lookup.ts"),
  verify: () => import("./commands/verify.ts"),
  keys: () => import("./commands/keys.ts"),
  completions: () => import("./completions/completions.ts"),
  "compile-help": () => import("./commands/compile_help.ts"),
  "show-help": () => import("./commands/show_help.ts"),
  "compile-maps": () => import("./commands/compile_maps.ts"),
};

function report(error: unknown, console: Console, action?: Action): number {
  // `msged list AREA | head` is not a failure.
  if (error instanceof Deno.errors.BrokenPipe) return 0;
  const isExpected = EXPECTED_ERRORS.some((kind) => error instanceof kind);
  const help = action && isSubcommand(action) ? `msged ${action} --help` : "msged --help";
  const advice = error instanceof UsageError ? `\nSee ${help}.` : "";
  const text = `${isExpected ? "" : "unexpected failure: "}${reasonOf(error)}${advice}`;
  // A failure here loses only the output that was still waiting.
  unlessFailing(() => console.warn(text));
  if (error instanceof UsageError) return WRONG_USAGE;
  return action === "screen" ? SCREEN_FAILURE : FAILURE;
}

/** Runs msged with a command line, and returns its exit code. */
export async function main(
  args: readonly string[],
  host?: Host,
  streams: Streams = localStreams(),
): Promise<number> {
  const console = new Console(streams);
  let invocation: Invocation | undefined;
  try {
    host ??= localHost();
    console.charset = localeCharset(host);
    invocation = new Invocation(host, console, parseCommandLine(args));
    const { action } = invocation.line;
    let code;
    if (invocation.has("version")) console.print(`msged ${VERSION}`);
    else if (invocation.has("help")) console.print(usageOf(action));
    else code = await (await RUNNERS[action]()).run(invocation);
    console.flush();
    return code ?? 0;
  } catch (error) {
    return report(error, console, invocation?.line.action);
  } finally {
    invocation?.close();
  }
}

/** Runs msged on the streams of this process, and sets its exit code. */
export async function runAsProcess(args: readonly string[]): Promise<void> {
  const streams = localStreams();
  let hasTakenTerminal = false;
  const terminal: Streams["terminal"] = () => {
    hasTakenTerminal = true;
    return streams.terminal();
  };
  Deno.exitCode = await main(args, undefined, { ...streams, terminal });
  // A pending read of the terminal would keep the process alive. A subcommand must end by itself,
  // or Deno never gets to store its compiled code for the next start.
  if (hasTakenTerminal) Deno.exit();
}
