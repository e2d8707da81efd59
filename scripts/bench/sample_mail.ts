// Invented echomail, the same on every run: threads, quotes, and a quarter of it in CP866.

import { NO_ADDRESS } from "../../bases/ftn/address.ts";
import { fromByteString, toByteString } from "../../bases/io/bytes.ts";
import type { StoredMessage } from "../../bases/message_base.ts";
import { builtInCharset } from "../../maps/charsets.ts";

/** Made of common letters, so that a search cannot skip much of the text. */
export const WORDS = { latin: "nightingale", cyrillic: "соловей", absent: "entertainer" };

/** The ids of the only messages that hold the words. */
export function idsOfWords(count: number): { latin: number; cyrillic: number } {
  return { latin: count - 7, cyrillic: count - 5 };
}

export function inCp866(text: string): string {
  const bytes = builtInCharset("CP866")?.encode(text);
  if (!bytes) throw new Error(`"${text}" does not fit into CP866`);
  return toByteString(bytes);
}

const ENGLISH = `the of and to a in is that it for you I was on with as have but be not this are at
  my from or an they one had by when there all we can what will if would about so out up then some
  night mail node point modem tosser packet echo sysop board message line system station running
  thinking nothing tonight interest entered certain setting address network archive between still
  weekend question answer problem version config nodelist backup telephone remember anything`;
const RUSSIAN = `и в не на я что с он а как это по но они к у же вы за бы из так его то все она для
  если уже или ни быть был до вас опять там потом себя ничего может тут где есть надо почта узел
  модем эха сисоп письмо слово голова совет человек вопрос ответ работает настройка сегодня вчера
  половина новостей программа сообщение адрес телефон станция вечером спасибо привет интересно`;

export function seededRandom(seed: number): (limit: number) => number {
  let state = seed;
  return (limit) => {
    state = (Math.imul(state, 1664525) + 1013904223) >>> 0;
    return Math.floor(state / 2 ** 32 * limit);
  };
}

/** Texts are byte strings. */
function languageOf(chrs: string, vocabulary: string, names: string) {
  const random = seededRandom(vocabulary.length);
  const words = vocabulary.split(/\s+/);
  const phrase = (length: number): string => {
    // Early words are drawn more often, as in real text.
    const text = Array.from({ length }, () => words[random(random(words.length) + 1)]).join(" ");
    return inCp866(text[0].toUpperCase() + text.slice(1));
  };
  return {
    chrs,
    names: inCp866(names).split(", "),
    subjects: Array.from({ length: 997 }, () => phrase(3 + random(3))),
    sentences: Array.from({ length: 8000 }, () => `${phrase(7 + random(12))}.`),
  };
}

const LANGUAGES = [
  languageOf("CP437", ENGLISH, "Alice Archer, Bob Baker, Carol Cooper, Dan Draper, Eve Fisher"),
  languageOf("CP866", RUSSIAN, "Иван Петров, Olga Smirnova, Sergey Volkov, Мария Орлова"),
];
const FIRST_DATE = Date.UTC(2016, 0, 1) / 1000;
const MAX_REPLIES = 9;
const SEEN_BY = "SEEN-BY: 999/1 2 3 10 15 77 100 200 5020/101 545 715 830 1042 4441 5030/49\r";

export interface SampleMessage extends StoredMessage {
  /** The next answer to the same message, or 0. */
  readonly nextReply: number;
}

function threadsOf(count: number): { parents: Uint32Array; replies: Map<number, number[]> } {
  const random = seededRandom(1);
  const parents = new Uint32Array(count + 1);
  const replies = new Map<number, number[]>();
  for (let id = 2; id <= count; id++) {
    const parent = id - 1 - random(Math.min(id - 1, 40));
    const siblings = replies.get(parent) ?? [];
    if (random(5) === 0 || siblings.length === MAX_REPLIES) continue;
    parents[id] = parent;
    replies.set(parent, [...siblings, id]);
  }
  return { parents, replies };
}

export function msgidOf(id: number): string {
  return `2:999/${2 + id % 200} ${(0x5f000000 + id).toString(16)}`;
}

/** About 1,700 stored bytes each. */
export function* sampleMail(count: number): Generator<SampleMessage> {
  const random = seededRandom(2);
  const { parents, replies } = threadsOf(count);
  const roots = new Uint32Array(count + 1);
  const planted = idsOfWords(count);
  for (let id = 1; id <= count; id++) {
    const replyTo = parents[id];
    const root = roots[id] = replyTo ? roots[replyTo] : id;
    const isRussian = root % 4 === 0 || id === planted.cyrillic;
    const { chrs, names, subjects, sentences } = LANGUAGES[Number(isRussian)];
    const sentence = (): string => sentences[random(sentences.length)];
    let text = `\x01MSGID: ${msgidOf(id)}\r${replyTo ? `\x01REPLY: ${msgidOf(replyTo)}\r` : ""}` +
      `\x01CHRS: ${chrs} 2\r\x01TZUTC: 0300\r\x01TID: hpt/lnx 1.9\r`;
    for (let paragraphs = 1 + random(8); paragraphs > 0; paragraphs--) {
      if (replyTo) text += ` AB> ${sentence()}\r AB> ${sentence()}\r\r`;
      text += `${sentence()} ${sentence()} ${sentence()}\r\r`;
    }
    if (id === planted.latin) text += `A ${WORDS.latin} sang.\r`;
    if (id === planted.cyrillic) text += inCp866(`Там пел ${WORDS.cyrillic}.\r`);
    const node = 2 + id % 200;
    text += `--- Sample 1.0\r * Origin: A sample system (2:999/${node})\r${SEEN_BY}` +
      `\x01PATH: 999/${node} 1\r`;
    const siblings = replies.get(replyTo) ?? [];
    yield {
      id,
      from: fromByteString(names[id % names.length]),
      to: fromByteString(replyTo ? names[replyTo % names.length] : "All"),
      subject: fromByteString(`${replyTo ? "Re: " : ""}${subjects[root % subjects.length]}`),
      origin: { zone: 2, net: 999, node, point: 0 },
      destination: NO_ADDRESS,
      written: FIRST_DATE + id * 300,
      arrived: FIRST_DATE + id * 300 + 600,
      attributes: new Set(),
      text: fromByteString(text),
      replyTo,
      replies: replies.get(id) ?? [],
      nextReply: siblings[siblings.indexOf(id) + 1] ?? 0,
    };
  }
}
