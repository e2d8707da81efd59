// A value of the form `@file`, which stands for any one line of that file.

import { FileError } from "../../../bases/io/errors.ts";
import { stripQuotes } from "./lexer.ts";
import type { GoldedSetup } from "./setup.ts";

/** A text may also start with a template token, so only such a one is taken for a missing file. */
const LIKE_A_FILE = /^@[^@\s]*[./\\][^@\s]+$/;

/** GoldED+ looks in GOLDPATH. A file that is only in COOKIEPATH is found too. */
export function lineFilePath(value: string, setup: GoldedSetup): string {
  const paths = [setup.home, setup.folderOf("COOKIEPATH")]
    .map((folder) => setup.path(value.slice(1), "file", folder));
  return paths.find((path) => setup.state.locator.files.info(path)) ?? paths[0];
}

/** The text itself, or the lines of `@file`. */
export function textsOf(
  text: string,
  setup: GoldedSetup,
  likeAFile: RegExp = LIKE_A_FILE,
): string[] {
  if (!/^@\S/.test(text)) return [text];
  const path = lineFilePath(text, setup);
  const lines = setup.state.readText(path)?.split("\n");
  if (lines) return lines.map((line) => stripQuotes(line.trim())).filter(Boolean);
  if (likeAFile.test(text)) throw new FileError(path, "There is no such file");
  return [text];
}

/** The text itself, or a line of `@file` at random. */
export function drawText(text: string, setup: GoldedSetup, likeAFile?: RegExp): string {
  const texts = textsOf(text, setup, likeAFile);
  if (texts.length === 0) throw new FileError(lineFilePath(text, setup), "The file has no text");
  return texts[Math.floor(setup.state.host.random() * texts.length)];
}
