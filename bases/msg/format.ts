import type { FormatDefinition } from "../driver/format_definition.ts";
import { MSG_HEADER } from "./message_codec.ts";
import { MsgBase } from "./msg_base.ts";

export const MSG: FormatDefinition = {
  title: "*.MSG",
  Driver: MsgBase,
  loadChecker: async ({ path }) => (await import("./check.ts")).msgChecker(path),
  pathKind: "folder",
  pathsOf: (folder) => [folder],
  // Tossers take the digits at the start of a name for its number, even in `7-1.msg`.
  otherNames: /^\d.*\.msg$/,
  hasNamedLastreadFiles: true,
  messageFiles: { headerSize: MSG_HEADER.size, usualNames: /^(?:\d+\.msg|lastread)$/i },
};
