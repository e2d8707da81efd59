import type { Area } from "../../mail/areas/area.ts";
import type { MessageSource } from "../../mail/areas/message_source.ts";
import { MailError } from "../../mail/mail_error.ts";
import { compileQuery, type Query } from "../../mail/search/query.ts";
import { SearchResults } from "../../mail/search/search_results.ts";
import { areasToSearch } from "../../mail/search/search_terms.ts";
import type { SavedSearch } from "../../mail/search/stored_searches.ts";
import { UnreadHits } from "../../mail/search/unread_hits.ts";
import { prompt, type Toggle } from "../dialogs/prompt.ts";
import { confirm } from "../dialogs/question.ts";
import type { Session } from "../session.ts";

const SYNTAX = [
  'word "a phrase" -without is:unread',
  "from:ann to:bob subject:modem area:ru.*",
  "after:2026-01-31 before:2026-03-01",
];

/** Asks what to search for, and makes it the session's query. */
export async function askForQuery(
  session: Session,
  title: string,
  { isHeadersOnly = false, more = [] }: { isHeadersOnly?: boolean; more?: Toggle[] } = {},
): Promise<Query | undefined> {
  const { searchHistory, config } = session.system;
  const last = session.query?.request;
  const regex = { key: "Ctrl-R", label: "regex", isOn: last?.isRegex ?? false };
  const headers = { key: "Ctrl-T", label: "headers only", isOn: isHeadersOnly };
  const pattern = await prompt(session, {
    title,
    text: last?.pattern,
    toggles: [...more, regex, headers],
    notes: SYNTAX,
    history: searchHistory.all().map(({ pattern, isRegex = false, isHeadersOnly = false }) => ({
      text: pattern,
      toggles: new Map([[regex, isRegex], [headers, isHeadersOnly]]),
    })),
  });
  if (pattern === undefined) return undefined;
  session.query = undefined;
  if (pattern.trim() === "") return undefined;
  const request = { pattern, isRegex: regex.isOn, isHeadersOnly: headers.isOn };
  // Before it is checked, so that a mistake can be recalled and mended.
  searchHistory.add(request);
  session.writes.start("The search history is not saved", () => searchHistory.save());
  return session.query = await compileQuery(request, config.charsets.all());
}

/** Searches the areas that the query names, or else `area`, or else all. A saved search ignores the group. */
export function startSearch(
  session: Session,
  query: Query,
  { area, name }: { area?: Area; name?: string },
): SearchResults {
  const all = session.areaOrder;
  const areas = areasToSearch(
    query.terms,
    all,
    area ? [area] : name ? all : session.areasOfGroup(),
  );
  const warn = (message: string): void => session.notices.warn(message);
  const source = new SearchResults(query, areas, warn, { name, area: area?.tag });
  session.query = query;
  session.results = { source, index: 0 };
  return source;
}

export async function startSavedSearch(
  session: Session,
  { name, area, pattern, isRegex, isHeadersOnly }: SavedSearch,
): Promise<SearchResults> {
  const { system } = session;
  const request = { pattern, isRegex, isHeadersOnly };
  const query = await compileQuery(request, system.config.charsets.all());
  return startSearch(session, query, { name, area: area ? system.area(area) : undefined });
}

/** A count of the unread mail that a saved search finds. It changes nothing in the session. */
export async function unreadHitsOf(
  { system }: Session,
  { area, pattern, isRegex, isHeadersOnly }: SavedSearch,
): Promise<UnreadHits> {
  const query = await compileQuery(
    { pattern, isRegex, isHeadersOnly },
    system.config.charsets.all(),
  );
  const areas = area ? [system.area(area)] : system.areas;
  return new UnreadHits(query, areasToSearch(query.terms, system.areas, areas));
}

/** Asks for a name, under which the search behind these results gets a row in the area list. */
export async function saveSearch(session: Session, source: MessageSource): Promise<void> {
  if (!(source instanceof SearchResults)) {
    throw new MailError("Only a search's results can be saved");
  }
  session.checkWritable();
  const { savedSearches } = session.system;
  const { query: { request }, origin } = source;
  const text = origin.name ?? request.pattern;
  const name = (await prompt(session, { title: "Save the search as", text }))?.trim();
  if (!name) return;
  const old = name === origin.name ? undefined : savedSearches.named(name);
  const question = `Replace "${old?.name}", which searches for ${old?.pattern}?`;
  if (old && !await confirm(session, "Save the search", question)) return;
  await savedSearches.put({ ...request, name, area: origin.area });
  session.notices.show(`"${name}" is now in the area list`);
}
