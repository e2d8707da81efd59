// Reads what a step's command and output tell. binkd ends with code 0 whatever became of its call,
// and CrashMail does so after it has dropped a message.

import { type Address, parseAddress } from "../../../bases/ftn/address.ts";

export type StepTrouble =
  | "password"
  | "unknownUser"
  | "busy"
  | "unreachable"
  | "refused"
  | "brokenOff"
  | "noRoute";

/** The start of a line of binkd, on the console or in its log: a mark, the time and a process. */
const BINKD_LINE = /^[!?+\- ]? ?(?:\d\d \w{3} )?\d\d:\d\d(?::\d\d)? \[\d+\] (.*)/;
const SESSION_WAS_GOOD = /^done \(to \S+, OK,/;

/** An earlier row says more than a later one. binkd prints most of these at its default `conlog`. */
const BINKD_TROUBLES: readonly (readonly [StepTrouble, RegExp])[] = [
  ["password", /^rerror: .*(?:password|pwd|security violation)/i],
  ["unknownUser", /^Warning: remote set UNSECURE session/],
  ["busy", /^got M_BSY|^Secure AKA \S+ busy/],
  ["refused", /^rerror: |^called \S+ but remote has no such AKA|^no AKAs in common domains/],
  ["brokenOff", /^done \(to \S+, failed,|^timeout!|^(?:recv|send): |^receiving of .* interrupted/],
  ["unreachable", /^connection to \S+ failed|^getaddrinfo failed/],
];

const CRASHMAIL_TROUBLES: readonly (readonly [StepTrouble, RegExp])[] = [
  ["noRoute", /^No routing configured for \S+ - message lost/],
];

const TROUBLE_ORDER = [...BINKD_TROUBLES, ...CRASHMAIL_TROUBLES].map(([trouble]) => trouble);

/** Collects what the lines of one step say. */
export class StepSigns {
  /** Whether binkd has reported a complete session. */
  hadGoodSession = false;
  readonly #troubles = new Set<StepTrouble>();

  get trouble(): StepTrouble | undefined {
    return TROUBLE_ORDER.find((trouble) => this.#troubles.has(trouble));
  }

  note(line: string): void {
    const [, ofBinkd] = BINKD_LINE.exec(line) ?? [];
    const troubles = ofBinkd === undefined ? CRASHMAIL_TROUBLES : BINKD_TROUBLES;
    const [trouble] = troubles.find(([, pattern]) => pattern.test(ofBinkd ?? line)) ?? [];
    if (trouble) this.#troubles.add(trouble);
    if (!SESSION_WAS_GOOD.test(ofBinkd ?? "")) return;
    this.hadGoodSession = true;
    // binkd tries a host's addresses one after another, and reports each that fails.
    this.#troubles.delete("unreachable");
  }
}

/** What init puts before a program to start it in its folder. */
const LAUNCHER = /^(?:cd (?:\/d )?(?:"[^"]*"|\S+) && |sh (?:"[^"]*\/run\.sh"|\S*\/run\.sh) )/;

/** What a step runs, if it is a single program that we know. */
export function roleOf(step: string): "tosser" | "mailer" | undefined {
  const command = step.replace(LAUNCHER, "");
  if (/[;&|`(]/.test(command.replace(/"[^"]*"|'[^']*'|\d>&\d/g, ""))) return undefined;
  const [program = ""] = /^(?:"[^"]*"|'[^']*'|\S+)/.exec(command) ?? [];
  if (/(?:^|["'/\\])(?:hpt|crashmail)(?:\.exe)?["']?$/i.test(program)) return "tosser";
  return /(?:^|["'/\\])binkd(?:\.exe)?["']?$/i.test(program) ? "mailer" : undefined;
}

/** The systems that a command tells binkd to call. With `-n` it only notes them for later. */
export function polledBy(command: string, home: Address): Address[] {
  if (!/binkd/i.test(command) || /\s-[a-z]*n\b/.test(command)) return [];
  return [...command.matchAll(/\s-[a-z]*P\s*["']?([^\s"']+)/g)]
    .flatMap(([, written]) => parseAddress(written, home) ?? []);
}
