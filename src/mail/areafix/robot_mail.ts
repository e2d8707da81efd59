// What netmail says about an uplink: its latest list, and what it has been asked for since.

import { sameAddress } from "../../../bases/ftn/address.ts";
import { isUnsent } from "../../../bases/ftn/attributes.ts";
import { FileError } from "../../../bases/io/errors.ts";
import type { WallTime } from "../../../bases/ftn/wall_time.ts";
import type { AreaMessage, OpenArea } from "../areas/area.ts";
import type { MailSystem } from "../mail_system.ts";
import { isReadable, type Message, type MessageHeader } from "../message/message.ts";
import { textsOf } from "../message/message_lines.ts";
import { isFileRobot } from "../robots.ts";
import { type EchoList, parseListAnswer } from "./echo_lists.ts";
import { isEchoTag } from "./request.ts";
import { isRobotOf, type Uplink } from "./uplinks.ts";

export interface ListAnswer extends EchoList {
  readonly written: WallTime;
}

const HPT_LIST_SUBJECT = /^Areafix reply: list request/i;
const PART_NUMBER = /\((?:part )?(\d+)(?:(?: of |\/)\d+)?\)$/i;
/** Matches answers whose subject suggests the list of all echoes, but which list something else. */
const OTHER_LIST = /^(?:Available fileareas for|This is a list of all (?:un)?connected areas)/m;

function mayBeList(system: MailSystem, uplink: Uplink, { from, subject }: MessageHeader): boolean {
  if (isFileRobot(from)) return false;
  if (/^Areafix reply:/i.test(subject)) return HPT_LIST_SUBJECT.test(subject);
  return /^AreaFix list/i.test(subject) ||
    (isRobotOf(system, uplink, from) && /\blist|available/i.test(subject) &&
      !/linked|connected|active/i.test(subject));
}

function partNumberOf({ subject }: Message): number {
  return Number(PART_NUMBER.exec(subject)?.[1] ?? 1);
}

function textOf({ lines }: Message): string {
  return textsOf(lines, "text").join("\n");
}

/** Groups parts by the request that they answer. A repeated part number starts a new answer. */
function groupParts(lists: readonly AreaMessage[]): AreaMessage[][] {
  const answers: AreaMessage[][] = [];
  const open = new Map<string, AreaMessage[]>();
  for (const part of lists) {
    const key = `${part.area.key} ${part.message.kludgeValues.get("REPLY")}`;
    const number = partNumberOf(part.message);
    let answer = open.get(key);
    if (!answer || answer.some(({ message }) => partNumberOf(message) === number)) {
      answers.push(answer = []);
      open.set(key, answer);
    }
    answer.push(part);
  }
  return answers;
}

function isLater(a: AreaMessage, b: AreaMessage): boolean {
  return a.area === b.area ? a.message.id > b.message.id : a.message.written > b.message.written;
}

export class RobotMail {
  answer?: ListAnswer;
  /** The last request for each echo that is unsent or later than `answer`, by tag in lower case. */
  readonly requested = new Map<string, { readonly tag: string; readonly isWanted: boolean }>();
  readonly #lists: AreaMessage[] = [];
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
    this.#noteRequests(this.#takeLatestAnswer());
  }

  #consider(open: OpenArea, id: number): void {
    const { system, uplink } = this;
    const header = open.header(id);
    if (!isReadable(header)) return;
    const isRequest = header.attributes.has("Loc") && isRobotOf(system, uplink, header.to);
    const message = isRequest || mayBeList(system, uplink, header) ? open.read(id) : undefined;
    if (!isReadable(message)) return;
    const address = isRequest ? message.toAddress : message.fromAddress;
    if (!address || !sameAddress(address, uplink.address)) return;
    (isRequest ? this.#requests : this.#lists).push({ area: open.area, message });
  }

  /** Sets `answer` to the latest list, and returns the first message of that list. */
  #takeLatestAnswer(): AreaMessage | undefined {
    const answers = groupParts(this.#lists).sort(([a], [b]) => isLater(a, b) ? -1 : 1);
    for (const answer of answers) {
      const parts = answer.map(({ message }) => message)
        .sort((a, b) => partNumberOf(a) - partNumberOf(b));
      const texts = parts.map(textOf);
      const list = parseListAnswer(texts);
      if (list.echoes.length === 0 || OTHER_LIST.test(texts[0])) continue;
      const hasGap = parts.some((part, at) => partNumberOf(part) !== at + 1);
      this.answer = { ...list, written: parts[0].written, isWhole: list.isWhole && !hasGap };
      return answer[0];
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
