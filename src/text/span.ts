/** SGR parameters, such as `1;33`; "" is the terminal's own look. They never come from mail. */
export type Style = string;

/** A run of text in one style. */
export interface Span {
  readonly text: string;
  readonly style: Style;
  /** The target, if the text is a hyperlink. The terminal is not told of one that starts with #. */
  readonly link?: string;
  /** The key that a click on the text presses. */
  readonly key?: string;
}

/** A PC counts blue, green, red; a terminal red, green, blue. */
export const TERMINAL_COLORS: readonly number[] = [0, 4, 2, 6, 1, 5, 3, 7];
