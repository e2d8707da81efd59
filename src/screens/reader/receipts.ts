import { formatFullAddress } from "../../../bases/ftn/address.ts";
import type { AreaMessage } from "../../mail/areas/area.ts";
import { draftOfReceipt } from "../../mail/templates/receipt_draft.ts";
import { describeRecipient } from "../composer/copy_preview.ts";
import { send } from "../composer/sending.ts";
import { NO, YES } from "../dialogs/buttons.ts";
import { ask } from "../dialogs/question.ts";
import type { Session } from "../session.ts";

/** No comes first, so that a Space or Enter that was typed ahead sends nothing. */
export async function sendReceipt(
  session: Session,
  source: AreaMessage,
  question?: string,
): Promise<void> {
  session.checkWritable();
  const draft = draftOfReceipt(session.system, source);
  const text = [
    question,
    "",
    `From  ${draft.from}, ${formatFullAddress(draft.fromAddress)}`,
    `To    ${describeRecipient(draft)}`,
    "",
    session.system.passwords.hideInText(draft.text),
  ].join("\n");
  if (question && await ask(session, "Receipt", text, [NO, YES]) !== "yes") {
    return session.notices.show(
      `No receipt; ${session.keys.labelOf("reader", "receipt")} sends one`,
    );
  }
  if (await send(session, draft)) session.notices.show(`A receipt for ${draft.to} is saved`);
}

/** Does what the Receipts keyword says about a request that the user sees for the first time. */
export async function answerReceiptRequest(session: Session, source: AreaMessage): Promise<void> {
  const { settings, isReadOnly } = session.system;
  if (settings.receipts === "never" || isReadOnly) return;
  const question = `${source.message.from} asks for a receipt. Send one?`;
  await sendReceipt(session, source, settings.receipts === "ask" ? question : undefined);
}
