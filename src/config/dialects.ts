// Tells a golded.cfg from a msged.cfg. The code in golded/ is loaded only when one is met.

import { fileNameOf } from "../../bases/io/paths.ts";
import type { ConfigState, GoldedReader } from "./config_state.ts";
import { expandVariables, unquote } from "./lexer.ts";

export function goldedReaderOf({ golded }: ConfigState): GoldedReader {
  if (golded) return golded;
  throw new Error("The configuration changed while it was being read; start again");
}

const MAX_INCLUDES = 20;

const GOLDED_FILE_NAME = /^(?:golded\.(?:cfg|conf)|ged(?:w32|dos|2)\.cfg)$/i;
const NAME_LINE = /^[ \t]*name[ \t]/im;
const USERNAME_LINE = /^[ \t]*username[ \t]/im;
const MSGED_LINES =
  /^[ \t]*(?:switch|squish|jam|fido|quick|areafileflags|outputcharset|areafile[ \t]+\S+[ \t]+(?:both|settings|areas))[ \t]/gim;
const GOLDED_LINES =
  /^[ \t]*(?:username|aka|area(?:def|sep|scan|list\w+)?|goldpath|mappath|xlat\w+|attribs\w+|ctrlinfo\w*|addressmacro|endgroup|semaphore|\w+userno|app[ \t]+msged)(?!\S)/gim;
const INCLUDE_LINES = /^[ \t]*include[ \t]+([^;\n]*[^;\s])/gim;

/** Above 0 for GoldED+, below 0 for msged. A Name line, which GoldED+ lacks, settles it. */
function scoreOf(path: string, state: ConfigState, seen: Set<string>): number {
  if (seen.has(path) || seen.size > MAX_INCLUDES) return 0;
  seen.add(path);
  const text = state.peekText(path);
  if (NAME_LINE.test(text)) return -Infinity;
  const against = text.match(MSGED_LINES)?.length ?? 0;
  if (against === 0 && USERNAME_LINE.test(text)) return 1;
  const own = (text.match(GOLDED_LINES)?.length ?? 0) - against;
  if (own < 0) return own;
  return text.matchAll(INCLUDE_LINES).reduce((sum, [, written]) => {
    const name = unquote(expandVariables(written, state.host.env));
    return sum + scoreOf(state.locator.locate(name, path), state, seen);
  }, own);
}

/** Goes by the keywords that only one program has, and by the file's name if there are none. */
export function isGoldedConfig(path: string, state: ConfigState): boolean {
  const score = scoreOf(path, state, new Set());
  return score === 0 ? GOLDED_FILE_NAME.test(fileNameOf(path)) : score > 0;
}

const USES_GOLDED = /^[^\w;#\r\n]*(?:areafile|keyset)\W+golded/im;
const CHANGES_PATHS = /^[^\w;#\r\n]*(?:mountdir|switch\W+(?:lowercase|adaptivecase))/im;
const ANY_INCLUDE = /^[^\w;#\r\n]*include\b([^;\n]*)/gim;

/**
 * Tells, without parsing, whether the file is a golded.cfg or has a line that uses the code in
 * golded/. The answer is yes if only parsing can tell which file an Include line names.
 */
export function needsGoldedReader(mainFile: string, state: ConfigState): boolean {
  const paths = new Set([mainFile]);
  const texts = [];
  for (const path of paths) {
    const text = expandVariables(state.peekText(path), state.host.env);
    if (text === "" || paths.size > MAX_INCLUDES) return true;
    texts.push(text);
    // A plain word is found much faster than a pattern that is tried at every line.
    if (!/golded|include/i.test(text)) continue;
    if (USES_GOLDED.test(text)) return true;
    for (const [, written] of text.matchAll(ANY_INCLUDE)) {
      paths.add(state.locator.locate(unquote(written.trim()), path));
    }
  }
  const changesPaths = paths.size > 1 && texts.some((text) => CHANGES_PATHS.test(text));
  return changesPaths || isGoldedConfig(mainFile, state);
}
