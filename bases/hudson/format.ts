import type { FormatDefinition } from "../driver/format_definition.ts";
import { EXPORT_LISTS } from "./export_lists.ts";
import { HudsonBase } from "./hudson_base.ts";
import { bbsFile, FILE_NAMES } from "./records.ts";

export const HUDSON: FormatDefinition = {
  title: "Hudson",
  Driver: HudsonBase,
  loadChecker: async ({ path, exportFolder }) =>
    (await import("./check.ts")).hudsonChecker(path, exportFolder),
  pathKind: "boards",
  pathsOf: (folder) => [...FILE_NAMES.map((name) => bbsFile(folder, name)), folder],
  // DOS programs spell the file names in upper case, and Unix programs in lower case.
  ignoresCase: true,
  telltaleNames: /^msg(?:hdr|info|idx|toidx|txt)\.(?:.*\.)?bbs$/s,
  otherNames:
    /^msg(?:hdr|info|idx|toidx|txt)\.|^(?:(?:lastread|users|usersidx|usersxi)\.bbs|mbunlock\.now)$/,
  exportLists: EXPORT_LISTS.map(({ name }) => name),
};
