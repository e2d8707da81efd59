// Replaces GoldED's tokens in a line. A token's value is never searched for further tokens.

import { fit, graphemes, widthOf } from "../../text/graphemes.ts";
import { oneLine } from "../../text/printable.ts";

export interface Token {
  value(): string;
  /** Whether somebody else's mail may have supplied the value. */
  readonly isFromMail?: boolean;
  /** For each `{text}` that may follow the token, whether it replaces the value. */
  readonly choices?: readonly boolean[];
  /** What `{domain}` after an address gives. */
  readonly withDomain?: string;
  /** The width that `@_name` pads to. */
  readonly width?: number;
}

/** The tokens by their names in lower case. */
export type Tokens = ReadonlyMap<string, Token>;

const WIDEST_PADDING = 1000;
const TOKEN = /@@|@(_?)([a-z][a-z\d]*)((?:\{[^{}]*(?:\{[^{}]*\}[^{}]*)*\})*)/gi;
const ARGUMENT = /\{([^{}]*(?:\{[^{}]*\}[^{}]*)*)\}/g;

/**
 * Pads as `@pad{.R8}` does: `form` is the fill character, L, R or C for the side, and the width.
 */
function pad(text: string, form: string): string {
  const [fill = " ", side = "L", ...digits] = form;
  const width = Math.min(parseInt(digits.join("")) || 0, WIDEST_PADDING);
  const cells = graphemes(text);
  const spare = width - cells.length;
  const before = /l/i.test(side) ? 0 : /r/i.test(side) ? spare : Math.trunc(spare / 2);
  if (spare < 0) return cells.slice(-before, width - before).join("");
  return fill.repeat(before) + text + fill.repeat(spare - before);
}

export function expandTokens(line: string, tokens: Tokens): string {
  let done = "";
  let end = 0;
  const pattern = new RegExp(TOKEN);
  for (let match; (match = pattern.exec(line));) {
    const [typed, underscore, written, braces] = match;
    done += line.slice(end, match.index);
    const name = written?.toLowerCase();
    const given = Array.from(braces?.matchAll(ARGUMENT) ?? [], ([, text]) => text);
    const token = tokens.get(name);
    let usedCount = 0;
    if (typed === "@@") done += "@";
    else if (name === "align" && given.length > 0) {
      const column = Math.min(parseInt(given[0]) || 0, WIDEST_PADDING);
      done += ([...given[1] ?? ""][0] ?? " ").repeat(Math.max(0, column - widthOf(done)));
      usedCount = 2;
    } else if (name === "pad" && given.length > 0) {
      done += pad(expandTokens(given[1] ?? "", tokens), given[0]);
      usedCount = 2;
    } else if (token) {
      const { choices = [], withDomain, width = 0 } = token;
      const chosen = given.findLast((_, at) => choices[at]);
      const asksForDomain = withDomain !== undefined && /^domain$/i.test(given[0] ?? "");
      const text = chosen === undefined
        ? oneLine(asksForDomain ? withDomain : token.value())
        : expandTokens(chosen, tokens);
      done += underscore && width > 0 ? fit(text, Math.max(width, widthOf(text))) : text;
      usedCount = asksForDomain ? 1 : choices.length;
    } else done += `@${underscore}${written}`;
    // Braces that the token does not take are text, and may hold tokens of their own.
    const unused = given.slice(usedCount).reduce((sum, text) => sum + text.length + 2, 0);
    end = pattern.lastIndex -= unused;
  }
  return done + line.slice(end);
}

/** The tokens that a line names, as written and with their definitions. */
export function tokensIn(line: string, tokens: Tokens): [string, Token][] {
  return Array.from(line.matchAll(/@@|@_?([a-z][a-z\d]*)/gi)).flatMap(([typed, name = ""]) => {
    const token = tokens.get(name.toLowerCase());
    return token ? [[typed, token]] : [];
  });
}
