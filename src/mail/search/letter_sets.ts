// A letter set holds the characters that a pattern allows at one position.

export interface LetterSet {
  /** Its characters, unless there are more than `MAX_FORMS`. */
  readonly forms?: readonly string[];
  /** A guess at the share of a text's characters that are in it. */
  readonly share: number;
  has(character: string): boolean;
  /** The bytes that can begin one of its characters in UTF-8. */
  leadBytes(): number[];
}

/** Letters that follow each other within a line. */
export type Run = readonly LetterSet[];

/** About this much of a text is letters and digits. */
const LETTER_SHARE = 0.8;
const MAX_FORMS = 10;
const FIRST_ASTRAL_LEAD = 0xf0;
const HIGH_BYTES = Array.from({ length: 0x80 }, (_, at) => 0x80 + at);
/** This finds syntax that could match a character above U+FFFF, or half of one. */
const MAY_BE_ASTRAL = /\\[pPSWD]|\[\^|^\.$|\\u\{0*[1-9a-f][\da-f]{4}|\\ud[89a-f]|[\ud800-\udfff]/i;

let basicPlane: string | undefined;

/** Every character below 65,536, but for surrogates. */
function allBasicCharacters(): string {
  if (basicPlane) return basicPlane;
  const units = new Uint16Array(0xf800);
  for (let at = 0; at < units.length; at++) units[at] = at < 0xd800 ? at : at + 0x800;
  return basicPlane = new TextDecoder("utf-16le").decode(units);
}

function leadByteOf(character: string): number {
  const code = character.charCodeAt(0);
  return code < 0x80 ? code : code < 0x800 ? 0xc0 | code >> 6 : 0xe0 | code >> 12;
}

function shareOf(members: readonly string[]): number {
  const count = (script: RegExp): number =>
    members.slice(0, 2000).join("").split(script).length - 1;
  const letters = Math.max(count(/[a-z]/), count(/[а-я]/));
  return Math.min(LETTER_SHARE, 0.002 + letters / 32 + count(/\d/) / 30) + count(/ /) / 6;
}

/** Finds what `single`, a global pattern for one character, matches by trying every character. */
export function letterSetOf(single: RegExp): LetterSet {
  const has = (character: string): boolean => character.search(single) === 0;
  const members = allBasicCharacters().match(single) ?? [];
  const mayBeAstral = MAY_BE_ASTRAL.test(single.source) || has("\ud800");
  // Any byte may be broken UTF-8, and without the Unicode flag one character may count as two.
  const takesAnyByte = has("\ufffd") || (mayBeAstral && !single.unicode);
  return {
    forms: members.length > MAX_FORMS || mayBeAstral || takesAnyByte ? undefined : members,
    share: shareOf(members),
    has,
    leadBytes: () => [
      ...new Set(members.map(leadByteOf)),
      ...HIGH_BYTES.filter((byte) => takesAnyByte || (mayBeAstral && byte >= FIRST_ASTRAL_LEAD)),
    ],
  };
}

export function unionOf(sets: readonly LetterSet[]): LetterSet {
  if (sets.length === 1) return sets[0];
  const shares = sets.map(({ share }) => share);
  const forms = [...new Set(sets.flatMap(({ forms }) => forms ?? []))];
  return {
    forms: sets.every((set) => set.forms) && forms.length <= MAX_FORMS ? forms : undefined,
    share: Math.min(shares.reduce((sum, share) => sum + share), Math.max(LETTER_SHARE, ...shares)),
    has: (character) => sets.some((set) => set.has(character)),
    leadBytes: () => sets.flatMap((set) => set.leadBytes()),
  };
}

/** A guess at how many characters of text there are for each hit of any of these runs. */
export function rarityOf(runs: readonly Run[]): number {
  const chanceOf = (run: Run): number => run.reduce((chance, { share }) => chance * share, 1);
  return 1 / runs.reduce((sum, run) => sum + chanceOf(run), 0);
}
