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
