// The nodelist, opened from the editor at somebody whom the draft names.

import { type Address, parseAddress } from "../../../bases/ftn/address.ts";
import { runAtCursor } from "../../editor/reshaping.ts";
import { selectionOf } from "../../editor/state.ts";
import { MailError } from "../../mail/mail_error.ts";
import { pickNode } from "../dialogs/people.ts";
import type { Composer } from "./composer.ts";

async function showNode({ session, area }: Composer, address: Address): Promise<void> {
  await pickNode(session, { area, near: { name: "", address }, action: "close" });
}

async function lookUpText(composer: Composer, text: string): Promise<void> {
  const { session: { system }, area } = composer;
  const address = parseAddress(text, area.address) ??
    (await system.directory.byName(text))[0]?.address;
  if (!address) throw new MailError(`"${text}" is not in any nodelist`);
  await showNode(composer, address);
}

export function lookUpSender(composer: Composer): Promise<void> {
  return showNode(composer, composer.draft.fromAddress);
}

/** Echomail has no address for its recipient, but the message that it answers does. */
export function lookUpAddressee(composer: Composer): Promise<void> {
  const { session: { system }, draft: { to, toAddress, original } } = composer;
  const answered = original && system.lookUp(original)?.message;
  const address = toAddress ?? (answered?.from === to ? answered.fromAddress : undefined);
  return address ? showNode(composer, address) : lookUpText(composer, to);
}

/** Looks up the selection, or else the surname or the address at the cursor. */
export function lookUpAtCursor(composer: Composer): Promise<void> {
  const { state } = composer.editor;
  const selection = selectionOf(state);
  const { from, to } = selection.from < selection.to
    ? selection
    : runAtCursor(state, /[^\s,;!?"()[\]<>#]/);
  const text = state.text.slice(from, to).trim().replace(/[.:]+$/, "");
  if (text === "") throw new MailError("Put the cursor on a surname or an address first");
  return lookUpText(composer, text);
}
