import type { WarningListener } from "../warning_channel.ts";
import type { Obstacle, SpellingAnswer, SpellingQuestion } from "./questions.ts";

/**
 * Sends questions to the worker, which starts with the first one. It warns once of each obstacle.
 * After a crash, every answer says that nothing was checked.
 */
export class SpellingThread {
  /** Called when the worker starts or crashes, because Deno may then write to the terminal. */
  onStrayOutput?: () => void;
  #worker?: Worker;
  /** Set once the worker has ended. */
  #lastAnswer?: SpellingAnswer;
  readonly #waiting: ((answer: SpellingAnswer) => void)[] = [];
  readonly #warnings = new Set<string>();

  constructor(private readonly warn: WarningListener) {}

  ask(question: SpellingQuestion): Promise<SpellingAnswer> {
    if (this.#lastAnswer) return Promise.resolve(this.#lastAnswer);
    (this.#worker ??= this.#start()).postMessage(question);
    return new Promise((resolve) => this.#waiting.push(resolve));
  }

  close(): void {
    this.#end([]);
  }

  #end(obstacles: readonly Obstacle[]): void {
    this.#lastAnswer = { words: [], unjudged: [], joiners: "", isChecked: false, obstacles };
    this.#worker?.terminate();
    this.#warnOf(obstacles);
    for (const resolve of this.#waiting.splice(0)) resolve(this.#lastAnswer);
  }

  #warnOf(obstacles: readonly Obstacle[]): void {
    for (const { path, cause } of obstacles) {
      const warning = path ? `${path}: ${cause}` : cause;
      if (!this.#warnings.has(warning)) this.warn(warning);
      this.#warnings.add(warning);
    }
  }

  #start(): Worker {
    const worker = new Worker(import.meta.resolve("./worker.ts"), { type: "module" });
    worker.onmessage = ({ data }: MessageEvent<SpellingAnswer | "started">) => {
      if (data === "started") return this.onStrayOutput?.();
      this.#warnOf(data.obstacles);
      this.#waiting.shift()?.(data);
    };
    worker.onerror = (event) => {
      event.preventDefault();
      this.#end([{ cause: `The spelling checker has stopped: ${event.message.split("\n")[0]}` }]);
      this.onStrayOutput?.();
    };
    return worker;
  }
}
