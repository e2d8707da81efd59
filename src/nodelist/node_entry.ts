import type { Address } from "../../bases/ftn/address.ts";

export interface NodeEntry {
  readonly address: Address;
  readonly sysop: string;
  readonly system?: string;
  readonly location?: string;
  /** The keyword of a raw list's line, such as `Hub` or `Down`. */
  readonly status?: string;
  /** The rest of that line: phone number, speed and flags. */
  readonly mailerFields?: string;
}

/** What one list holds. */
export interface NodeListing {
  readonly entries: readonly NodeEntry[];
  /** Why a part of the list was left out, with the file's name. */
  readonly problem?: string;
  /** Whether entries may be missing. */
  readonly isDamaged?: boolean;
}

/** Lists write `_` for a blank, and people type two blanks for one. */
export function tidy(text: string): string {
  return text.replace(/[\s_]+/g, " ").trim();
}

/** `Dyke, Joe van` becomes `Joe van Dyke`. */
export function naturalOrder(name: string): string {
  const comma = name.indexOf(",");
  return tidy(comma < 0 ? name : `${name.slice(comma + 1)} ${name.slice(0, comma)}`);
}

/** The same for every way to write one name: `dyke, joe van`. The last word is the surname. */
export function nameKey(name: string): string {
  const words = naturalOrder(name).normalize().toLowerCase();
  const blank = words.lastIndexOf(" ");
  return blank < 0 ? words : `${words.slice(blank + 1)}, ${words.slice(0, blank)}`;
}
