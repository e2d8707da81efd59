// Lists of echoes: a tosser's list file, and a robot's answer to %LIST. Both are untrusted text.

import { isEchoTag } from "./request.ts";

export interface ListedEcho {
  readonly tag: string;
  description: string;
  /** Whether the robot marks the echo as subscribed. */
  readonly isLinked?: boolean;
}

/** How a robot writes its list. */
interface ListFormat {
  readonly heading: RegExp;
  /** Matches one echo, with the groups `marks`, `tag` and `description`. */
  readonly row: RegExp;
  /** Gives the rest of a description, from the line below its row. */
  readonly overflow?: RegExp;
  /** The first line after the list. */
  readonly end?: RegExp;
}

const HPT: ListFormat = {
  heading: /^Available areas for \d/m,
  row: /^(?<marks>[* ][SRWM ]{0,3}) (?<tag>\S{1,60})(?: \.+ ?(?<description>.*))?$/,
  overflow: /^ *(.+)/,
  end: /^'\*' = |^ \d+ area\(s\) available/,
};

const CRASHMAIL: ListFormat = {
  heading: /^ Tagname +Description +KB\/week$/m,
  row: /^(?<marks>[*% ])(?!Tagname |Group:)(?<tag>\S+)(?: {2,}(?<description>.*?) +\S+)?$/,
  overflow: /^ {31}(.*?) +\S+$/,
  end: /^Totally \d+ areas/,
};

/**
 * For unknown robots, a row needs a tag in capitals that stands apart, so that prose is skipped.
 */
const OTHER: ListFormat = {
  heading: /^/,
  row:
    /^ {0,4}(?<marks>[*+]?) {0,4}(?<tag>(?=\S*[A-Z])[^\sa-z]*[A-Z\d])(?:(?: \.{2,} | {2}|\t)\s*(?<description>.*))?$/,
};

const MAX_LINE = 500;
/** A robot quotes the request below this line. */
const QUOTED_REQUEST = /^Following is the original message text/;

function unquoted(description: string): string {
  return description.trim().replace(/^"(.*)"$/, "$1");
}

/** Parses a list file, where each line has a tag and an optional description. */
export function parseListFile(text: string): ListedEcho[] {
  return text.split("\n").flatMap((line) => {
    const [, tag = "", description] = /^\s*([^\s;#]\S*)\s*(.*)/.exec(line.slice(0, MAX_LINE)) ?? [];
    if (!isEchoTag(tag)) return [];
    return { tag, description: unquoted(description) };
  });
}

/** Removes "continued" notes from a part, since one may separate a row from its overflow. */
function withoutSplitNote(part: string): string {
  return part.trimEnd().replace(/^\(Continued from previous message\)\n+/, "")
    .replace(
      /\n\n[^\n]*$/,
      (last) => [HPT.row, HPT.end].some((kept) => kept?.test(last.slice(2))) ? last : "",
    );
}

export interface EchoList {
  readonly echoes: readonly ListedEcho[];
  /** False if a part has not arrived, or was deleted. */
  readonly isWhole: boolean;
  /** Whether the robot marks subscribed echoes, so that an unmarked one is not subscribed. */
  readonly hasMarks: boolean;
}

/** Parses a robot's answer. `parts` has the texts of its messages, in order. */
export function parseListAnswer(parts: readonly string[]): EchoList {
  const layout = [HPT, CRASHMAIL].find(({ heading }) => parts.some((part) => heading.test(part))) ??
    (parts.some((part) => /^'\*' = area is active/m.test(part)) ? HPT : OTHER);
  const trimmed = parts.map((part, at) =>
    layout !== OTHER && at < parts.length - 1 ? withoutSplitNote(part) : part
  );
  const echoes: ListedEcho[] = [];
  let above: ListedEcho | undefined;
  let isWhole = !layout.end;
  for (const whole of trimmed.join("\n").split("\n")) {
    const line = whole.slice(0, MAX_LINE).trimEnd();
    if (layout.end?.test(line) || QUOTED_REQUEST.test(line)) {
      isWhole = true;
      break;
    }
    const { marks, tag, description = "" } = layout.row.exec(line)?.groups ?? {};
    const [, rest] = layout.overflow?.exec(line) ?? [];
    if (above && !tag && rest) above.description = unquoted(`${above.description} ${rest}`);
    above = tag && isEchoTag(tag)
      ? { tag, description: unquoted(description), isLinked: /^[*%+]/.test(marks) }
      : undefined;
    if (above) echoes.push(above);
  }
  return { echoes, isWhole, hasMarks: layout !== OTHER || echoes.some((echo) => echo.isLinked) };
}
