// What a search asks for, and how that is typed in the prompt.

import { formatIsoTime, type WallTime } from "../../../bases/ftn/wall_time.ts";
import { matchesWildcards } from "../../text/wildcards.ts";
import { didYouMean, sameText } from "../../text/wording.ts";
import type { Area } from "../areas/area.ts";
import { MailError } from "../mail_error.ts";
import { HEADER_FIELDS } from "../message/header_field.ts";

const KEYS = [...HEADER_FIELDS, "area", "after", "before", "is"] as const;

/** One condition. A message must meet all, except that several areas are alternatives. */
export interface Term {
  /** Without a key, the value is looked for in the names, the subject and the text. */
  readonly key?: typeof KEYS[number];
  readonly value: string;
  readonly isNegated?: boolean;
}

/** A search as the user typed it. */
export interface SearchRequest {
  readonly pattern: string;
  /** Whether the terms without a key are regular expressions. */
  readonly isRegex?: boolean;
  readonly isHeadersOnly?: boolean;
}

/** `area://` begins a link, which somebody may well search for. */
const KEY = `(?<key>${KEYS.join("|")}):(?!//)`;
const VALUE = `(?:"(?<quoted>[^"]*)"?|(?<bare>\\S*))`;
const ANY_TERM = new RegExp(`(?=\\S)(?<minus>-(?=[^\\s-]))?(?:${KEY})?${VALUE}`, "gi");
const KEYED_TERM = new RegExp(`(?:^|\\s+)(?<minus>-)?${KEY}${VALUE}`, "gi");

function termOf({ groups = {} }: RegExpExecArray): Term {
  const key = KEYS.find((key) => key === groups.key?.toLowerCase());
  const value = groups.quoted ?? groups.bare;
  if (key && value.trim() === "") {
    throw new MailError(
      `${key}: needs a value, with no blank before it. To find "${key}:" itself, put it in quotes`,
    );
  }
  return { key, value, isNegated: groups.minus !== undefined };
}

/** In a regular expression, blanks, quotes and dashes keep their meaning; only keys are parsed. */
export function parseTerms({ pattern, isRegex }: SearchRequest): Term[] {
  const terms = Array.from(pattern.matchAll(isRegex ? KEYED_TERM : ANY_TERM), termOf);
  if (isRegex) {
    terms.push({ value: terms.length > 0 ? pattern.replace(KEYED_TERM, "").trim() : pattern });
  }
  return terms.filter(({ value }) => value.trim() !== "");
}

/** Parses YYYY-MM-DD as the start of that day, or throws a `MailError`. */
export function parseDay(text: string): WallTime {
  const time = Date.parse(`${text}T00:00:00Z`) / 1000;
  if (!Number.isNaN(time) && formatIsoTime(time).slice(0, 10) === text) return time;
  throw new MailError(`Invalid date "${text}": expected a day as YYYY-MM-DD`);
}

/** An exact tag wins. Otherwise the name is a wildcard pattern, or else any part of a tag. */
function areasNamed(name: string, areas: readonly Area[]): Area[] {
  const exact = areas.filter(({ tag }) => sameText(tag, name));
  const glob = /[*?]/.test(name) ? name : `*${name}*`;
  const found = exact.length > 0 ? exact : areas.filter(({ tag }) => matchesWildcards(glob, tag));
  if (found.length > 0) return found;
  const hint = didYouMean(name, areas.map(({ tag }) => tag));
  throw new MailError(`No area's tag matches "${name}"${hint}`);
}

/** Returns the areas that `area:` terms name, or else the `usual` ones. An unknown name throws. */
export function areasToSearch(
  terms: readonly Term[],
  all: readonly Area[],
  usual: readonly Area[],
): Area[] {
  const named = (isNegated: boolean): Set<Area> =>
    new Set(
      terms.filter((term) => term.key === "area" && Boolean(term.isNegated) === isNegated)
        .flatMap(({ value }) => areasNamed(value, all)),
    );
  const wanted = named(false);
  const unwanted = named(true);
  return (wanted.size > 0 ? all.filter((area) => wanted.has(area)) : usual)
    .filter((area) => !unwanted.has(area));
}
