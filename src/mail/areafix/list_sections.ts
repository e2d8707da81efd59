// Which lines of a robot's answer list all its echoes. It may also hold help, receipts, the quoted
// request, or lists of other things, which look much the same.

import { looksLikeTag } from "./list_rows.ts";

/** `unknown` is for text under neither a telling subject nor a heading. */
type SectionTopic = "allEchoes" | "other" | "unknown";

const COMMAND =
  /^\W*(?:Command: *)?%(LIST|HELP|QUERY|(?:UN)?LINKED|AVAIL|RESCAN|INFO|STATUS|FLOW|PAUSE|RESUME)\b(.*)/i;
/** A command for one echo, which the robot repeats above its receipt. */
const CHANGE = /^ *(?:>|Command:) *[-+]\S+(?: \S+)?$/i;
const QUOTED_REQUEST = /^\W*(?:Following is the |Your )?original (?:message|request)/i;
/** Matches a heading, and gives the words before and after "areas". */
const HEADING =
  /^(.*\b(?:list of|following|here are)\b.*?|\W*(?:all )?(?:available|active|passive|(?:un)?linked|(?:un)?connected)[a-z ]{0,12}?)(?:area|echo|conference|group(?=s))(.*)/i;
const ONLY_SOME = /linked|connected|subscribed|active|passive/i;
const OTHER_SUBJECT =
  /query|help|notif|status|flow|statist|change|error|confirm|info|violation|uplink|file|reply: avail/i;

function topicOfSubject(subject: string): SectionTopic {
  if (OTHER_SUBJECT.test(subject)) return "other";
  return /\b(?:area|echo)?list\b|available/i.test(subject) ? "allEchoes" : "unknown";
}

function topicOfHeading(line: string): SectionTopic | undefined {
  if (CHANGE.test(line)) return "other";
  const isSentence = !/^ {8}|\w(?: {2}| ?\.{3}| [|│:] )|"$/.test(line) &&
    !line.trim().split(" ", 2).some((word) => looksLikeTag(word) && word !== "AREAS");
  const [heading, before, after] = isSentence && HEADING.exec(line.replace(/\(.*?\)/, "")) || [];
  if (!heading) return undefined;
  if (/file/i.test(before) || /groups/i.test(heading.slice(before.length, before.length + 6))) {
    return "other";
  }
  if (/linked and unlinked/i.test(before)) return "allEchoes";
  const isRestricted = ONLY_SOME.test(before) ||
    /\bfrom (?:all )?uplinks|^ List from/i.test(after) ||
    (ONLY_SOME.test(after.split(/[,.;]/)[0]) && !/available|\ball\b/i.test(before));
  return isRestricted ? "other" : "allEchoes";
}

export interface Selection {
  readonly lines: readonly string[];
  /** Whether a subject, a heading or an echoed command says that these are all the echoes. */
  readonly isAnnounced: boolean;
  readonly hasHeading: boolean;
  /** Whether the request had a pattern, so that the list has only the echoes that match. */
  readonly isFiltered: boolean;
}

/** Selects the lines that are announced as the list, or else those that nothing announces. */
export function selectList(subject: string, lines: readonly string[]): Selection {
  const byTopic: Record<SectionTopic, string[]> = { allEchoes: [], other: [], unknown: [] };
  let topic = topicOfSubject(subject);
  let [hasHeading, isFiltered, isQuoted] = [false, false, false];
  for (const line of ONLY_SOME.test(subject) ? [] : lines) {
    isQuoted ||= QUOTED_REQUEST.test(line);
    const [, command, rest] = COMMAND.exec(line) ?? [];
    const isListCommand = command?.toUpperCase() === "LIST" && /^(?: ! ?| )?\S*$/.test(rest);
    isFiltered ||= isListCommand && /[*?]/.test(rest);
    // In CrashMail's list, `%` before a tag is a mark.
    const isRow = topic === "allEchoes" && / {2}| \.{2}/.test(rest ?? "");
    const heading = command && !isRow
      ? isListCommand ? "allEchoes" : "other"
      : topicOfHeading(line);
    topic = isQuoted ? "other" : heading ?? topic;
    hasHeading ||= heading === "allEchoes" && !isQuoted;
    // What stands above the explanation of a command is help too.
    if (command && !isQuoted) byTopic.unknown = [];
    byTopic[topic].push(line);
  }
  const isAnnounced = byTopic.allEchoes.length > 0;
  return {
    lines: isAnnounced ? byTopic.allEchoes : byTopic.unknown,
    isAnnounced,
    hasHeading,
    isFiltered,
  };
}
