import type { AreaMessage } from "../areas/area.ts";
import { isMine } from "../correspondents.ts";
import { hasUnreadableBytes, namedCharset } from "../message/incoming_charset.ts";
import type { MailSystem } from "../mail_system.ts";

/** What the user should know before changing a message's text. */
export function risksOfChange(system: MailSystem, { message }: AreaMessage): string[] {
  const { attributes, from, stored, decoding, kludgeValues } = message;
  const risks = [];
  if (!isMine(system, message)) {
    risks.push(
      `This message is from ${from}, not from you. If you change it, it is sent out again under that name.`,
    );
  } else if (attributes.has("Snt") || attributes.has("Scn")) {
    risks.push("This message has been sent. If you change it, it is sent again.");
  }
  const { name } = decoding.charset;
  const named = namedCharset(kludgeValues, system.config.charsets);
  if (system.choices.charset && named && named !== decoding.charset) {
    risks.push(`It says that it is in ${named.name}, but is read and saved as you chose: ${name}.`);
  }
  if (hasUnreadableBytes(stored.text, decoding)) {
    risks.push(
      `It is read as ${name}, which loses some of its bytes. C in the reader picks another charset.`,
    );
  }
  return risks;
}
