// Every kind of state that msged keeps about an area, in a base of each format.

import { DraftStore } from "../../../src/mail/drafts/draft_store.ts";
import { startDraft } from "../../../src/mail/drafts/new_drafts.ts";
import { Filing } from "../../../src/mail/filing/filing.ts";
import { Trash } from "../../../src/mail/filing/trash.ts";
import { isMarked } from "../../../src/mail/reading/read_state.ts";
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
    using open = area.open();
    const [read, , marked, starred, muted, watched, deleted] = open.ids();
    await new Filing(system).delete({ area, message: open.read(deleted) });
    for (const id of [read, marked]) open.lastread.mark([open.referenceAt(id)]);
    await open.lastread.save();
    await system.stars.set([open.referenceAt(starred)], true);
    await open.followedThreads.setMode([muted], "muted");
    await open.followedThreads.setMode([watched], "watched");
    const draft = startDraft(system, area, "reply", { area, message: open.read(read) });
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
    using open = area.open();
    const notes = Array.from(open.ids(), (id) => open.read(id)).flatMap(({ id, stored }) => [
      isMarked(open.lastread.store.state, id) && id > open.lastread.pointer && "mark",
      system.stars.has(open.referenceAt(id)) && "star",
      open.followedThreads.modeOf(stored),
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
