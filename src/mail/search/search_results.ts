import { FileError } from "../../../bases/io/errors.ts";
import { counted } from "../../text/wording.ts";
import type { Area, OpenArea } from "../areas/area.ts";
import { FoundMessages } from "../areas/found_messages.ts";
import type { Filling, MessageSource, Row } from "../areas/message_source.ts";
import type { MessageReference } from "../message/message_reference.ts";
import type { Query } from "./query.ts";
import { referenceOf, searchArea, type SearchStep } from "./search.ts";

/** A search through several areas. Each `advance` does a short step, and resumes after `pause`. */
export class SearchResults extends FoundMessages<MessageReference & { readonly line?: string }>
  implements MessageSource, Filling {
  readonly title: MessageSource["title"];
  done = 0;
  #areaIndex = 0;
  #numbering?: string;
  #open?: OpenArea & Disposable;
  #steps?: Generator<SearchStep>;

  constructor(
    readonly query: Query,
    readonly areas: readonly Area[],
    private readonly warn: (message: string) => void,
    /** The name that it is saved under, and the tag of the area that it was limited to. */
    readonly origin: { readonly name?: string; readonly area?: string } = {},
  ) {
    super();
    const scope = areas.length === 1 ? areas[0].tag : counted(areas.length, "area");
    const { pattern } = query.request;
    const { name } = origin;
    this.title = { name: name ?? pattern, detail: `${name ? `${pattern} ` : ""}in ${scope}` };
  }

  get filling(): Filling | undefined {
    return this.#areaIndex < this.areas.length ? this : undefined;
  }

  /** The line that matched, unless only the subject did. */
  lineOf(row: Row): string | undefined {
    return this.referenceOf(row)?.line;
  }

  advance(): void {
    const area = this.areas[this.#areaIndex];
    let step: SearchStep | undefined;
    try {
      const open = this.#open ??= area.open();
      step = this.#stepsIn(open).next().value;
      for (const hit of step?.hits ?? []) {
        const reference = referenceOf(open, hit);
        if (reference) this.add(area, { ...reference, line: hit.line });
      }
      // The last step may have been the one to notice a renumbering.
      if (!step && this.#numbering !== open.numbering) return;
    } catch (error) {
      this.pause();
      if (!(error instanceof FileError)) throw error;
      this.warn(error.message);
    }
    if (!step) {
      this.#areaIndex++;
      this.pause();
    }
    this.done = (this.#areaIndex + (step?.done ?? 0)) / this.areas.length;
  }

  pause(): void {
    this.#open?.[Symbol.dispose]();
    this.#open = this.#steps = undefined;
  }

  /** Restarts the search of an area after renumbering, because the position in it is lost. */
  #stepsIn(open: OpenArea): Generator<SearchStep> {
    if (this.#numbering !== open.numbering) {
      this.#steps = undefined;
      this.#numbering = open.numbering;
      this.clear(open.area);
    }
    return this.#steps ??= searchArea(open, this.query, this.lastIdIn(open.area), {
      withLines: true,
    });
  }
}
