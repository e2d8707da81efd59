// A tosser can copy mail for the user into another area. The copy and its original are one message.

import { CR, KLUDGE_BYTE } from "../../../bases/ftn/control_lines.ts";
import { contentSumIn, identityOf } from "../../../bases/identity.ts";
import { concatBytes } from "../../../bases/io/bytes.ts";
import type { StoredMessage } from "../../../bases/message_base.ts";
import type { Area } from "../areas/area.ts";
import { kludgeValuesOf, rawKludges } from "../message/kludges.ts";
import type { MessageReference } from "../message/message_reference.ts";

/** hpt starts a copy with the echo's name and a reason. Other tossers add a blank line too. */
const MAX_ADDED_LINES = 3;
const MAX_ADDED_LINE_BYTES = 200;

export interface CopyKeys {
  readonly reference: MessageReference;
  /** Checksums of the header, the MSGID and the text. Copies of one message have one in common. */
  readonly copyKeys: readonly string[];
}

/** The text without its first line that is no kludge, or undefined if no tosser wrote that line. */
function withoutFirstLine(text: Uint8Array): Uint8Array | undefined {
  let start = 0;
  while (text[start] === KLUDGE_BYTE) start = text.indexOf(CR, start) + 1 || text.length;
  const end = text.indexOf(CR, start) + 1;
  if (end === 0 || end - start > MAX_ADDED_LINE_BYTES) return undefined;
  return concatBytes([text.subarray(0, start), text.subarray(end)]);
}

/** A message with an AREA kludge gets further keys, for its text without the tosser's lines. */
export function copyKeysOf({ identity }: MessageReference, stored?: StoredMessage): string[] {
  if (!stored) return [];
  const keys = [contentSumIn(identity)];
  if (!kludgeValuesOf(rawKludges(stored.text)).has("AREA")) return keys;
  let text: Uint8Array | undefined = stored.text;
  while (keys.length <= MAX_ADDED_LINES && (text = withoutFirstLine(text))) {
    keys.push(contentSumIn(identityOf({ ...stored, text }, "echo")));
  }
  return keys;
}

function isPlainEchomail({ kind }: Area, { copyKeys }: CopyKeys): boolean {
  return kind === "echo" && copyKeys.length === 1;
}

export interface CopyInArea extends CopyKeys {
  readonly area: Area;
  /** Its place in the order of listing: originals first, and then by area. */
  readonly rank: number;
}

/** Finds the copies of a message among the unread mail for the user. */
export class CarbonCopies {
  readonly #byKey = new Map<string, CopyInArea[]>();
  readonly #byArea = new Map<Area, CopyInArea[]>();

  constructor(private readonly system: { readonly areas: readonly Area[] }) {}

  /** How many of the messages are not listed, because another stands for them. */
  get hiddenCount(): number {
    return this.#byArea.values().flatMap((all) => all)
      .reduce((count, copy) => count + Number(this.isHidden(copy.area, copy)), 0);
  }

  /** Replaces what is known of an area. */
  set(area: Area, messages: readonly CopyKeys[]): void {
    for (const key of this.#byArea.get(area)?.flatMap(({ copyKeys }) => copyKeys) ?? []) {
      const others = this.#byKey.get(key)?.filter((copy) => copy.area !== area) ?? [];
      if (others.length > 0) this.#byKey.set(key, others);
      else this.#byKey.delete(key);
    }
    const copies = messages.map((it) => ({ ...it, area, rank: this.#rankOf(area, it) }));
    this.#byArea.set(area, copies);
    for (const copy of copies) {
      for (const key of copy.copyKeys) {
        if (!this.#byKey.get(key)?.push(copy)) this.#byKey.set(key, [copy]);
      }
    }
  }

  /** The same message in other areas. One that was posted in two echoes counts as two. */
  of(area: Area, message: CopyKeys): CopyInArea[] {
    const all = message.copyKeys.flatMap((key) => this.#byKey.get(key) ?? []);
    const isPosted = isPlainEchomail(area, message);
    return [...new Set(all)]
      .filter((copy) => copy.area !== area && !(isPosted && isPlainEchomail(copy.area, copy)));
  }

  /** Whether another copy is listed in place of this one. */
  isHidden(area: Area, message: CopyKeys): boolean {
    return this.of(area, message).some(({ rank }) => rank < this.#rankOf(area, message));
  }

  #rankOf(area: Area, { copyKeys }: CopyKeys): number {
    const isCopy = copyKeys.length > 1 || area.kind === "local";
    const { areas } = this.system;
    return areas.indexOf(area) + (isCopy ? areas.length : 0);
  }
}
