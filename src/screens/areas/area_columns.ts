import type { AreaDefinition } from "../../config/settings.ts";
import { widthOf } from "../../text/graphemes.ts";
import { sameText } from "../../text/wording.ts";
import type { Column } from "../drawing/table.ts";

/** Up to this width, the table fills the screen. */
const FULL_WIDTH = 80;
const MIN_NAME_WIDTH = 24;
const MAX_TAG_WIDTH = 30;

function widest(texts: readonly string[]): number {
  return texts.reduce((width, text) => Math.max(width, widthOf(text)), 0);
}

/** On a wide screen the names get only the room that they need, so that the counts stay near. */
export function areaColumns(areas: readonly AreaDefinition[], width: number): Column[] {
  const showsTags = width >= 70 &&
    areas.some(({ tag, description }) => !sameText(description.slice(0, tag.length), tag));
  const tagWidth = showsTags ? widest(["Tag", ...areas.map(({ tag }) => tag)]) : 0;
  const others: Column[] = [
    { heading: "Tag", width: Math.min(tagWidth, MAX_TAG_WIDTH, width >> 2), isFaint: true },
    { heading: "Kind", width: width >= 60 ? 7 : 0, isFaint: true },
    { heading: "Total", width: width >= 36 ? 9 : 0, align: "right" },
    { heading: "Unread", width: width >= 36 ? 7 : 6, align: "right" },
    { heading: "To me", width: width >= 50 ? 6 : 0, align: "right" },
  ];
  if (width <= FULL_WIDTH) return [{ heading: "Area" }, ...others];
  const room = others.reduce(
    (room, other) => room - (other.width ? other.width + 1 : 0),
    width - 2,
  );
  const needed = Math.max(MIN_NAME_WIDTH, widest(areas.map(({ description }) => description)) + 1);
  return [{ heading: "Area", width: Math.min(room, needed) }, ...others];
}
