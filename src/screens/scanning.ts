import type { Area } from "../mail/areas/area.ts";
import { counted } from "../text/wording.ts";
import { withProgress } from "./dialogs/progress.ts";
import type { Session } from "./session.ts";

function* scanSteps(areas: readonly Area[]): Generator<number> {
  for (const [at, area] of areas.entries()) {
    area.scan();
    yield at / areas.length;
  }
}

export function unreadIn(areas: readonly Area[]): number {
  return areas.reduce((sum, { counts }) => sum + (counts?.unread ?? 0), 0);
}

/**
 * Counts the mail of the areas in the list, of those without a count and the open ones, or of the given ones.
 * Tells whether the user let it finish.
 */
export async function scanAreas(
  session: Session,
  which: "all" | "unscanned" | readonly Area[],
): Promise<boolean> {
  const areas = typeof which === "string"
    ? session.areas().filter((area) => which === "all" || !area.counts || area.isOpen)
    : which;
  if (!await withProgress(session, "Scanning", scanSteps(areas))) return false;
  const unread = counted(unreadIn(session.areas()), "unread message");
  session.notices.show(`${counted(areas.length, "area")} scanned; ${unread}`);
  return true;
}
