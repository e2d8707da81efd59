import { compileQuery, type Query } from "../../mail/search/search.ts";
import { prompt, type Toggle } from "../dialogs/prompt.ts";
import type { Session } from "../session.ts";

/** Asks what to search for, and makes it the session's query. */
export async function askForQuery(
  session: Session,
  title: string,
  { isHeadersOnly = false, more = [] }: { isHeadersOnly?: boolean; more?: Toggle[] } = {},
): Promise<Query | undefined> {
  const last = session.query?.request;
  const regex = { key: "Ctrl-R", label: "regex", isOn: last?.isRegex ?? false };
  const headers = { key: "Ctrl-T", label: "headers only", isOn: isHeadersOnly };
  const pattern = await prompt(session, {
    title,
    text: last?.pattern,
    toggles: [...more, regex, headers],
  });
  if (pattern === undefined) return undefined;
  session.query = undefined;
  if (pattern.trim() === "") return undefined;
  const request = { pattern, isRegex: regex.isOn, isHeadersOnly: headers.isOn };
  return session.query = await compileQuery(request, session.system.config.charsets.all());
}
