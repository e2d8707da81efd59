// The last look at mail that the built-in editor has not shown: each message as it will go out.

import type { Prepared } from "../../mail/saving/outgoing.ts";
import type { Grid } from "../../terminal/grid.ts";
import type { Input } from "../../terminal/input.ts";
import { ListCursor } from "../../terminal/list_cursor.ts";
import { fit, widthOf } from "../../text/graphemes.ts";
import { formatCount } from "../../text/wording.ts";
import { contentHeight, drawDivider, drawRow } from "../drawing/bars.ts";
import { helpCommands } from "../common_commands.ts";
import { command, type CommandTable, Keymap } from "../keys/keymap.ts";
import { areaTitle, HEADER_HEIGHT, MessagePane } from "../pane/message_pane.ts";
import { type Screen, showScreen } from "../screen.ts";
import type { Session } from "../session.ts";
import { bold } from "../drawing/theme.ts";
import { describeRecipient, describeSender } from "./copy_preview.ts";

/** A long list of messages leaves this many rows for the text. */
const MIN_TEXT_ROWS = 4;

/** What the user may want instead of saving. */
export type Revision = "edit" | "header" | "line_breaks" | "postpone";
export type Verdict = "save" | "leave" | Revision;

export type Reviewed = Pick<Prepared, "area" | "draft" | "message">;

export interface ReviewOptions {
  readonly title: string;
  readonly offers: readonly Revision[];
}

class Review implements Screen {
  isDone = false;
  verdict: Verdict = "leave";
  readonly #pane: MessagePane;
  readonly #cursor = new ListCursor();
  readonly #rows: readonly string[];

  constructor(
    readonly session: Session,
    private readonly title: string,
    private readonly messages: readonly Reviewed[],
  ) {
    this.#pane = new MessagePane(session);
    this.#rows = rowsOf(session, messages);
    this.#show();
  }

  step(direction: 1 | -1): void {
    const { length } = this.messages;
    this.#cursor.moveTo((this.#cursor.index + direction + length) % length);
    this.#show();
  }

  fallback(input: Input): void {
    this.#pane.handle(input);
  }

  draw(grid: Grid): string {
    const { session, session: { theme }, messages: { length } } = this;
    const { index } = this.#cursor;
    const { area } = this.messages[index];
    const bottom = contentHeight(grid, session);
    const height = Math.max(1, Math.min(length, bottom - HEADER_HEIGHT - MIN_TEXT_ROWS - 1));
    const list = { x: 0, y: bottom - height, width: grid.width, height };
    const place = length > 1 ? `  ${formatCount(index + 1)} of ${formatCount(length)}` : "";
    drawRow(grid, 0, areaTitle(session, area), [
      { text: this.title + place, style: theme.MainHdrTxt },
    ]);
    this.#pane.draw(grid, area, { bottom: list.y - 1, showsOwnAddress: false, isStored: false });
    const question = length > 1
      ? `Save these ${formatCount(length)} messages, to be sent?`
      : "Save this message, to be sent?";
    drawDivider(grid, list.y - 1, session, { text: question, style: bold(theme.MainHdrTxt) });
    this.#cursor.visible(length, list).forEach((at, row) => {
      const style = at === index && length > 1 ? theme.ListSelect : theme.MainNorm;
      grid.put(0, list.y + row, { text: fit(` ${this.#rows[at]}`, grid.width), style });
    });
    return this.#pane.scroller.progress;
  }

  #show(): void {
    const { area, message } = this.messages[this.#cursor.index];
    this.#pane.show(area.decode({ ...message, id: this.#cursor.index, replies: [], arrived: 0 }));
  }
}

/** What goes where, in columns. */
function rowsOf({ system }: Session, messages: readonly Reviewed[]): string[] {
  const table = messages.map(({ area, draft }) => [
    area.tag,
    `to ${describeRecipient(draft)}`,
    describeSender(draft),
    system.passwords.hideInSubject(draft.subject),
  ]);
  const widths = table[0].map((_, column) => Math.max(...table.map((row) => widthOf(row[column]))));
  return table.map((row) => row.map((cell, at) => fit(cell, widths[at])).join("  ").trimEnd());
}

const does = command<Review>;

function ends(verdict: Verdict): (review: Review) => void {
  return (review) => Object.assign(review, { verdict, isDone: true });
}

// Enter does not save, because an editor's last key may come twice.
// deno-fmt-ignore
export const REVIEW_COMMANDS: CommandTable<Review> = {
  title: "Before saving",
  notes: ["This is the message as it will go out. The cursor keys and Space scroll it."],
  groups: {
    "The message": [
      does("save", "y s Ctrl-S F2", "Save it, to be sent", ends("save"), { hint: "save" }),
      does("edit", "e", "Edit the text again", ends("edit"), { hint: "edit again" }),
      does("postpone", "p Ctrl-Q", "Keep as a draft for later", ends("postpone"), { hint: "postpone" }),
      does("header", "h Ctrl-E", "Change the header", ends("header"), { hint: "header" }),
      does("line_breaks", "b", "Put the line breaks back, or join the lines again", ends("line_breaks"), { hint: "line breaks" }),
      does("next", "Right Tab", "Show the next message", (review) => review.step(1), { hint: "next" }),
      does("previous", "Left Shift-Tab", "Show the previous message", (review) => review.step(-1)),
      does("leave", "Esc n Ctrl-C", "Do not save", ends("leave"), { hint: "cancel" }),
      ...helpCommands<Review>(),
    ],
  },
};

const REVISIONS: readonly string[] = ["edit", "header", "line_breaks", "postpone"];

/** Shows messages that are ready to be stored, and asks what to do with them. */
export async function reviewMessages(
  session: Session,
  messages: readonly Reviewed[],
  { title, offers }: ReviewOptions,
): Promise<Verdict> {
  const isOffered = ({ name }: { name: string }): boolean =>
    name === "next" || name === "previous"
      ? messages.length > 1
      : !REVISIONS.includes(name) || offers.some((offer) => offer === name);
  const groups = Object.fromEntries(
    Object.entries(REVIEW_COMMANDS.groups).map((
      [heading, all],
    ) => [heading, all.filter(isOffered)]),
  );
  const review = new Review(session, title, messages);
  await showScreen(review, new Keymap({ ...REVIEW_COMMANDS, groups }, session.system.host));
  return review.verdict;
}
