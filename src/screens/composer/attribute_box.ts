import { type Attribute, changeAttributes } from "../../../bases/ftn/attributes.ts";
import type { Grid } from "../../terminal/grid.ts";
import type { Key } from "../../terminal/input.ts";
import { latinKey } from "../../terminal/keyboard_layout.ts";
import type { Session } from "../session.ts";
import { bold, dim } from "../drawing/theme.ts";

/** Each attribute's letter and meaning. */
// deno-fmt-ignore
export const ATTRIBUTE_KEYS: readonly (readonly [string, Attribute, string])[] = [
  ["P", "Pvt", "private"], ["C", "Cra", "crash"], ["H", "Hld", "hold"],
  ["D", "Dir", "direct"], ["V", "Imm", "immediate"], ["K", "K/s", "kill when sent"],
  ["A", "Att", "file attached"], ["F", "Frq", "file request"], ["U", "URq", "update request"],
  ["X", "Kfs", "kill file"], ["Y", "Tfs", "truncate file"], ["J", "A/s", "archive when sent"],
  ["Q", "RRq", "ask for receipt"], ["E", "RRc", "is a receipt"], ["M", "Cfm", "ask to confirm"],
  ["I", "ARq", "audit request"], ["G", "Zon", "via zone gate"], ["B", "Hub", "via hub"],
  ["L", "Loc", "local"], ["S", "Snt", "sent"], ["R", "Rcv", "received"],
  ["T", "Trs", "in transit"], ["O", "Orp", "orphan"], ["W", "Lock", "locked"],
];

const COLUMN_WIDTH = 26;

/** The attributes after a key, plain or with Alt; undefined if the key toggles no attribute. */
export function toggleAttribute(
  attributes: readonly Attribute[],
  key: Key,
): Attribute[] | undefined {
  const letter = latinKey(key).replace(/^Alt-/, "").toUpperCase();
  if (letter === "Z") return [];
  const name = ATTRIBUTE_KEYS.find(([known]) => known === letter)?.[1];
  if (!name) return undefined;
  // Squish's "scanned" would keep a message back even when it is no longer marked as sent.
  const clear: Attribute[] = name === "Snt" ? [name, "Scn"] : [name];
  return [...changeAttributes(attributes, attributes.includes(name) ? { clear } : { set: [name] })];
}

export function drawAttributeBox(
  grid: Grid,
  top: number,
  { theme }: Session,
  attributes: readonly Attribute[],
): void {
  const across = Math.max(1, Math.min(3, Math.floor(grid.width / COLUMN_WIDTH)));
  ATTRIBUTE_KEYS.forEach(([letter, name, meaning], at) => {
    const isSet = attributes.includes(name);
    grid.putSpans(1 + (at % across) * COLUMN_WIDTH, top + Math.floor(at / across), [
      { text: `${letter.toLowerCase()} `, style: theme.InfoBorder },
      { text: name.padEnd(4), style: isSet ? theme.MenuSelect : bold(theme.InfoNorm) },
      { text: ` ${meaning}`, style: isSet ? theme.InfoNorm : dim(theme.InfoNorm) },
    ]);
  });
}
