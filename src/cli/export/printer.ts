import type { OpenArea } from "../../mail/areas/area.ts";
import { readThese } from "../../mail/areas/passes.ts";
import { asMboxEntry } from "../../mail/export/mbox.ts";
import { messageJson } from "../../mail/export/message_json.ts";
import { exporterFor } from "../../mail/templates/exported_text.ts";
import type { Message } from "../../mail/message/message.ts";
import type { Invocation } from "../invocation.ts";
import { forEachMessage, reportDamage, TEXT_WIDTH } from "../message_output.ts";
import { UsageError } from "../subcommands.ts";

export interface Printer {
  readonly open: OpenArea & Disposable;
  /** Prints these messages of the area, and reports the unreadable. Returns the exit code. */
  print(ids: Uint32Array): number;
}

/** Opens the area of `msged export`, to print it in the format that the command line asks for. The caller disposes of `open`. */
export async function openPrinter(
  invocation: Invocation,
  options?: { isQuiet: boolean },
): Promise<Printer> {
  const { console, operands: [tag] } = invocation;
  const format = invocation.text("format");
  if (format !== "jsonl" && format !== "mbox" && format !== "text") {
    throw new UsageError("export needs --format jsonl, mbox or text");
  }
  const system = await invocation.open(options);
  const area = system.area(tag);
  const open = area.open();
  const layout = { switches: system.settings.switches, width: TEXT_WIDTH };
  let asText: (message: Message) => string;
  const printOne = {
    jsonl: (message: Message) => console.printJson(messageJson(open, message)),
    // Only this format carries decoded files, and has no room for the stored text.
    mbox(message: Message) {
      console.writeData(asMboxEntry(message, area));
      return reportDamage(invocation, open, message, { ofFiles: true });
    },
    text(message: Message) {
      asText ??= exporterFor(system, area, layout);
      console.writeData(`${asText(message)}\n`);
    },
  }[format];
  const read = (id: number): ReturnType<OpenArea["read"]> => open.read(id);
  return {
    open,
    print: (ids) => forEachMessage(invocation, open, readThese(open, ids, read), printOne),
  };
}
