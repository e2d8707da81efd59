/** A file could not be used. The message names the file and the cause, and is fit for users. */
export class FileError extends Error {
  override name = "FileError";

  constructor(readonly path: string, readonly reason: string, options?: ErrorOptions) {
    super(`${path}: ${reason}`, options);
  }
}

/** Another program held the lock for as long as we were willing to wait. */
export class BusyError extends FileError {
  override name = "BusyError";
}

/** The bytes on disk break the rules of their format. */
export class DamageError extends FileError {
  override name = "DamageError";
}

/** Another program deleted or renumbered the message since it was read. */
export class MessageGoneError extends FileError {
  override name = "MessageGoneError";

  constructor(path: string) {
    super(path, "The message is no longer there; another program deleted or renumbered it");
  }
}

type SpecialKind = "pipe" | "device" | "socket";

/** A pipe or a device is refused: using it could block for ever, and it stores nothing. */
export class SpecialFileError extends FileError {
  constructor(path: string, kind: SpecialKind) {
    super(path, `Is a ${kind}, not a file`);
  }
}

/** The keys are the type bits of a Unix mode. */
const SPECIAL_KINDS: Partial<Record<number, SpecialKind>> = {
  0o010000: "pipe",
  0o020000: "device",
  0o060000: "device",
  0o140000: "socket",
};

/** Throws unless the Unix `mode` is that of a plain file or a folder. */
export function refuseSpecialMode(path: string, mode: number): void {
  const kind = SPECIAL_KINDS[mode & 0o170000];
  if (kind) throw new SpecialFileError(path, kind);
}

/** The text to show a user for anything thrown. */
export function reasonOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

/** Returns undefined if `action` throws anything. It is for calls that the program can do without. */
export function unlessFailing<T>(action: () => T): T | undefined {
  try {
    return action();
  } catch {
    return undefined;
  }
}
