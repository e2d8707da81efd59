import type { AreaMessage } from "../areas/area.ts";
import { isMine } from "../correspondents.ts";
import { hasUnreadableBytes, namedCharset } from "../message/incoming_charset.ts";
import type { MailSystem } from "../mail_system.ts";

export type ChangeRisk =
  | { readonly kind: "notMine"; readonly from: string }
  | { readonly kind: "alreadySent" }
  | { readonly kind: "charsetOverridden"; readonly named: string; readonly chosen: string }
  | { readonly kind: "bytesLost"; readonly charset: string };

/** What the user should know before changing a message's text. */
export function risksOfChange(system: MailSystem, { message }: AreaMessage): ChangeRisk[] {
  const { attributes, from, stored, decoding, kludgeValues } = message;
  const risks: ChangeRisk[] = [];
  if (!isMine(system, message)) {
    risks.push({ kind: "notMine", from });
  } else if (attributes.has("Snt") || attributes.has("Scn")) {
    risks.push({ kind: "alreadySent" });
  }
  const { name } = decoding.charset;
  const named = namedCharset(kludgeValues, system.config.charsets);
  if (system.choices.charset && named && named !== decoding.charset) {
    risks.push({ kind: "charsetOverridden", named: named.name, chosen: name });
  }
  if (hasUnreadableBytes(stored.text, decoding)) {
    risks.push({ kind: "bytesLost", charset: name });
  }
  return risks;
}
