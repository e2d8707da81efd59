import type { Attribute } from "../../../bases/ftn/attributes.ts";
import { FileError } from "../../../bases/io/errors.ts";
import type { RawMessage, StoredMessage } from "../../../bases/message_base.ts";
import { fileNameOf } from "../../../bases/io/paths.ts";
import type { Area } from "../areas/area.ts";
import { TRASH_FOLDER as FOLDER } from "../identity/traces.ts";
import type { MailSystem } from "../mail_system.ts";
import { type MessageReference, referenceOfVersion1 } from "../message/message_reference.ts";
import type { StateFormat } from "../state_folder.ts";

export const TRASH_LIMITS = { messages: 1000, bytes: 64 * 1024 * 1024 };

/** One deleted or moved message. */
export interface Trashed {
  /** The file that holds it. */
  readonly name: string;
  /** The same for all messages that one command removed. */
  readonly batch: string;
  readonly areaKey: string;
  readonly message: StoredMessage;
  readonly movedTo?: MovedCopy;
  readonly wasUnread?: boolean;
}

/** The copy that a move made. */
export interface MovedCopy extends MessageReference {
  /** Whether it was unsent when it was made. */
  readonly isWaiting?: boolean;
}

type Base64<T> = { [Name in keyof T]: T[Name] extends Uint8Array ? string : T[Name] };

interface StoredTrash extends Pick<Trashed, "areaKey" | "movedTo" | "wasUnread"> {
  readonly message: Base64<Omit<StoredMessage, "attributes" | "extras">> & {
    attributes: Attribute[];
    extras?: Omit<NonNullable<RawMessage["extras"]>, "subfields"> & { subfields?: string };
  };
}

const FORMAT: StateFormat<StoredTrash> = {
  version: 2,
  fromVersion1: (content) => ({ ...content, movedTo: referenceOfVersion1(content.movedTo) }),
};

function toContent(
  { from, to, subject, text, attributes, extras, ...rest }: StoredMessage,
): StoredTrash["message"] {
  return {
    ...rest,
    from: from.toBase64(),
    to: to.toBase64(),
    subject: subject.toBase64(),
    text: text.toBase64(),
    attributes: [...attributes],
    extras: extras && { ...extras, subfields: extras.subfields?.toBase64() },
  };
}

function fromContent(
  { from, to, subject, text, attributes, extras, ...rest }: StoredTrash["message"],
): StoredMessage {
  return {
    ...rest,
    from: Uint8Array.fromBase64(from),
    to: Uint8Array.fromBase64(to),
    subject: Uint8Array.fromBase64(subject),
    text: Uint8Array.fromBase64(text),
    attributes: new Set(attributes),
    extras: extras && { ...extras, subfields: Uint8Array.fromBase64(extras.subfields ?? "") },
  };
}

function batchOf(name: string): string {
  return fileNameOf(name).split("_")[0];
}

/** Keeps what was deleted or moved, a file for each message, named so that they sort by age. */
export class Trash {
  #count = 0;

  constructor(private readonly system: MailSystem) {}

  /** Returns a batch name for one command's messages, and prunes the trash to its limits. */
  newBatch(): string {
    const { state, host } = this.system;
    const names = state.list(FOLDER);
    let bytes = 0;
    for (const [age, name] of names.toReversed().entries()) {
      bytes += state.sizeOf(name);
      if (age >= TRASH_LIMITS.messages || bytes > TRASH_LIMITS.bytes) state.remove(name);
    }
    const time = Math.max(host.now(), (parseInt(batchOf(names.at(-1) ?? "")) || 0) + 1);
    return `${String(time).padStart(15, "0")}-${crypto.randomUUID().slice(0, 8)}`;
  }

  /** Stores a message in the trash, and returns the name that `remove` takes. */
  put(
    batch: string,
    area: Area,
    message: StoredMessage,
    facts: Pick<Trashed, "movedTo" | "wasUnread"> = {},
  ): string {
    // Use a counter: after renumbering, two messages of one batch can have the same id.
    const name = `${FOLDER}/${batch}_${String(++this.#count).padStart(10, "0")}.json`;
    const content: StoredTrash = { areaKey: area.key, ...facts, message: toContent(message) };
    this.system.state.write(name, content, FORMAT);
    return name;
  }

  remove(name: string): void {
    this.system.state.remove(name);
  }

  /** The entries for this configuration's areas, the latest first. */
  *entries(): Generator<Trashed> {
    for (const name of this.system.state.list(FOLDER).reverse()) {
      const entry = this.#read(name);
      if (entry && this.system.areaByKey(entry.areaKey)) yield entry;
    }
  }

  #read(name: string): Trashed | undefined {
    const { state, areaKeys } = this.system;
    try {
      const content = state.read(name, FORMAT);
      if (!content) return undefined;
      const { areaKey, movedTo, message } = content;
      return {
        ...content,
        name,
        batch: batchOf(name),
        areaKey: areaKeys.recognise(areaKey),
        movedTo: movedTo && { ...movedTo, areaKey: areaKeys.recognise(movedTo.areaKey) },
        message: fromContent(message),
      };
    } catch (error) {
      const isReported = error instanceof FileError;
      this.system.warn(isReported ? error.message : `${state.pathOf(name)}: The file is damaged`);
      return undefined;
    }
  }
}
