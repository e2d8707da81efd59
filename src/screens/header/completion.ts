import type { Contact } from "../../mail/address_book.ts";
import type { Area } from "../../mail/areas/area.ts";
import {
  contactAsRecipient,
  describeDestination,
  pointsAsRecipient,
  type Recipient,
} from "../../mail/drafts/addressing.ts";
import { knownPeople, pointsOf } from "../../mail/drafts/known_people.ts";
import type { Grid } from "../../terminal/grid.ts";
import { fit } from "../../text/graphemes.ts";
import { formatCount, sameText } from "../../text/wording.ts";
import { whereIs } from "../dialogs/people.ts";
import type { Session } from "../session.ts";

const MAX_SHOWN = 8;
const NAME_WIDTH = 36;
const WIDTH = 66;

/** 0 is the best match, and -1 none. */
function rankOf({ name, nickname = "" }: Contact, typed: string): number {
  const [full, short] = [name.toLowerCase(), nickname.toLowerCase()];
  return [
    short === typed,
    full === typed,
    full.startsWith(typed) || short.startsWith(typed),
    full.includes(` ${typed}`),
  ].indexOf(true);
}

/** What the user may start to type for the mail that goes to all points. */
const WORDS_FOR_POINTS = ["all my points", "my points", "points", ".*"];

interface Suggestion {
  readonly label: string;
  readonly where: string;
  take(): Recipient;
}

/** The people who are offered under the header while the user types a recipient. */
export class Completion {
  /** Whether the user has moved the selection, and so means it. */
  isMoved = false;
  #contacts?: Contact[];
  #matches: Suggestion[] = [];
  #index = 0;

  constructor(
    private readonly session: Session,
    private readonly area: Area,
    private readonly options: { readonly offersPoints: boolean },
  ) {}

  get selected(): Suggestion | undefined {
    return this.#matches[this.#index];
  }

  offerFor(text: string): void {
    const { system } = this.session;
    const typed = text.trim().toLowerCase();
    const isComplete = ["", "all"].includes(typed) ||
      system.settings.aliases.some(({ alias }) => sameText(alias, typed));
    const contacts = isComplete ? [] : this.#contacts ??= knownPeople(system);
    const people = contacts.filter((contact) => rankOf(contact, typed) >= 0)
      .sort((a, b) => rankOf(a, typed) - rankOf(b, typed)).map((contact): Suggestion => ({
        label: contact.nickname ? `${contact.name} (${contact.nickname})` : contact.name,
        where: whereIs(contact),
        take: () => contactAsRecipient(system, this.area, contact),
      }));
    this.#matches = [...people.slice(0, MAX_SHOWN), ...this.#pointsFor(typed)];
    this.#index = 0;
    this.isMoved = false;
  }

  clear(): void {
    this.#contacts = undefined;
    this.offerFor("");
  }

  move(step: 1 | -1): void {
    const { length } = this.#matches;
    this.#index = (this.#index + step + length) % length;
    this.isMoved = true;
  }

  draw(grid: Grid, x: number, y: number): void {
    const { MainNorm, ListSelect } = this.session.theme;
    const width = Math.max(1, Math.min(WIDTH, grid.width - x - 1));
    this.#matches.slice(0, Math.max(0, grid.height - y - 1)).forEach((offer, row) => {
      const name = fit(offer.label, Math.min(NAME_WIDTH, Math.ceil(width * 0.55)));
      const style = row === this.#index ? ListSelect : MainNorm;
      grid.put(x, y + row, { text: fit(`${name}  ${offer.where}`, width), style });
    });
  }

  /** One offer for each of the user's addresses that has points. */
  #pointsFor(typed: string): Suggestion[] {
    const { system } = this.session;
    const isWanted = this.options.offersPoints && this.area.kind === "netmail" && typed !== "" &&
      WORDS_FOR_POINTS.some((words) => words.startsWith(typed));
    const nodes = isWanted ? system.settings.addresses.filter(({ point }) => point === 0) : [];
    return nodes.flatMap((node) => {
      const { length } = pointsOf(system, node);
      const recipient = pointsAsRecipient(node);
      const label = `All my points (${formatCount(length)})`;
      return length ? { label, where: describeDestination(recipient), take: () => recipient } : [];
    });
  }
}
