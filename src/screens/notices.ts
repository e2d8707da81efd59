const MAX_WARNINGS = 1000;

export interface Notice {
  readonly text: string;
  readonly isWarning: boolean;
}

/** What the bottom line says until the next key, and the warnings of the whole run. */
export class Notices {
  current?: Notice;
  readonly warnings: string[] = [];
  /** What is printed after the program has left the screen. */
  readonly parting: string[] = [];

  /** Plain news never replaces a warning. */
  show(text: string): void {
    if (!this.current?.isWarning) this.current = { text, isWarning: false };
  }

  complain(text: string): void {
    this.current = { text, isWarning: true };
  }

  /** Like `complain`, and the text stays in the list of warnings. */
  warn(text: string): void {
    this.complain(text);
    const { warnings } = this;
    if (!warnings.includes(text) && warnings.length < MAX_WARNINGS) warnings.push(text);
  }
}
