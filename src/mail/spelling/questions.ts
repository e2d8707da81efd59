// What passes between the program and the worker that holds the dictionaries.

export interface SpellingQuestion {
  /** The dictionaries to ask. Each is loaded when it is first named. */
  readonly paths: readonly string[];
  readonly kind: "findMistakes" | "suggest";
  readonly words: readonly string[];
}

/** A reason why a check is incomplete. */
export interface Obstacle {
  /** The file at fault, if one is. */
  readonly path?: string;
  readonly cause: string;
}

/** Answers come in the order of the questions, after the message `"started"`. */
export interface SpellingAnswer {
  /** The misspelt words, or the corrections with the best first. */
  readonly words: readonly string[];
  /** The words in a script that none of the dictionaries has. */
  readonly unjudged: readonly string[];
  /** The signs that the dictionaries allow inside a word, such as the `·` of Catalan. */
  readonly joiners: string;
  /** Whether any dictionary has answered. */
  readonly isChecked: boolean;
  /** All obstacles of the question's dictionaries, including those reported before. */
  readonly obstacles: readonly Obstacle[];
}
