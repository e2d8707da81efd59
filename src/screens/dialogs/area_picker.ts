import type { Area } from "../../mail/areas/area.ts";
import { widthOf } from "../../text/graphemes.ts";
import type { Session } from "../session.ts";
import { pick } from "./picker.ts";

/** A longer tag is shown whole, and pushes its description to the right. */
const TAG_COLUMN = 24;

/** Offers every area, whatever group the list is limited to. */
export function pickArea(
  session: Session,
  title: string,
  selected?: Area,
): Promise<Area | undefined> {
  const { areas } = session.system;
  const widest = areas.reduce((width, { tag }) => Math.max(width, widthOf(tag)), 0);
  const choices = areas.map((area) => {
    const { tag, kind, definition: { description } } = area;
    const gap = " ".repeat(Math.max(0, Math.min(widest, TAG_COLUMN) - widthOf(tag)) + 2);
    const label = description === tag ? tag : tag + gap + description;
    return { value: area, label, note: kind, keywords: [tag, description] };
  });
  return pick(session, { title, choices, selected });
}
