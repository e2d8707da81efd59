import { FileError } from "../../../bases/io/errors.ts";
import { catchFileError } from "../../../bases/unless_file_error.ts";
import { sameText } from "../../text/wording.ts";
import type { Area } from "../areas/area.ts";
import { DRAFTS_FOLDER as FOLDER } from "../identity/traces.ts";
import type { Draft } from "./draft.ts";
import type { MailSystem } from "../mail_system.ts";
import { type MessageReference, referenceOfVersion1 } from "../message/message_reference.ts";
import type { StateFormat } from "../state_folder.ts";

export interface StoredDraft {
  readonly draft: Draft;
  /** Milliseconds since 1970. */
  readonly updated: number;
  /** False if the program ended while the draft was open. */
  readonly isPostponed: boolean;
}

const FORMAT: StateFormat<StoredDraft> = {
  version: 2,
  fromVersion1: ({ draft, ...rest }) => ({
    ...rest,
    draft: draft && {
      ...draft,
      original: referenceOfVersion1(draft.original),
      changes: referenceOfVersion1(draft.changes),
    },
  }),
};

function nameOf({ id }: Draft, extension: string): string {
  return `${FOLDER}/${id}.${extension}`;
}

function isDraft({ draft }: Partial<StoredDraft>): boolean {
  const texts = [draft?.text, draft?.from, draft?.to, draft?.subject, draft?.area?.tag];
  return texts.every((text) => typeof text === "string") && /^[\w-]+$/.test(draft?.id ?? "") &&
    Array.isArray(draft?.attributes) && typeof draft.fromAddress?.zone === "number";
}

/** Keeps drafts on the disk while they are written, and until they are saved or discarded. */
export class DraftStore {
  readonly #claims = new Map<string, () => void>();
  /** The `updated` time of each draft at the last `list`, by id. */
  #listed = new Map<string, number>();

  constructor(private readonly system: MailSystem) {}

  /** Locks a draft. Returns false if another msged has it open, or has changed it since `list`. */
  claim(draft: Draft): boolean {
    if (this.#claims.has(draft.id)) return true;
    const { state, host } = this.system;
    const release = host.files.tryLock(state.lockFile(nameOf(draft, "lock")), 0);
    if (!release) return false;
    this.#claims.set(draft.id, release);
    const listed = this.#listed.get(draft.id);
    if (listed === undefined || listed === this.#read(nameOf(draft, "json"))?.updated) return true;
    this.release(draft);
    return false;
  }

  release(draft: Draft): void {
    const release = this.#claims.get(draft.id);
    if (!release) return;
    this.#claims.delete(draft.id);
    release();
    this.system.state.remove(nameOf(draft, "lock"));
  }

  save(draft: Draft, { isPostponed = false } = {}): void {
    this.#listed.delete(draft.id);
    this.claim(draft);
    const stored: StoredDraft = { draft, updated: this.system.host.now(), isPostponed };
    this.system.state.write(nameOf(draft, "json"), stored, FORMAT);
  }

  /** The file for an external editor. After a crash, its text wins over the stored draft's. */
  textFileOf(draft: Draft): string {
    return this.system.state.pathOf(nameOf(draft, "txt"));
  }

  remove(draft: Draft): void {
    this.system.state.remove(nameOf(draft, "json"));
    this.system.state.remove(nameOf(draft, "txt"));
    this.release(draft);
  }

  /** The drafts for this configuration's areas, the latest first. */
  list(): StoredDraft[] {
    const drafts = this.system.state.list(FOLDER).flatMap((name) => this.#read(name) ?? []);
    this.#listed = new Map(drafts.map(({ draft, updated }) => [draft.id, updated]));
    return drafts.flatMap((stored) => {
      const draft = this.#forThisSystem(stored.draft);
      return draft ? { ...stored, draft } : [];
    }).sort((a, b) => b.updated - a.updated);
  }

  /** The draft with the present keys and tag of its area; undefined if that is not configured. */
  #forThisSystem(draft: Draft): Draft | undefined {
    const { state, areaKeys } = this.system;
    const { tag } = draft.area;
    const key = areaKeys.current(draft.area.key);
    const area = this.#areaOf(key, tag);
    if (!area) {
      if (areaKeys.isKnownElsewhere(key) || !this.system.findArea(tag)) return undefined;
      const path = state.pathOf(nameOf(draft, "json"));
      this.system.warn(
        `A draft was written for another base than ${tag} has now; it is in ${path}`,
      );
      return undefined;
    }
    const updated = (message?: MessageReference): MessageReference | undefined =>
      message && { ...message, areaKey: areaKeys.current(message.areaKey) };
    const [original, changes] = [draft.original, draft.changes].map(updated);
    return { ...draft, area: { key: area.key, tag: area.tag }, original, changes };
  }

  /**
   * Finds the area by its base, or else by its tag if that tag had this base in this configuration.
   */
  #areaOf(key: string, tag: string): Area | undefined {
    const { system } = this;
    const withBase = system.areaByKey(key);
    if (withBase && sameText(withBase.tag, tag)) return withBase;
    return (system.areaKeys.hadHere(key, tag) ? system.findArea(tag) : undefined) ?? withBase;
  }

  #read(name: string): StoredDraft | undefined {
    const { state } = this.system;
    return catchFileError(() => {
      const stored = state.read(name, FORMAT);
      if (!stored || isDraft(stored)) return stored;
      const reason = "Invalid draft: expected an id, an area, a header and a text";
      throw new FileError(state.pathOf(name), reason);
    }, (error) => void this.system.warn(error.message));
  }
}
