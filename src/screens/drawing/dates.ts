import {
  dateParts,
  formatClock,
  MONTHS,
  type WallTime,
  WEEKDAYS,
} from "../../../bases/ftn/wall_time.ts";

/** `1 Mar 2026`. */
export function formatDay(time: WallTime): string {
  const { year, month, day } = dateParts(time);
  return time ? `${day} ${MONTHS[month - 1]} ${year}` : "";
}

/** `1 Mar 2026 12:00`. */
export function formatDateTime(time: WallTime): string {
  return time ? `${formatDay(time)} ${formatClock(time).slice(0, 5)}` : "";
}

/** `Sun 1 Mar 2026 12:00`. */
export function formatFullDateTime(time: WallTime): string {
  return time ? `${WEEKDAYS[dateParts(time).weekday]} ${formatDateTime(time)}` : "";
}

const DAY_SECONDS = 24 * 60 * 60;

function daysBetween(earlier: WallTime, later: WallTime): number {
  return Math.floor(later / DAY_SECONDS) - Math.floor(earlier / DAY_SECONDS);
}

/** `10:42` today, `Tue` within a week, `1 Mar` within half a year, and else `2025`. */
export function formatRecentDay(time: WallTime, now: WallTime): string {
  const { year, month, day, weekday } = dateParts(time);
  const age = daysBetween(time, now);
  if (!time || age === 0) return time ? formatClock(time).slice(0, 5) : "";
  if (age > 0 && age < 7) return WEEKDAYS[weekday];
  return Math.abs(age) < 183 ? `${day} ${MONTHS[month - 1]}` : String(year);
}

/** `10:42`, `Tue 10:42`, `1 Mar 10:42` or `1 Mar 2025`. */
export function formatRecentTime(time: WallTime, now: WallTime): string {
  const age = Math.abs(daysBetween(time, now));
  if (age === 0 || age >= 183) return age === 0 ? formatRecentDay(time, now) : formatDay(time);
  return `${formatRecentDay(time, now)} ${formatClock(time).slice(0, 5)}`;
}
