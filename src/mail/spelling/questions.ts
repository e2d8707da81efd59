// What passes between the program and the worker that holds the dictionaries.

export interface Question {
  /** The dictionaries to ask. Each is loaded when it is first named. */
  readonly paths: readonly string[];
  readonly kind: "findMistakes" | "suggest";
  readonly words: readonly string[];
}

/** Answers come in the order of the questions, after the message `"started"`. */
export interface Answer {
  /** The misspelt words, or the corrections with the best first. */
  readonly words: readonly string[];
  readonly warnings: readonly string[];
}
