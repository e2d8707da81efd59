// Finds the mail that has come since a moment, although a tosser may reuse and renumber ids.

import { isUnsent } from "../../../bases/ftn/attributes.ts";
import { joinPath } from "../../../bases/io/paths.ts";
import { countUpTo } from "../../../bases/sorted_ids.ts";
import { unlessFileError } from "../../../bases/unless_file_error.ts";
import { headerSumOf } from "../../../bases/identity.ts";
import type { Area, AreaView } from "../areas/area.ts";
import { Reasons } from "../inbox/reasons.ts";
import type { MailSystem } from "../mail_system.ts";
import { MAIL_FILE } from "./outbound.ts";

/** A packer may purge an area's last message, so a few before it are remembered too. */
const LANDMARK_COUNT = 3;
/** What hpt and CrashMail rename a packet to if they refuse it. */
const REFUSED_FILE = /\.(?:bad|sec|acs|asc|err|ntu|flt)$/i;

export interface Arrived {
  readonly count: number;
  readonly forUser: number;
}

/** The end of an area at some moment. */
interface AreaEnd {
  readonly version: string;
  /** The last messages, the very last first, without those that a tosser may delete as sent. */
  readonly landmarks: readonly { readonly id: number; readonly sum: string }[];
}

function sumAt(open: AreaView, id: number): string | undefined {
  const header = unlessFileError(() => open.base.readHeader(id));
  return header && !isUnsent(header.attributes) ? headerSumOf(header) : undefined;
}

function landmarksOf(open: AreaView): AreaEnd["landmarks"] {
  const ids = open.ids();
  const landmarks = [];
  for (let at = ids.length - 1; at >= 0 && landmarks.length < LANDMARK_COUNT; at--) {
    const sum = sumAt(open, ids[at]);
    if (sum) landmarks.push({ id: ids[at], sum });
  }
  return landmarks;
}

/** The id after which the new mail starts. Packing gives a message a lower id, never a higher. */
function lastOldId(open: AreaView, { landmarks }: AreaEnd): number {
  const ids = open.ids();
  for (const { id, sum } of landmarks) {
    const found = ids.subarray(0, countUpTo(ids, id)).findLast((it) => sumAt(open, it) === sum);
    if (found !== undefined) return found;
  }
  return landmarks[0]?.id ?? 0;
}

export class Arrivals {
  /** An area that could not be read has an entry without a value. */
  readonly #ends = new Map<Area, AreaEnd | undefined>();
  readonly #reasons: Reasons;
  readonly #refusedBefore: ReadonlySet<string>;

  constructor(private readonly system: MailSystem) {
    this.#reasons = new Reasons(system);
    this.#refusedBefore = new Set(this.#inInbounds(REFUSED_FILE));
  }

  /** Remembers where an area ends now. All mail of an area without this call counts as new. */
  mark(area: Area): void {
    const end = unlessFileError(() => ({
      version: area.version(),
      landmarks: area.peek(landmarksOf),
    }));
    this.#ends.set(area, end);
  }

  isMarked(area: Area): boolean {
    return this.#ends.has(area);
  }

  /** Returns undefined if the area cannot be read. */
  in(area: Area): Arrived | undefined {
    const end = this.#ends.get(area);
    if (!end && this.#ends.has(area)) return undefined;
    return unlessFileError(() => {
      if (end?.version === area.version()) return { count: 0, forUser: 0 };
      return area.peek((open) => this.#count(open, end ? lastOldId(open, end) : 0));
    });
  }

  /** The mail that the mailer has received and the tosser has not taken. */
  untossedFiles(): string[] {
    return this.#inInbounds(MAIL_FILE);
  }

  /** The packets that the tosser has refused since the start. */
  refusedFiles(): string[] {
    return this.#inInbounds(REFUSED_FILE).filter((path) => !this.#refusedBefore.has(path));
  }

  #count(open: AreaView, afterId: number): Arrived {
    let [count, forUser] = [0, 0];
    this.#reasons.addAddress(open.area.address);
    for (const { found } of open.base.threadKeys(afterId)) {
      for (const keys of found) {
        if (unlessFileError(() => open.base.readHeader(keys.id))?.attributes.has("Loc")) continue;
        count++;
        if (this.#reasons.of(open, keys, () => undefined)) forUser++;
      }
    }
    return { count, forUser };
  }

  #inInbounds(pattern: RegExp): string[] {
    const { files, settings } = this.system;
    return [...new Set(settings.inbounds)].flatMap((folder) =>
      (unlessFileError(() => files.list(folder)) ?? []).filter((name) => pattern.test(name))
        .map((name) => joinPath(folder, name))
    );
  }
}
