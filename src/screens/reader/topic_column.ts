// The topics at the left of the conversation page, in a wide window.

import type { OpenArea } from "../../mail/areas/area.ts";
import { isReadable } from "../../mail/message/message.ts";
import type { Topics } from "../../mail/threads/topics.ts";
import type { Grid } from "../../terminal/grid.ts";
import { fit } from "../../text/graphemes.ts";
import { formatCount } from "../../text/wording.ts";
import { dim } from "../drawing/theme.ts";
import type { Session } from "../session.ts";

const MIN_SCREEN_WIDTH = 160;
const WIDEST = 60;
const LINK = "#topic";

/** Includes the line at its right. It is 0 in a window that has no room for the column. */
export function topicColumnWidth({ width }: Grid): number {
  return width < MIN_SCREEN_WIDTH ? 0 : Math.min(WIDEST, width >> 2);
}

/** How many topics after the present one a click has hit, or undefined for another link. */
export function parseTopicLink(link: string): number | undefined {
  return link.startsWith(LINK) ? Number(link.slice(LINK.length)) : undefined;
}

/** Draws the topics around that of message `id`, below the top line. */
export function drawTopicColumn(
  grid: Grid,
  { theme, system, transliterate }: Session,
  open: OpenArea,
  { topics, id, width, height }: { topics: Topics; id: number; width: number; height: number },
): void {
  if (width === 0) return;
  const current = topics.placeOf(id)?.number ?? 0;
  const top = Math.max(0, Math.min(current - (height >> 2), topics.count - height));
  const isUnread = open.lastread.unreadTest();
  grid.fill({ x: 0, y: 1, width, height }, theme.ListNorm);
  grid.fill({ x: width - 2, y: 1, width: 1, height }, theme.MainDivide, theme.lines[1]);
  for (let number = top; number < Math.min(top + height, topics.count); number++) {
    const { ids } = topics.at(number);
    const header = open.header(ids[0]);
    const subject = isReadable(header)
      ? transliterate(system.passwords.hideInSubject(header.subject, open.kind))
      : "(unreadable)";
    const unread = ids.filter(isUnread).length;
    const count = unread > 0 ? ` ${formatCount(unread)} ` : " ";
    const text = ` ${unread > 0 ? "•" : " "} ${fit(subject, width - 5 - count.length)}${count}`;
    const plain = unread > 0 ? theme.ListTitle : dim(theme.ListNorm);
    const style = number === current ? theme.ListSelect : plain;
    grid.put(0, 1 + number - top, { text, style, link: `${LINK}${number - current}` });
  }
}
