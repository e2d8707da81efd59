// Recognises the lines that templates put around a text: greeting, attribution and closing. These
// are guesses, which only decide what a one-row summary starts with.

import { firstName } from "../../text/wording.ts";

/** No template writes more lines than this above the first quote or the text. */
const MAX_OPENING_LINES = 8;
const MAX_OPENING_LINE_LENGTH = 200;
const MAX_GREETING_WORDS = 8;

const GREETING =
  /^(?:hello|hi|hey|howdy|dear|greetings|good (?:morning|afternoon|evening|day)|hallo|moin|servus|guten|hola|ciao|salut|bonjour|hej|hoi|п[рp]ивет\S*|зд[рp]а\S*|доб[рp](?:ого|ый|ое)|салют|вітаю),?(?: [^ .!,]+){0,2}[.!,]*$/i;
/** BBS software, gates and editors start such a line with a sign of their own. */
const LABEL =
  /^(?:(?:Re|By|From|To): |-=> |replying to |\*+ (?:in reply|repl|answer|orig|forward|written|redirect|crosspost|quot|отве))/i;
const WROTE = /wr[io]te|said|schrieb|écrit|писа[лн]|пиш[еe]т|=>/i;
const DATE_OR_TIME = /\d\d:\d\d|\d\d?[-./ ]\S{1,9}[-./ ]\d\d/;
const CLOSING =
  /^(?:--$|-\+-|(?:best |kind )?regards\b|wbr\b|cheers\b|bye\b|gr[uü](?:ss|ß)|с уважением|с наилучшими|всего (?:доброго|хорошего))/i;

function isGreeting(line: string, name: string): boolean {
  const words = line.toLowerCase().replace(/[*_]/g, "").split(/\s+/);
  if (words.length > MAX_GREETING_WORDS) return false;
  const at = name === "" ? -1 : words.findIndex((word) => word.replace(/[,.!:]+$/, "") === name);
  const endsWithName = at >= 0 && at >= words.length - 2 && /[,!]$|^\S+$/.test(line);
  return endsWithName || GREETING.test(words.join(" "));
}

function isAttribution(line: string, name: string): boolean {
  const signs = [
    WROTE.test(line),
    DATE_OR_TIME.test(line),
    name !== "" && line.toLowerCase().includes(name),
    /(?::|\.\.\.)$/.test(line),
  ];
  return LABEL.test(line) || (signs.filter(Boolean).length >= 2 && (signs[0] || signs[1]));
}

/** How many of a message's first lines open it. `lines` has no blank ones, and undefined for a quote. */
export function openingLength(lines: readonly (string | undefined)[], recipient: string): number {
  const name = firstName(recipient).toLowerCase();
  const quoteAt = lines.slice(0, MAX_OPENING_LINES + 1).indexOf(undefined);
  const head = lines.slice(0, quoteAt < 0 ? MAX_OPENING_LINES : quoteAt).map((line = "") => line);
  const opens = head.map((line) =>
    line.length <= MAX_OPENING_LINE_LENGTH &&
    (isGreeting(line, name) || isAttribution(line, name) || !/[^\s!-/:-@[-`{-~]/.test(line))
  );
  if (quoteAt < 0) return opens.includes(false) ? opens.indexOf(false) : head.length;
  // Above a quote, an attribution also vouches for an odd greeting before it and for its own rest.
  const last = head.findLastIndex((line, at) => opens[at] && isAttribution(line, name));
  const isWrapped = last >= 0 && head.length - last <= 3 && head[head.length - 1].endsWith(":");
  if (isWrapped || (last === head.length - 1 && last <= 3)) return head.length;
  return opens.includes(false) ? opens.indexOf(false) : head.length;
}

export function isClosing(line: string): boolean {
  return CLOSING.test(line);
}
