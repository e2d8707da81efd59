import { MailError } from "../../mail/mail_error.ts";
import type { Query } from "../../mail/search/query.ts";
import { widthOf } from "../../text/graphemes.ts";
import type { Span } from "../../text/span.ts";
import { spansOf } from "../pane/message_text.ts";
import type { Session } from "../session.ts";
import { dim } from "../drawing/theme.ts";

function hitsIn(line: string, query: Query): [number, number][] {
  try {
    return query.hitsIn(line);
  } catch (error) {
    if (error instanceof MailError) return [];
    throw error;
  }
}

/** A result's matching line, highlighted, and cut at the start if the hit would be out of view. */
export function lineSpans({ theme }: Session, line: string, query: Query, width: number): Span[] {
  const marks = hitsIn(line, query).map(([from, to]) => ({
    from,
    to,
    style: `22;${theme.MainBlock}`,
  }));
  const { from = 0, to = 0 } = marks.at(0) ?? {};
  let start = 0;
  while (start < from && widthOf(line.slice(start, to)) > width * 2 / 3) {
    start = Math.min(from, line.indexOf(" ", start) + 1 || from);
  }
  const style = dim(theme.ListNorm);
  return [
    { text: start > 0 ? "…" : "", style },
    ...spansOf(line, start, line.length, style, marks),
  ];
}
