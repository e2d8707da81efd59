// Sorts an area's messages into topics. docs/conversations.md has the rules. Messages are named
// here by their index in the area's ids.

import { indexOfId } from "../../../bases/sorted_ids.ts";
import type { ReplyIndex } from "./reply_index.ts";
import type { SubjectMatcher } from "./subject_matcher.ts";
import { Topics } from "./topics.ts";

/** The work pauses after this many messages, or after `READING_SLICE` if it may read each. */
const SLICE = 32_768;
const READING_SLICE = 512;
const NONE = -1;

function* inSlices(count: number, work: (at: number) => void, size = SLICE): Generator<void> {
  for (let from = 0; from < count; from += size) {
    for (let at = from, end = Math.min(count, from + size); at < end; at++) work(at);
    yield;
  }
}

function filled(length: number): Int32Array {
  return new Int32Array(length).fill(NONE);
}

interface Forest {
  readonly parents: Int32Array;
  /** The hash in the REPLY of each message without a parent whose original is not there. */
  readonly absentParents: ReadonlyMap<number, number>;
  /** The messages without a parent that may be answers all the same. */
  readonly doubtful: ReadonlySet<number>;
}

/** Links each message to the one that its REPLY names, or else to the base's own parent. */
function* link(index: ReplyIndex, ids: Uint32Array): Generator<void, Forest> {
  const { count } = index;
  const indexes = filled(count);
  let next = 0;
  yield* inSlices(count, (position) => {
    while (ids[next] < index.ids[position]) next++;
    if (ids[next] === index.ids[position]) indexes[position] = next;
  });
  const isLive = (position: number): boolean => indexes[position] >= 0;
  const forest = {
    parents: filled(ids.length),
    absentParents: new Map(),
    doubtful: new Set<number>(),
  };
  yield* inSlices(count, (position) => {
    const at = indexes[position];
    if (at < 0) return;
    const [reply, linked] = [index.replies[position], index.links[position]];
    const holder = index.holderOf(reply, isLive);
    forest.parents[at] = holder >= 0 ? indexes[holder] : linked ? indexOfId(ids, linked) : NONE;
    if (forest.parents[at] !== NONE) return;
    if (reply) forest.absentParents.set(at, reply);
    if (reply || index.mayAnswer[position]) forest.doubtful.add(at);
  });
  return forest;
}

/** Finds the top of each message's tree. A cycle is cut above the message at which it is entered. */
function* findRoots(parents: Int32Array): Generator<void, Int32Array> {
  const VISITING = -2;
  const roots = filled(parents.length);
  yield* inSlices(parents.length, (start) => {
    let top = start;
    for (; roots[top] === NONE && parents[top] !== NONE; top = parents[top]) roots[top] = VISITING;
    const root = roots[top] >= 0 ? roots[top] : top;
    for (let at = start; at !== NONE && roots[at] < 0; at = parents[at]) roots[at] = root;
    parents[root] = NONE;
  });
  return roots;
}

interface Assignment {
  /** Each message's topic. A topic is named by its first root. */
  readonly topics: Int32Array;
  /** The newest message of each topic, at the index of its name. */
  readonly newest: Int32Array;
}

/** Gives each tree a topic: that of an earlier tree that it belongs with, or else a new one. */
function* assign(
  { absentParents, doubtful }: Forest,
  roots: Int32Array,
  ids: Uint32Array,
  matcher: SubjectMatcher,
): Generator<void, Assignment> {
  const [topics, newest] = [filled(roots.length), filled(roots.length)];
  const byAbsentParent = new Map<number, number>();
  // No later subject is ever looked for, so none of them is read.
  const lastDoubtful = doubtful.values().reduce((_, at) => at, NONE);
  const newestIdOf = (topic: number): number => ids[newest[topic]];
  const topicFor = (root: number): number => {
    const absent = absentParents.get(root);
    let topic = absent === undefined ? undefined : byAbsentParent.get(absent);
    if (doubtful.has(root)) topic ??= matcher.topicFor(ids[root], absent !== undefined, newestIdOf);
    if (topic === undefined && root < lastDoubtful) matcher.noteTopic(ids[root], root);
    if (absent !== undefined) byAbsentParent.set(absent, topic ?? root);
    return topic ?? root;
  };
  yield* inSlices(roots.length, (at) => {
    const root = roots[at];
    if (topics[root] === NONE) topics[root] = topicFor(root);
    newest[topics[at] = topics[root]] = at;
  }, doubtful.size > 0 ? READING_SLICE : SLICE);
  return { topics, newest };
}

/** Orders the topics by their newest message, and the messages of each as a tree. */
function* arrange(
  ids: Uint32Array,
  parents: Int32Array,
  { topics, newest }: Assignment,
): Generator<void, Topics> {
  const { length } = ids;
  const [firstChild, firstRoot, nextSibling] = [filled(length), filled(length), filled(length)];
  let count = 0;
  yield* inSlices(length, (step) => {
    const at = length - 1 - step;
    const isRoot = parents[at] === NONE;
    const firsts = isRoot ? firstRoot : firstChild;
    const owner = isRoot ? topics[at] : parents[at];
    nextSibling[at] = firsts[owner];
    firsts[owner] = at;
    if (topics[at] === at) count++;
  });
  const columns = {
    ids: new Uint32Array(length),
    parents: new Int32Array(length),
    starts: new Uint32Array(count + 1),
    newestIds: new Uint32Array(count),
    places: new Uint32Array(length),
  };
  let [number, place] = [0, 0];
  yield* inSlices(length, (last) => {
    if (newest[topics[last]] !== last) return;
    const start = place;
    for (let at = firstRoot[topics[last]]; at !== NONE; place++) {
      columns.ids[place] = ids[at];
      columns.places[at] = place;
      columns.parents[place] = parents[at] === NONE ? NONE : columns.places[parents[at]] - start;
      if (firstChild[at] !== NONE) at = firstChild[at];
      else {
        while (nextSibling[at] === NONE && parents[at] !== NONE) at = parents[at];
        at = nextSibling[at];
      }
    }
    columns.newestIds[number] = ids[last];
    columns.starts[++number] = place;
  });
  return new Topics(ids, columns);
}

/** Groups the messages with these ids. It yields every few milliseconds, so that keys need not wait. */
export function* groupIntoTopics(
  index: ReplyIndex,
  ids: Uint32Array,
  matcher: SubjectMatcher,
): Generator<void, Topics> {
  const forest = yield* link(index, ids);
  const roots = yield* findRoots(forest.parents);
  return yield* arrange(ids, forest.parents, yield* assign(forest, roots, ids, matcher));
}
