// These passes go over many messages as they lie in the files, without decoding them.

import { NO_BYTES, viewOf } from "../io/bytes.ts";
import { CR } from "../ftn/control_lines.ts";
import { type FileWindow, WINDOW_SIZE } from "../io/file_window.ts";
import type { FindInChunk } from "../message_base.ts";
import { Hits, type Prefilter, type SearchWindow } from "../driver/sieve.ts";
import type { SentTest } from "../driver/steps.ts";
import { noteSubject } from "../driver/subject_keys.ts";
import {
  blankKeys,
  hashOfValue,
  type KeyReader,
  noteKludge,
  noteReply,
} from "../driver/thread_keys.ts";
import { isLiveHeader, JAM_BITS, MESSAGE_HEADER, SUBFIELD } from "./records.ts";
import { Id, LINE_START_BYTES, OTHER_KLUDGE } from "./subfields.ts";

/** Rebuilds the kludge lines from subfields, since a search may be for a word like MSGID. */
class SubfieldLines {
  bytes = new Uint8Array(4 * WINDOW_SIZE);
  length = 0;
  #view = viewOf(this.bytes);

  add({ bytes, view }: FileWindow, from: number, to: number): void {
    this.#reserve(2 * (to - from));
    const { fields } = SUBFIELD;
    const lines = this.bytes;
    const words = this.#view;
    let length = this.length;
    for (let at = from; at + SUBFIELD.size <= to;) {
      const start = LINE_START_BYTES.get(fields.id.read(view, at)) ?? NO_BYTES;
      const end = Math.min(at + SUBFIELD.size + fields.length.read(view, at), to);
      for (let i = 0; i < start.length; i++) lines[length++] = start[i];
      for (at += SUBFIELD.size; at + 4 <= end; at += 4, length += 4) {
        words.setInt32(length, view.getInt32(at, true), true);
      }
      for (; at < end; at++) lines[length++] = bytes[at];
      lines[length++] = CR;
    }
    this.length = length;
  }

  #reserve(count: number): void {
    if (this.length + count <= this.bytes.length) return;
    const larger = new Uint8Array(2 * (this.length + count));
    larger.set(this.bytes);
    this.bytes = larger;
    this.#view = viewOf(larger);
  }
}

/** The header's offset in the window, or -1 if it has moved or is damaged. */
function showHeader(headers: FileWindow, place: number): number {
  const { size, fields } = MESSAGE_HEADER;
  const at = place ? headers.show(place, size) : -1;
  const { view } = headers;
  const isHere = at >= 0 && isLiveHeader(view, at) &&
    fields.subfieldsLength.read(view, at) <= WINDOW_SIZE;
  return isHere ? at : -1;
}

/** Searches the text as it lies in the .jdt file, and the subfields of many headers at once. */
export function prefilterHeadersAndText(
  headers: FileWindow,
  text: SearchWindow,
  find: FindInChunk,
): Prefilter {
  const { size, fields } = MESSAGE_HEADER;
  const lines = new SubfieldLines();
  const mayHoldBesideLines = (place: number): boolean => {
    const at = showHeader(headers, place);
    if (at < 0) return true;
    const { view } = headers;
    const length = fields.subfieldsLength.read(view, at);
    if (text.mayHold(fields.textOffset.read(view, at), fields.textLength.read(view, at))) {
      return true;
    }
    const first = headers.show(place + size, length);
    if (first >= 0) lines.add(headers, first, first + length);
    return first < 0;
  };
  return ({ ids, places }) => {
    const found = [];
    for (let next = 0; next < ids.length;) {
      const batch = [];
      for (lines.length = 0; next < ids.length && lines.length < WINDOW_SIZE; next++) {
        const start = lines.length;
        const isFound = mayHoldBesideLines(places[next]);
        batch.push({ id: ids[next], isFound, start, end: lines.length });
      }
      const hits = new Hits(lines.bytes.subarray(0, lines.length), find);
      for (const { id, isFound, start, end } of batch) {
        if (isFound || hits.anyWithin(start, end)) found.push(id);
      }
    }
    return found;
  };
}

export function sentInHeaders(headers: FileWindow): SentTest {
  const { attributes } = MESSAGE_HEADER.fields;
  return (_id, place) => {
    const at = showHeader(headers, place);
    return at >= 0 && !JAM_BITS.mayBeUnsent(attributes.read(headers.view, at));
  };
}

// The header has checksums of MSGID and REPLY too, but CrashMail's are wrong.
export function keysInHeaders(headers: FileWindow, withSubjects: boolean): KeyReader {
  const { size, fields } = MESSAGE_HEADER;
  return (id, place) => {
    const header = showHeader(headers, place);
    if (header < 0) return undefined;
    const written = fields.written.read(headers.view, header);
    const keys = blankKeys(id, fields.replyTo.read(headers.view, header), written);
    const length = fields.subfieldsLength.read(headers.view, header);
    const first = headers.show(place + size, length);
    if (first < 0) return undefined;
    const { bytes, view } = headers;
    for (let at = first; at + SUBFIELD.size <= first + length;) {
      const kind = SUBFIELD.fields.id.read(view, at);
      const from = at + SUBFIELD.size;
      at = Math.min(from + SUBFIELD.fields.length.read(view, at), first + length);
      if (kind === Id.msgid) keys.msgid ||= hashOfValue(bytes, from, at);
      else if (kind === Id.reply) noteReply(keys, bytes, from, at);
      else if (kind === Id.to) keys.to ||= hashOfValue(bytes, from, at);
      else if (kind === Id.subject && withSubjects) noteSubject(keys, bytes, from, at);
      else if (kind === OTHER_KLUDGE) noteKludge(keys, bytes, from, at);
    }
    return keys;
  };
}
