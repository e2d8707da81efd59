import { asMboxEntry } from "../../mail/export/mbox.ts";
import type { Message } from "../../mail/message/message.ts";
import { messageJson } from "../../mail/export/message_json.ts";
import { asPlainText } from "../../mail/export/plain_text.ts";
import type { Invocation } from "../invocation.ts";
import { forEachMessage, TEXT_WIDTH } from "../message_output.ts";
import { UsageError } from "../subcommands.ts";

export async function run(invocation: Invocation): Promise<number> {
  const { console, operands: [tag] } = invocation;
  const format = invocation.text("format");
  if (format !== "jsonl" && format !== "mbox" && format !== "text") {
    throw new UsageError("export needs --format jsonl, mbox or text");
  }
  const system = await invocation.open();
  const area = system.area(tag);
  const layout = { switches: system.settings.switches, width: TEXT_WIDTH };
  const print = {
    jsonl: (message: Message) => console.printJson(messageJson(area, message)),
    mbox: (message: Message) => console.writeData(asMboxEntry(message, area)),
    text: (message: Message) => console.writeData(`${asPlainText(message, area, layout)}\n`),
  };
  return forEachMessage(invocation, area, (id) => area.read(id), print[format]);
}
