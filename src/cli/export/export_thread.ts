import type { CommandLine } from "../subcommands.ts";
import type { Extent } from "./extent.ts";

export interface Batch {
  readonly line: CommandLine;
  readonly extent: Extent;
  readonly ids: Uint32Array;
}

/** Has the worker print batches, in order. One that it declines or dies on comes back undefined. */
export class ExportThread {
  readonly #worker = new Worker(import.meta.resolve("./export_worker.ts"), { type: "module" });
  readonly #waiting: ((bytes?: Uint8Array) => void)[] = [];
  #hasEnded = false;

  constructor(private readonly line: CommandLine, private readonly extent: Extent) {
    this.#worker.onmessage = ({ data }: MessageEvent<Uint8Array | null>) =>
      this.#waiting.shift()?.(data ?? undefined);
    this.#worker.onerror = (event) => {
      event.preventDefault();
      this[Symbol.dispose]();
    };
  }

  print(ids: Uint32Array): Promise<Uint8Array | undefined> {
    if (this.#hasEnded) return Promise.resolve(undefined);
    // A view would be posted with all that lies around it.
    const batch: Batch = { line: this.line, extent: this.extent, ids: ids.slice() };
    this.#worker.postMessage(batch);
    return new Promise((resolve) => this.#waiting.push(resolve));
  }

  [Symbol.dispose](): void {
    this.#hasEnded = true;
    this.#worker.terminate();
    for (const resolve of this.#waiting.splice(0)) resolve();
  }
}
