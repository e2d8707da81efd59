// A draft with a large UUE file goes out as one message for each section.

import { uueBlocksOf } from "../../text/uue_blocks.ts";
import { ORIGIN_LINE, TEAR_LINE } from "../message/message_lines.ts";
import type { Copy } from "./copies.ts";

/**
 * Returns one copy per UUE section. Text stays with the section above it, or else with the first.
 */
export function splitIntoSections(copy: Copy): Copy[] {
  const { draft } = copy;
  const { text, subject } = draft;
  if (!draft.splitsSections) return [copy];
  const starts = uueBlocksOf(text).filter(({ total = 1 }) => total > 1).map(({ start }) => start)
    .toArray();
  if (starts.length < 2) return [copy];
  const footer = text.trimEnd().split("\n").slice(-2)
    .filter((line) => TEAR_LINE.test(line) || ORIGIN_LINE.test(line));
  return starts.map((start, at) => {
    const isLast = at === starts.length - 1;
    const count = ` [${at + 1}/${starts.length}]`;
    // A file attach has only names in its subject, and must go out once.
    const isAttach = draft.attributes.includes("Att");
    const room = copy.area.capabilities.limits.subject - count.length;
    return {
      ...copy,
      key: `${copy.key} section ${at + 1}`,
      draft: {
        ...draft,
        subject: isAttach ? subject : (subject.slice(0, room) + count).trimStart(),
        attributes: draft.attributes.filter((name) => name !== "Att" || at === 0),
        text: text.slice(at === 0 ? 0 : start, starts[at + 1]) + (isLast ? "" : footer.join("\n")),
        changes: at === 0 ? draft.changes : undefined,
      },
    };
  });
}
