// Each thread of an export opens the base for itself, and a packer may come between the two.

import type { Identity } from "../../../bases/identity.ts";
import type { OpenArea } from "../../mail/areas/area.ts";

/** How far an area reaches. Removing or renumbering any message changes it. */
export interface Extent {
  readonly count: number;
  readonly lastId: number;
  readonly lastIdentity?: Identity;
}

export function extentOf(open: OpenArea, count = open.ids().length): Extent {
  const lastId = open.ids()[count - 1] ?? 0;
  return { count, lastId, lastIdentity: open.referenceAt(lastId)?.identity };
}

/** Whether ids and numbers mean here what they meant there. Mail may have arrived since. */
export function startsWith(open: OpenArea, { count, lastId, lastIdentity }: Extent): boolean {
  const own = extentOf(open, count);
  return own.lastId === lastId && own.lastIdentity === lastIdentity;
}
