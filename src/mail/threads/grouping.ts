// Sorts an area's messages into topics. docs/conversations.md has the rules. Messages are named
// here by their position in the reply index, which still has those that were deleted.

import type { ReplyIndex } from "./reply_index.ts";
import type { SubjectMatcher } from "./subject_matcher.ts";
import { Topics } from "./topics.ts";

/** The work pauses after this many messages, or after `READING_SLICE` if it may read each. */
const SLICE = 32_768;
const READING_SLICE = 1024;
const NONE = -1;
/** This stands for the parent, and the root, of a message that is deleted. */
const GONE = -3;

function* inSlices(count: number, work: (at: number) => void, size = SLICE): Generator<void> {
  for (let from = 0; from < count; from += size) {
    for (let at = from, end = Math.min(count, from + size); at < end; at++) work(at);
    yield;
  }
}

function filled(length: number): Int32Array {
  return new Int32Array(length).fill(NONE);
}

/** Links each message to the one that its REPLY names, or else to the base's own parent. */
function* link(index: ReplyIndex, ids: Uint32Array): Generator<void, Int32Array> {
  const parents = filled(index.count);
  let next = 0;
  yield* inSlices(parents.length, (at) => {
    while (ids[next] < index.ids[at]) next++;
    if (ids[next] !== index.ids[at]) parents[at] = GONE;
  });
  const isLive = (at: number): boolean => parents[at] !== GONE;
  yield* inSlices(parents.length, (at) => {
    if (!isLive(at)) return;
    let parent = index.holderOf(index.replies[at], isLive);
    if (parent === NONE && index.links[at] !== 0) parent = index.positionOf(index.links[at]);
    if (parent !== NONE && isLive(parent)) parents[at] = parent;
  });
  return parents;
}

/** Finds the top of each message's tree. A cycle is cut above the message at which it is entered. */
function* findRoots(parents: Int32Array): Generator<void, Int32Array> {
  const VISITING = -2;
  const roots = filled(parents.length);
  yield* inSlices(parents.length, (start) => {
    if (parents[start] === GONE) return void (roots[start] = GONE);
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
  index: ReplyIndex,
  roots: Int32Array,
  matcher: SubjectMatcher,
): Generator<void, Assignment> {
  const { replies, signs } = index;
  const [topics, newest] = [filled(roots.length), filled(roots.length)];
  const byAbsentParent = new Map<number, number>();
  const isDoubtful = (at: number): boolean => replies[at] !== 0 || signs[at] !== 0;
  // No later subject is ever looked for.
  const lastDoubtful = roots.findLastIndex((root, at) => root === at && isDoubtful(at));
  const newestOf = (topic: number): number => newest[topic];
  const topicFor = (root: number): number => {
    let topic = byAbsentParent.get(replies[root]);
    if (isDoubtful(root)) topic ??= matcher.topicFor(root, newestOf);
    if (topic === undefined && root < lastDoubtful) matcher.noteTopic(root);
    if (replies[root] !== 0) byAbsentParent.set(replies[root], topic ?? root);
    return topic ?? root;
  };
  yield* inSlices(roots.length, (at) => {
    const root = roots[at];
    if (root === GONE) return;
    if (topics[root] === NONE) topics[root] = topicFor(root);
    newest[topics[at] = topics[root]] = at;
  }, READING_SLICE);
  return { topics, newest };
}

/** Orders the topics by their newest message, and the messages of each as a tree. */
function* arrange(
  { ids }: ReplyIndex,
  parents: Int32Array,
  { topics, newest }: Assignment,
): Generator<void, Topics> {
  const { length } = parents;
  const [firstChild, firstRoot, nextSibling] = [filled(length), filled(length), filled(length)];
  let count = 0;
  yield* inSlices(length, (step) => {
    const at = length - 1 - step;
    if (parents[at] === GONE) return;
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
    places: filled(length),
  };
  let [number, place] = [0, 0];
  yield* inSlices(length, (last) => {
    if (parents[last] === GONE || newest[topics[last]] !== last) return;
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
  return new Topics(ids.subarray(0, length), columns);
}

/** Groups the messages with these ids. It yields every few milliseconds, so that keys need not wait. */
export function* groupIntoTopics(
  index: ReplyIndex,
  ids: Uint32Array,
  matcher: SubjectMatcher,
): Generator<void, Topics> {
  const parents = yield* link(index, ids);
  const assignment = yield* assign(index, yield* findRoots(parents), matcher);
  return yield* arrange(index, parents, assignment);
}
