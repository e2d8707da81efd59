// The recipients and the areas that a cc: or xc: line lists.

import { matchesWildcards } from "../../text/wildcards.ts";
import { sameText } from "../../text/wording.ts";
import type { Area } from "../areas/area.ts";
import { MailError } from "../mail_error.ts";
import type { MailSystem } from "../mail_system.ts";
import { readUserText } from "../user_text.ts";
import type { CopyLine } from "../drafts/copy_lines.ts";

export interface Entry {
  readonly name: string;
  /** Whether it gets a copy without being named in any. */
  readonly isHidden: boolean;
}

/** Locates the list `~FILE` or `@FILE`. `~/FILE` means `/FILE` if that exists, or else the home's. */
function listPath({ config, files, settings }: MailSystem, entry: string): string {
  const name = entry.slice(1).trim();
  const { goldedFolder } = settings;
  const isGoldeds = entry.startsWith("@") && goldedFolder && !/^(?:[~/\\]|\w:)/.test(name);
  const path = config.locate(isGoldeds ? `${goldedFolder}/${name}` : name);
  return entry.startsWith("~/") && !files.info(path) ? config.locate(entry) : path;
}

function readList(system: MailSystem, entry: string): string[] {
  const path = listPath(system, entry);
  const text = readUserText(system, path);
  if (text === undefined) throw new MailError(`${path}: Recipient list not found`);
  // A line of MsgEd's lists is one entry, and may be `Surname, Name`.
  return text.replace(/;.*/g, "").split(entry.startsWith("~") ? "\n" : /[,\n]/);
}

/**
 * Commas separate the entries, and between areas blanks do too. An alias or a tag is taken as it
 * stands, even if it has a blank or starts with one of the signs.
 */
export function entriesOf(system: MailSystem, { prefix, list }: CopyLine): Entry[] {
  const isOfAreas = prefix === "xc";
  const isKnown = (name: string): boolean =>
    isOfAreas
      ? system.findArea(name) !== undefined
      : system.settings.aliases.some(({ alias }) => sameText(alias, name));
  const read = (written: string, isHidden: boolean, isInList: boolean): Entry[] => {
    const name = written.trim();
    if (name === "") return [];
    if (isKnown(name)) return [{ name, isHidden }];
    const words = name.split(/\s+/);
    if (
      isOfAreas && words.length > 1 && !name.startsWith("~") && !isKnown(name.replace(/^#/, ""))
    ) {
      return words.flatMap((word) => read(word, isHidden, isInList));
    }
    if (name.startsWith("#")) return read(name.replace(/^#+/, ""), true, isInList);
    if (!/^[~@]/.test(name) || isInList) return [{ name, isHidden }];
    return readList(system, name).flatMap((entry) => read(entry, isHidden, true));
  };
  return list.split(",").flatMap((entry) => read(entry, prefix === "bc" || prefix === "hc", false));
}

export function isPattern(system: MailSystem, tag: string): boolean {
  return /[*?]/.test(tag) && !system.findArea(tag);
}

/** The area of a tag, or the echoes of a pattern. Throws if the message cannot go there. */
export function areasNamed(system: MailSystem, home: Area, name: string): Area[] {
  if (isPattern(system, name)) {
    const echoes = system.areas.filter((area) =>
      area.kind === "echo" && matchesWildcards(name, area.tag) && !area.profile.isReadOnly
    );
    if (echoes.length > 0) return echoes;
    throw new MailError(`No echo area matches "${name}" of xc:`);
  }
  const area = system.area(name);
  // GoldED's manual recommends a local area for keeping what one has written.
  const isOutbox = area.kind === "local" && home.profile.hasGoldedCopies;
  if (area.kind === "echo" || area === home || isOutbox) return [area];
  throw new MailError(`${area.tag} is not an echo area, so xc: cannot post there`);
}
