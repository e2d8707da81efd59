// The numbers in the header that lead to a message's parent and replies.

import type { OpenArea } from "../../mail/areas/area.ts";
import type { Message } from "../../mail/message/message.ts";
import type { Span } from "../../text/span.ts";

const MAX_REPLY_LINKS = 4;

/** A number is a position among the replies: unlike an id, it outlasts a packer. */
type Target = "parent" | "all" | number;

function linkTo(target: Target): string {
  return `#${target}`;
}

export function parseReplyLink(link: string): Target | undefined {
  if (!link.startsWith("#")) return undefined;
  const name = link.slice(1);
  return name === "parent" || name === "all" ? name : Number(name);
}

export function replyLinks(open: OpenArea, message: Message): Omit<Span, "style">[] {
  const parent = open.threads.parentOf(message.stored);
  const replies = open.threads.repliesTo(message.stored);
  const numbers = replies.slice(0, MAX_REPLY_LINKS)
    .map((id, index) => ({ text: ` ${open.numberOf(id)}`, link: linkTo(index) }));
  return [
    ...parent ? [{ text: `↑ ${open.numberOf(parent)}`, link: linkTo("parent") }] : [],
    ...parent && replies.length > 0 ? [{ text: "  " }] : [],
    ...replies.length > 0 ? [{ text: "↓", link: linkTo("all") }, ...numbers] : [],
    ...replies.length > MAX_REPLY_LINKS ? [{ text: " …", link: linkTo("all") }] : [],
  ];
}
