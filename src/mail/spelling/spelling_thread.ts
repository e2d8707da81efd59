import type { WarningListener } from "../warning_channel.ts";
import type { Answer, Question } from "./questions.ts";

/** Puts questions to the worker, which starts with the first. After a crash, answers are empty. */
export class SpellingThread {
  /** Runs once the worker's code is loaded. */
  onStart?: () => void;
  #worker?: Worker;
  #isClosed = false;
  readonly #waiting: ((words: readonly string[]) => void)[] = [];

  constructor(private readonly warn: WarningListener) {}

  ask(question: Question): Promise<readonly string[]> {
    if (this.#isClosed) return Promise.resolve([]);
    (this.#worker ??= this.#start()).postMessage(question);
    return new Promise((resolve) => this.#waiting.push(resolve));
  }

  close(): void {
    this.#isClosed = true;
    this.#worker?.terminate();
    for (const resolve of this.#waiting.splice(0)) resolve([]);
  }

  #start(): Worker {
    const worker = new Worker(import.meta.resolve("./worker.ts"), { type: "module" });
    worker.onmessage = ({ data }: MessageEvent<Answer | "started">) => {
      if (data === "started") return this.onStart?.();
      for (const warning of data.warnings) this.warn(warning);
      this.#waiting.shift()?.(data.words);
    };
    worker.onerror = (event) => {
      event.preventDefault();
      this.warn(`Spelling cannot be checked: ${event.message.split("\n")[0]}`);
      this.close();
    };
    return worker;
  }
}
