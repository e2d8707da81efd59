import type { Source } from "./new_drafts.ts";
import { hasUnreadableBytes, namedCharset } from "../message/incoming_charset.ts";
import type { MailSystem } from "../mail_system.ts";

/** What the user should know before changing a message's text. */
export function risksOfChange(system: MailSystem, { message }: Source): string[] {
  const { attributes, from, stored, reading, values } = message;
  const risks = [];
  if (!system.isMine(message)) {
    risks.push(
      `This message is from ${from}, not from you. If you change it, it is sent out again under that name.`,
    );
  } else if (attributes.has("Snt") || attributes.has("Scn")) {
    risks.push("This message has been sent. If you change it, it is sent again.");
  }
  const { name } = reading.charset;
  const named = namedCharset(values, system.config.charsets);
  if (system.charsetOverride && named && named !== reading.charset) {
    risks.push(`It says that it is in ${named.name}, but is read and saved as you chose: ${name}.`);
  }
  if (hasUnreadableBytes(stored.text, reading)) {
    risks.push(
      `It is read as ${name}, which loses some of its bytes. C in the reader picks another charset.`,
    );
  }
  return risks;
}
