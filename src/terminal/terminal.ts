export interface ProgramRequest {
  /** A command line that the user wrote; never text from mail. Absent: an interactive shell. */
  readonly command?: string;
  /** Passed as one last argument. */
  readonly file?: string;
  /** Added to the environment. This is how text from mail reaches a command. */
  readonly variables?: Readonly<Record<string, string>>;
  readonly input?: Uint8Array;
}

export interface TerminalEvents {
  resize(): void;
  /** Somebody asks the program to stop for a while. */
  suspend(): void;
  /** Somebody asks the program to end. */
  terminate(): void;
}

/** The device. Tests put an emulator in its place. */
export interface Terminal {
  size(): { columns: number; rows: number };
  write(bytes: Uint8Array): void;
  /** Waits for at most `limit` bytes; null when the terminal has gone. */
  read(limit: number): Promise<Uint8Array | null>;
  setRaw(isRaw: boolean): void;
  /** Returns the function that stops listening. */
  listen(events: TerminalEvents): () => void;
  /** Stops the process as Ctrl-Z does, and returns when it is continued. */
  stop(): void;
  /** Runs another program on this terminal, and returns its exit code. */
  run(request: ProgramRequest): Promise<number>;
}
