// What netmail says about an uplink: its latest list, and what it has been asked for since.

import { sameAddress } from "../../../bases/ftn/address.ts";
import { isUnsent } from "../../../bases/ftn/attributes.ts";
import { FileError } from "../../../bases/io/errors.ts";
import type { WallTime } from "../../../bases/ftn/wall_time.ts";
import type { AreaMessage, OpenArea } from "../areas/area.ts";
import type { MailSystem } from "../mail_system.ts";
import { isReadable, type MessageHeader } from "../message/message.ts";
import { textsOf } from "../message/message_lines.ts";
import { isFileRobot } from "../robots.ts";
import { type Answer, type JoinedList, joinParts } from "./answer_parts.ts";
import { isEchoTag } from "./request.ts";
import { isRobotOf, type Uplink } from "./uplinks.ts";

export interface ListAnswer extends JoinedList {
  readonly written: WallTime;
}

/** Robots that sign with the name of their program, or of their sysop, have this in a header. */
const ROBOT_WORD = /\b(?:area ?(?:fix|mgr|manager)|clearing houz|mystic|binkterm|bbbs)/i;

function isLater(a: AreaMessage, b: AreaMessage): boolean {
  return a.area === b.area ? a.message.id > b.message.id : a.message.written > b.message.written;
}

export class RobotMail {
  answer?: ListAnswer;
  /** The last request for each echo whose effect `answer` does not show, by tag in lower case. */
  readonly requested = new Map<string, { readonly tag: string; readonly isWanted: boolean }>();
  readonly #received: AreaMessage[] = [];
  readonly #requests: AreaMessage[] = [];

  constructor(private readonly system: MailSystem, private readonly uplink: Uplink) {}

  /** Fills `answer` and `requested` from all netmail, and yields its progress from 0 to 1. */
  *read(): Generator<number> {
    const areas = this.system.areas.filter(({ kind }) => kind === "netmail");
    for (const [done, area] of areas.entries()) {
      try {
        using open = area.open();
        const ids = open.ids();
        for (const [at, id] of ids.entries()) {
          this.#consider(open, id);
          yield (done + at / ids.length) / areas.length;
        }
      } catch (error) {
        if (!(error instanceof FileError)) throw error;
        this.system.warn(error.message);
      }
    }
    const first = this.#takeLatestAnswer();
    // A list without marks does not show what has become of earlier requests.
    this.#noteRequests(this.answer?.hasMarks ? first : undefined);
  }

  #consider(open: OpenArea, id: number): void {
    const { system, uplink } = this;
    const header = open.header(id);
    if (!isReadable(header) || isFileRobot(header.from)) return;
    const isRequest = header.attributes.has("Loc") && isRobotOf(system, uplink, header.to);
    const mayBeAnswer = this.#isFromRobot(header) || ROBOT_WORD.test(header.subject) ||
      header.stored.origin.node === uplink.address.node;
    const message = isRequest || mayBeAnswer ? open.read(id) : undefined;
    if (!isReadable(message)) return;
    const address = isRequest ? message.toAddress : message.fromAddress;
    if (!address || !sameAddress(address, uplink.address)) return;
    (isRequest ? this.#requests : this.#received).push({ area: open.area, message });
  }

  #isFromRobot({ from }: MessageHeader): boolean {
    return ROBOT_WORD.test(from) || isRobotOf(this.system, this.uplink, from);
  }

  /** A sysop may write about echoes too, so mail under another name must be an evident answer. */
  #listIn(answer: Answer): JoinedList | undefined {
    const { message } = answer.first;
    if (this.#isFromRobot(message)) return answer.read();
    const reply = message.kludgeValues.get("REPLY");
    const answersRequest = reply !== undefined &&
      this.#requests.some((request) => request.message.kludgeValues.get("MSGID") === reply);
    const hasRobotSubject = ROBOT_WORD.test(message.subject) && !/^Re\b/i.test(message.subject);
    const list = answersRequest || hasRobotSubject ? answer.read() : undefined;
    return list?.isAnnounced ? list : undefined;
  }

  /** Sets `answer` to the latest list, and returns the first message of that list. */
  #takeLatestAnswer(): AreaMessage | undefined {
    const answers = joinParts(this.#received).sort((a, b) => isLater(a.first, b.first) ? -1 : 1);
    for (const answer of answers) {
      const list = this.#listIn(answer);
      if (!list?.echoes.length) continue;
      this.answer = { ...list, written: answer.first.message.written };
      return answer.first;
    }
  }

  #noteRequests(answer?: AreaMessage): void {
    for (const request of this.#requests) {
      if (answer && !isUnsent(request.message.attributes) && !isLater(request, answer)) continue;
      for (const line of textsOf(request.message.lines, "text")) {
        const [, sign, tag = ""] = /^([-+])(\S+)/.exec(line) ?? [];
        if (isEchoTag(tag)) this.requested.set(tag.toLowerCase(), { tag, isWanted: sign === "+" });
      }
    }
  }
}
