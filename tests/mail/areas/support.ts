// Every kind of state that msged keeps about an area, in a base of each format.

import { DraftStore } from "../../../src/mail/drafts/draft_store.ts";
import { startDraft } from "../../../src/mail/drafts/new_drafts.ts";
import { Filing } from "../../../src/mail/filing/filing.ts";
import { Trash } from "../../../src/mail/filing/trash.ts";
import { BASICS } from "../../support/sandbox.ts";
import { mail } from "../inbox/support.ts";

export const TAGS = ["SQUISH", "JAM", "HUDSON", "MSG"];

/** A configuration whose bases are in `folder`. */
export const configFor = (folder, msgFolder = `${folder}/notes`) =>
  `${BASICS}QuickBBS ${folder}/hudson
Squish e8 SQUISH ${folder}/echo SQUISH
Jam e8 JAM ${folder}/other JAM
Quick e8 HUDSON 1 HUDSON
Fido e8 MSG ${msgFolder} MSG
`;

export async function tossAll(box, writer = "Alice Archer") {
  const names = ["read", "unread", "marked", "starred", "muted", "watched", "deleted"];
  for (const tag of TAGS) {
    await box.toss(tag, ...names.map((name) => mail(name, "", { from: writer, to: tag })));
  }
}

export async function makeState(box) {
  const system = box.open();
  for (const area of system.areas) {
    using _lease = area.hold();
    const [read, , marked, starred, muted, watched, deleted] = area.ids();
    await new Filing(system).delete({ area, message: area.read(deleted) });
    for (const id of [read, marked]) area.lastread.mark(area.referenceAt(id));
    await area.lastread.save();
    await system.stars.set([area.referenceAt(starred)], true);
    await area.followedThreads.setMode([muted], "muted");
    await area.followedThreads.setMode([watched], "watched");
    const draft = startDraft(system, area, "reply", { area, message: area.read(read) });
    const drafts = new DraftStore(system);
    drafts.save(draft, { isPostponed: true });
    drafts.release(draft);
  }
  system.close();
}

/** What a newly started msged knows of each area, beyond the base's own pointer. */
export function stateOf(box) {
  const system = box.open();
  const [drafts, trash] = [new DraftStore(system).list(), [...new Trash(system).entries()]];
  const state = system.areas.map((area) => {
    using _lease = area.hold();
    const notes = Array.from(area.ids(), (id) => area.read(id)).flatMap(({ id, stored }) => [
      area.lastread.isRead(id) && id > area.lastread.pointer && !area.mutedIds(0).has(id) && "mark",
      system.stars.has(area.referenceAt(id)) && "star",
      area.followedThreads.modeOf(stored),
    ]);
    for (const { draft } of drafts.filter(({ draft }) => draft.area.tag === area.tag)) {
      notes.push(system.lookUp(draft.original)?.area === area ? "draft" : "draft-alone");
    }
    notes.push(trash.some(({ areaKey }) => system.areaByKey(areaKey) === area) && "trash");
    return notes.filter(Boolean).join(" ");
  });
  system.close();
  return state;
}
