import { MailError } from "../../mail/mail_error.ts";
import { counted } from "../../text/wording.ts";
import { idAt, type Invocation } from "../invocation.ts";
import { UsageError } from "../subcommands.ts";

export async function run(invocation: Invocation): Promise<number> {
  const { console, operands: [tag, ...numbers] } = invocation;
  const isRead = invocation.has("read");
  if (isRead === invocation.has("unread")) {
    throw new UsageError("mark needs either --read or --unread");
  }
  const system = await invocation.open({ writes: true });
  if (system.isReadOnly) throw new MailError("Nothing can be marked under --read-only");
  const area = system.area(tag);
  if (!area.storesReading) {
    throw new MailError(
      `Switch UseLastr is off, so msged does not remember what is read in ${area.tag}`,
    );
  }
  using open = area.open();
  const { lastread } = open;
  const ids = numbers.length > 0
    ? new Set(numbers.map((number) => idAt(open, number)))
    : new Set(open.ids());
  lastread.setRead(ids, isRead);
  await lastread.save();
  const muted = isRead ? [] : [...ids].filter((id) => lastread.isRead(id));
  const messages = counted(ids.size - muted.length, "message");
  console.print(
    isRead
      ? `Marked ${messages} in ${area.tag} as read`
      : `Marked ${messages} in ${area.tag} as unread`,
  );
  if (muted.length === 0) return 0;
  console.warn(
    `Muted mail always counts as read, which leaves out ${counted(muted.length, "message")}`,
  );
  return 1;
}
