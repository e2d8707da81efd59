// These passes go over many messages as they lie in the .sqd file, without decoding them.

import { fromStamp } from "../ftn/wall_time.ts";
import type { FileWindow } from "../io/file_window.ts";
import type { Prefilter, SearchWindow } from "../driver/sieve.ts";
import type { SentTest } from "../driver/steps.ts";
import { noteSubject } from "../driver/subject_keys.ts";
import { blankKeys, hashOfValue, type KeyReader, noteKludges } from "../driver/thread_keys.ts";
import {
  FRAME,
  FRAME_SIGNATURE,
  FrameType,
  HAS_ID,
  hasYear,
  SQUISH_BITS,
  XMSG,
} from "./records.ts";

const { signature, type, length, controlLength } = FRAME.fields;
const { attributes, id: ownId, replyTo, from, to, subject, written } = XMSG.fields;
const LONGEST_CONTROL_BLOCK = 0xffff;

/** The frame's offset in the window, or -1 if it has moved or is damaged. */
function showFrame(window: FileWindow, id: number, place: number): number {
  const at = place ? window.show(place, FRAME.size + XMSG.size) : -1;
  const { view } = window;
  const header = at + FRAME.size;
  const isHere = at >= 0 && signature.read(view, at) === FRAME_SIGNATURE &&
    type.read(view, at) === FrameType.message &&
    (ownId.read(view, header) === id || !(attributes.read(view, header) & HAS_ID));
  return isHere ? at : -1;
}

/** Searches names, subject and text, but not the numbers of the XMSG, which give false hits. */
function mayHoldInText(window: SearchWindow, start: number, size: number): boolean {
  return window.mayHold(start + from.offset, subject.offset + subject.size - from.offset) ||
    window.mayHold(start + XMSG.size, size - XMSG.size);
}

export function prefilterFrames(window: SearchWindow): Prefilter {
  return ({ ids, places }) => {
    const found = [];
    for (let next = 0; next < ids.length; next++) {
      const at = showFrame(window, ids[next], places[next]);
      const start = places[next] + FRAME.size;
      const size = at < 0 ? 0 : length.read(window.view, at);
      const mayHold = at < 0 || window.mayHold(start, size) && mayHoldInText(window, start, size);
      if (mayHold) found.push(ids[next]);
    }
    return found;
  };
}

export function sentInFrames(window: FileWindow): SentTest {
  return (id, place) => {
    const at = showFrame(window, id, place);
    return at >= 0 && !SQUISH_BITS.mayBeUnsent(attributes.read(window.view, at + FRAME.size));
  };
}

export function keysInFrames(window: FileWindow, withSubjects: boolean): KeyReader {
  return (id, place) => {
    const at = showFrame(window, id, place);
    if (at < 0) return undefined;
    const stamp = written.read(window.view, at + FRAME.size);
    const time = withSubjects && hasYear(stamp) ? fromStamp(stamp) : 0;
    const keys = blankKeys(id, replyTo.read(window.view, at + FRAME.size), time);
    const name = at + FRAME.size + to.offset;
    keys.to = hashOfValue(window.bytes, name, name + to.size);
    const title = at + FRAME.size + subject.offset;
    if (withSubjects) noteSubject(keys, window.bytes, title, title + subject.size);
    const size = Math.min(controlLength.read(window.view, at), LONGEST_CONTROL_BLOCK);
    const start = window.show(place + FRAME.size + XMSG.size, size);
    if (start >= 0) noteKludges(keys, window.bytes, start, start + size);
    return keys.msgid ? keys : undefined;
  };
}
