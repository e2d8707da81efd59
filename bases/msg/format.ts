import type { FormatDefinition } from "../driver/format_definition.ts";
import { MsgBase } from "./msg_base.ts";

export const MSG: FormatDefinition = {
  Driver: MsgBase,
  loadChecker: async ({ path }) => (await import("./check.ts")).msgChecker(path),
  pathKind: "folder",
  pathsOf: (folder) => [folder],
  // Tossers take the digits at the start of a name for its number, even in `7-1.msg`.
  otherNames: /^\d.*\.msg$/,
};
