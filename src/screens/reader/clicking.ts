import type { MouseInput } from "../../terminal/input.ts";
import { followLink } from "./following.ts";
import { goToParent, goToReply } from "./navigation.ts";
import type { Reader } from "./reader.ts";
import { parseReplyLink } from "./reply_links.ts";

/** A click follows the link beneath it, and the wheel scrolls. */
export async function followMouse(reader: Reader, input: MouseInput): Promise<void> {
  const { link } = input;
  if (!link) return void reader.pane.scroller.handle(input);
  const target = parseReplyLink(link);
  if (target === undefined) await followLink(reader, link);
  else if (target === "parent") await goToParent(reader);
  else await goToReply(reader, target === "all" ? { asks: true } : { asks: false, index: target });
}
