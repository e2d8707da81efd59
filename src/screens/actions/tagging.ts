// Tags pick messages for a later command. They last until msged ends.

import type { Area } from "../../mail/areas/area.ts";
import { TaggedSource } from "../../mail/areas/tagged_source.ts";
import type { MessageSource, OpenRow, Row } from "../../mail/areas/message_source.ts";
import { isMine, isToMe } from "../../mail/correspondents.ts";
import { MailError } from "../../mail/mail_error.ts";
import { isReadable, type MessageHeader } from "../../mail/message/message.ts";
import type { MessageReference } from "../../mail/message/message_reference.ts";
import { type Matcher, searchArea } from "../../mail/search/search.ts";
import { isSameSubject, subjectOf } from "../../mail/threads/subjects.ts";
import { counted, sameText } from "../../text/wording.ts";
import { pick } from "../dialogs/picker.ts";
import { withProgress } from "../dialogs/progress.ts";
import type { Session } from "../session.ts";
import { bookmarkIn } from "./bookmarks.ts";
import { awaitTopicOf } from "./grouping.ts";
import { fill, markTopicRead } from "./marking.ts";
import type { MessageScreen } from "./message_commands.ts";
import { askForQuery } from "./searching.ts";

export interface TaggingScreen extends MessageScreen {
  readonly source: MessageSource;
  /** The message that the cursor is on, or the first of those that it stands for. */
  readonly selected?: OpenRow;
  /** The tagged ones among the messages that this screen can show. */
  readonly tagged: MessageReference[];
  /** Whether the user has set all these tags in plain view, and so needs no reminder of them. */
  readonly areTagsFresh: boolean;
  /** All the messages that this screen can show, in its order. */
  allRows(): Iterable<OpenRow>;
}

/** The messages that a command is to act on. */
export interface Chosen {
  readonly references: readonly MessageReference[];
  readonly areTagged: boolean;
}

/** The tagged messages of a source's areas. Unless it is a whole area, they must pass `isShown`. */
export function taggedAmong(
  { tags, openAreas }: Session,
  source: MessageSource,
  isShown: (row: Row) => boolean,
): MessageReference[] {
  return source.rows.groups.filter(({ area }) => tags.mayHave(area)).flatMap(({ area }) => {
    const open = openAreas.use(area);
    source.update(open);
    return tags.sortedIn(open).filter(({ id }) => source.area || isShown({ area, id }));
  });
}

/** The tagged messages or the cursor's, as the user says. Undefined if they cancelled. */
export async function chooseTargets(
  screen: TaggingScreen,
  title: string,
): Promise<Chosen | undefined> {
  const { session, tagged, targets, areTagsFresh } = screen;
  const own = { references: targets, areTagged: false };
  if (tagged.length === 0) return own;
  const all = { references: tagged, areTagged: true };
  if (areTagsFresh) return all;
  // The keys are those of GoldED's menu, "marked" and "current".
  const choices = [
    { value: all, key: "m", label: counted(tagged.length, "tagged message") },
    { value: own, key: "c", label: targets.length > 1 ? "This topic" : "This message" },
  ];
  return await pick(session, { title, isMenu: true, choices });
}

/** Tags these messages or untags them. Without `isOn`, it untags them if all have a tag. */
export function setTags(
  { session: { tags } }: TaggingScreen,
  rows: OpenRow[],
  isOn?: boolean,
): void {
  isOn ??= !rows.every((row) => tags.has(row));
  for (const row of rows) tags[isOn ? "add" : "remove"](row);
}

function reportTags({ session, tagged: { length } }: TaggingScreen): void {
  session.notices.show(
    length > 0 ? `${counted(length, "message is", "messages are")} tagged` : "No message is tagged",
  );
}

/** Like `setTags` for the cursor's message, and it says how many are tagged then. */
export function tagSelected(screen: TaggingScreen, isOn?: boolean): void {
  const { selected } = screen;
  if (selected) setTags(screen, [selected], isOn);
  reportTags(screen);
}

export function taggedSourceOf({ tags, openAreas, keys }: Session, area: Area): TaggedSource {
  const source = new TaggedSource(area, tags);
  source.update(openAreas.use(area));
  if (source.rows.length > 0) return source;
  throw new MailError(
    `No message of ${area.tag} is tagged; ${keys.labelOf("current", "tag_menu")} tags some`,
  );
}

/** What a message's tag is to be, given the one that it has. */
type TagRule = (row: OpenRow, isTagged: boolean, index: number) => boolean;

async function applyRule(screen: TaggingScreen, rule: TagRule): Promise<void> {
  const { session, session: { tags }, source } = screen;
  function* steps(): Generator<number> {
    let index = 0;
    for (const row of screen.allRows()) {
      const isTagged = tags.has(row);
      if (rule(row, isTagged, index) !== isTagged) tags[isTagged ? "remove" : "add"](row);
      yield ++index / source.rows.length;
    }
  }
  if (await withProgress(session, "Tagging", steps())) reportTags(screen);
  else session.notices.complain("Stopped: only some of the tags have changed");
}

function tagWhere(
  screen: TaggingScreen,
  test: (row: OpenRow, index: number) => boolean,
): Promise<void> {
  return applyRule(screen, (row, isTagged, index) => isTagged || test(row, index));
}

function tagByHeader(
  screen: TaggingScreen,
  test: (header: MessageHeader, row: OpenRow) => boolean,
): Promise<void> {
  return tagWhere(screen, (row) => {
    const header = row.open.header(row.id);
    return isReadable(header) && test(header, row);
  });
}

export function tagAll(screen: TaggingScreen): Promise<void> {
  return applyRule(screen, () => true);
}

export function untagAll(screen: TaggingScreen): Promise<void> | void {
  const { area } = screen.source;
  if (!area) return applyRule(screen, () => false);
  screen.session.tags.clear(area);
  reportTags(screen);
}

/** A message's place in the screen's order, or -1. */
function indexOf(screen: TaggingScreen, wanted: OpenRow | undefined): number {
  let index = 0;
  for (const { area, id } of screen.allRows()) {
    if (area === wanted?.area && id === wanted.id) return index;
    index++;
  }
  return -1;
}

function tagBeside(screen: TaggingScreen, side: 1 | -1): Promise<void> {
  const here = indexOf(screen, screen.selected);
  if (here < 0) throw new MailError("There is no message here");
  return tagWhere(screen, (_, index) => Math.sign(index - here) === side);
}

function tagRange(screen: TaggingScreen): Promise<void> {
  const { session, selected } = screen;
  const ends = [selected, selected && bookmarkIn(session, selected.open)]
    .map((row) => indexOf(screen, row));
  if (ends.includes(-1)) {
    const key = session.keys.labelOf("current", "bookmark");
    throw new MailError(`First put the bookmark at the other end of the range, with ${key}`);
  }
  return tagWhere(screen, (_, index) => index >= Math.min(...ends) && index <= Math.max(...ends));
}

async function tagTopic(screen: TaggingScreen): Promise<void> {
  const found = await awaitTopicOf(screen.session, screen.selected);
  const ids = new Set(found?.topic.ids);
  if (found) await tagWhere(screen, ({ area, id }) => area === found.open.area && ids.has(id));
}

async function tagFound(screen: TaggingScreen, isHeadersOnly: boolean): Promise<void> {
  const { session, source } = screen;
  const query = await askForQuery(session, "Tag the mail that has", { isHeadersOnly });
  if (!query) return;
  const hits = new Set<string>();
  function* steps(matcher: Matcher): Generator<number> {
    for (const { area } of source.rows.groups) {
      for (const step of searchArea(session.openAreas.use(area), matcher)) {
        for (const { header } of step.hits) hits.add(`${header.id} ${area.key}`);
        yield step.done;
      }
    }
  }
  if (!await withProgress(session, "Searching", steps(query))) return;
  await tagWhere(screen, ({ area, id }) => hits.has(`${id} ${area.key}`));
}

function tagSender(screen: TaggingScreen): Promise<void> {
  const { from } = screen.current.message;
  return tagByHeader(screen, (header) => sameText(header.from, from));
}

function tagSubject(screen: TaggingScreen): Promise<void> {
  const subject = subjectOf(screen.current.message);
  return tagByHeader(screen, (header) => isSameSubject(subjectOf(header), subject));
}

/** A key and a label. The keys are those of GoldED's menu, where that has the choice. */
// deno-fmt-ignore
const TAGGINGS: readonly (readonly [string, string, (screen: TaggingScreen) => unknown])[] = [
  ["a", "All messages", tagAll],
  ["u", "None: take the tags off", untagAll],
  ["g", "Those without a tag, and no others", (s) => applyRule(s, (_, isTagged) => !isTagged)],
  ["c", "This message", (s) => tagSelected(s, true)],
  ["r", "This topic", tagTopic],
  ["f", "Mail from this sender", tagSender],
  ["b", "Mail with this subject", tagSubject],
  ["t", "Mail with some words…", (s) => tagFound(s, false)],
  ["h", "Mail with some words in a name or the subject…", (s) => tagFound(s, true)],
  ["e", "Unread mail", (s) => tagWhere(s, ({ open, id }) => !open.lastread.isRead(id))],
  ["y", "Mail to you", (s) => tagByHeader(s, (header, { open }) => isToMe(s.session.system, header, open))],
  ["w", "Mail that you wrote", (s) => tagByHeader(s, (header) => isMine(s.session.system, header))],
  ["n", "All after this message", (s) => tagBeside(s, 1)],
  ["o", "All before this message", (s) => tagBeside(s, -1)],
  ["m", "From the bookmark to this message", tagRange],
  ["s", "Tag nothing, but mark this topic as read", (s) => markTopicRead(s.session, s.selected)],
];

export async function chooseTagging(screen: TaggingScreen): Promise<void> {
  const { session, source } = screen;
  const choices = TAGGINGS.map(([key, label, value]) => ({ key, label, value }));
  const action = await pick(session, { title: "Tag which messages?", isMenu: true, choices });
  if (!action || !await fill(session, source)) return;
  screen.afterChange();
  await action(screen);
}
