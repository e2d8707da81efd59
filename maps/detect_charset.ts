// Tells the charset of text from its bytes: each pair of neighbours is read in every likely charset
// and language, and the reading that is least surprising wins.

import { type Charset, isValidUtf8, UTF8 } from "./charset.ts";
import { builtInCharset, CP437, isDosPage, type Script, scriptOfPage } from "./charsets.ts";
import { type Glyph, glyphOf, type Language, mixesScripts, pairCost } from "./pair_cost.ts";
import { eightBitLines } from "./utf8_lines.ts";

export interface DetectionOptions {
  /** A charset that is used nearby. It wins when the bytes leave a doubt. */
  readonly hint?: () => Charset | undefined;
  /** The script that is used nearby; by default, that of the hint. It settles greater doubts. */
  readonly script?: () => Script | undefined;
  readonly isDosOnly?: boolean;
}

export interface Detection {
  readonly charset: Charset;
  /** Whether every charset that gives another text is far less likely. */
  isSure(): boolean;
}

const WESTERN: Language[] = ["de", "fr", "es", "it", "pt", "nl", "sv", "da", "fi"];
const CENTRAL: Language[] = ["pl", "cs", "sk", "hu", "hr"];
const CYRILLIC: Language[] = ["ru", "uk", "be", "bg"];

/** Each charset, how rare it is in bits, and its languages. The first wins a tie. */
const CANDIDATES: readonly (readonly [string, number, readonly Language[]])[] = [
  ["CP437", 0, WESTERN],
  ["LATIN-1", 1, WESTERN],
  ["CP850", 2, WESTERN],
  ["CP1252", 2, WESTERN],
  ["CP865", 4, ["da"]],
  ["CP866", 1, CYRILLIC],
  ["KOI8-R", 4, ["ru"]],
  ["CP1251", 4, CYRILLIC],
  ["CP1125", 5, ["uk"]],
  ["KOI8-U", 6, ["uk"]],
  ["CP852", 5, CENTRAL],
  ["LATIN-2", 6, CENTRAL],
  ["CP1250", 6, CENTRAL],
  ["CP895", 9, ["cs", "sk"]],
];

const HINT_BITS = 9;
/** What a reading in the script that is used nearby may be behind, and still win. */
const SCRIPT_BITS = 24;
/** A word of two scripts needs other words that are clearly Cyrillic. */
const MIXED_WORD_BITS = 30;
/** Lone letters among Latin words and drawings are no reason to read Cyrillic. */
const NO_WORD_BITS = 14;
/** The ASCII letters nearby tell the language, but a name may be in another. */
const MAX_CONTEXT_BITS = 7;
const MAX_ASCII_PAIRS = 48;
const CONTEXT_BYTES = 60;
/** After each round, the hypotheses that are this far behind are given up. */
const HOPELESS_BITS = 100;
const PAIRS_PER_ROUND = 16;
const SURE_BITS = 20;
/** Only different pairs count, so that a drawing does not outweigh the text below it. */
const MAX_PAIRS = 200;
const MAX_SAMPLE_BYTES = 64 * 1024;

const BLANK = 0x20;
const SOFT_RETURN = 0x8d;
const SOFT_RETURN_BITS = 7;
/** Set in a pair's cost if both of its bytes are letters of a Cyrillic word. */
const IN_WORD = 0x80;
/** Set if either is a Cyrillic letter. */
const HAS_CYRILLIC = 0x40;
/** Set if they are a Latin and a Cyrillic letter. */
const IS_MIXED = 0x100;
const COST_MASK = 0x3f;

/** Pairs of neighbouring bytes, as `first << 8 | second`, from lines that may be in a code page. */
interface Sample {
  /** Those with a byte beyond ASCII. */
  readonly pairs: Set<number>;
  readonly asciiPairs: Set<number>;
  /** Whether it has an ASCII letter that resembles no Cyrillic one. */
  hasLatin: boolean;
  /** Whether a line is evidently UTF-8. */
  hasUtf8: boolean;
  /** Whether a line cannot be UTF-8. */
  hasOther: boolean;
}

/** One way to read bytes. */
interface Hypothesis {
  readonly charset: Charset;
  readonly rarity: number;
  readonly language?: Language;
  readonly isCyrillic: boolean;
}

/** A hypothesis in the running for one sample. */
interface Score {
  readonly index: number;
  readonly hypothesis: Hypothesis;
  bits: number;
  flags: number;
  /** The cost of the ASCII pairs. */
  context: number;
}

/** Hypotheses, with the cost of each pair of bytes in each of them, worked out on first use. */
class Model {
  readonly #costs = new Map<number, Uint16Array>();

  constructor(private readonly hypotheses: readonly Hypothesis[]) {}

  /** The cost of the sample in the hypotheses that have a chance. */
  scores({ pairs, asciiPairs, hasLatin }: Sample, isDosOnly = false): Score[] {
    let scores = this.hypotheses
      .map((hypothesis, index) => ({
        index,
        hypothesis,
        bits: hypothesis.rarity,
        flags: 0,
        context: 0,
      }))
      .filter(({ hypothesis }) => !isDosOnly || isDosPage(hypothesis.charset));
    let count = 0;
    for (const pair of pairs) {
      const costs = this.#costsOf(pair);
      for (const score of scores) {
        const cost = costs[score.index] ||= costIn(score.hypothesis, pair);
        score.bits += cost & COST_MASK;
        score.flags |= cost;
      }
      if (++count % PAIRS_PER_ROUND === 0) scores = withoutHopeless(scores);
    }
    const latin = scores.filter(({ hypothesis }) => !hypothesis.isCyrillic);
    for (const pair of latin.length > 0 ? asciiPairs : []) {
      const costs = this.#costsOf(pair);
      for (const score of latin) {
        score.context += costs[score.index] ||= costIn(score.hypothesis, pair);
      }
    }
    const bestContext = Math.min(...latin.map(({ context }) => context));
    for (const score of scores) {
      if (!hasLatin) score.flags &= ~IS_MIXED;
      score.bits += score.hypothesis.isCyrillic
        ? cyrillicBits(score.flags, asciiPairs.size)
        : Math.min((score.context - bestContext) / 2, MAX_CONTEXT_BITS);
    }
    return scores;
  }

  #costsOf(pair: number): Uint16Array {
    let costs = this.#costs.get(pair);
    if (!costs) this.#costs.set(pair, costs = new Uint16Array(this.hypotheses.length));
    return costs;
  }
}

function withoutHopeless(scores: Score[]): Score[] {
  const best = scores.reduce((least, { bits }) => Math.min(least, bits), Infinity);
  return scores.filter(({ bits }) => bits - best < HOPELESS_BITS);
}

/** What speaks against Cyrillic, besides its letters. */
function cyrillicBits(flags: number, asciiPairCount: number): number {
  // Drawings alone are Western, unless the hint says otherwise.
  if (!(flags & HAS_CYRILLIC)) return MAX_CONTEXT_BITS;
  return (flags & IN_WORD ? 0 : NO_WORD_BITS) + (flags & IS_MIXED ? MIXED_WORD_BITS : 0) +
    Math.min(asciiPairCount / 4, MAX_CONTEXT_BITS);
}

function costIn({ charset: { table = [] }, language }: Hypothesis, pair: number): number {
  const first = glyphOf(table[pair >> 8]);
  const second = glyphOf(table[pair & 0xff]);
  const cost = pairCost(first, second, language);
  if (first.isCyrillic || second.isCyrillic) {
    const isWord = second.isCyrillic && first !== second &&
      (first.isCyrillic || first.text === "H");
    return cost | HAS_CYRILLIC | (isWord ? IN_WORD : 0) |
      (mixesScripts(first, second) ? IS_MIXED : 0);
  }
  const mayWrap = (glyph: Glyph): boolean => glyph.text === "ì" || glyph.kind === "invalid";
  if ((pair & 0xff) === SOFT_RETURN && mayWrap(second)) return Math.min(cost, SOFT_RETURN_BITS);
  if (pair >> 8 !== SOFT_RETURN || !mayWrap(first)) return cost;
  return Math.min(cost, pairCost(glyphOf(" "), second, language));
}

function hypothesesOf(
  charset: Charset,
  rarity: number,
  languages: readonly (Language | undefined)[],
): Hypothesis[] {
  return languages.map((language) => {
    const isCyrillic = language !== undefined && CYRILLIC.includes(language);
    const isMinor = isCyrillic && language !== languages[0];
    return { charset, language, isCyrillic, rarity: rarity + (isMinor ? 3 : 0) };
  });
}

let usualModel: Model | undefined;
const hintModels = new WeakMap<Charset, Model>();

/** A hint that is no candidate gets a model of its own. */
function modelsFor(hint: Charset | undefined): Model[] {
  usualModel ??= new Model(
    CANDIDATES.flatMap(([name, rarity, languages]) =>
      hypothesesOf(builtInCharset(name) ?? CP437, rarity, languages)
    ),
  );
  if (hint?.level !== 2 || CANDIDATES.some(([name]) => name === hint.name)) return [usualModel];
  const languages = ["ru", "uk", ...WESTERN, undefined] as const;
  const modelOf = (charset: Charset): Model => new Model(hypothesesOf(charset, 2, languages));
  return [usualModel, hintModels.getOrInsertComputed(hint, modelOf)];
}

/** Blanks, digits and punctuation are all the same to the model. */
const PLAIN_BYTES = Uint8Array.from(
  { length: 256 },
  (_, byte) => byte >= 0x80 || /[a-z]/i.test(String.fromCharCode(byte)) ? byte : BLANK,
);

/** Some writers put the other ASCII letters into Cyrillic words. */
const IS_ONLY_LATIN = PLAIN_BYTES.map((byte) =>
  Number(/[bdfghjlmnqrstuvwzDFGJLNQRSUVWYZ]/.test(String.fromCharCode(byte)))
);

function addPairs(line: Uint8Array, sample: Sample): void {
  const { pairs, asciiPairs } = sample;
  let before = BLANK;
  for (let at = 0; at <= line.length && pairs.size < MAX_PAIRS; at++) {
    const byte = at < line.length ? PLAIN_BYTES[line[at]] : BLANK;
    if ((before | byte) & 0x80) pairs.add(before << 8 | byte);
    else if (before !== BLANK && asciiPairs.size < MAX_ASCII_PAIRS) {
      asciiPairs.add(before << 8 | byte);
    }
    if (IS_ONLY_LATIN[byte]) sample.hasLatin = true;
    before = byte;
  }
}

function sampleOf(texts: readonly Uint8Array[]): Sample {
  const sample: Sample = {
    pairs: new Set(),
    asciiPairs: new Set(),
    hasLatin: false,
    hasUtf8: false,
    hasOther: false,
  };
  let room = MAX_SAMPLE_BYTES;
  for (const text of texts) {
    for (const { start, firstHigh, end, evidence } of eightBitLines(text)) {
      sample.hasUtf8 ||= evidence > 0;
      sample.hasOther ||= evidence < 0;
      const from = Math.max(start, firstHigh - CONTEXT_BYTES);
      const to = Math.min(end, from + room);
      if (evidence <= 0) addPairs(text.subarray(from, to), sample);
      room -= to - from;
      if (room <= 0 || sample.pairs.size >= MAX_PAIRS) return sample;
    }
  }
  return sample;
}

/** Valid UTF-8 is taken as that, unless it is this short and reads this well in a code page. */
const MAX_PAIRS_AGAINST_UTF8 = 16;
const MAX_BITS_AGAINST_UTF8 = 6.5;

function readAlike(a: Charset, b: Charset, pairs: ReadonlySet<number>): boolean {
  return pairs.values().every((pair) => a.table?.[pair & 0xff] === b.table?.[pair & 0xff]);
}

/** The best score of a charset, less the head start of the hint. */
interface RankedCharset {
  readonly charset: Charset;
  readonly bits: number;
  readonly cost: number;
  readonly isCyrillic: boolean;
  /** Whether it is Latin, or has a Cyrillic word and none of two scripts. */
  readonly isSound: boolean;
}

function rank(sample: Sample, hint: Charset | undefined, isDosOnly = false): RankedCharset[] {
  const readings = new Map<Charset, RankedCharset>();
  for (const model of modelsFor(hint)) {
    for (
      const { hypothesis: { charset, isCyrillic }, bits, flags } of model.scores(sample, isDosOnly)
    ) {
      if (bits >= (readings.get(charset)?.bits ?? Infinity)) continue;
      const cost = bits - (charset === hint ? HINT_BITS : 0);
      const isSound = !isCyrillic || (flags & (IN_WORD | IS_MIXED)) === IN_WORD;
      readings.set(charset, { charset, bits, cost, isCyrillic, isSound });
    }
  }
  return [...readings.values()].sort((a, b) => a.cost - b.cost);
}

/** The best reading, unless one in the nearby script is close. `script` is asked only then. */
function choose(
  ranking: readonly RankedCharset[],
  script: () => Script | undefined,
): RankedCharset {
  const [best] = ranking;
  const rival = ranking.find((other) => other.isCyrillic !== best.isCyrillic && other.isSound);
  if (!rival || rival.cost - best.cost > SCRIPT_BITS) return best;
  return script() === (rival.isCyrillic ? "Cyrillic" : "Latin") ? rival : best;
}

/**
 * The charset of texts that belong together, such as a message's subject and body. ASCII counts as
 * UTF-8. If only some lines are UTF-8, the result is the charset of the others.
 */
export function detectCharset(
  texts: readonly Uint8Array[],
  options: DetectionOptions = {},
): Detection {
  const sample = sampleOf(texts);
  const { pairs, hasUtf8, hasOther } = sample;
  const unicode = { charset: UTF8, isSure: () => true };
  if (pairs.size === 0 || (hasUtf8 && !hasOther)) return unicode;

  const hint = options.hint?.();
  const ranking = rank(sample, hint, options.isDosOnly);
  const best = choose(ranking, options.script ?? (() => hint && scriptOfPage(hint)));
  const isPoor = pairs.size > MAX_PAIRS_AGAINST_UTF8 ||
    ranking[0].bits > pairs.size * MAX_BITS_AGAINST_UTF8;
  if (!hasOther && isPoor && texts.every(isValidUtf8)) return unicode;
  return {
    charset: best.charset,
    isSure: () =>
      ranking.every(({ charset, cost }) =>
        cost - best.cost >= SURE_BITS || readAlike(charset, best.charset, pairs)
      ),
  };
}
