// The date formats and names that GoldED takes from its language files.

import {
  dateParts,
  MONTHS,
  twoDigits,
  type WallTime,
  WEEKDAYS,
} from "../../../bases/ftn/wall_time.ts";
import type { LanguageTexts } from "../drafts/language.ts";

const LONG_WEEKDAYS = "Sunday Monday Tuesday Wednesday Thursday Friday Saturday".split(" ");
const LONG_MONTHS =
  "January February March April May June July August September October November December"
    .split(" ");

const FORMATS = { DATEFMT: "%d %b %y", TIMEFMT: "%H:%M", DATETIMEFMT: "%d %b %y %H:%M:%S" };

/** Formats a time as `strftime` does, with GoldED's `%E` for the day without padding. */
export function formatTime(
  time: WallTime,
  kind: keyof typeof FORMATS,
  language: LanguageTexts,
): string {
  const { year, month, day, weekday, hour, minute, second } = dateParts(time);
  const translated = (prefix: string, name: string): string =>
    language.get(prefix + name.toUpperCase()) ?? name;
  const dayOfYear = (Date.UTC(year, month - 1, day) - Date.UTC(year, 0, 0)) / 86_400_000;
  const values: Record<string, string | number> = {
    "%": "%",
    a: translated("SW", WEEKDAYS[weekday]),
    A: translated("LW", LONG_WEEKDAYS[weekday]),
    b: translated("SM", MONTHS[month - 1]),
    B: translated("LM", LONG_MONTHS[month - 1]),
    d: twoDigits(day),
    e: String(day).padStart(2),
    E: day,
    H: twoDigits(hour),
    I: twoDigits(hour % 12 || 12),
    j: String(dayOfYear).padStart(3, "0"),
    m: twoDigits(month),
    M: twoDigits(minute),
    p: hour < 12 ? "AM" : "PM",
    S: twoDigits(second),
    w: weekday,
    y: twoDigits(year),
    Y: year,
  };
  const shorthands: Record<string, string> = {
    C: "%a %b %e %H:%M:%S %Y",
    D: "%m/%d/%y",
    F: "%Y-%m-%d",
    R: "%H:%M",
    T: "%H:%M:%S",
    x: "%m/%d/%y",
    X: "%H:%M:%S",
  };
  const format = (text: string): string =>
    text.replace(
      /%(.)/g,
      (typed, letter: string) =>
        letter in shorthands ? format(shorthands[letter]) : String(values[letter] ?? typed),
    );
  return format(language.get(kind) ?? FORMATS[kind]);
}
