import { StateFile } from "../state_file.ts";
import type { RenewableFile, StateFolder } from "../state_folder.ts";
import type { AreaKeys } from "../identity/area_keys.ts";
import type { Trace } from "../identity/traces.ts";

export type ThreadMode = "watched" | "muted";

export interface FollowedThread {
  readonly mode: ThreadMode;
  /** The hashes of its messages' MSGID and REPLY. The first one names the thread. */
  readonly keys: readonly number[];
  /** The `ThreadKeys.shape` of its subjects. It is absent in a file that an earlier release wrote. */
  readonly shapes?: readonly number[];
}

/** The watched and muted threads of one area. */
export interface AreaThreads {
  readonly threads: readonly FollowedThread[];
  /** The hash of a MSGID. The keys cover all messages up to that one. */
  readonly seen: number;
}

interface StoredThreads {
  readonly areas: Readonly<Record<string, AreaThreads | undefined>>;
}

function isThread(value: unknown): boolean {
  const { mode, keys, shapes = [] } = Object(value);
  return ["watched", "muted"].includes(mode) &&
    [keys, shapes].every((list) => Array.isArray(list) && list.every(Number.isSafeInteger)) &&
    keys.length > 0;
}

function isAreaThreads(value: unknown): boolean {
  const { threads, seen } = Object(value);
  return Number.isSafeInteger(seen) && Array.isArray(threads) && threads.every(isThread);
}

const FILE: RenewableFile<StoredThreads> = {
  name: "threads.json",
  title: "The list of watched and muted threads",
  isSound: ({ areas }) => areas instanceof Object && Object.values(areas).every(isAreaThreads),
};

/** Returns a text that changes when a thread or its mode does, but not when a thread grows. */
export function signatureOf(record: AreaThreads | undefined): string {
  return record?.threads.map(({ mode, keys }) => mode + keys[0]).join() ?? "";
}

function merged(stored: AreaThreads, grown: AreaThreads): AreaThreads {
  // Another process has changed the threads. The growth is found again from `seen`.
  if (signatureOf(stored) !== signatureOf(grown)) return stored;
  const threads = stored.threads.map(({ mode, keys, shapes }, at) => ({
    mode,
    keys: [...new Set([...keys, ...grown.threads[at].keys])],
    shapes: grown.threads[at].shapes ?? shapes,
  }));
  return { threads, seen: grown.seen };
}

function withCurrentKeys(content: StoredThreads, keys: AreaKeys): StoredThreads {
  if (!keys.hasMerged) return content;
  const areas: Record<string, AreaThreads> = {};
  for (const [storedKey, record] of Object.entries(content.areas)) {
    const key = keys.current(storedKey);
    const other: AreaThreads | undefined = areas[key];
    const known = new Set(other?.threads.flatMap((thread) => thread.keys));
    const added = record?.threads.filter((thread) => !thread.keys.some((one) => known.has(one)));
    // The two have seen different parts of the area, so 0 has it looked through again.
    if (other) areas[key] = { threads: [...other.threads, ...added ?? []], seen: 0 };
    else if (record) areas[key] = record;
  }
  return { areas };
}

/** The threads that the user watches or has muted, by area. */
export class FollowedThreads {
  readonly #file: StateFile<StoredThreads>;
  readonly #unsaved = new Map<string, AreaThreads>();

  constructor(state: StateFolder, keys: AreaKeys) {
    this.#file = new StateFile(
      state,
      FILE,
      { areas: {} },
      (stored) => withCurrentKeys(stored, keys),
    );
  }

  traces(): Trace[] {
    return Object.keys(this.#file.stored.areas).map((areaKey) => ({ areaKey }));
  }

  get hasUnsavedGrowth(): boolean {
    return this.#unsaved.size > 0;
  }

  in(areaKey: string): AreaThreads | undefined {
    return this.#file.content.areas[areaKey];
  }

  refresh(): void {
    this.#file.refresh();
  }

  noteGrowth(areaKey: string, grown: AreaThreads): void {
    this.#unsaved.set(areaKey, grown);
  }

  /** Stores what the threads have gained, so that they hold together when old mail is purged. */
  async saveGrowth(): Promise<void> {
    if (this.hasUnsavedGrowth) await this.#change((areas) => areas);
  }

  /** Sets or clears the mode of the thread with these keys, which cover the area up to `seen`. */
  set(
    areaKey: string,
    { keys, shapes }: Omit<FollowedThread, "mode">,
    seen: number,
    mode?: ThreadMode,
  ): Promise<void> {
    const given = new Set(keys);
    const isSame = (thread: FollowedThread): boolean => thread.keys.some((key) => given.has(key));
    return this.#change((areas) => {
      const old = areas[areaKey] ?? { threads: [], seen };
      const known = old.threads.filter(isSame).flatMap((thread) => thread.keys);
      const threads = old.threads.filter((thread) => !isSame(thread));
      if (mode) threads.push({ mode, keys: [...new Set([...known, ...keys])], shapes });
      const { [areaKey]: _, ...others } = areas;
      return threads.length > 0 ? { ...others, [areaKey]: { threads, seen: old.seen } } : others;
    });
  }

  #change(edit: (areas: StoredThreads["areas"]) => StoredThreads["areas"]): Promise<void> {
    const unsaved = [...this.#unsaved];
    this.#unsaved.clear();
    return this.#file.change((content) => {
      const areas = { ...content.areas };
      for (const [key, grown] of unsaved) {
        const stored = areas[key];
        if (stored) areas[key] = merged(stored, grown);
      }
      return { areas: edit(areas) };
    });
  }
}
