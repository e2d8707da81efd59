import type { FormatDefinition } from "../driver/format_definition.ts";
import { JamBase } from "./jam_base.ts";
import { countJam } from "./quick_count.ts";

export const JAM: FormatDefinition = {
  title: "JAM",
  Driver: JamBase,
  loadChecker: async ({ path }) => (await import("./check.ts")).jamChecker(path),
  quickCount: countJam,
  pathKind: "stem",
  pathsOf: (path) => [`${path}.jhr`, `${path}.jdt`, `${path}.jdx`, `${path}.jlr`],
  caseModels: [".jhr", ".jdx", ".jdt", ".tmh"],
  telltaleNames: /\.j(?:hr|dt|dx|lr)$/,
  // These are hptutil's copies, CrashMail's high-water mark and MsgEd TE's lastread file.
  otherNames: /\.(?:tm[hit]|cmhw|sql)$/,
  exportLists: ["echomail.jam", "netmail.jam"],
};
