import type { Contact } from "../../mail/address_book.ts";
import type { Grid } from "../../terminal/grid.ts";
import { fit } from "../../text/graphemes.ts";
import { sameText } from "../../text/wording.ts";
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

/** The contacts that are offered under the header while the user types a recipient. */
export class Completion {
  /** Whether the user has moved the selection, and so means it. */
  isMoved = false;
  #contacts?: Contact[];
  #matches: Contact[] = [];
  #index = 0;

  constructor(private readonly session: Session) {}

  get selected(): Contact | undefined {
    return this.#matches[this.#index];
  }

  offerFor(text: string): void {
    const { addressBook, settings: { aliases } } = this.session.system;
    const typed = text.trim().toLowerCase();
    const isComplete = ["", "all"].includes(typed) ||
      aliases.some(({ alias }) => sameText(alias, typed));
    const contacts = isComplete ? [] : this.#contacts ??= addressBook.contacts();
    this.#matches = contacts.filter((contact) => rankOf(contact, typed) >= 0)
      .sort((a, b) => rankOf(a, typed) - rankOf(b, typed)).slice(0, MAX_SHOWN);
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
    this.#matches.slice(0, Math.max(0, grid.height - y - 1)).forEach((contact, row) => {
      const label = contact.nickname ? `${contact.name} (${contact.nickname})` : contact.name;
      const name = fit(label, Math.min(NAME_WIDTH, Math.ceil(width * 0.55)));
      const style = row === this.#index ? ListSelect : MainNorm;
      grid.put(x, y + row, { text: fit(`${name}  ${whereIs(contact)}`, width), style });
    });
  }
}
