// InArea and InGroup: a line that holds only in some areas.

import { sameText } from "../../text/wording.ts";
import { unquote } from "../lexer.ts";
import type { MutableSettings } from "../settings.ts";
import type { Keyword, Statement } from "./statement.ts";
import { expectDefined, LineError } from "./values.ts";

type Scope = { group: string } | { tagPatterns: string[] };

/** Whether the line comes after InArea or InGroup. */
export function isScoped({ profile, settings }: Statement): boolean {
  return profile !== settings.globalProfile;
}

/** All lines for one scope fill the same layer. */
function layerOf({ scopedProfiles }: MutableSettings, scope: Scope): Statement["profile"] {
  const known = scopedProfiles.find(({ group, tagPatterns }) =>
    "group" in scope
      ? group !== undefined && sameText(group, scope.group)
      : tagPatterns !== undefined && sameText(tagPatterns.join(), scope.tagPatterns.join())
  );
  if (known) return known.profile;
  const profile = {};
  scopedProfiles.push({ ...scope, profile });
  return profile;
}

/** `words` is of no use here, as it splits at commas. */
function partsOf({ value: text }: Statement): { name: string; keyword: string; value: string } {
  const [, name, keyword, value] =
    /^("[^"]*"|(?:[^\s,]+,\s*)*[^\s,]+)\s+(\S+)\s*(.*)$/s.exec(text) ?? [];
  if (!keyword) throw new LineError("Expected a keyword after the name");
  return { name: unquote(name), keyword, value };
}

type Apply = (keyword: string, value: string, statementOf: (value: string) => Statement) => void;

function applyIn(scope: Scope, line: Statement, apply: Apply): void {
  const { keyword, value } = partsOf(line);
  const profile = layerOf(line.settings, scope);
  apply(keyword, value, (part) => ({ ...line.withValue(part), profile }));
}

/** `apply` carries out the rest of the line. */
export const scopeKeywords = (apply: Apply): Keyword[] => [
  {
    name: "InArea",
    syntax: "PATTERN KEYWORD VALUE",
    summary: "Sets a keyword for the areas whose tag matches; commas separate patterns",
    apply: (line) => applyIn({ tagPatterns: partsOf(line).name.split(/,\s*/) }, line, apply),
  },
  {
    name: "InGroup",
    syntax: '"GROUP" KEYWORD VALUE',
    summary: "Sets a keyword for the areas of a group",
    apply(line) {
      const group = partsOf(line).name;
      applyIn({ group }, line, apply);
      line.atEnd(() => expectDefined(group, line.state.areas.groups, "group"));
    },
  },
];
