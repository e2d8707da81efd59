// How the lines of the list of topics look.

import { wallClock } from "../../host.ts";
import type { OpenArea } from "../../mail/areas/area.ts";
import { rowIn } from "../../mail/areas/message_source.ts";
import { foldAttachments } from "../../mail/attachments/folding.ts";
import { isToMe, isTwit } from "../../mail/correspondents.ts";
import { isReadable, type Message, type MessageHeader } from "../../mail/message/message.ts";
import { firstWords } from "../../mail/message/own_words.ts";
import { isSameSubject, subjectOf, withoutPrefixes } from "../../mail/threads/subjects.ts";
import type { Topic } from "../../mail/threads/topics.ts";
import type { Grid } from "../../terminal/grid.ts";
import { fit, widthOf } from "../../text/graphemes.ts";
import type { Style } from "../../text/span.ts";
import { formatCount } from "../../text/wording.ts";
import { formatRecentDay } from "../drawing/dates.ts";
import type { Column, TableRow } from "../drawing/table.ts";
import { bold, dim } from "../drawing/theme.ts";
import type { Session } from "../session.ts";
import { branchesOf } from "./branches.ts";
import { isStarred, isUnsentRow, marksOf } from "./standings.ts";
import type { TopicLine } from "./topic_lines.ts";

/** Each frame looks at this many more messages of a topic, for stars and for mail to the user. */
const HEADERS_PER_FRAME = 100;
const LONGEST_SUBJECT = 84;
const MODES = { watched: " (watched)", muted: " (muted)" };

/** What has been found out about a topic. It costs a look at each message, so it is kept. */
interface TopicFacts {
  examined: number;
  isForMe: boolean;
  isStarred: boolean;
  hasOnlyTwits: boolean;
  /** Those that were unsent when they were examined. Each frame checks them again. */
  readonly unsentIds: number[];
  branches?: readonly string[];
  readonly words: Map<number, string>;
}

export class TopicRows {
  /** Whether the last frame lacked some facts, so that another should follow. */
  isUnfinished = false;
  /** Where on the screen the arrow of a topic is. */
  arrowColumn = 0;
  readonly #facts = new Map<string, TopicFacts>();
  #basis: readonly unknown[] = [];
  #width = 0;

  constructor(private readonly session: Session) {}

  /** Starts a frame, and returns its columns. `lines` is anything that changes when the topics do. */
  begin({ width }: Grid, lines: unknown, areaColumn: Column): Column[] {
    const { stars, choices } = this.session.system;
    const basis = [lines, width, stars.all, choices.kept.all, choices.user, choices.charset];
    if (basis.some((part, at) => part !== this.#basis[at])) this.#facts.clear();
    [this.#basis, this.#width, this.isUnfinished] = [basis, width, false];
    this.arrowColumn = 4 + (areaColumn.width ? areaColumn.width + 1 : 0);
    const room = width - (areaColumn.width ?? 0);
    const name = Math.min(24, Math.floor(room / 6.5));
    return [
      { heading: "", width: 2 },
      areaColumn,
      { heading: "  Topic", maxWidth: LONGEST_SUBJECT },
      { heading: "Started by", width: room >= 60 ? name : 0 },
      { heading: "Unread", width: width >= 100 ? 12 : 8, align: "right" },
      { heading: " Last", width: room >= 76 ? name + 1 : 0 },
      { heading: "", width: width >= 40 ? 6 : 0, align: "right", isFaint: true },
    ];
  }

  rowOf(open: OpenArea, line: TopicLine): TableRow {
    const key = `${line.number} ${open.key}`;
    const facts = this.#facts.get(key) ??
      {
        examined: 0,
        isForMe: false,
        isStarred: false,
        hasOnlyTwits: true,
        unsentIds: [],
        words: new Map(),
      };
    this.#facts.set(key, facts);
    return line.index < 0 ? this.#topicRow(open, line, facts) : this.#messageRow(open, line, facts);
  }

  #topicRow(open: OpenArea, { topic, isUnfolded }: TopicLine, facts: TopicFacts): TableRow {
    const { session: { theme, system, transliterate, tags } } = this;
    const { area } = open;
    const { ids, newestId } = topic;
    this.#examine(open, topic, facts);
    const [first, newest] = [open.header(ids[0]), open.header(newestId)];
    const unread = ids.filter(open.lastread.unreadTest()).length;
    const marks = marksOf({
      isTagged: tags.mayHave(area) && ids.some((id) => tags.has(rowIn(open, id))),
      isStarred: facts.isStarred,
      isUnread: unread > 0,
      isUnsent: facts.unsentIds.some((id) => isUnsentRow(system, open, open.header(id))),
    });
    const arrow = ids.length === 1 && !isUnfolded ? " " : isUnfolded ? "▾" : "▸";
    const mode = open.followedThreads.modeOfTopic(ids);
    const subject = isReadable(first)
      ? this.#subjectOf(open, first) || "(no subject)"
      : `(unreadable) ${first?.problem ?? ""}`;
    const share = `${formatCount(unread)} of ${formatCount(ids.length)}`;
    const isLong = share.length > (this.#width >= 100 ? 12 : 8);
    const cells = [
      marks,
      area.tag,
      {
        text: `${arrow} ${subject}`,
        end: (facts.isForMe ? " (for you)" : "") +
          (mode ? MODES[mode] : facts.hasOnlyTwits ? " (hidden)" : ""),
      },
      isReadable(first) ? transliterate(first.from) : "",
      unread === 0 && ids.length === 1 ? "" : isLong ? formatCount(unread) : share,
      isReadable(newest) ? ` ${transliterate(newest.from)}` : "",
      isReadable(newest) ? this.#dateOf(newest) : "",
    ];
    if (!isReadable(first)) return { cells, style: theme.MainWarn };
    const isFaint = mode === "muted" || facts.hasOnlyTwits;
    return { cells, style: this.#styleOf(isFaint, facts.isForMe, unread > 0) };
  }

  #messageRow(open: OpenArea, { topic, index }: TopicLine, facts: TopicFacts): TableRow {
    const { session: { theme, system, transliterate, tags } } = this;
    const { area } = open;
    const id = topic.ids[index];
    const header = open.header(id);
    const isUnread = !open.lastread.isRead(id);
    const marks = marksOf({
      isTagged: tags.has(rowIn(open, id)),
      isStarred: isStarred(open, header),
      isUnread,
      isUnsent: isUnsentRow(system, open, header),
    });
    facts.branches ??= branchesOf(
      topic.parents,
      Math.max(1, Math.floor(this.#width / 12)),
      theme.lines,
    );
    const branch = `    ${facts.branches[index]}`;
    const cellsOf = (text: string, date = "") => [marks, area.tag, text, null, null, null, date];
    if (!isReadable(header)) {
      const what = header ? `(unreadable) ${header.problem}` : "(deleted)";
      return { cells: cellsOf(branch + what), style: theme.MainWarn };
    }
    const sender = branch + transliterate(header.from);
    const column = Math.max(widthOf(sender), Math.min(26, Math.floor(this.#width / 3.5)));
    const isHidden = isTwit(header, open);
    const words = isHidden
      ? "(hidden by your twit list)"
      : facts.words.get(id) ?? this.#wordsOf(open, topic, index);
    facts.words.set(id, words);
    return {
      cells: cellsOf(`${fit(sender, column)}  ${words}`, this.#dateOf(header)),
      style: this.#styleOf(isHidden, isToMe(system, header, open), isUnread),
    };
  }

  /** The first words of a message, after its subject if that has changed. */
  #wordsOf(open: OpenArea, { ids, parents }: Topic, index: number): string {
    const { system, transliterate } = this.session;
    const message = open.read(ids[index]);
    if (!isReadable<Message>(message)) return `(unreadable) ${message?.problem ?? ""}`;
    const parent = open.header(ids[Math.max(0, parents[index])]);
    const isChanged = isReadable(parent) && !isSameSubject(subjectOf(parent), subjectOf(message));
    const censor = (line: string): string =>
      open.kind === "echo" ? line : system.passwords.hideInText(line);
    const words = transliterate(firstWords(message, foldAttachments(system, message), censor));
    return isChanged ? `[${withoutPrefixes(this.#subjectOf(open, message))}] ${words}` : words;
  }

  #examine(open: OpenArea, { ids }: Topic, facts: TopicFacts): void {
    const { system } = this.session;
    for (const id of ids.subarray(facts.examined, facts.examined += HEADERS_PER_FRAME)) {
      const header = open.header(id);
      facts.isStarred ||= isStarred(open, header);
      if (isUnsentRow(system, open, header)) facts.unsentIds.push(id);
      facts.hasOnlyTwits &&= isReadable(header) && isTwit(header, open);
      facts.isForMe ||= isReadable(header) && isToMe(system, header, open) && !isTwit(header, open);
    }
    this.isUnfinished ||= facts.examined < ids.length;
  }

  #subjectOf({ kind }: OpenArea, { subject }: MessageHeader): string {
    const { system, transliterate } = this.session;
    return transliterate(system.passwords.hideInSubject(subject, kind));
  }

  #dateOf({ written }: MessageHeader): string {
    return formatRecentDay(written, wallClock(this.session.system.host));
  }

  #styleOf(isFaint: boolean, isForMe: boolean, isUnread: boolean): Style {
    const { ListNorm, ListInfo, ListTitle } = this.session.theme;
    if (isFaint) return dim(ListNorm);
    if (isForMe) return isUnread ? bold(ListInfo) : ListInfo;
    return isUnread ? ListTitle : ListNorm;
  }
}
