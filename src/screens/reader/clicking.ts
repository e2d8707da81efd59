import type { MouseInput } from "../../terminal/input.ts";
import { WHEEL_ROWS } from "../../terminal/list_cursor.ts";
import type { ConversationPane } from "../pane/conversation_pane.ts";
import { FOLD_LINK } from "../pane/folded_blocks.ts";
import { followLink } from "./following.ts";
import { goToParent, goToReply } from "./navigation.ts";
import { stepTopic } from "./page_commands.ts";
import type { Reader } from "./reader.ts";
import { parseReplyLink } from "./reply_links.ts";
import { parseTopicLink } from "./topic_column.ts";

/** A click gives a message the focus and opens it, or unfolds its quotes. */
function followOnPage(pane: ConversationPane, { action, y, link }: MouseInput): void {
  if (action === "wheel-up") return pane.scroll(-WHEEL_ROWS);
  if (action === "wheel-down") return pane.scroll(WHEEL_ROWS);
  const entry = action === "press" ? pane.entryAtRow(y) : undefined;
  if (!entry) return;
  pane.focus = entry;
  entry.isOpen = true;
  entry.isUnfolded ||= link === FOLD_LINK;
}

/** A click follows the link beneath it, and the wheel scrolls. */
export async function followMouse(reader: Reader, input: MouseInput): Promise<void> {
  const { link } = input;
  const { page, single } = reader;
  const topicStep = link && parseTopicLink(link);
  if (typeof topicStep === "number") return await stepTopic(reader, topicStep);
  if (page && !page.isGone) followOnPage(page.pane, input);
  else if (link === FOLD_LINK) single.isFolded = false;
  else single.pane.scroller.handle(input);
  if (!link || link === FOLD_LINK) return;
  const target = parseReplyLink(link);
  if (target === undefined) await followLink(reader, link);
  else if (target === "parent") await goToParent(reader);
  else await goToReply(reader, target === "all" ? { asks: true } : { asks: false, index: target });
}
