import { countUpTo, indexOfId } from "../../../bases/sorted_ids.ts";
import type { Area, Counts, OpenArea } from "./area.ts";

/** A message by its id in the area's present numbering. */
export interface Row {
  readonly area: Area;
  readonly id: number;
}

/** A row whose area is open, so that its message can be read. */
export interface OpenRow extends Row {
  readonly open: OpenArea;
}

export function rowIn(open: OpenArea, id: number): OpenRow {
  return { area: open.area, id, open };
}

/** Some of an area's messages, ascending. */
export interface RowGroup {
  readonly area: Area;
  readonly ids: Uint32Array;
}

/** A fixed list of messages, area after area. */
export class MessageRows {
  readonly length: number = 0;
  readonly #starts: number[] = [];

  constructor(readonly groups: readonly RowGroup[] = []) {
    for (const { ids } of groups) {
      this.#starts.push(this.length);
      this.length += ids.length;
    }
  }

  at(index: number): Row | undefined {
    if (index < 0 || index >= this.length) return undefined;
    const group = countUpTo(this.#starts, index) - 1;
    const { area, ids } = this.groups[group];
    return { area, id: ids[index - this.#starts[group]] };
  }

  /** Returns -1 if the message is not listed. */
  indexOf({ area, id }: Row): number {
    const group = this.#groupOf(area);
    const at = group < 0 ? -1 : indexOfId(this.groups[group].ids, id);
    return at < 0 ? -1 : this.#starts[group] + at;
  }

  /** How many rows come before this message, or before the place where it would be. */
  countBefore({ area, id }: Row): number {
    const group = this.#groupOf(area);
    return group < 0 ? 0 : this.#starts[group] + countUpTo(this.groups[group].ids, id - 1);
  }

  #groupOf(area: Area): number {
    return this.groups.findIndex((group) => group.area === area);
  }
}

/** What the reader and the message list show. */
export interface MessageSource {
  /** This is set if the source is one whole area. */
  readonly area?: Area;
  /** This is a new object after each change. */
  readonly rows: MessageRows;
  readonly title: { readonly name: string; readonly detail: string };
  /** This is present while the source is still looking for its messages. */
  readonly filling?: Filling;
  /** Updates the rows after changes in this area. */
  update(open: OpenArea): void;
  /** Does a slice of looking for more messages, and returns whether more work is waiting. */
  poll?(): boolean;
  /** Whether Space reads it as it does an area: only what is unread, and then the next area. */
  readonly skipsRead?: boolean;
  /** Whether its list starts with the recipients shown, as that of an area does. */
  readonly showsRecipients?: boolean;
  /** Says in one word why a message is listed. */
  noteOn?(row: Row): string;
  readonly whenEmpty?: string;
}

/** A source that has a name, and a row above the areas in the area list. */
export interface NamedSource {
  readonly name: string;
  /** Every frame asks for these, so they must be quick. They are absent until they are known. */
  readonly counts?: Counts;
  /** Whether it has a row at present. */
  readonly isListed: boolean;
  /** Whether it opens at its first message, as an area does, and not as a list. */
  readonly opensInReader?: boolean;
  /** Its messages as they are now. */
  open(): MessageSource | Promise<MessageSource>;
}

export interface Filling {
  /** From 0 to 1. */
  readonly done: number;
  /** Does a few milliseconds of the work. */
  advance(): void;
  /** Closes the files until the next `advance`. */
  pause(): void;
}

/** An area's tag, and its description if that says more. */
export function titleOf({ tag, definition: { description } }: Area): MessageSource["title"] {
  const isTagFirst = `${description} - `.toLowerCase().startsWith(`${tag} - `.toLowerCase());
  return { name: tag, detail: isTagFirst ? description.slice(tag.length + 3) : description };
}

/** All messages of an area. */
export class AreaSource implements MessageSource {
  readonly title: MessageSource["title"];
  readonly skipsRead = true;
  rows: MessageRows;

  constructor(readonly area: Area) {
    this.title = titleOf(area);
    this.rows = new MessageRows([{ area, ids: new Uint32Array(0) }]);
  }

  update(open: OpenArea): void {
    const { area } = this;
    if (open.area !== area || open.ids() === this.rows.groups[0].ids) return;
    this.rows = new MessageRows([{ area, ids: open.ids() }]);
  }
}
