export type WarningListener = (message: string) => void;

/** Passes warnings to the screen or to standard error, whichever the user is looking at. */
export class WarningChannel {
  readonly #listeners: WarningListener[];

  constructor(listener?: WarningListener) {
    this.#listeners = listener ? [listener] : [];
  }

  send(message: string): void {
    this.#listeners.at(-1)?.(message);
  }

  /** Sends warnings to `listener` alone, until the result is disposed of. */
  divertTo(listener: WarningListener): Disposable {
    this.#listeners.push(listener);
    return { [Symbol.dispose]: () => void this.#listeners.pop() };
  }
}
