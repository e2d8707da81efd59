import { saveQuietly } from "../areas/area_writes.ts";
import { unlessFileError } from "../../../bases/unless_file_error.ts";
import { isToMe } from "../correspondents.ts";
import type { MailSystem } from "../mail_system.ts";
import { isReadable } from "../message/message.ts";
import type { Area } from "../areas/area.ts";
import type { MessageReference } from "../message/message_reference.ts";

/** Marks a message that a script has saved as read, unless it is a note to the user. */
export async function markPostedRead(
  system: MailSystem,
  area: Area,
  reference: MessageReference,
): Promise<void> {
  // The message is saved, so trouble with its mark must not make the script post it again.
  using open = unlessFileError(() => area.open());
  const lastread = open && unlessFileError(() => {
    const [found] = open.follow([reference]);
    const header = found && open.header(found.id);
    if (!isReadable(header) || isToMe(system, header, open)) return undefined;
    open.lastread.mark([found]);
    return open.lastread;
  });
  if (lastread) await saveQuietly(lastread);
}
