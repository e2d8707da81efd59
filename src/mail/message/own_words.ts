// What the sender of a message wrote, as opposed to what they quoted or their editor added.

import { defaultSwitches } from "../../config/switches.ts";
import { withoutAnsi } from "../../text/colored_text.ts";
import { firstName } from "../../text/wording.ts";
import { artOf, type Block, Blocks } from "./blocks.ts";
import { type Content, labelOf } from "./content.ts";
import type { Message } from "./message.ts";

const MAX_BLOCKS_TO_FIND_WORDS = 400;
const SAMPLE_LENGTH = 2000;
const ENOUGH_WORDS_LENGTH = 200;
/** A longer line says more than a greeting does. */
const MAX_GREETING_WORDS = 5;
const MAX_OPENING_LENGTH = 160;

const GREETING =
  /^\W*(?:hello|hi|hey|howdy|dear|greetings|good (?:morning|afternoon|evening|day)|hallo|moin|servus|guten \w+|hola|ciao|salut|bonjour|hej|hoi|прив|здра|доб(?:ро|ры)\S* |салют|хай|вітаю)(?![a-z])/i;
/** These are the lines with which BBS software and editors' templates name the original. */
const ATTRIBUTION =
  /^(?:Re|By): |^-=> |^\*+ (?:in reply|replying|reply to|answering|originally|forwarded|written|redirected|crossposted|quoting|ответ|отвечаю)|^(?:replying to|in a (?:message|msg)|following up|ответ на )|(?:wrote|writes|said|schrieb|écrit|писал|пишет|написал)\S*(?: (?:to|an|for|к|для) .*)?:$|\d\d:\d\d.*:$/i;

function blocksOf(content: Content): Blocks {
  return new Blocks(artOf(content), defaultSwitches());
}

/** Whether a block is part of what the sender wrote or attached. */
export function isOwn({ kind }: Block): boolean {
  return kind !== "quote" && kind !== "footer" && kind !== "control";
}

function plainText({ insert, text }: Block): string {
  return insert ? labelOf(insert) : withoutAnsi(text);
}

function isGreeting(line: string, { to }: Message): boolean {
  if (line.split(/\s+/).length > MAX_GREETING_WORDS) return false;
  const name = firstName(to).toLowerCase();
  const rest = line.toLowerCase().replace(to.toLowerCase(), "").replace(name, "");
  const isOnlyName = name !== "" && rest !== line.toLowerCase() && !/\p{L}/u.test(rest);
  return isOnlyName || (GREETING.test(line) && !/[.!,] +\S+ +\S+ +\S/.test(line));
}

/**
 * The start of a message's own text, past greeting, attribution and quotes, on one line. `censor`
 * gets each line before it is joined to others.
 */
export function firstWords(
  message: Message,
  content: Content,
  censor = (line: string): string => line,
): string {
  let [words, opening] = ["", ""];
  for (const block of Iterator.from(blocksOf(content)).take(MAX_BLOCKS_TO_FIND_WORDS)) {
    if (!isOwn(block)) continue;
    const line = censor(plainText({ ...block, text: block.text.slice(0, SAMPLE_LENGTH) })).trim();
    const isOpening = words === "" && line.length <= MAX_OPENING_LENGTH &&
      (isGreeting(line, message) || ATTRIBUTION.test(line) || !/[\p{L}\p{N}]/u.test(line));
    if (isOpening) opening ||= line;
    else if ((words += ` ${line}`).length >= ENOUGH_WORDS_LENGTH) break;
  }
  return (words || opening).replace(/\s+/g, " ").trim().slice(0, ENOUGH_WORDS_LENGTH);
}

/** A message's text without colours and hidden lines; with `isOwnOnly`, without quotes and footer. */
export function textToCopy(content: Content, isOwnOnly: boolean): string {
  const text = Iterator.from(blocksOf(content)).filter((block) => !isOwnOnly || isOwn(block))
    .map(plainText).toArray().join("\n");
  return (isOwnOnly ? text.replace(/\n{3,}/g, "\n\n") : text).replace(/^\n+/, "").trimEnd();
}
