import { countUpTo, indexOfId } from "../../../bases/sorted_ids.ts";

/** The messages of one conversation, in the order of its page. */
export interface Topic {
  readonly ids: Uint32Array;
  /** For each message, the index in `ids` of the one that it answers, or -1. */
  readonly parents: Int32Array;
  readonly newestId: number;
}

export interface TopicColumns {
  /** All ids, topic after topic, and in tree order within each. */
  readonly ids: Uint32Array;
  /** `Topic.parents` of all topics, in the same order. */
  readonly parents: Int32Array;
  /** Where each topic starts in `ids`, and where the last one ends. */
  readonly starts: Uint32Array;
  /** The id of each topic's newest message. They ascend. */
  readonly newestIds: Uint32Array;
  /** For each of the linked ids, its index in `ids`, or -1 if the message is gone. */
  readonly places: Int32Array;
}

/** A topic of one message, for when the area is not grouped yet. */
export function topicOfOne(id: number): Topic {
  return { ids: Uint32Array.of(id), parents: Int32Array.of(-1), newestId: id };
}

/** An area's messages by topic. Topics are numbered from 0, and the latest to get mail is last. */
export class Topics {
  /** `linkedIds` ascend, and include those of messages that were deleted before the grouping. */
  constructor(private readonly linkedIds: Uint32Array, private readonly columns: TopicColumns) {}

  get count(): number {
    return this.columns.newestIds.length;
  }

  at(number: number): Topic {
    const { ids, parents, starts, newestIds } = this.columns;
    const [from, to] = [starts[number], starts[number + 1]];
    return {
      ids: ids.subarray(from, to),
      parents: parents.subarray(from, to),
      newestId: newestIds[number],
    };
  }

  sizeOf(number: number): number {
    return this.columns.starts[number + 1] - this.columns.starts[number];
  }

  /** The number of a message's topic, and its index there. Undefined if the area lacked it. */
  placeOf(id: number): { number: number; index: number } | undefined {
    const { places, starts } = this.columns;
    const place = places[indexOfId(this.linkedIds, id)] ?? -1;
    if (place < 0) return undefined;
    const number = countUpTo(starts, place) - 1;
    return { number, index: place - starts[number] };
  }

  topicOf(id: number): Topic | undefined {
    const place = this.placeOf(id);
    return place && this.at(place.number);
  }

  /** The id of the message that this one answers, if that is in the area. */
  parentOf(id: number): number | undefined {
    const place = this.placeOf(id);
    if (!place) return undefined;
    const { ids, parents } = this.at(place.number);
    return ids[parents[place.index]];
  }

  /** The numbers of the topics that have a message after `afterId` for which `test` holds. */
  numbersWith(test: (id: number) => boolean, afterId = 0): number[] {
    const { ids, starts, newestIds } = this.columns;
    const numbers = [];
    for (let number = countUpTo(newestIds, afterId); number < newestIds.length; number++) {
      let place = starts[number + 1] - 1;
      while (place >= starts[number] && !(ids[place] > afterId && test(ids[place]))) place--;
      if (place >= starts[number]) numbers.push(number);
    }
    return numbers;
  }
}
