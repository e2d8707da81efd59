// What the tests of file readers share: damage, other programs, and the original's own files.

import assert from "node:assert/strict";
import fc from "fast-check";
import { FileError } from "../../bases/io/errors.ts";

const outside = Deno.env.get("MSGED_OUTSIDE_FILES");

/** Options for a test that reads the files shipped with MsgEd TE. */
export const withOriginal = { ignore: !outside };

export const readOriginal = (name) => Deno.readFileSync(`${outside}/msged/${name}`);

export const listOriginal = (folder) =>
  Array.from(Deno.readDirSync(`${outside}/msged/${folder}`), ({ name }) => name).sort();

/** Runs a program; undefined if it is not installed. */
export function runProgram(program, ...args) {
  try {
    const { stdout, success } = new Deno.Command(program, { args }).outputSync();
    return { success, text: new TextDecoder().decode(stdout) };
  } catch (error) {
    if (error instanceof Deno.errors.NotFound) return undefined;
    throw error;
  }
}

/** Copies of `bytes` with a few bytes changed, added or removed, or the end cut off. */
export function mutationsOf(bytes) {
  const edit = fc.record({
    at: fc.nat(bytes.length),
    change: fc.constantFrom([1, 1], [1, 1], [1, 1], [1, 1], [0, 1], [1, 0], [Infinity, 0]),
    byte: fc.oneof(fc.nat(255), fc.constantFrom(...new Set(bytes))),
  });
  return fc.array(edit, { minLength: 1, maxLength: 4 }).map((edits) => {
    const mutated = [...bytes];
    for (const { at, change: [removed, added], byte } of edits) {
      mutated.splice(at, removed, ...added ? [byte] : []);
    }
    return new Uint8Array(mutated);
  });
}

/** `read` has to accept some mutations, and to refuse the others with a FileError for `path`. */
export function assertSurvivesDamage(bytes, path, read) {
  const outcomes = new Set();
  const property = fc.property(mutationsOf(bytes), (mutated) => {
    try {
      read(mutated);
      outcomes.add("accepted");
    } catch (error) {
      if (!(error instanceof FileError)) throw error;
      assert.equal(error.path, path);
      assert.doesNotMatch(error.message, /[^ -~]/);
      outcomes.add("refused");
    }
  });
  fc.assert(property, { seed: 3, numRuns: 300 });
  assert.equal(outcomes.size, 2);
}
