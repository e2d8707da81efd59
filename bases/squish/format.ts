import type { FormatDefinition } from "../driver/format_definition.ts";
import { countSquish } from "./quick_count.ts";
import { SquishBase } from "./squish_base.ts";

export const SQUISH: FormatDefinition = {
  title: "Squish",
  Driver: SquishBase,
  loadChecker: async ({ path }) => (await import("./check.ts")).squishChecker(path),
  quickCount: countSquish,
  pathKind: "stem",
  pathsOf: (path) => [`${path}.sqd`, `${path}.sqi`, `${path}.sql`],
  caseModels: [".sqd", ".sqi", ".tmd"],
  telltaleNames: /\.sq[di]$/,
  // These are the lastread file, the list of duplicates and hptutil's copies.
  otherNames: /\.(?:sq[lb]|tm[di])$/,
};
