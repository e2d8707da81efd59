// The Utility lines: programs that get the message on the screen.

import { type Address, formatAddress } from "../../../bases/ftn/address.ts";
import { folderOf } from "../../../bases/io/paths.ts";
import { writeWhole } from "../../../bases/io/whole_files.ts";
import type { Settings, Utility } from "../../config/settings.ts";
import type { AreaMessage } from "../../mail/areas/area.ts";
import { oneLine, printableLines } from "../../text/printable.ts";
import { withValues } from "../files/command_values.ts";
import { exportableOf } from "../files/exporting.ts";
import { type Command, command } from "../keys/keymap.ts";
import { localBytes, runCommand, runQuietly } from "../files/programs.ts";
import type { Reader } from "./reader.ts";

/** By the names that GoldED's templates have for them. */
function valuesOf({ area, message }: AreaMessage): Record<string, string> {
  const address = (value?: Address): string => value ? formatAddress(value) : "";
  const values = {
    oname: message.from,
    oaddr: address(message.fromAddress),
    dname: message.to,
    daddr: address(message.toAddress),
    subject: message.subject,
    omsgid: message.kludgeValues.get("MSGID") ?? "",
    cecho: area.tag,
    cname: area.profile.user.name,
    caddr: address(area.address),
  };
  return Object.fromEntries(Object.entries(values).map(([name, text]) => [name, oneLine(text)]));
}

async function runUtility({ session, current }: Reader, utility: Utility): Promise<void> {
  const { state, host: { os } } = session.system;
  const run = utility.pauses ? runCommand : runQuietly;
  const values = valuesOf(current);
  // The program may well print what it gets.
  const input = localBytes(session, printableLines(exportableOf(session, current).plain));
  if (!/@(?:tmp)?file\b/i.test(utility.command)) {
    return await run(session, { ...withValues(utility.command, values, os), input });
  }
  const file = state.pathOf(`utility-${crypto.randomUUID()}.txt`);
  const request = withValues(utility.command, { ...values, file, tmpfile: file }, os);
  state.files.makeFolder(folderOf(file), 0o700);
  writeWhole(state.files, file, input, 0o600);
  try {
    await run(session, request);
  } finally {
    state.files.remove(file);
  }
}

export function utilityCommands({ utilities }: Settings): Command<Reader>[] {
  return Array.from(utilities, ([number, utility]) =>
    command<Reader>(
      `utility${number}`,
      "",
      `Give the message to ${utility.command}`,
      (reader) => runUtility(reader, utility),
    ));
}
