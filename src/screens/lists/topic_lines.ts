import { countUpTo } from "../../../bases/sorted_ids.ts";
import type { Area } from "../../mail/areas/area.ts";
import type { Row } from "../../mail/areas/message_source.ts";
import type { Topic, Topics } from "../../mail/threads/topics.ts";

/** The topics of one area that a list shows. */
export interface ListedTopics {
  readonly area: Area;
  readonly numbering: string;
  readonly topics: Topics;
  /** Their numbers, ascending. */
  readonly numbers: ArrayLike<number>;
  /** The numbers of those whose messages have a line each. */
  readonly unfolded: ReadonlySet<number>;
}

/** What a line of the list of topics shows. */
export interface TopicLine {
  readonly part: ListedTopics;
  readonly number: number;
  readonly topic: Topic;
  /** The index of its message in the topic, or -1 for the line of the whole topic. */
  readonly index: number;
  readonly isUnfolded: boolean;
}

/** Numbers the lines of topics and of their unfolded messages, area after area. */
export class TopicLines {
  readonly length: number;
  readonly topicCount: number;
  /** For each part, the line of each of its topics. */
  readonly #starts: readonly Uint32Array[];
  readonly #firstLines: number[] = [];

  constructor(readonly parts: readonly ListedTopics[] = []) {
    let line = 0;
    this.#starts = parts.map(({ topics, numbers, unfolded }) => {
      this.#firstLines.push(line);
      const starts = new Uint32Array(numbers.length);
      for (let at = 0; at < numbers.length; at++) {
        starts[at] = line++;
        if (unfolded.size > 0 && unfolded.has(numbers[at])) line += topics.sizeOf(numbers[at]);
      }
      return starts;
    });
    this.length = line;
    this.topicCount = parts.reduce((count, { numbers }) => count + numbers.length, 0);
  }

  at(line: number): TopicLine | undefined {
    if (line < 0 || line >= this.length) return undefined;
    const partIndex = countUpTo(this.#firstLines, line) - 1;
    const [part, starts] = [this.parts[partIndex], this.#starts[partIndex]];
    const at = countUpTo(starts, line) - 1;
    const number = part.numbers[at];
    const [topic, isUnfolded] = [part.topics.at(number), part.unfolded.has(number)];
    return { part, number, topic, index: line - starts[at] - 1, isUnfolded };
  }

  /**
   * The line of a message's topic, or of the next topic that is listed; with `prefersOwn`, its own
   * if it has one. Undefined if the message is in no topic.
   */
  lineOf({ area, id }: Row, prefersOwn: boolean): number | undefined {
    const partIndex = this.parts.findIndex((part) => part.area === area);
    const part: ListedTopics | undefined = this.parts[partIndex];
    const place = part?.topics.placeOf(id);
    if (!place) return undefined;
    const at = countUpTo(part.numbers, place.number - 1);
    const line = this.#starts[partIndex][at] ?? this.#firstLines[partIndex + 1] ?? this.length - 1;
    const hasOwn = part.numbers[at] === place.number && part.unfolded.has(place.number);
    return prefersOwn && hasOwn ? line + 1 + place.index : line;
  }
}
