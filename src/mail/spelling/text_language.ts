// Guesses the languages of a text from its commonest words, which needs no dictionary.

/** Words that are frequent in one language and rare in the others of its script. */
const COMMON_WORDS: Readonly<Record<string, string>> = {
  en: "the and you that this with have are not it what but would your",
  de: "und ich nicht das ist ein eine mit auch auf für aber wie habe sind",
  nl: "het een ik niet van dat maar voor ook zijn heb",
  fr: "et est pas une vous dans pour avec mais sur qui je",
  es: "el los las y por pero muy hay como está",
  ca: "amb és els però això molt aquest aquesta",
  it: "che di è non sono anche della questo",
  pt: "não uma você com mais isso muito",
  sv: "och är att inte jag för också",
  da: "og ikke jeg af til også",
  fi: "ei että mutta olen myös kuin",
  pl: "nie się jest że ale tak czy",
  cs: "jsem není že také nebo jsou",
  ru: "что это как если был еще ещё нет только очень или есть",
  uk: "що це як якщо був ще і від дуже або є",
  be: "гэта ў калі быў яшчэ вельмі",
  bg: "това съм ще като със също",
};

const CYRILLIC = ["ru", "uk", "be", "bg"];

/** For each script of a text, its likeliest language. Latin words may leave theirs unknown. */
export function languagesOf(text: string): string[] {
  const words = text.toLowerCase().match(/\p{L}+/gu) ?? [];
  const ranked = Object.entries(COMMON_WORDS).map(([language, list]) => {
    const common = new Set(list.split(" "));
    return { language, count: words.filter((word) => common.has(word)).length };
  }).filter(({ count }) => count > 0).sort((a, b) => b.count - a.count)
    .map(({ language }) => language);
  const has = (letters: RegExp): boolean => words.some((word) => letters.test(word));
  const byLetters = has(/ў/) ? "be" : has(/[іїєґ]/) ? "uk" : "ru";
  return [
    ranked.find((language) => !CYRILLIC.includes(language)),
    has(/\p{sc=Cyrillic}/u) && (ranked.find((one) => CYRILLIC.includes(one)) ?? byLetters),
    has(/\p{sc=Greek}{3}/u) && "el",
  ].flatMap((language) => language || []);
}
