import { decodeText } from "../../mail/message/incoming_charset.ts";
import { messageJson } from "../../mail/export/message_json.ts";
import { asPlainText } from "../../mail/export/plain_text.ts";
import { idAt, type Invocation } from "../invocation.ts";
import { TEXT_WIDTH } from "../message_output.ts";
import { foldAttachments } from "../../mail/attachments/folding.ts";
import { contentOf } from "../../mail/message/content.ts";

export async function run(invocation: Invocation): Promise<void> {
  const { console, operands: [tag, number] } = invocation;
  const system = await invocation.open();
  const area = system.area(tag);
  using open = area.open();
  const message = open.wholeMessage(idAt(open, number));
  if (invocation.has("json")) console.printJson(messageJson(open, message));
  else if (!invocation.has("raw")) {
    const { switches } = system.settings;
    // UUE stays in a pipe, which may lead to uudecode.
    const content = console.streams.isOutputTerminal
      ? foldAttachments(system, message)
      : contentOf(message);
    if (content.refusal) console.warn(`${area.tag} ${number} is not decoded: ${content.refusal}`);
    console.print(
      asPlainText(message, area, { switches, width: TEXT_WIDTH }, content).slice(0, -1),
    );
  } else if (console.streams.isOutputTerminal) {
    console.print(
      decodeText(message.stored.text, message.decoding).replace(/\r\n?/g, "\n").trimEnd(),
    );
  } else console.writeBytes(message.stored.text);
}
