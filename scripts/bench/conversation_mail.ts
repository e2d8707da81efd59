// Invented mail in the shapes that reading by conversation has to cope with.

import { fromByteString, toByteString } from "../../bases/io/bytes.ts";
import { msgidOf, sampleMail, type SampleMessage, seededRandom } from "./sample_mail.ts";

export const LONG_TOPIC = 5000;

function withoutLinks(message: SampleMessage, text: string): SampleMessage {
  return { ...message, text: fromByteString(text), replyTo: 0, replies: [], nextReply: 0 };
}

/** Every tenth answer has lost its REPLY, and no linker has run. So subjects must be compared. */
export function* unlinkedMail(count: number): Generator<SampleMessage> {
  for (const message of sampleMail(count)) {
    const text = toByteString(message.text);
    yield withoutLinks(message, message.id % 10 ? text : text.replace(/\x01REPLY:[^\r]*\r/, ""));
  }
}

/** Three topics of like messages: one alone, then a wide one, then a chain of answers. */
export function* longTopics(): Generator<SampleMessage> {
  const [model] = sampleMail(1);
  const body = toByteString(model.text).replace(/^\x01MSGID:[^\r]*\r/, "");
  for (let id = 1; id <= 1 + 2 * LONG_TOPIC; id++) {
    const [subject, root] = id === 1
      ? ["Alone", 1]
      : id <= LONG_TOPIC + 1
      ? ["Wide", 2]
      : ["Deep", LONG_TOPIC + 2];
    const parent = id === root ? "" : `\x01REPLY: ${msgidOf(subject === "Wide" ? root : id - 1)}\r`;
    const message = { ...model, id, subject: fromByteString(subject) };
    yield withoutLinks(message, `\x01MSGID: ${msgidOf(id)}\r${parent}${body}`);
  }
}

/** A talkative echo: greetings, quotes of any length, short answers and footers. */
export function* talkativeMail(count: number): Generator<SampleMessage> {
  const random = seededRandom(3);
  const rows = (length: number, start: string): string[] =>
    Array.from({ length }, () => `${start}${"some words ".repeat(3 + random(4))}`);
  for (const message of sampleMail(count)) {
    const lines = ["Hello!", "", ...message.replyTo ? ["On Sunday at 12:00 you wrote:", ""] : []];
    for (let parts = 1 + random(random(5) + 1); parts > 0; parts--) {
      if (message.replyTo) lines.push(...rows(1 + random(random(20) + 1), " AB> "), "");
      lines.push(...rows(1 + random(random(message.replyTo ? 16 : 50) + 1), ""), "");
    }
    lines.push("Regards", "", ...random(2) ? ["... A tagline"] : []);
    const [kludges] = /^(?:\x01[^\r]*\r)*/.exec(toByteString(message.text)) ?? [""];
    const footer = "--- Sample 1.0\r * Origin: A sample system (2:999/2)\r";
    yield { ...message, text: fromByteString(`${kludges}${lines.join("\r")}\r${footer}`) };
  }
}
