// The thread that loads and asks the dictionaries, so that no key waits for them.

import { FileError, reasonOf } from "../../../bases/io/errors.ts";
import { localFiles } from "../../../bases/io/local_files.ts";
import { Dictionary } from "./dictionary.ts";
import { readDictionary } from "./dictionary_files.ts";
import type { Answer, Question } from "./questions.ts";

// Else Hunspell's loader takes this for Node, and imports modules that it has no use for.
Reflect.deleteProperty(globalThis, "process");

/** By path. One that has failed stays here as undefined, and is not tried again. */
const loaded = new Map<string, Dictionary | undefined>();

/** What each usable dictionary says. */
async function askEach<T>(
  paths: readonly string[],
  warnings: string[],
  ask: (dictionary: Dictionary) => T,
): Promise<T[]> {
  const results = [];
  for (const path of paths) {
    try {
      if (!loaded.has(path)) {
        loaded.set(path, await Dictionary.load(readDictionary(localFiles, path)));
      }
      const dictionary = loaded.get(path);
      if (dictionary) results.push(ask(dictionary));
    } catch (error) {
      loaded.set(path, undefined);
      warnings.push(
        error instanceof FileError
          ? error.message
          : `${path}.dic: The dictionary cannot be used: ${reasonOf(error).split("\n")[0]}`,
      );
    }
  }
  return results;
}

async function answer({ paths, kind, words }: Question): Promise<Answer> {
  const warnings: string[] = [];
  if (kind === "suggest") {
    const [word] = words;
    const lists = await askEach(
      paths,
      warnings,
      (dictionary) => dictionary.canJudge(word) ? dictionary.suggest(word) : [],
    );
    const byRank = lists.flatMap((list) => [...list.entries()]).sort(([a], [b]) => a - b);
    return { words: [...new Set(byRank.map(([, word]) => word))], warnings };
  }
  const verdicts = await askEach(
    paths,
    warnings,
    (dictionary) =>
      words.map((word) => dictionary.knows(word) ? "right" : dictionary.canJudge(word) && "wrong"),
  );
  const mistakes = words.filter((_, index) => {
    const said = verdicts.map((ofOne) => ofOne[index]);
    return said.includes("wrong") && !said.includes("right");
  });
  return { words: mistakes, warnings };
}

const port = self as unknown as Pick<Worker, "onmessage" | "postMessage">;
let previous = Promise.resolve();
port.postMessage("started");
port.onmessage = ({ data }: MessageEvent<Question>) => {
  previous = previous.then(async () => port.postMessage(await answer(data)));
};
