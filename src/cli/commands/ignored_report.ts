// The part of `check` about the lines of a golded.cfg that msged skips.

import type { IgnoredKeywords } from "../../config/config_state.ts";
import { counted } from "../../text/wording.ts";

/** A heading, and the keywords in lines that fit a terminal. */
function listOf(heading: string, keywords: Iterable<string>): string[] {
  const lines = [...keywords].sort().join(", ").match(/\S.{0,74}(?:,|$)/g) ?? [];
  return lines.length > 0 ? [heading, ...lines.map((line) => `  ${line}`)] : [];
}

function describeEffects(effects: ReadonlyMap<string, string>): string[] {
  const lines = Array.from(
    Map.groupBy([...effects.keys()].sort(), (keyword) => effects.get(keyword)),
    ([effect, alike]) => `  ${alike.join(", ")}: ${effect}`,
  );
  return lines.length > 0 ? ["Not supported, so your mail differs:", ...lines] : [];
}

/** Returns paragraphs. What changes mail comes first, and the rest is counted unless `listsAll`. */
export function describeIgnored(
  { notNeeded, notSupported, effectsOnMail, unknown, keyLines }: IgnoredKeywords,
  { listsAll }: { listsAll: boolean },
): string[][] {
  const others = [...notSupported].filter((it) => !effectsOnMail.has(it) && !unknown.has(it));
  const first = [describeEffects(effectsOnMail), listOf("Unknown to msged:", unknown)];
  if (listsAll) {
    return [
      ...first,
      listOf("Not supported:", others),
      listOf("Keys that keep msged's meaning:", keyLines),
      listOf("Not needed:", notNeeded),
    ];
  }
  const counts = Object.entries({ "keyword": others.length + notNeeded.size, "key": keyLines.size })
    .flatMap(([noun, count]) => count > 0 ? counted(count, noun) : []);
  const summary = `Skipped, with no effect on mail: ${counts.join(", ")}; check --all lists them`;
  return counts.length > 0 ? [...first, [summary]] : first;
}
