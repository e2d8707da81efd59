import type { Host } from "../host.ts";
import { sameText } from "../text/wording.ts";
import type { Place } from "./lexer.ts";
import { LineError } from "./keywords/values.ts";

const KEYWORDS = new Set(["IF", "ELSEIF", "ELIF", "ELSE", "ENDIF"]);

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
  if (condition === "") {
    throw new LineError("Missing condition: expected a platform or NAME=VALUE; using false");
  }
  const [, name, blanks, value] = /^([^\s=]+)(\s*)=(\S*)/.exec(condition) ?? [];
  if (blanks) throw new LineError(`Found a blank before "=": expected ${name}=VALUE; using false`);
  if (name) return sameText(host.env(name) ?? "", value);
  const word = condition.split(/\s/)[0].toUpperCase().replace("LINUX", "LNX");
  if (word === "0" || word === "1") return word === "1";
  return (PLATFORMS[host.os] ?? "UNIX;UNX").includes(word);
}

interface IfBlock {
  readonly place: Place;
  isActive: boolean;
  /** True once a branch was taken, or if the whole block is inside a skipped one. */
  skipsLaterBranches: boolean;
  hasElse?: boolean;
}

/** The IF blocks that are open. */
export class IfBlocks {
  protected readonly blocks: IfBlock[] = [];

  get isActive(): boolean {
    return this.blocks.at(-1)?.isActive ?? true;
  }

  /** The IF lines that no ENDIF has closed. */
  get unclosed(): Place[] {
    return this.blocks.map(({ place }) => place);
  }
}

/** Tracks IF, ELSEIF, ELSE and ENDIF. A block may continue in an included file. */
export class Conditionals extends IfBlocks {
  constructor(private readonly host: Host) {
    super();
  }

  /** Applies the line if it is a conditional, and returns whether it was one. */
  handle(keyword: string, condition: string, place: Place): boolean {
    const word = keyword.toUpperCase();
    if (!KEYWORDS.has(word)) return false;
    if (word === "IF") {
      this.blocks.push({ place, isActive: false, skipsLaterBranches: !this.isActive });
    }
    const block = this.blocks.at(-1);
    if (!block) throw new LineError(`${word} has no IF`);
    block.isActive = false;
    if (word === "ENDIF") this.blocks.pop();
    else if (!block.skipsLaterBranches) {
      block.isActive = block.skipsLaterBranches = word === "ELSE" || isTrue(condition, this.host);
    }
    return true;
  }
}
