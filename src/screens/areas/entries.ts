// What the area list has rows for, in which order, and how typing finds one.

import type { AreaSortKey } from "../../config/settings.ts";
import { Area } from "../../mail/areas/area.ts";
import type { NamedSource } from "../../mail/areas/message_source.ts";

/** What can be selected and opened. */
export type AreaListEntry = Area | NamedSource;

/**
 * Puts the areas with the most unread mail first. Areas that a key before "unread" tells apart keep
 * their order, as do sections.
 */
export function sortedByUnread(areas: readonly Area[], keys: readonly AreaSortKey[]): Area[] {
  const at = keys.indexOf("unread");
  const outer = at >= 0 ? keys.slice(0, at) : keys.slice(0, 1).filter((key) => key === "group");
  const runs: Area[][] = [];
  for (const [at, area] of areas.entries()) {
    const before = areas[at - 1]?.definition;
    const startsRun = !before || before.section !== area.definition.section ||
      outer.some((key) => key !== "unread" && before[key] !== area.definition[key]);
    if (startsRun) runs.push([]);
    runs[runs.length - 1].push(area);
  }
  return runs.flatMap((run) => run.sort((a, b) => unreadOf(b) - unreadOf(a)));
}

export function unreadOf({ counts }: AreaListEntry): number {
  return counts?.unread ?? 0;
}

/**
 * The entries whose name starts with `typed`, then those whose tag does. Unless `isStartOnly`, those
 * with it anywhere in the tag follow, and then anywhere in the name. An entry can come again.
 */
export function* entriesMatching(
  entries: readonly AreaListEntry[],
  typed: string,
  isStartOnly: boolean,
): Generator<AreaListEntry, undefined> {
  const wanted = typed.toLowerCase();
  const starts = (text: string): boolean => text.toLowerCase().startsWith(wanted);
  const holds = (text: string): boolean => text.toLowerCase().includes(wanted);
  const areas = (): IteratorObject<Area> =>
    entries.values().filter((entry) => entry instanceof Area);
  yield* entries.values().filter((entry) => starts(nameOf(entry)));
  yield* areas().filter(({ tag }) => starts(tag));
  if (isStartOnly) return;
  yield* areas().filter(({ tag }) => holds(tag));
  yield* entries.values().filter((entry) => holds(nameOf(entry)));
}

function nameOf(entry: AreaListEntry): string {
  return entry instanceof Area ? entry.definition.description : entry.name;
}
