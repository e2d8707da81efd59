import { FileError } from "../../../bases/io/errors.ts";
import type { Identity } from "../../../bases/identity.ts";
import type { RenewableFile, StateFolder, StateFormat } from "../state_folder.ts";

/** A message's id, its identity and, while this process runs, the numbering of that id. */
export type Mark = [id: number, identity: Identity, numbering?: string];

/** What the base's pointer cannot say about one user in one area. */
export interface ReadRecord {
  /** The base's pointer when this was stored. */
  pointer: number;
  /** The last messages up to the pointer, newest first. */
  anchors: Mark[];
  /** The messages that were read beyond it. */
  marks: Mark[];
}

/** Version 1 identifies a message by its date, and stores anchors under `KEY#last`. */
export type DatedMark = [id: number, written: number];

interface Content {
  readonly areas: Record<string, ReadRecord>;
  /** Version 1 entries that are not converted yet; converting one needs its area's base. */
  readonly dated: Record<string, DatedMark[]>;
}

/** `Content` in memory. A new string is far quicker to look up in a map than in an object. */
interface Tables {
  readonly areas: Map<string, ReadRecord>;
  readonly dated: Map<string, DatedMark[]>;
}

const FORMAT: StateFormat<Content> = {
  version: 2,
  fromVersion1: ({ areas }) => ({ areas: {}, dated: areas as unknown as Content["dated"] }),
};

const FILE: RenewableFile<Content> = {
  name: "read.json",
  title: "The list of read messages",
  format: FORMAT,
};

function listOf<T>(list: T[] | undefined, secondType: string): T[] {
  const isPair = (pair: T): boolean =>
    Array.isArray(pair) && typeof pair[0] === "number" && secondType === `${typeof pair[1]}`;
  return Array.isArray(list) ? list.filter(isPair) : [];
}

/** Keeps a `ReadRecord` for each user and area. */
export class ReadMarks {
  #content?: Tables;

  constructor(private readonly state: StateFolder) {}

  /** The next `load` sees what other processes have stored. */
  reload(): void {
    this.#content = undefined;
  }

  /** The record is cached, so changes to it are seen by the next `load`. */
  load(key: string, convert: (marks: DatedMark[]) => Mark[]): ReadRecord | undefined {
    const { areas, dated } = this.#content ??= this.#readOrNone();
    if (!areas.get(key) && (dated.get(key) || dated.get(`${key}#last`))) {
      const [anchors, marks] = [`${key}#last`, key].map((name) =>
        listOf(dated.get(name), "number")
      );
      const pointer = anchors[0]?.[0] ?? -1;
      areas.set(key, { pointer, anchors: convert(anchors), marks: convert(marks) });
    }
    const record = areas.get(key);
    if (typeof record?.pointer !== "number") return undefined;
    record.anchors = listOf(record.anchors, "string");
    record.marks = listOf(record.marks, "string");
    return record;
  }

  /** What `load` would find, without converting it. A version 1 entry counts as marks. */
  storedFor(key: string): "nothing" | "anchors" | "marks" {
    const { areas, dated } = this.#content ??= this.#readOrNone();
    const record = areas.get(key);
    if (record) return record.marks?.length ? "marks" : "anchors";
    return dated.get(key) || dated.get(`${key}#last`) ? "marks" : "nothing";
  }

  save(key: string, { pointer, anchors, marks }: ReadRecord): void {
    const { areas, dated } = this.#content = this.#read();
    const stored = (list: Mark[]): Mark[] => list.map(([id, identity]) => [id, identity]);
    const record = { pointer, anchors: stored(anchors), marks: stored(marks) };
    const isEmpty = anchors.length + marks.length === 0;
    const hasDated = dated.has(key) || dated.has(`${key}#last`);
    const isSame = JSON.stringify(areas.get(key)) === JSON.stringify(isEmpty ? undefined : record);
    if (!hasDated && isSame) return;
    for (const name of [key, `${key}#last`]) dated.delete(name);
    if (isEmpty) areas.delete(key);
    else areas.set(key, record);
    const content: Content = { areas: Object.fromEntries(areas), dated: Object.fromEntries(dated) };
    this.state.write(FILE.name, content, FORMAT);
  }

  #read(): Tables {
    const content = this.state.readOrSetAside(FILE);
    return {
      areas: new Map(Object.entries(content?.areas ?? {})),
      dated: new Map(Object.entries(content?.dated ?? {})),
    };
  }

  // Without the marks, some mail merely shows as unread again.
  #readOrNone(): Tables {
    try {
      return this.#read();
    } catch (error) {
      if (error instanceof FileError) return { areas: new Map(), dated: new Map() };
      throw error;
    }
  }
}
