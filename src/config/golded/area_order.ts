// The order of AREALISTSORT, as far as it is known before the mail is counted.

import type { AreaSortKey } from "../settings.ts";
import { AREA_TYPES, type AreaTableEntry } from "./area_table.ts";
import { splitList } from "./lexer.ts";
import type { GoldedSetup } from "./setup.ts";

type SortKey = (entry: AreaTableEntry, index: number) => string | number;

const DEFAULT_ORDER = "FYTUE";
const OUTER_KEYS: Readonly<Record<string, AreaSortKey>> = {
  T: "kind",
  G: "group",
  E: "tag",
  D: "description",
};

const FIRST_LETTER = 1000;
const FIRST_NUMBER = 2000;

/** Those that AREALISTGROUPORDER names, then letters, then numbers, then no group. */
function groupKey(setup: GoldedSetup): SortKey {
  const listed: string[] = setup.valueOf("AREALISTGROUPORDER")?.match(/#\d+|[A-Z]/g) ?? [];
  return ({ groupId }) => {
    if (groupId === undefined) return Infinity;
    if (listed.includes(groupId)) return listed.indexOf(groupId);
    return groupId[0] === "#"
      ? FIRST_NUMBER + Number(groupId.slice(1))
      : FIRST_LETTER + groupId.charCodeAt(0);
  };
}

function typeKey(setup: GoldedSetup): SortKey {
  const listed = splitList(setup.valueOf("AREATYPEORDER")?.toUpperCase() ?? "");
  return ({ type }) => (listed.includes(type) ? listed : AREA_TYPES).indexOf(type);
}

function keysOf(setup: GoldedSetup): Record<string, SortKey | undefined> {
  const [main] = setup.state.settings.addresses;
  return {
    A: ({ address = main }) =>
      [address?.zone, address?.net, address?.node, address?.point]
        .map((part) => String(part).padStart(5)).join(),
    B: ({ base }) => base?.board ?? 0,
    D: ({ description, tag }) => (description || tag).toLowerCase(),
    E: ({ tag }) => tag.toLowerCase(),
    G: groupKey(setup),
    O: (_, index) => index,
    S: ({ base }) => base ? 1 : 0,
    T: typeKey(setup),
    X: ({ base }) => base?.format ?? "",
    Z: ({ base }) => base?.path.toLowerCase() ?? "",
  };
}

export function listOrderOf(setup: GoldedSetup): string {
  return setup.valueOf("AREALISTSORT")?.toUpperCase() ?? DEFAULT_ORDER;
}

/** The keys for the area list, which sorts by unread mail within what the letters before part. */
export function unreadOrderOf(setup: GoldedSetup): AreaSortKey[] {
  const letters = listOrderOf(setup);
  const at = letters.indexOf(letters.includes("U") ? "U" : "Y");
  if (at < 0) return [];
  return [...[...letters.slice(0, at)].flatMap((letter) => OUTER_KEYS[letter] ?? []), "unread"];
}

/** A `-` reverses the letters after it, up to a `+`. Letters about unread mail are skipped. */
export function sortEntries(
  entries: AreaTableEntry[],
  letters: string,
  setup: GoldedSetup,
): AreaTableEntry[] {
  const keys = keysOf(setup);
  const columns: { values: (string | number)[]; sign: number }[] = [];
  let sign = 1;
  // Among the areas of its kind or group, a divider comes first.
  for (const letter of letters.toUpperCase() + (/[tga]/i.test(letters) ? "+S" : "")) {
    if (letter === "-" || letter === "+") sign = letter === "-" ? -1 : 1;
    const key = keys[letter];
    if (key) columns.push({ values: entries.map(key), sign });
  }
  if (columns.length === 0) return entries;
  const compare = (a: number, b: number): number => {
    for (let at = 0; at < columns.length; at++) {
      const { values, sign } = columns[at];
      if (values[a] !== values[b]) return values[a] < values[b] ? -sign : sign;
    }
    return 0;
  };
  return [...entries.keys()].sort(compare).map((index) => entries[index]);
}
