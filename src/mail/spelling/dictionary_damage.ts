// Finds damage in a dictionary, which Hunspell would load without complaint.

const SAMPLE_SIZE = 500;
export const LINE_FEED = 0x0a;

/** Samples lines evenly. It skips the first line, and comments, which may be in any charset. */
function sampleLines(bytes: Uint8Array): Uint8Array[] {
  const starts = new Set(Array.from(
    { length: SAMPLE_SIZE },
    (_, index) => bytes.indexOf(LINE_FEED, Math.floor(bytes.length * index / SAMPLE_SIZE)) + 1,
  ));
  starts.delete(0);
  return Array.from(starts, (start) => {
    const end = bytes.indexOf(LINE_FEED, start);
    return bytes.subarray(start, end < 0 ? bytes.length : end);
  }).filter((line) => line.length > 0 && !"#\t ".includes(String.fromCharCode(line[0])));
}

const isMost = <T>(items: readonly T[], test: (item: T) => boolean): boolean =>
  items.filter(test).length > items.length / 2;

export function isBinary(bytes: Uint8Array): boolean {
  const isControl = (byte: number): boolean => byte < 0x09 || (byte > 0x0d && byte < 0x1a);
  return bytes.includes(0) || isMost(sampleLines(bytes), (line) => line.some(isControl));
}

/** Matches what a wrong charset turns letters into: symbols, or a run of non-Latin capitals. */
const GARBLED = /[\ufffd\x80-\x9f\u2500-\u259f]|(?:(?![A-Z])\p{Lu}){3}/u;

/** Whether most letters beyond ASCII are in another charset than that of `decoder`. */
export function isMisencoded(bytes: Uint8Array, decoder: TextDecoder): boolean {
  const utf8 = new TextDecoder();
  const isUtf8 = (line: Uint8Array): boolean => !utf8.decode(line).includes("\ufffd");
  const lines = sampleLines(bytes).filter((line) => line.some((byte) => byte > 0x7f));
  if (decoder.encoding !== "utf-8") {
    return isMost(lines, (line) => isUtf8(line) || GARBLED.test(decoder.decode(line)));
  }
  return isMost(lines, (line) => !isUtf8(line));
}

/** Extracts the letters that affix rules add. Flags are left out, since they may be any byte. */
export function addedLetters(affixes: string): Uint8Array {
  const added = affixes.matchAll(/^[PS]FX[ \t]+[^ \t]+[ \t]+[^ \t]+[ \t]+([^ \t\r\n/]+)/gm);
  const lines = Array.from(added, ([, letters]) => `\n${letters}`).join("");
  return Uint8Array.from(lines, (character) => character.charCodeAt(0));
}

/** How many words there are, and how many the first line promises: NaN if it is no number. */
export function countWords(words: Uint8Array): { count: number; promised: number } {
  let count = 0;
  for (let at = 0; (at = words.indexOf(LINE_FEED, at) + 1) > 0 && at < words.length;) count++;
  return { count, promised: parseInt(new TextDecoder().decode(words.subarray(0, 40))) };
}

/** Returns why an affix file seems cut off. Hunspell ignores all that follows a short table. */
export function missingRules(affixes: string, words: Uint8Array): string | undefined {
  const lines = affixes.split("\n");
  let hasRules = false;
  for (let at = 0; at < lines.length; at++) {
    const [, kind, promised] = /^([PS]FX)[ \t]+[^ \t]+[ \t]+[YN][ \t]+(\d+)/.exec(lines[at]) ?? [];
    if (!kind) continue;
    hasRules = true;
    const start = at + 1;
    let count = 0;
    while (count < Number(promised) && /^(?:[PS]FX|#|\s*$)/.test(lines[at + 1] ?? "end")) {
      if (lines[++at].startsWith(kind)) count++;
    }
    if (count < Number(promised)) {
      return `the table in line ${start} has ${count} of ${promised} rules`;
    }
  }
  const entries = sampleLines(words);
  const flagged = entries.filter((line) => line.includes("/".charCodeAt(0)));
  if (!hasRules && flagged.length > entries.length / 10) return "it has no rules for word endings";
}
