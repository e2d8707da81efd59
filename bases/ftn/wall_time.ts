/**
 * What a clock on the wall showed: seconds since 1970, read as if in UTC. Mail carries no zone in
 * its dates, so this value is the same wherever it is read. 0 means that there is no date.
 */
export type WallTime = number;

export const MONTHS = "Jan Feb Mar Apr May Jun Jul Aug Sep Oct Nov Dec".split(" ");
export const WEEKDAYS = "Sun Mon Tue Wed Thu Fri Sat".split(" ");

export interface DateParts {
  readonly year: number;
  /** 1 to 12. */
  readonly month: number;
  readonly day: number;
  readonly hour: number;
  readonly minute: number;
  readonly second: number;
}

export function dateParts(time: WallTime): DateParts & { readonly weekday: number } {
  const date = new Date(time * 1000);
  return {
    year: date.getUTCFullYear(),
    month: date.getUTCMonth() + 1,
    day: date.getUTCDate(),
    hour: date.getUTCHours(),
    minute: date.getUTCMinutes(),
    second: date.getUTCSeconds(),
    weekday: date.getUTCDay(),
  };
}

/** Returns 0 for parts that name no date. */
export function wallTime({ year, month, day, hour, minute, second }: DateParts): WallTime {
  const isDate = month >= 1 && month <= 12 && day >= 1 && day <= 31;
  if (!isDate || hour > 23 || minute > 59 || second > 62) return 0;
  return Date.UTC(year, month - 1, day, hour, minute, Math.min(second, 59)) / 1000;
}

/** Returns the last two digits of a number, such as `05` for 2005. */
export function twoDigits(value: number): string {
  return String(value % 100).padStart(2, "0");
}

const [ZERO, DASH, COLON, LETTER_T] = Array.from("0-:T", (sign) => sign.charCodeAt(0));

/** Formats a time as `2026-03-01T12:00:00`. */
export function formatIsoTime(time: WallTime): string {
  // `toISOString` takes several times as long.
  const { year, month, day, hour, minute, second } = dateParts(time);
  const tens = (value: number): number => ZERO + Math.floor(value / 10) % 10;
  const ones = (value: number): number => ZERO + value % 10;
  const century = Math.floor(year / 100);
  // deno-fmt-ignore
  return String.fromCharCode(
    tens(century), ones(century), tens(year), ones(year), DASH,
    tens(month), ones(month), DASH, tens(day), ones(day), LETTER_T,
    tens(hour), ones(hour), COLON, tens(minute), ones(minute), COLON, tens(second), ones(second),
  );
}

/** Formats the time of day as `12:00:00`. */
export function formatClock(time: WallTime): string {
  return formatIsoTime(time).slice(11);
}

/** Decodes a DOS stamp read as one little-endian number: date word low, time word high. */
export function fromStamp(stamp: number): WallTime {
  return wallTime({
    day: stamp & 31,
    month: (stamp >>> 5) & 15,
    year: 1980 + ((stamp >>> 9) & 127),
    second: ((stamp >>> 16) & 31) * 2,
    minute: (stamp >>> 21) & 63,
    hour: stamp >>> 27,
  });
}

/** Encodes a DOS stamp, which drops an odd second. A year that does not fit gives 0. */
export function toStamp(time: WallTime): number {
  const { year, month, day, hour, minute, second } = dateParts(time);
  if (year < 1980 || year > 2107) return 0;
  const date = day | (month << 5) | ((year - 1980) << 9);
  return (date | ((second >> 1) << 16) | (minute << 21) | (hour << 27)) >>> 0;
}

/** Formats the date string of FTS-0001, `01 Mar 26  12:00:00`. It is empty for no date. */
export function formatDateString(time: WallTime): string {
  if (!time) return "";
  const { year, month, day } = dateParts(time);
  return `${twoDigits(day)} ${MONTHS[month - 1]} ${twoDigits(year)}  ${formatClock(time)}`;
}

const NAMED_MONTH = /(\d{1,2}) +([a-z]{3}) +(\d{1,4}) +(\d{1,2}):(\d\d)(?::(\d\d))?/i;
const NUMBERED_MONTH = /(\d{1,2})[-/](\d{1,2})[-/](\d{1,4}) +(\d{1,2}):(\d\d)(?::(\d\d))?/;

/** Parses the date strings of FTS-0001, SEAdog and Hudson. It returns 0 for anything else. */
export function parseDateString(text: string): WallTime {
  const named = NAMED_MONTH.exec(text);
  const match = named ?? NUMBERED_MONTH.exec(text);
  if (!match) return 0;
  const [, first, second, year, hour, minute, seconds = "0"] = match;
  return wallTime({
    year: fullYear(Number(year)),
    month: named
      ? MONTHS.findIndex((name) => name.toLowerCase() === second.toLowerCase()) + 1
      : Number(first),
    day: Number(named ? first : second),
    hour: Number(hour),
    minute: Number(minute),
    second: Number(seconds),
  });
}

// No mail is older than 1980. Programs with the year-2000 bug write 100 and up.
function fullYear(year: number): number {
  if (year < 80) return 2000 + year;
  return year < 1000 ? 1900 + year : year;
}
