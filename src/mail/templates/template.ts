import { type Address, formatFullAddress } from "../../../bases/ftn/address.ts";
import {
  dateParts,
  formatClock,
  formatIsoTime,
  MONTHS,
  twoDigits,
  type WallTime,
  WEEKDAYS,
} from "../../../bases/ftn/wall_time.ts";
import { oneLine } from "../../text/printable.ts";
import { firstName } from "../../text/wording.ts";

export interface Person {
  readonly name: string;
  readonly address?: Address;
}

export interface TemplateContext {
  /** The prefix letters whose lines are wanted, out of `nqlafr`. */
  readonly prefixes: string;
  /** What `@m` stands for. */
  readonly originalLines: readonly string[];
  readonly original?: { from: Person; to: Person; subject: string; written: WallTime; tag: string };
  readonly from: Person;
  readonly to: Person;
  readonly user: Person;
  readonly subject: string;
  readonly tag: string;
  readonly now: WallTime;
}

export interface TemplateLine {
  readonly text: string;
  /** Whether somebody else's mail may have supplied a part of it. */
  readonly isFromMail: boolean;
}

export function linesFromMail(texts: readonly string[]): TemplateLine[] {
  return texts.map((text) => ({ text, isFromMail: true }));
}

export interface ExpandedTemplate {
  readonly lines: readonly TemplateLine[];
  /** The line that `@c` marks, or the first. */
  readonly cursorLine: number;
  readonly cursorColumn?: number;
  /** Set if the stored text should end in as many empty lines as the template. */
  readonly emptyLinesAtEnd?: number;
}

interface DateNames {
  months: readonly string[];
  weekdays: readonly string[];
}

/** The tokens of the original's date, and of the present. */
const DATE_TOKENS = {
  original: ["yms", "cms", "mms", "dms", "wms", "tnm", "tam", "ims"],
  now: ["yno", "cno", "mno", "dno", "wno", "tnn", "tan", "ino"],
};

/** The tokens whose values received mail cannot influence. */
const OWN_TOKENS = new Set([...DATE_TOKENS.now, "una", "ufn", "uad", "ceh", "oeh"]);

function dateTokens(tokens: string[], time: WallTime, names: DateNames): [string, string][] {
  const { year, month, day, weekday } = dateParts(time);
  const values = [
    twoDigits(year),
    String(year),
    names.months[month - 1],
    twoDigits(day),
    names.weekdays[weekday],
    formatClock(time).slice(0, 5),
    `${WEEKDAYS[weekday]} ${MONTHS[month - 1]} ${twoDigits(day)} ${year} ${formatClock(time)}`,
    formatIsoTime(time).slice(0, 10),
  ];
  return tokens.map((token, at) => [token, values[at]]);
}

function personTokens(tokens: string, person: Person): [string, string][] {
  const [full, first, address] = tokens.split(" ");
  return [
    [full, person.name],
    [first, firstName(person.name)],
    [address, person.address ? formatFullAddress(person.address) : ""],
  ];
}

function tokensOf(context: TemplateContext, names: DateNames): Map<string, string> {
  const { original } = context;
  const tokens = new Map([
    ...dateTokens(DATE_TOKENS.now, context.now, names),
    ...personTokens("fna ffn fad", context.from),
    ...personTokens("tna tfn tad", context.to),
    ...personTokens("una ufn uad", context.user),
    ["sub", context.subject],
    ["ceh", context.tag],
  ]);
  if (!original) return tokens;
  return new Map([
    ...tokens,
    ...dateTokens(DATE_TOKENS.original, original.written, names),
    ...personTokens("ofn off ooa", original.from),
    ...personTokens("otn otf oda", original.to),
    ["osu", original.subject],
    ["oeh", original.tag],
  ]);
}

/** Expands a template in MsgEd's dialect. Without an `@m` line, the original text comes last. */
export function expandTemplate(template: string, context: TemplateContext): ExpandedTemplate {
  const names: DateNames = { months: MONTHS, weekdays: WEEKDAYS };
  const expand = (line: string): TemplateLine => {
    const tokens = tokensOf(context, names);
    let isFromMail = false;
    const text = line.replace(/%(%|_|[a-z]{3})/gi, (_, written: string) => {
      if (written.length === 1) return written === "_" ? " " : "%";
      const token = written.toLowerCase();
      isFromMail ||= !OWN_TOKENS.has(token);
      return oneLine(tokens.get(token) ?? "");
    });
    return { text, isFromMail };
  };
  const original = linesFromMail(context.originalLines);
  let lines: TemplateLine[] = [];
  let cursorLine = 0;
  let hasOriginal = false;
  for (const line of template.replace(/\n$/, "").split("\n")) {
    const prefix = /^@([^@])/.exec(line)?.[1].toLowerCase();
    const text = prefix ? line.slice(2) : line;
    const words = text.trim().split(/\s+/);
    if (prefix === "w") names.weekdays = words.length >= 7 ? words : WEEKDAYS;
    else if (prefix === "o") names.months = words.length >= 12 ? words : MONTHS;
    else if (prefix === "m") {
      lines = lines.concat(original);
      hasOriginal = true;
    } else if (!line.startsWith(";")) {
      if (prefix && "nqlafr".includes(prefix) && !context.prefixes.includes(prefix)) continue;
      if (prefix === "c") cursorLine = lines.length;
      lines.push(expand(text));
    }
  }
  return { lines: hasOriginal ? lines : lines.concat(original), cursorLine };
}
