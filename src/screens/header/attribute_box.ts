import { type Attribute, changeAttributes } from "../../../bases/ftn/attributes.ts";
import type { Grid } from "../../terminal/grid.ts";
import type { Key } from "../../terminal/input.ts";
import type { Session } from "../session.ts";
import { bold, dim } from "../drawing/theme.ts";

/** Each attribute's letter in msged's own keys, and its meaning. */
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

/** The name of the header's command for an attribute: `cra` for Cra, `ks` for K/s. */
export function commandOfAttribute(name: Attribute): string {
  return name.toLowerCase().replace("/", "");
}

export function toggleAttribute(attributes: readonly Attribute[], name: Attribute): Attribute[] {
  // Squish's "scanned" would keep a message back even when it is no longer marked as sent.
  const clear: Attribute[] = name === "Snt" ? [name, "Scn"] : [name];
  return [...changeAttributes(attributes, attributes.includes(name) ? { clear } : { set: [name] })];
}

/** Lists the attributes, each with the letter that it has with Alt, as `keysOf` tells. */
export function drawAttributeBox(
  grid: Grid,
  top: number,
  { theme }: Session,
  attributes: readonly Attribute[],
  keysOf: (command: string) => readonly Key[],
): void {
  const across = Math.max(1, Math.min(3, Math.floor(grid.width / COLUMN_WIDTH)));
  ATTRIBUTE_KEYS.forEach(([, name, meaning], at) => {
    const isSet = attributes.includes(name);
    const letter = keysOf(commandOfAttribute(name)).find((key) => /^Alt-.$/.test(key))?.at(-1);
    grid.putSpans(1 + (at % across) * COLUMN_WIDTH, top + Math.floor(at / across), [
      { text: `${letter?.toLowerCase() ?? " "} `, style: theme.InfoBorder },
      { text: name.padEnd(4), style: isSet ? theme.MenuSelect : bold(theme.InfoNorm) },
      { text: ` ${meaning}`, style: isSet ? theme.InfoNorm : dim(theme.InfoNorm) },
    ]);
  });
}
