/** Splitting is slow, and needed only where a character takes two code units. */
function lowerCaseCharacters(text: string): ArrayLike<string> {
  const lower = text.toLowerCase();
  return /[\ud800-\udfff]/.test(lower) ? [...lower] : lower;
}

/** Matches `*` and `?`, ignoring case, without exponential backtracking. */
export function matchesWildcards(pattern: string, text: string): boolean {
  const wanted = lowerCaseCharacters(pattern);
  const given = lowerCaseCharacters(text);
  let p = 0;
  let t = 0;
  let star = -1;
  let resume = 0;
  while (t < given.length) {
    if (wanted[p] === "*") {
      star = p++;
      resume = t;
    } else if (wanted[p] === "?" || wanted[p] === given[t]) {
      p++;
      t++;
    } else if (star >= 0) {
      p = star + 1;
      t = ++resume;
    } else return false;
  }
  while (wanted[p] === "*") p++;
  return p === wanted.length;
}
