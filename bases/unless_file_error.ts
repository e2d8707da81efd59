import { FileError } from "./io/errors.ts";

/** Returns the result of `action`, or undefined if it throws a `FileError` of the given kind. */
export function unlessFileError<T>(
  action: () => T,
  kind: new (...args: never[]) => FileError = FileError,
): T | undefined {
  try {
    return action();
  } catch (error) {
    if (error instanceof kind) return undefined;
    throw error;
  }
}

/** Returns the result of `action`, or that of `handle` if it throws a `FileError`. */
export function catchFileError<T, U>(action: () => T, handle: (error: FileError) => U): T | U {
  try {
    return action();
  } catch (error) {
    if (error instanceof FileError) return handle(error);
    throw error;
  }
}
