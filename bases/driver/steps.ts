import type { Step } from "../message_base.ts";
import { countUpTo, type Index } from "../sorted_ids.ts";

const STEP_MS = 4;
const FIRST_STEP = 32;
const MAX_STEP = 1024;

/** Works through a part of the index. It may keep what it has read ahead for the next part. */
export type Pass<T> = (part: Index) => T[];

/** Tells from the stored bytes that a message is certainly not one to be exported. */
export type SentTest = (id: number, place: number) => boolean;

/** Goes through the index in steps of a few milliseconds. The index may change between steps. */
export function* inSteps<T>(
  index: () => Index,
  newPass: () => Pass<T>,
  afterId: number,
): Generator<Step<T>> {
  let current: { index: Index; pass: Pass<T> } | undefined;
  for (let lastId = afterId, stride = FIRST_STEP;;) {
    const { ids, places } = index();
    const from = countUpTo(ids, lastId);
    const to = Math.min(from + stride, ids.length);
    if (from === to) return yield { found: [], done: 1 };
    if (current?.index !== index()) current = { index: index(), pass: newPass() };
    const started = performance.now();
    const found = current.pass({ ids: ids.subarray(from, to), places: places.subarray(from, to) });
    const isQuick = performance.now() - started < STEP_MS;
    stride = isQuick ? Math.min(stride * 2, MAX_STEP) : Math.ceil(stride / 2);
    lastId = ids[to - 1];
    yield { found, done: to / ids.length };
    if (to === ids.length) return;
  }
}
