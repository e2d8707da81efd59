import { unlessFileError } from "../../../bases/unless_file_error.ts";
import { isMine } from "../../mail/correspondents.ts";
import { isUnsent } from "../../../bases/ftn/attributes.ts";
import type { AreaView } from "../../mail/areas/area.ts";
import type { MailSystem } from "../../mail/mail_system.ts";
import { isReadable } from "../../mail/message/message.ts";
import type { MessageReference } from "../../mail/message/message_reference.ts";
import { headerAwaitsExport } from "../../mail/outbox/unsent.ts";
import { formatCount } from "../../text/wording.ts";
import type { Session } from "../session.ts";

type SendingState = "unsent" | "sent" | "other";

function statesIn(
  system: MailSystem,
  open: AreaView,
  targets: readonly MessageReference[],
): SendingState[] {
  return open.follow(targets).map(({ id }) => {
    const header = open.header(id);
    if (!isReadable(header) || open.kind === "local") return "other";
    if (headerAwaitsExport(system, open, header)) return "unsent";
    return isMine(system, header) && !isUnsent(header.stored.attributes) ? "sent" : "other";
  });
}

/** What the question before a delete adds about the user's own mail, on lines of its own. */
export function remarkOnDeleting(
  { system }: Session,
  targets: readonly MessageReference[],
): string {
  const states = [...Map.groupBy(targets, ({ areaKey }) => areaKey)].flatMap(([key, group]) =>
    unlessFileError(() => system.areaByKey(key)?.peek((open) => statesIn(system, open, group))) ??
      []
  );
  const [unsent, sent] = ["unsent", "sent"].map((it) =>
    states.filter((state) => state === it).length
  );
  const sentences = targets.length === 1
    ? [
      unsent && "It is not sent yet, so nobody will get it.",
      sent && "It has gone out already, and deleting it here does not take it back.",
    ]
    : [
      unsent === 1 && "One of them is not sent yet, so nobody will get it.",
      unsent > 1 && `${formatCount(unsent)} of them are not sent yet, so nobody will get them.`,
      sent && "Deleting does not take back what you have sent already.",
    ];
  return sentences.filter(Boolean).map((sentence) => `\n${sentence}`).join("");
}
