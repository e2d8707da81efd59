const UNSAFE = /[\0-\x1f\x7f-\x9f\u061c\u200e\u200f\u2028-\u202e\u2066-\u2069]/g;
/** JSON escapes the others itself. */
const UNSAFE_IN_JSON = /[\x7f-\x9f\u061c\u200e\u200f\u2028-\u202e\u2066-\u2069]/g;

function placeholderFor(character: string): string {
  const code = character.charCodeAt(0);
  if (code === 9) return " ";
  if (code < 0x20) return String.fromCharCode(0x2400 + code);
  return code === 0x7f ? "␡" : "\ufffd";
}

/**
 * Replaces each character that a terminal would obey, or that reorders text, by a visible one.
 * The length stays the same.
 */
export function printable(text: string): string {
  return text.replace(UNSAFE, placeholderFor);
}

/** Like {@linkcode printable}, but line feeds and tabs stay. */
export function printableLines(text: string): string {
  return text.replace(
    UNSAFE,
    (found) => found === "\n" || found === "\t" ? found : placeholderFor(found),
  );
}

export function asJsonEscape(unit: string): string {
  return `\\u${unit.charCodeAt(0).toString(16).padStart(4, "0")}`;
}

/** JSON in which the same characters are escapes, so that it can be printed on a terminal. */
export function printableJson(value: unknown): string {
  const json = JSON.stringify(value);
  // Two ranges are looked for more quickly than five.
  return /[^\0-\x7e\xa0-\u061b]/.test(json) ? json.replace(UNSAFE_IN_JSON, asJsonEscape) : json;
}

/** For words that are taken from mail into an answer. The length stays the same. */
export function withoutReplacementCharacters(text: string): string {
  return text.replaceAll("\ufffd", "?");
}

/** For names, subjects and kludges: control characters become spaces. */
export function oneLine(text: string): string {
  return text.replace(/[\0-\x1f\x7f-\x9f\u2028\u2029]+/g, " ");
}
