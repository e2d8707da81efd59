// Works out what a text must contain for a regular expression to match.

import { type AST, RegExpParser } from "@eslint-community/regexpp";
import { type LetterSet, letterSetOf, rarityOf, type Run, unionOf } from "./letter_sets.ts";

const MAX_ALTERNATIVES = 64;
const MAX_REPEATS = 24;

/** A gap stands for any text, including line ends. */
const GAP = undefined;
/** One way in which a part of the expression can match. */
type Path = readonly (LetterSet | typeof GAP)[];

const NOTHING: Path[] = [[]];
const ANYTHING: Path[] = [[GAP]];

/** The flags that decide which characters an element matches. */
interface Mode {
  readonly unicode: boolean;
  readonly ignoreCase: boolean;
  readonly dotAll: boolean;
}

function rarestRun(path: Path): Run {
  const runs: LetterSet[][] = [[]];
  for (const letter of path) {
    if (letter === GAP) runs.push([]);
    else runs[runs.length - 1].push(letter);
  }
  return runs.reduce((best, run) => rarityOf([run]) > rarityOf([best]) ? run : best);
}

function joined(left: Path[], right: Path[]): Path[] {
  if (left.length * right.length <= MAX_ALTERNATIVES) {
    return left.flatMap((start) => right.map((end) => [...start, ...end]));
  }
  return rarityOf(left.map(rarestRun)) >= rarityOf(right.map(rarestRun))
    ? joined(left, ANYTHING)
    : joined(ANYTHING, right);
}

function either(paths: Path[]): Path[] {
  const letters = paths.flatMap((path) => path.length === 1 && path[0] ? [path[0]] : []);
  if (letters.length === paths.length) return [[unionOf(letters)]];
  return paths.length <= MAX_ALTERNATIVES ? paths : ANYTHING;
}

function repeated(paths: Path[], { min, max }: AST.Quantifier): Path[] {
  if (min === 0) return max === 1 ? either([[], ...paths]) : ANYTHING;
  const longest = Math.max(1, ...paths.map(({ length }) => length));
  const count = Math.min(min, Math.ceil(MAX_REPEATS / longest));
  const least = new Array<Path[]>(count).fill(paths).reduce(joined);
  if (count === max) return least;
  // Both ends of the repetition touch their neighbours: `ab+c` has "ab" and "bc".
  const isShort = paths.length === 1 && longest <= MAX_REPEATS;
  return joined(joined(least, ANYTHING), isShort ? least : NOTHING);
}

function modeIn({ modifiers }: AST.Group, mode: Mode): Mode {
  const isOn = (flag: "ignoreCase" | "dotAll"): boolean =>
    modifiers?.add[flag] || (mode[flag] && !modifiers?.remove?.[flag]);
  return { ...mode, ignoreCase: isOn("ignoreCase"), dotAll: isOn("dotAll") };
}

function sourceOf(node: AST.Element, { unicode }: Mode): string {
  if (node.type !== "Character") return node.raw;
  // Out of its context, `\1` or `{` may mean something else.
  const hex = node.value.toString(16);
  return unicode ? `\\u{${hex}}` : `\\u${hex.padStart(4, "0")}`;
}

/**
 * Returns runs of letters; every match contains at least one of them within one line. A run is
 * empty if nothing is certain. Assertions are left out, which can only let more through.
 */
export function runsOf(regex: RegExp): Run[] {
  const sets = new Map<string, LetterSet>();

  function letter(node: AST.Element, mode: Mode): Path[] {
    const flags = `g${mode.unicode ? "u" : ""}${mode.ignoreCase ? "i" : ""}${
      mode.dotAll ? "s" : ""
    }`;
    const single = new RegExp(sourceOf(node, mode), flags);
    // Kludges may lie between two lines of a text.
    if ("\n".search(single) === 0) return ANYTHING;
    const set = sets.get(String(single)) ?? letterSetOf(single);
    sets.set(String(single), set);
    return [[set]];
  }

  function pathsOf(node: AST.Element | AST.Pattern, outer: Mode): Path[] {
    switch (node.type) {
      case "Pattern":
      case "Group":
      case "CapturingGroup": {
        const mode = node.type === "Group" ? modeIn(node, outer) : outer;
        return either(
          node.alternatives.flatMap(({ elements }) =>
            elements.map((element) => pathsOf(element, mode)).reduce(joined, NOTHING)
          ),
        );
      }
      case "Quantifier":
        return repeated(pathsOf(node.element, outer), node);
      case "Assertion":
        return NOTHING;
      case "Backreference":
        return ANYTHING;
      default:
        return letter(node, outer);
    }
  }

  const { source, unicode, ignoreCase, dotAll } = regex;
  let pattern;
  try {
    pattern = new RegExpParser().parsePattern(source, 0, source.length, { unicode });
  } catch (error) {
    // The engine may know syntax that the parser does not.
    if (error instanceof SyntaxError) return [[]];
    throw error;
  }
  return pathsOf(pattern, { unicode, ignoreCase, dotAll }).map(rarestRun);
}
