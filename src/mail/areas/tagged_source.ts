import type { Area, OpenArea } from "./area.ts";
import type { MessageSet } from "./message_set.ts";
import { MessageRows, type MessageSource } from "./message_source.ts";

/** The tagged messages of one area. It follows the tags as they are set and taken off. */
export class TaggedSource implements MessageSource {
  readonly title: MessageSource["title"];
  readonly whenEmpty = "No message is tagged.";
  rows = new MessageRows();
  #version?: number;

  constructor(private readonly home: Area, private readonly tags: MessageSet) {
    this.title = { name: "Tagged", detail: `in ${home.tag}` };
  }

  update(open: OpenArea): void {
    const { home: area, tags } = this;
    if (open.area !== area) return;
    const tagged = tags.in(open);
    if (tags.version === this.#version) return;
    this.#version = tags.version;
    this.rows = new MessageRows([{ area, ids: Uint32Array.from(tagged.keys()).sort() }]);
  }
}
