// Echolists, such as BACKBONE.NA: a tag and its description on each line.

import { unlessFileError } from "../../bases/unless_file_error.ts";
import { sameText } from "../text/wording.ts";
import type { ConfigState, DescriptionPart } from "./config_state.ts";
import type { AreaDefinition } from "./settings.ts";

export interface ListedEcho {
  readonly tag: string;
  readonly description: string;
}

const MAX_LINE = 500;

export function parseEcholist(text: string): ListedEcho[] {
  return text.split("\n").flatMap((line) => {
    const [, tag, rest] = /^\s*([^\s;#]\S*)\s*(.*)/.exec(line.slice(0, MAX_LINE)) ?? [];
    return tag ? { tag, description: rest.trim().replace(/^"(.*)"$/, "$1") } : [];
  });
}

/** Notes the descriptions of an echolist. An earlier list wins. */
export function addEcholist(text: string, { settings }: ConfigState): void {
  for (const { tag, description } of parseEcholist(text)) {
    if (description) settings.echoDescriptions.getOrInsert(tag.toLowerCase(), description);
  }
}

/** Makes an area's name from its tag and description, as AreaDesc says. */
export function nameOfArea(
  area: { readonly tag: string; readonly description?: string },
  parts: readonly DescriptionPart[],
): string {
  const texts = parts.map(({ field, casing }) => {
    const text = area[field] ?? "";
    if (casing === "asis") return text;
    return casing === "upper" ? text.toUpperCase() : text.toLowerCase();
  });
  return texts.filter((text) => text !== "").join(" - ") || area.tag;
}

/** Describes the echoes that have no description, from the echolists and the links' list files. */
export function describeEchoes(state: ConfigState): AreaDefinition[] {
  const { areas, links, echoDescriptions } = state.settings;
  const lacksDescription = ({ kind, tag, description }: AreaDefinition): boolean =>
    kind === "echo" && sameText(description || tag, tag);
  if (!areas.some(lacksDescription)) return areas;
  for (const path of new Set(links.flatMap(({ listFile }) => listFile ?? []))) {
    // The subscriptions report a list file that cannot be read; the areas can do without it.
    addEcholist(unlessFileError(() => state.readText(path)) ?? "", state);
  }
  return areas.map((area) => {
    const key = area.tag.toLowerCase();
    const description = echoDescriptions.get(key);
    if (!description || !lacksDescription(area)) return area;
    const parts = state.namingOfTags.get(key);
    return {
      ...area,
      description: parts ? nameOfArea({ ...area, description }, parts) : description,
    };
  });
}
