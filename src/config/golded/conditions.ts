import { LineError } from "../keywords/values.ts";

const ALWAYS_TRUE = /^(?:yes|true|on|plus|asa|firebird|spell|0*[1-9].*)$/i;
const KEYWORDS = new Set(["IF", "ELIF", "ELSEIF", "ELSE", "ENDIF", "IGNORE"]);

/** Tracks IF, ELIF, ELSE, ENDIF and IGNORE. Blocks do not nest: an IF starts anew. */
export class GoldedConditions {
  isSkipping = false;
  #isOpen = false;
  #wasBranchTaken = false;

  constructor(private readonly os: string) {}

  /** Applies the line if it is a conditional, and returns whether it was one. */
  handle(keyword: string, condition: string): boolean {
    if (!KEYWORDS.has(keyword)) return false;
    if (keyword === "IGNORE") {
      this.isSkipping = !this.isSkipping;
      return true;
    }
    const wasOpen = this.#isOpen;
    if (!wasOpen && keyword !== "IF") throw new LineError(`${keyword} has no IF`);
    if (keyword === "IF") this.#wasBranchTaken = false;
    const isTaken = !this.#wasBranchTaken && (keyword === "ELSE" || this.#isTrue(condition));
    this.#isOpen = keyword !== "ENDIF";
    this.isSkipping = this.#isOpen && !isTaken;
    this.#wasBranchTaken ||= isTaken;
    if (wasOpen && keyword === "IF") throw new LineError("IF inside an IF: blocks do not nest");
    return true;
  }

  #isTrue(word: string): boolean {
    const platform = this.os === "windows" ? /^(?:w32|win32|nt)$/i : /^(?:linux|unix)$/i;
    return platform.test(word) || ALWAYS_TRUE.test(word);
  }
}
