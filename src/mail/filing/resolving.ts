import type { Area, AreaMessage } from "../areas/area.ts";
import { MailError } from "../mail_error.ts";
import type { MailSystem } from "../mail_system.ts";
import type { MessageReference } from "../message/message_reference.ts";

/** Returns the references in the area's current numbering. Throws if one is gone or ambiguous. */
function confirm(area: Area, references: readonly MessageReference[]): MessageReference[] {
  using open = area.open();
  const ids = open.idsOf(references);
  const { numbering } = open;
  return references.map((reference, at) => ({ ...reference, id: ids[at], numbering }));
}

/**
 * Reads each message just before it is yielded. All are located first, so that a command fails
 * before its first change if one is gone or ambiguous.
 */
export function* resolveEach(
  system: MailSystem,
  references: readonly MessageReference[],
): Generator<AreaMessage> {
  const groups = Array.from(Map.groupBy(references, ({ areaKey }) => areaKey), ([key, group]) => {
    const area = system.areaByKey(key);
    if (!area) throw new MailError(`The area at ${key} is no longer configured`);
    return { area, pending: confirm(area, group).reverse() };
  });
  for (let { area, pending } of groups) {
    using open = area.open();
    while (pending.length > 0) {
      open.sync();
      if (pending[0].numbering !== open.numbering) pending = confirm(area, pending);
      yield { area, message: open.resolve(pending.pop()!) };
    }
  }
}
