import type { Area } from "../../mail/areas/area.ts";
import { readThese } from "../../mail/areas/passes.ts";
import { asMboxEntry } from "../../mail/export/mbox.ts";
import { messageJson } from "../../mail/export/message_json.ts";
import { asPlainText } from "../../mail/export/plain_text.ts";
import type { Message } from "../../mail/message/message.ts";
import type { Invocation } from "../invocation.ts";
import { forEachMessage, reportDamage, TEXT_WIDTH } from "../message_output.ts";
import { UsageError } from "../subcommands.ts";

export interface Printer {
  readonly area: Area;
  /** Prints these messages of the held area, and reports the unreadable. Returns the exit code. */
  print(ids: Uint32Array): number;
}

/** Opens the area of `msged export`, to print it in the format that the command line asks for. */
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
  const layout = { switches: system.settings.switches, width: TEXT_WIDTH };
  const printOne = {
    jsonl: (message: Message) => console.printJson(messageJson(area, message)),
    // Only this format carries decoded files, and has no room for the stored text.
    mbox(message: Message) {
      console.writeData(asMboxEntry(message, area));
      return reportDamage(invocation, { area, message }, { ofFiles: true });
    },
    text: (message: Message) => console.writeData(`${asPlainText(message, area, layout)}\n`),
  }[format];
  const read = (id: number): ReturnType<Area["read"]> => area.read(id);
  return {
    area,
    print: (ids) => forEachMessage(invocation, area, readThese(area, ids, read), printOne),
  };
}
