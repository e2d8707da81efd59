// Quotes that are collected in the reader, to answer several messages in one.

import type { AreaMessage } from "../../mail/areas/area.ts";
import { MailError } from "../../mail/mail_error.ts";
import { collectedQuote } from "../../mail/templates/draft_text.ts";
import { disarm } from "../../mail/drafts/copy_lines.ts";
import { counted } from "../../text/wording.ts";
import type { Session } from "../session.ts";
import type { Composer } from "./composer.ts";

/** Adds a message's quote to the buffer. Once that has been pasted, a new collection begins. */
export function collectQuote(session: Session, source: AreaMessage): void {
  const { quotes, isPasted } = session.quoteBuffer;
  const all = new Set(isPasted ? [] : quotes).add(collectedQuote(session.system, source));
  session.quoteBuffer = { quotes: [...all], isPasted: false };
  const key = session.keys.labelOf("editor", "paste_quotes");
  session.notices.show(
    `The quote buffer has ${counted(all.size, "message")}; ${key} in the editor pastes it`,
  );
}

export function pasteQuotes({ session, editor, draft, area }: Composer): void {
  const { quotes } = session.quoteBuffer;
  if (quotes.length === 0) {
    const key = session.keys.labelOf("reader", "collect_quote");
    throw new MailError(`The quote buffer is empty; ${key} in the reader adds a message to it`);
  }
  const lines = quotes.join("\n\n").split("\n").map((line) => disarm(line, draft, area));
  editor.insertLines(`${lines.join("\n")}\n`);
  session.quoteBuffer = { quotes, isPasted: true };
}
