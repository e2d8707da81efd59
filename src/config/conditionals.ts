import type { Host } from "../host.ts";
import { sameText } from "../text/wording.ts";
import type { Place } from "./lexer.ts";
import { LineError } from "./keywords/values.ts";

const PLATFORMS: Readonly<Record<string, string>> = {
  linux: "UNIX;LNX",
  darwin: "UNIX;MACOS",
  freebsd: "UNIX;BSD",
  netbsd: "UNIX;BSD",
  solaris: "UNIX;SUN",
  illumos: "UNIX;SUN",
  windows: "W32;WNT;W95;W64;WINDOWS",
};

function isTrue(condition: string, host: Host): boolean {
  if (condition === "") throw new LineError("The condition is missing, so it counts as false");
  const [, name, blanks, value] = /^([^\s=]+)(\s*)=(\S*)/.exec(condition) ?? [];
  if (blanks) throw new LineError(`This counts as false; write ${name}=VALUE without blanks`);
  if (name) return sameText(host.env(name) ?? "", value);
  const word = condition.split(/\s/)[0].toUpperCase().replace("LINUX", "LNX");
  if (word === "0" || word === "1") return word === "1";
  return (PLATFORMS[host.os] ?? "UNIX;UNX").includes(word);
}

interface Block {
  readonly place: Place;
  isActive: boolean;
  /** Whether a branch was taken already, or the whole block lies in a skipped one. */
  isSettled: boolean;
}

/** Follows IF, ELSEIF, ELSE and ENDIF. A block may go on in an included file. */
export class Conditionals {
  readonly #blocks: Block[] = [];

  constructor(private readonly host: Host) {}

  get isActive(): boolean {
    return this.#blocks.at(-1)?.isActive ?? true;
  }

  /** The IF lines that no ENDIF has closed. */
  get unclosed(): Place[] {
    return this.#blocks.map(({ place }) => place);
  }

  /** Returns false if the keyword is none of the conditionals. */
  take(keyword: string, condition: string, place: Place): boolean {
    const word = keyword.toUpperCase();
    if (!["IF", "ELSEIF", "ELIF", "ELSE", "ENDIF"].includes(word)) return false;
    if (word === "IF") this.#blocks.push({ place, isActive: false, isSettled: !this.isActive });
    const block = this.#blocks.at(-1);
    if (!block) throw new LineError(`${word} has no IF`);
    block.isActive = false;
    if (word === "ENDIF") this.#blocks.pop();
    else if (!block.isSettled) {
      block.isActive = block.isSettled = word === "ELSE" || isTrue(condition, this.host);
    }
    return true;
  }
}
