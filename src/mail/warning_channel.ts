export type WarningListener = (message: string) => void;

/** Carries faults that stop nothing to whoever faces the user at the moment. */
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
