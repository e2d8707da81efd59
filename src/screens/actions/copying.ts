import { encodeUtf8 } from "../../../maps/charset.ts";
import type { AreaMessage } from "../../mail/areas/area.ts";
import { contentOf } from "../../mail/message/content.ts";
import { textToCopy } from "../../mail/message/own_words.ts";
import { copyToClipboard } from "../../terminal/escapes.ts";
import { printableLines } from "../../text/printable.ts";
import { counted } from "../../text/wording.ts";
import type { Session } from "../session.ts";

/** Many terminals drop a request of more than 100,000 bytes, which this becomes in Base64. */
const MAX_CLIPBOARD_BYTES = 74_000;

/** The editor gets the text too, since not every terminal lets a program fill the clipboard. */
export function copy(session: Session, text: string): void {
  session.clipboard = text;
  session.ui.write(copyToClipboard(text));
}

export function copyText(session: Session, { message }: AreaMessage, isOwnOnly: boolean): void {
  const { notices } = session;
  // A paste into a shell must not bring the mail's control codes along.
  const text = printableLines(textToCopy(contentOf(message), isOwnOnly));
  if (text === "") return notices.complain("This message has no such text");
  const lines = counted(text.split("\n").length, "line");
  if (encodeUtf8(text).length > MAX_CLIPBOARD_BYTES) {
    session.clipboard = text;
    return notices.complain(
      `Too long for the terminal's clipboard: only msged's editor has the ${lines}`,
    );
  }
  copy(session, text);
  notices.show(isOwnOnly ? `Copied ${lines}, without quotes` : `Copied ${lines}`);
}
