import type { Area, AreaMessage } from "../areas/area.ts";
import { MailError } from "../mail_error.ts";
import type { MailSystem } from "../mail_system.ts";
import type { MessageReference } from "../message/message_reference.ts";

/** The references in the area's present numbering. Fails if there is doubt about any. */
function confirm(area: Area, references: readonly MessageReference[]): MessageReference[] {
  using _lease = area.hold();
  const ids = area.idsOf(references);
  const { numbering } = area;
  return references.map((reference, at) => ({ ...reference, id: ids[at], numbering }));
}

/**
 * Reads each message as it is when its turn comes. All are looked for first, so that a command
 * that cannot be sure of one fails before it has changed any.
 */
export function* resolveEach(
  system: MailSystem,
  references: readonly MessageReference[],
): Generator<AreaMessage> {
  const groups = Array.from(Map.groupBy(references, ({ areaKey }) => areaKey), ([key, group]) => {
    const area = system.areaByKey(key);
    if (!area) throw new MailError(`The area at ${key} is no longer configured`);
    return { area, waiting: confirm(area, group).reverse() };
  });
  for (let { area, waiting } of groups) {
    using _lease = area.hold();
    while (waiting.length > 0) {
      area.sync();
      if (waiting[0].numbering !== area.numbering) waiting = confirm(area, waiting);
      yield { area, message: area.resolve(waiting.pop()!) };
    }
  }
}
