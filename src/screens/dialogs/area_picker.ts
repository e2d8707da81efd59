import type { Area } from "../../mail/areas/area.ts";
import type { Session } from "../session.ts";
import { pick } from "./picker.ts";

/** Offers every area, whatever group the list is limited to. */
export function pickArea(
  session: Session,
  title: string,
  selected?: Area,
): Promise<Area | undefined> {
  const choices = session.system.areas.map((area) => ({
    value: area,
    label: area.definition.description,
    note: area.kind,
    keywords: area.tag,
  }));
  return pick(session, { title, choices, selected });
}
