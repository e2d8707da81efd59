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

/** The text to show a user for anything thrown. */
export function reasonOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}
