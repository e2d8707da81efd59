import { FileError } from "../../bases/io/errors.ts";
import type { FileSystem } from "../../bases/io/file_system.ts";
import { resolvePath } from "../../bases/io/paths.ts";
import { readOnly } from "../../bases/io/read_only.ts";
import { readWhole } from "../../bases/io/whole_files.ts";
import { formatProblem } from "../config/lexer.ts";
import { type Config, type ConfigSource, findConfig } from "../config/load_config.ts";
import { openConfig } from "../config/open_config.ts";
import { expandHome } from "../config/locator.ts";
import { ConfigError } from "../config/keywords/values.ts";
import type { Host } from "../host.ts";
import type { OpenArea } from "../mail/areas/area.ts";
import { MailError } from "../mail/mail_error.ts";
import { MailSystem } from "../mail/mail_system.ts";
import { counted } from "../text/wording.ts";
import type { Console } from "./console.ts";
import { type CommandLine, UsageError } from "./subcommands.ts";

const MAX_WARNINGS = 3;

const NO_CONFIG = `There is no configuration yet.
  msged demo           tries msged on sample mail
  msged init           writes a configuration for you, or finds that of GoldED+
  msged init --point   also sets up the programs that you need to join a network
It looked for -c FILE, $MSGED_CONFIG, ~/.msged, ./msged.cfg and $FIDOCONFIG.`;

/** One run of a subcommand. */
export class Invocation {
  readonly operands: readonly string[];
  #system?: MailSystem;

  constructor(readonly host: Host, readonly console: Console, readonly line: CommandLine) {
    this.operands = line.operands;
  }

  has(option: string): boolean {
    return this.line.options[option] !== undefined;
  }

  text(option: string): string | undefined {
    const value = this.line.options[option];
    return typeof value === "string" ? value : undefined;
  }

  /** The values of an option that may be repeated. */
  texts(option: string): readonly string[] {
    const value = this.line.options[option];
    return typeof value === "object" ? value : [];
  }

  /** A path from the command line. */
  path(written: string): string {
    return resolvePath(this.host.workingFolder, expandHome(written, this.host));
  }

  /** For files that the command line names. */
  get files(): FileSystem {
    return this.has("read-only") ? readOnly(this.host.files) : this.host.files;
  }

  readFile(path: string): Uint8Array {
    const bytes = readWhole(this.files, path);
    if (bytes) return bytes;
    throw new FileError(path, "There is no such file");
  }

  /** The configuration that the command line names, or else the one that msged finds. */
  configSource(): ConfigSource | undefined {
    const [named, areaFile] = [this.text("config"), this.text("areafile")];
    const source = named === undefined ? findConfig(this.host) : { path: this.path(named) };
    return source && { ...source, areaFile: areaFile && this.path(areaFile) };
  }

  async loadConfig(): Promise<Config> {
    const source = this.configSource();
    if (!source) throw new ConfigError(NO_CONFIG);
    const config = await openConfig(this.host, source);
    this.console.charset = config.terminalCharset;
    return config;
  }

  /** Opens the user's set-up. Unless `writes` is given, no file can be changed through it. */
  async open({ writes = false, isQuiet = false } = {}): Promise<MailSystem> {
    const config = await this.loadConfig();
    const problems = isQuiet ? [] : config.problems;
    for (const problem of problems.slice(0, MAX_WARNINGS)) {
      this.console.warn(formatProblem(problem));
    }
    const rest = problems.length - MAX_WARNINGS;
    if (rest > 0) this.console.warn(`${counted(rest, "more problem")}; see msged check`);
    return this.#system = new MailSystem(this.host, config, {
      isReadOnly: !writes || this.has("read-only"),
      onWarning: (message) => this.console.warn(message),
    });
  }

  close(): void {
    this.#system?.close();
  }
}

/** The id of the message at a 1-based position. */
export function idAt(open: OpenArea, number: string): number {
  if (!/^\d+$/.test(number)) {
    throw new UsageError(`Invalid message number "${number}": expected 1 or more`);
  }
  const ids = open.ids();
  const id = ids[Number(number) - 1];
  if (id !== undefined) return id;
  throw new MailError(
    `${open.area.tag} has no message ${number}; it has ${counted(ids.length, "message")}`,
  );
}
