// FidoNet's own words, which no dictionary has. Each list is of stems that take the same endings.

const RUSSIAN_NOUN = "|а|у|ом|ем|е|ы|и|ов|ей|ам|ами|ах";
const RUSSIAN_FEMININE = "а|ы|и|е|у|ой|ою|ей||ам|ами|ах";
const RUSSIAN_ADJECTIVE = "ый|ий|ая|ое|ые|ие|ого|ой|ых|их|ому|ым|им|ую|ыми|ими|ом";
const RUSSIAN_VERB = "ить|ит|ишь|им|ите|ят|ил|ила|ило|или|иться|ится|ятся|ился|илась|илось|ились";

/** Stems with blanks between them, and their endings with `|`. Russian is written without `ё`. */
const WORDS: readonly (readonly [stems: string, endings: string])[] = [
  [
    "сисоп косисоп поинт пойнт нод хаб аплинк даунлинк линк фидошник фидонет нетмейл нетмэйл " +
    "нетмайл эхомейл эхомэйл нодлист ноделист поинтлист пойнтлист нодедифф эхолист эхотаг " +
    "тоссер мейлер мэйлер трекер ареафикс файлфикс ориджин оригин тирлайн таглайн кладж клудж " +
    "сабж субж оффтопик офтопик оверквотинг квотинг комодератор бандл аттач фрек дуп гейт " +
    "роутинг рескан полл голдед бинк флейм бэкбон",
    RUSSIAN_NOUN,
  ],
  [
    "эх фэх файлэх нод сисопк поинтовк пойнтовк фидошниц локалк карбонк мессаг эхопочт бибиэск",
    RUSSIAN_FEMININE,
  ],
  ["эхоконференци", "я|и|ю|ей|й|ям|ями|ях"],
  ["фидошн фидонетовск поинтов пойнтов нодов сисопск нетмейлов эхов сабжев", RUSSIAN_ADJECTIVE],
  ["тосс растосс квот отквот полл прополл фрек гейт роут форвард", RUSSIAN_VERB],
  ["фидо имхо рулес рулесы рулесов рулесах", ""],
  [
    "sysop cosysop fido fidonet netmail echomail nodelist pointlist nodediff echolist echotag " +
    "areatag tosser mailer uplink downlink bossnode zonegate tearline tagline kludge fileecho " +
    "msgbase crashmail othernet binkd binkp areafix filefix dupe",
    "|s|'s",
  ],
  ["crosspost netmail freq unlink relink", "|s|ed|ing"],
  ["rescan", "|s|ned|ning"],
  ["overquot", "e|es|ed|ing"],
  ["echo fileecho", "s|es"],
  ["sysop cosysop", "in|innen"],
  ["point node hub host fidoecho", "|s"],
  ["nodeliste pointliste pointadresse nodeadresse fidoadresse pointnummer nodenummer", "|n"],
  ["fidonetz tossen getosst pollen gepollt quoten gequotet crossposten", ""],
];

let words: ReadonlySet<string> | undefined;

/** Whether a word is one of FidoNet's own, in Russian, English or German, and in any of its forms. */
export function isJargon(word: string): boolean {
  words ??= new Set(
    WORDS.flatMap(([stems, endings]) =>
      stems.split(" ").flatMap((stem) => endings.split("|").map((ending) => stem + ending))
    ),
  );
  return words.has(word.toLowerCase().replaceAll("ё", "е"));
}
