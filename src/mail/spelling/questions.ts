// What passes between the program and the worker that holds the dictionaries.

export interface SpellingQuestion {
  /** The dictionaries to ask. Each is loaded when it is first named. */
  readonly paths: readonly string[];
  readonly kind: "findMistakes" | "suggest";
  readonly words: readonly string[];
}

/** What keeps a check from being whole. */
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
  /** Whether any dictionary has answered. */
  readonly isChecked: boolean;
  /** All that concern the dictionaries of the question, however often they were told before. */
  readonly obstacles: readonly Obstacle[];
}
