// The copies that a draft's cc: and xc: lines will make, for the editor's header.

import { formatFullAddress, sameAddress } from "../../../bases/ftn/address.ts";
import { FileError } from "../../../bases/io/errors.ts";
import { describeDestination } from "../../mail/drafts/addressing.ts";
import { type Copy, planCopies } from "../../mail/copies/copies.ts";
import { copyLinesOf } from "../../mail/drafts/copy_lines.ts";
import { areaOf, type Draft } from "../../mail/drafts/draft.ts";
import { type Questions, UNATTENDED } from "../../mail/drafts/questions.ts";
import { MailError } from "../../mail/mail_error.ts";
import { truncate, widthOf } from "../../text/graphemes.ts";
import { formatCount } from "../../text/wording.ts";
import { wrapLine } from "../../text/wrap.ts";
import type { Session } from "../session.ts";

const SEPARATOR = "; ";

/** Nothing is asked while the user types. */
const NO_QUESTIONS: Questions = {
  ...UNATTENDED,
  pickNode: (name) => Promise.reject(new MailError(`When you save, you choose who "${name}" is`)),
};

export function describeRecipient(draft: Draft): string {
  const { to, toAddress, email } = draft;
  if (email) return email.address;
  return toAddress ? `${to}, ${describeDestination(draft)}` : to;
}

export function describeSender({ fromAddress }: Draft): string {
  return `from ${formatFullAddress(fromAddress)}`;
}

function destinationOf({ area, draft }: Copy): string {
  return [area.key, describeRecipient(draft), describeSender(draft)].join("\n");
}

/** Says only what sets a copy apart from the first, which the header shows. */
function describeCopy({ area, draft }: Copy, first: Copy): string {
  const recipient = describeRecipient(draft);
  const isElsewhere = area !== first.area;
  const isForOther = draft.to !== first.draft.to || area.kind === "netmail";
  const where = !isElsewhere ? recipient : isForOther ? `${recipient} in ${area.tag}` : area.tag;
  const hasOwnSender = !sameAddress(draft.fromAddress, first.draft.fromAddress);
  return hasOwnSender ? `${where} (${describeSender(draft)})` : where;
}

export class CopyPreview {
  /** Why the lines make no copies as they stand. */
  problem?: string;
  #copies: readonly Copy[] = [];
  #shown: readonly Copy[] = [];
  #plannedFor?: string;
  #planning = Promise.resolve();

  constructor(private readonly session: Session) {}

  /** Works the copies out anew if the lines or the header have changed. */
  update(draft: Draft): Promise<void> {
    const { lines } = copyLinesOf(draft, areaOf(this.session.system, draft));
    const top = { ...draft, text: lines.map(({ text }) => text).join("\n") };
    const key = JSON.stringify([top.text, describeRecipient(draft), describeSender(draft)]);
    if (key === this.#plannedFor) return this.#planning;
    this.#plannedFor = key;
    return this.#planning = this.#plan(top, key);
  }

  /** The rows for the header. Each copy is named whole, or else counted in the last row. */
  layOut(width: number, maxRows: number): string[] {
    const [first, ...others] = this.#copies;
    this.#shown = first ? [first] : [];
    if (maxRows < 1) return [];
    if (this.problem) return wrapLine(this.problem, width).slice(0, maxRows);
    const rows: string[] = [];
    const more = (count: number): string => `${formatCount(count)} more`;
    let count = 0;
    for (const copy of others) {
      const text = describeCopy(copy, first);
      const joined = rows.length > 0 ? rows[rows.length - 1] + SEPARATOR + text : text;
      const fitsIn = (row: number, content: string): boolean => {
        const isCounted = row === maxRows && count + 1 < others.length;
        const rest = isCounted ? SEPARATOR + more(others.length) : "";
        return row <= maxRows && widthOf(content + rest) <= width;
      };
      if (rows.length > 0 && fitsIn(rows.length, joined)) rows[rows.length - 1] = joined;
      else if (fitsIn(rows.length + 1, text)) rows.push(text);
      else break;
      count++;
    }
    this.#shown = this.#copies.slice(0, count + 1);
    if (count === others.length) return rows;
    const last = [...rows.length === maxRows ? rows.splice(-1) : [], more(others.length - count)];
    return [...rows, truncate(last.join(SEPARATOR), width)];
  }

  /** Whether the header has named the recipient, area and sender of each of these. */
  hasShown(copies: readonly Copy[]): boolean {
    const shown = new Set(this.#shown.map(destinationOf));
    return copies.every((copy) => shown.has(destinationOf(copy)));
  }

  async #plan(draft: Draft, key: string): Promise<void> {
    let [copies, problem]: [Copy[], string?] = [[]];
    try {
      copies = await planCopies(this.session.system, draft, NO_QUESTIONS);
    } catch (error) {
      if (!(error instanceof MailError || error instanceof FileError)) throw error;
      problem = error.message;
    }
    // A slow nodelist may answer after the user has typed on.
    if (key !== this.#plannedFor) return;
    // The header names no single point, so each of them needs a place in the rows.
    const header = { area: areaOf(this.session.system, draft), draft, key: "" };
    this.#copies = [...draft.isForPoints ? [header] : [], ...copies.filter(({ isRaw }) => !isRaw)];
    this.problem = problem;
    this.session.ui.wake();
  }
}
