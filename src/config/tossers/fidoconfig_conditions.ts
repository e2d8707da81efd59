import { matchesWildcards } from "../../text/wildcards.ts";
import { sameText } from "../../text/wording.ts";
import { IfBlocks } from "../conditionals.ts";
import type { Place } from "../lexer.ts";
import type { TosserContext } from "./tosser.ts";

/** Evaluates `[not] a == b`, `!=`, `=~` or `!~`. Undefined if there is no operator. */
export function compare(expression: string): boolean | undefined {
  const comparison = expression.replace(/^not\s/i, "");
  const operator = comparison.matchAll(/\\["\\]|"[^"]*"|([=!][=~])/g).find((match) => match[1]);
  if (!operator) return undefined;
  // As in Husky, quotes count as text: `"a" == a` is false.
  const left = comparison.slice(0, operator.index).trim();
  const right = comparison.slice(operator.index + 2).trim();
  const [sign, test] = operator[1];
  const matches = test === "~" ? matchesWildcards(right, left) : sameText(left, right);
  const holds = matches === (sign === "=");
  return comparison === expression ? holds : !holds;
}

/** The open `if` blocks. Tests are only run where their result matters. */
export class FidoconfigConditions extends IfBlocks {
  constructor(private readonly context: TosserContext) {
    super();
  }

  open(place: Place, test: () => boolean): void {
    const isActive = this.isActive && test();
    this.blocks.push({ place, isActive, skipsLaterBranches: isActive || !this.isActive });
  }

  /** `elseif`, or without a test `else`. */
  branch(place: Place, test?: () => boolean): void {
    const block = this.blocks.at(-1);
    if (!block || block.hasElse) {
      const where = block ? 'after "else"' : 'without "if"';
      return this.context.warn(place, `"${test ? "elseif" : "else"}" ${where}`);
    }
    block.hasElse = !test;
    block.isActive = !block.skipsLaterBranches && (test?.() ?? true);
    block.skipsLaterBranches ||= block.isActive;
  }

  close(place: Place): void {
    if (!this.blocks.pop()) this.context.warn(place, '"endif" without "if"');
  }

  reportUnclosed(): void {
    for (const place of this.unclosed) this.context.warn(place, '"if" without "endif"');
  }
}
