// The thread that loads and asks the dictionaries, so that no key waits for them.

import { FileError, reasonOf } from "../../../bases/io/errors.ts";
import { localFiles } from "../../../bases/io/local_files.ts";
import { Dictionary } from "./dictionary.ts";
import { readDictionary } from "./dictionary_files.ts";
import type { Obstacle, SpellingAnswer, SpellingQuestion } from "./questions.ts";

// With `process` defined, Hunspell's loader assumes Node and imports modules that it does not need.
Reflect.deleteProperty(globalThis, "process");

interface LoadedDictionary {
  /** Absent once the dictionary has failed; it is not tried again. */
  dictionary?: Dictionary;
  readonly obstacles: Obstacle[];
}

const loaded = new Map<string, LoadedDictionary>();

function obstacleOf(error: unknown, path: string): Obstacle {
  if (error instanceof FileError) return { path: error.path, cause: error.reason };
  const cause = `The dictionary cannot be used: ${reasonOf(error).split("\n")[0]}`;
  return { path: `${path}.dic`, cause };
}

async function load(path: string): Promise<LoadedDictionary> {
  try {
    const files = readDictionary(localFiles, path);
    const obstacles = files.doubts.map((doubt) => obstacleOf(doubt, path));
    return { dictionary: await Dictionary.load(files), obstacles };
  } catch (error) {
    return { obstacles: [obstacleOf(error, path)] };
  }
}

/** Asks each usable dictionary, and collects the obstacles of all. */
async function askEach<T>(
  paths: readonly string[],
  ask: (dictionary: Dictionary) => T,
): Promise<{ results: T[] } & Pick<SpellingAnswer, "joiners" | "isChecked" | "obstacles">> {
  const results = [];
  const obstacles = [];
  for (const path of paths) {
    const one = loaded.get(path) ?? await load(path);
    loaded.set(path, one);
    try {
      if (one.dictionary) results.push(ask(one.dictionary));
    } catch (error) {
      one.dictionary = undefined;
      one.obstacles.push(obstacleOf(error, path));
    }
    obstacles.push(...one.obstacles);
  }
  const joiners = paths.map((path) => loaded.get(path)?.dictionary?.joiners).join("");
  return { results, joiners, isChecked: results.length > 0, obstacles };
}

async function suggest({ paths, words: [word] }: SpellingQuestion): Promise<SpellingAnswer> {
  const { results, ...state } = await askEach(
    paths,
    (dictionary) => dictionary.canJudge(word) ? dictionary.suggest(word) : [],
  );
  const byRank = results.flatMap((list) => [...list.entries()]).sort(([a], [b]) => a - b);
  return { ...state, words: [...new Set(byRank.map(([, word]) => word))], unjudged: [] };
}

async function findMistakes({ paths, words }: SpellingQuestion): Promise<SpellingAnswer> {
  const { results, ...state } = await askEach(
    paths,
    (dictionary) =>
      words.map((word) => dictionary.knows(word) ? "right" : dictionary.canJudge(word) && "wrong"),
  );
  const { wrong = [], unjudged = [] } = Object.groupBy(words, (_, index) => {
    const said = results.map((ofOne) => ofOne[index]);
    return said.includes("right") ? "right" : said.includes("wrong") ? "wrong" : "unjudged";
  });
  return { ...state, words: wrong, unjudged };
}

const ANSWERS = { suggest, findMistakes };

const port = self as unknown as Pick<Worker, "onmessage" | "postMessage">;
let previous = Promise.resolve();
port.postMessage("started");
port.onmessage = ({ data }: MessageEvent<SpellingQuestion>) => {
  previous = previous.then(async () => port.postMessage(await ANSWERS[data.kind](data)));
};
