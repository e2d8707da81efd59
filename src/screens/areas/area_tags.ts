// Tagged areas are offered by catching up and by scanning.

import type { Area } from "../../mail/areas/area.ts";
import { counted } from "../../text/wording.ts";
import { loadScreens } from "../load_screens.ts";
import { scanAreas } from "../scanning.ts";
import type { AreaList } from "./area_list.ts";

/** Tags the selected area or untags it, and moves down. */
export function tagArea(list: AreaList, isOn?: boolean): void {
  const { session: { taggedAreas, notices }, selectedArea: area } = list;
  if (!area) return notices.show("Select an area first");
  taggedAreas[isOn ?? !taggedAreas.has(area) ? "add" : "delete"](area);
  list.fallback({ type: "key", key: "Down" });
}

export async function chooseAreaTags({ session }: AreaList): Promise<void> {
  const { taggedAreas: tags, notices } = session;
  const which = await (await loadScreens(session)).menu(session, "Tag which areas?", [
    { id: "all", key: "a", label: "All areas in the list" },
    { id: "none", key: "u", label: "None: take the tags off" },
    { id: "others", key: "g", label: "Those without a tag, and no others" },
    { id: "unread", key: "e", label: "Those with unread mail" },
  ]);
  if (!which || (which === "unread" && !await scanAreas(session, "unscanned"))) return;
  const isWanted = (area: Area): boolean =>
    which === "others"
      ? !tags.has(area)
      : which === "all" || tags.has(area) || !!area.counts?.unread;
  if (which === "none") tags.clear();
  else for (const area of session.areas()) tags[isWanted(area) ? "add" : "delete"](area);
  notices.show(
    tags.size > 0 ? `${counted(tags.size, "area is", "areas are")} tagged` : "No area is tagged",
  );
}

/** Asks which areas to count again. The keys are those of GoldED's menu. */
export async function chooseScan(list: AreaList): Promise<void> {
  const { session, selectedArea: area } = list;
  const tagged = session.taggedAreasInOrder();
  const which = await (await loadScreens(session)).pick<Parameters<typeof scanAreas>[1]>(session, {
    title: "Scan",
    isMenu: true,
    choices: [
      { key: "a", label: "All areas", value: "all" },
      ...tagged.length > 0
        ? [{ key: "m", label: counted(tagged.length, "tagged area"), value: tagged }]
        : [],
      ...area ? [{ key: "c", label: `This area, ${area.tag}`, value: [area] }] : [],
      { key: "u", label: "Those not yet scanned", value: "unscanned" },
    ],
  });
  if (which) await scanAreas(session, which);
  list.arrange();
}
