import type { WallTime } from "../../../bases/ftn/wall_time.ts";
import type { Identity } from "../../../bases/identity.ts";
import type { MessageReference } from "../message/message_reference.ts";
import { StateFile } from "../state_file.ts";
import type { RenewableFile, StateFolder, StateFormat } from "../state_folder.ts";
import type { AreaKeys } from "../identity/area_keys.ts";
import type { Trace } from "../identity/traces.ts";

/** A message's id, its identity and, while this process runs, the numbering of that id. */
export type ReadMark = [id: number, identity: Identity, numbering?: string];

/** A `ReadStretch` in a file. */
export interface StoredStretch {
  readonly ends: readonly ReadMark[];
  readonly holes: readonly ReadMark[];
}

/** What the base's pointer cannot say about one user in one area. */
export interface ReadRecord {
  /** The base's pointer when this was stored. */
  readonly pointer: number;
  /** The last messages up to the pointer, newest first. */
  readonly anchors: readonly ReadMark[];
  /** The messages that were read beyond it. */
  readonly marks: readonly ReadMark[];
  readonly stretch?: StoredStretch;
  /** Earlier read messages, as `ID:IDENTITY` words. One string is quick to parse at the start. */
  readonly trail?: string;
  /** When the newest anchor had arrived. */
  readonly arrived?: WallTime;
  /** The stamp that `quickCount` gave while the newest anchor was at the pointer. */
  readonly stamp?: number;
}

/** Version 1 identifies a message by its date, and stores anchors under `KEY#last`. */
export type DatedMark = [id: number, written: number];

interface StoredReadRecords {
  readonly areas: Record<string, ReadRecord>;
  /** Version 1 entries that are not converted yet; converting one needs its area's base. */
  readonly dated: Record<string, DatedMark[]>;
}

/** `StoredReadRecords` in memory. A new string is far quicker to look up in a map than in an object. */
interface RecordTables {
  readonly content: StoredReadRecords;
  /** The records that `load` has given out. */
  readonly loaded: Map<string, ReadRecord>;
  readonly areas: Map<string, ReadRecord>;
  readonly dated: Map<string, DatedMark[]>;
}

const FORMAT: StateFormat<StoredReadRecords> = {
  version: 2,
  fromVersion1: ({ areas }) => ({
    areas: {},
    dated: areas as unknown as StoredReadRecords["dated"],
  }),
};

const FILE: RenewableFile<StoredReadRecords> = {
  name: "read.json",
  title: "The list of read messages",
  format: FORMAT,
};

function listOf<T>(list: readonly T[] | undefined, secondType: string): T[] {
  const isPair = (pair: T): boolean =>
    Array.isArray(pair) && typeof pair[0] === "number" && secondType === `${typeof pair[1]}`;
  return Array.isArray(list) ? list.filter(isPair) : [];
}

export function markOf({ id, identity, numbering }: MessageReference): ReadMark {
  return [id, identity, numbering];
}

/** A copy without whatever is malformed, and without the numberings of this process. */
function soundCopy(record: ReadRecord | undefined): ReadRecord | undefined {
  if (typeof record?.pointer !== "number") return undefined;
  const { stretch } = record;
  const [anchors, marks, ends, holes] = [
    record.anchors,
    record.marks,
    stretch?.ends,
    stretch?.holes,
  ]
    .map((list) => listOf(list, "string").map(([id, identity]): ReadMark => [id, identity]));
  // A stretch that has lost a hole would hide unread mail.
  const isWhole = ends.length > 0 && holes.length === stretch?.holes?.length;
  return { ...record, anchors, marks, stretch: isWhole ? { ends, holes } : undefined };
}

/** The key of a user's record in an area. */
export function recordKey(userName: string, areaKey: string): string {
  return `${userName}@${areaKey}`;
}

/** A name can hold an `@` too, but only the one before the area's key has a path after it. */
function areaKeyIn(key: string): string {
  return /@((?:[a-z]:)?[\\/].*?)(?:#last)?$/is.exec(key)?.[1] ?? key;
}

/** Merges two records of one base: the later pointer wins, and the marks of both are kept. */
function united(first: ReadRecord, second: ReadRecord | undefined): ReadRecord {
  const [one, other] = [soundCopy(first), soundCopy(second)];
  if (!one || !other) return other ?? first;
  const marks = new Map([...one.marks, ...other.marks].map((mark) => [mark[1], mark]));
  return { ...one.pointer > other.pointer ? one : other, marks: [...marks.values()] };
}

function withCurrentKeys(content: StoredReadRecords, keys: AreaKeys): StoredReadRecords {
  if (!keys.hasMerged) return content;
  const current = (key: string): string =>
    key.replace(areaKeyIn(key), (areaKey) => keys.current(areaKey));
  const areas: StoredReadRecords["areas"] = {};
  for (const [key, record] of Object.entries(content.areas ?? {})) {
    areas[current(key)] = united(record, areas[current(key)]);
  }
  const dated = Object.entries(content.dated ?? {}).map(([key, marks]) => [current(key), marks]);
  return { areas, dated: Object.fromEntries(dated) };
}

/** Keeps a `ReadRecord` for each user and area. */
export class ReadMarks {
  readonly #file: StateFile<StoredReadRecords>;
  #cached?: RecordTables;
  /** Stamps that wait to be stored, each with the record that it was checked against. */
  readonly #newStamps = new Map<string, ReadRecord>();

  constructor(state: StateFolder, keys: AreaKeys) {
    const empty = { areas: {}, dated: {} };
    this.#file = new StateFile(state, FILE, empty, (stored) => withCurrentKeys(stored, keys));
  }

  traces(): Trace[] {
    const { areas, dated } = this.#file.stored;
    return [
      ...Object.entries(areas ?? {}).map(([key, record]) => ({
        areaKey: areaKeyIn(key),
        get messages() {
          const { anchors = [], marks = [] } = soundCopy(record) ?? {};
          return [...anchors, ...marks].map(([id, identity]) => ({ id, identity }));
        },
      })),
      ...Object.keys(dated ?? {}).map((key) => ({ areaKey: areaKeyIn(key) })),
    ];
  }

  get hasUnsavedStamps(): boolean {
    return this.#newStamps.size > 0;
  }

  /** The next `load` sees what other processes have stored. */
  reload(): void {
    this.#file.refresh();
    this.#cached?.loaded.clear();
  }

  /** `convert` is asked for the identities that a record of version 1 lacks. */
  load(key: string, convert: (marks: DatedMark[]) => ReadMark[]): ReadRecord | undefined {
    const { areas, dated, loaded } = this.#tables;
    let record = loaded.get(key) ?? soundCopy(areas.get(key));
    if (!record && this.#isDated(key)) {
      const [anchors, marks] = [`${key}#last`, key].map((name) =>
        listOf(dated.get(name), "number")
      );
      const pointer = anchors[0]?.[0] ?? -1;
      record = { pointer, anchors: convert(anchors), marks: convert(marks) };
    }
    if (record) loaded.set(key, record);
    return record;
  }

  /** Has `load` return this record until the next `reload`. Nothing is written. */
  remember(key: string, record: ReadRecord): void {
    this.#tables.loaded.set(key, record);
  }

  /** The record without any check or conversion; "marks" if it has marks or is of version 1. */
  peek(key: string): Pick<ReadRecord, "pointer" | "stamp"> | "marks" | undefined {
    const { areas, loaded } = this.#tables;
    const record = loaded.get(key) ?? areas.get(key);
    if (record) return record.marks?.length || record.stretch ? "marks" : record;
    return this.#isDated(key) ? "marks" : undefined;
  }

  /** The record's newest anchor was found at its pointer, and has this stamp. */
  noteStamp(key: string, stamp: number): void {
    const record = soundCopy(this.#tables.areas.get(key));
    if (!record) return;
    this.remember(key, { ...record, stamp });
    this.#newStamps.set(key, { ...record, stamp });
  }

  /** Spares the next start the reading of the messages at the pointers. */
  saveStamps(): Promise<void> {
    const stamped = [...this.#newStamps];
    this.#newStamps.clear();
    const placeOf = (record?: ReadRecord): string => `${record?.pointer} ${record?.anchors?.[0]}`;
    return this.#file.change((content) => {
      const areas = { ...content.areas };
      for (const [key, record] of stamped) {
        const isSame = placeOf(areas[key]) === placeOf(record);
        if (isSame) areas[key] = { ...areas[key], stamp: record.stamp };
      }
      return { ...content, areas };
    });
  }

  /** Replaces a record. `make` runs under the file's lock, and gets what is stored by then. */
  save(key: string, make: (stored: ReadRecord | undefined) => ReadRecord): Promise<void> {
    this.#cached?.loaded.delete(key);
    return this.#file.change((content) => {
      const { [key]: stored, ...areas } = content.areas ?? {};
      const { [key]: datedMarks, [`${key}#last`]: datedAnchors, ...dated } = content.dated ?? {};
      const record = soundCopy(make(soundCopy(stored)));
      const { anchors = [], marks = [], stretch } = record ?? {};
      if (record && (anchors.length + marks.length > 0 || stretch)) areas[key] = record;
      const isSame = JSON.stringify(stored) === JSON.stringify(areas[key]);
      return isSame && !datedMarks && !datedAnchors ? content : { areas, dated };
    });
  }

  #isDated(key: string): boolean {
    const { dated } = this.#tables;
    return dated.size > 0 && Boolean(dated.get(key) || dated.get(`${key}#last`));
  }

  get #tables(): RecordTables {
    const { content } = this.#file;
    if (this.#cached?.content === content) return this.#cached;
    return this.#cached = {
      content,
      areas: new Map(Object.entries(content.areas ?? {})),
      dated: new Map(Object.entries(content.dated ?? {})),
      loaded: new Map(),
    };
  }
}
