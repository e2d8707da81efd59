// Whole bases in one pass. Appending through a driver would lock and flush for each message.

import { concatBytes } from "../../bases/io/bytes.ts";
import { encodeMessage as encodeJam } from "../../bases/jam/message_codec.ts";
import * as jam from "../../bases/jam/records.ts";
import { encodeMessage as encodeMsg } from "../../bases/msg/message_codec.ts";
import { encodeMessage as encodeSquish } from "../../bases/squish/message_codec.ts";
import * as squish from "../../bases/squish/records.ts";
import { sampleMail } from "./sample_mail.ts";

const BATCH_PARTS = 2000;

class BulkFile {
  size = 0;
  #parts: Uint8Array[] = [];

  constructor(private readonly path: string) {}

  add(bytes: Uint8Array): void {
    this.size += bytes.length;
    if (this.#parts.push(bytes) >= BATCH_PARTS) this[Symbol.dispose]();
  }

  /** Replaces the first bytes, which could not be known at the start. */
  setHeader(bytes: Uint8Array): void {
    this[Symbol.dispose]();
    using file = Deno.openSync(this.path, { write: true });
    file.writeSync(bytes);
  }

  [Symbol.dispose](): void {
    Deno.writeFileSync(this.path, concatBytes(this.#parts.splice(0)), { append: true });
  }
}

function writeSquish(path: string, count: number, mail = sampleMail(count)): void {
  using data = new BulkFile(`${path}.sqd`);
  using index = new BulkFile(`${path}.sqi`);
  data.add(squish.BLANK_HEADER);
  let previous = 0;
  for (const message of mail) {
    const { bytes, controlLength } = encodeSquish(message, 0);
    const frame = data.size;
    const { length } = bytes;
    const { id } = message;
    data.add(squish.FRAME.encode({
      signature: squish.FRAME_SIGNATURE,
      previous,
      next: id < count ? frame + squish.FRAME.size + length : 0,
      capacity: length,
      length,
      controlLength,
    }));
    data.add(bytes);
    index.add(squish.INDEX_RECORD.encode({ frame, id, hash: squish.indexHash(message.to, false) }));
    previous = frame;
  }
  data.setHeader(squish.BASE_HEADER.encode({
    count,
    highMessage: count,
    nextId: count + 1,
    firstFrame: squish.BASE_HEADER.size,
    lastFrame: previous,
    endFrame: data.size,
  }, squish.BLANK_HEADER));
}

function writeJam(path: string, count: number, mail = sampleMail(count)): void {
  using headers = new BulkFile(`${path}.jhr`);
  using texts = new BulkFile(`${path}.jdt`);
  using index = new BulkFile(`${path}.jdx`);
  headers.add(jam.BASE_HEADER.encode({ activeCount: count }, jam.blankHeader()));
  for (const message of mail) {
    const { header, text } = encodeJam(message, "echo", {
      number: message.id,
      textOffset: texts.size,
      replyTo: message.replyTo,
      firstReply: message.replies[0] ?? 0,
      nextReply: message.nextReply,
    });
    index.add(jam.INDEX_RECORD.encode({ toCrc: jam.jamCrc(message.to), header: headers.size }));
    headers.add(header);
    texts.add(text);
  }
}

function writeMsg(path: string, count: number, mail = sampleMail(count)): void {
  Deno.mkdirSync(path);
  for (const message of mail) {
    Deno.writeFileSync(`${path}/${message.id}.msg`, encodeMsg(message));
  }
}

export const BULK_WRITERS = { squish: writeSquish, jam: writeJam, msg: writeMsg };
export type BulkFormat = keyof typeof BULK_WRITERS;
