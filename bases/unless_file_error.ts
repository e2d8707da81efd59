import { FileError } from "./io/errors.ts";

/** The result of `action`, or undefined if it fails with a `FileError`. */
export function unlessFileError<T>(action: () => T): T | undefined {
  try {
    return action();
  } catch (error) {
    if (error instanceof FileError) return undefined;
    throw error;
  }
}
