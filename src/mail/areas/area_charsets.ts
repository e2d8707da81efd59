// Which charsets the newest mail of an area uses.

import type { BaseReader, StoredMessage } from "../../../bases/message_base.ts";
import { unlessFileError } from "../../../bases/unless_file_error.ts";
import { type Charset, isAsciiBytes, UTF8 } from "../../../maps/charset.ts";
import { type Charsets, type Script, scriptOf, scriptOfPage } from "../../../maps/charsets.ts";
import { namedCharset } from "../message/incoming_charset.ts";
import { kludgeValuesOf, rawKludges } from "../message/kludges.ts";

const SAMPLE_SIZE = 50;
/** An area has a script if this share of its labelled mail is in it. */
const SCRIPT_SHARE = 0.8;
const SCRIPT_SAMPLE_BYTES = 4096;

/** What `valueOf` finds in the newest messages, the last first. */
function sampled<T>(ids: Uint32Array, valueOf: (id: number) => T | undefined): T[] {
  return Array.from(ids.subarray(-SAMPLE_SIZE)).reverse()
    .map((id) => unlessFileError(() => valueOf(id))).filter((value) => value !== undefined);
}

/** Of equally frequent charsets, the one used last wins. */
function mostFrequent(
  ids: Uint32Array,
  charsetOf: (id: number) => Charset | undefined,
): Charset | undefined {
  const groups = [...Map.groupBy(sampled(ids, charsetOf), (charset) => charset).values()];
  return groups.sort((a, b) => b.length - a.length)[0]?.[0];
}

export class AreaCharsets {
  #labelled?: { charset?: Charset };
  #script?: { script?: Script };
  #usual?: { charset?: Charset; lastId?: number };

  constructor(
    private readonly base: BaseReader,
    private readonly charsets: Charsets,
    /** The charset that a whole message is evidently in. */
    private readonly charsetOf: (stored: StoredMessage) => Charset | undefined,
  ) {}

  /** The code page that CHRS names most often. It is found once, so that no message changes later. */
  labelled(): Charset | undefined {
    if (this.#labelled) return this.#labelled.charset;
    const ids = unlessFileError(() => this.base.ids());
    if (!ids?.length) return undefined;
    const charset = mostFrequent(ids, (id) => {
      const named = this.#named(id);
      return named?.level === 2 ? named : undefined;
    });
    this.#labelled = { charset };
    return charset;
  }

  /** The script of nearly all labelled mail. Like `labelled`, it is found once. */
  script(): Script | undefined {
    if (this.#script) return this.#script.script;
    const ids = unlessFileError(() => this.base.ids());
    if (!ids?.length) return undefined;
    const used = sampled(ids, (id) => {
      const named = this.#named(id);
      if (named !== UTF8) return named?.level === 2 ? scriptOfPage(named) : undefined;
      return scriptOf(UTF8.decode(
        this.base.read(id)?.text.subarray(0, SCRIPT_SAMPLE_BYTES) ?? new Uint8Array(),
      ));
    });
    const script = used.find((one) =>
      used.filter((other) => other === one).length >= used.length * SCRIPT_SHARE
    );
    this.#script = { script };
    return script;
  }

  /** The charset that most mail is in, whether it says so or not. */
  usual(): Charset | undefined {
    const ids = unlessFileError(() => this.base.ids());
    if (!ids) return undefined;
    const lastId = ids.at(-1);
    if (this.#usual && this.#usual.lastId === lastId) return this.#usual.charset;
    const charset = mostFrequent(ids, (id) => {
      const named = this.#named(id);
      if (named && named.level > 1) return named;
      const stored = this.base.read(id);
      return stored && this.charsetOf(stored);
    });
    this.#usual = { charset, lastId };
    return charset;
  }

  /** Whether all of the newest mail was written here, and needed no charset. */
  hasOnlyOwnAscii(): boolean {
    const ids = unlessFileError(() => this.base.ids())?.subarray(-SAMPLE_SIZE) ?? [];
    return Array.from(ids).every((id) => {
      const stored = unlessFileError(() => this.base.read(id));
      return !stored || stored.attributes.has("Loc") &&
          [stored.from, stored.to, stored.subject, stored.text].every(isAsciiBytes);
    });
  }

  #named(id: number): Charset | undefined {
    const header = this.base.readHeader(id);
    return header && namedCharset(kludgeValuesOf(rawKludges(header.text)), this.charsets);
  }
}
