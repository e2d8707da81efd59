import type { Address } from "../../../bases/ftn/address.ts";
import { dateParts, formatClock, MONTHS, WEEKDAYS } from "../../../bases/ftn/wall_time.ts";
import { encodeUtf8 } from "../../../maps/charset.ts";
import { damagedName } from "../../text/file_name.ts";
import { oneLine } from "../../text/printable.ts";
import type { Area } from "../areas/area.ts";
import type { Mailbox } from "../message/email.ts";
import { formatSignedOffset } from "../message/kludges.ts";
import type { Message } from "../message/message.ts";
import { bodyOf } from "../message/message_lines.ts";
import { contentOf, labelledLines } from "../message/content.ts";
import type { MimeFile } from "../mime/parts.ts";

/** RFC 2047 limits an encoded word to 75 characters, and any eleven characters fit into that. */
const WORD = /.{1,11}/gsu;

function encodedWords(text: string): string {
  const line = oneLine(text);
  if (/^[ -~]{0,900}$/.test(line) && !line.includes("=?")) return line;
  return (line.match(WORD) ?? []).map((word) => `=?UTF-8?B?${encodeUtf8(word).toBase64()}?=`)
    .join("\n ");
}

function emailOf(name: string, address?: Address, gated?: Mailbox): string {
  if (gated && /^[\w.+=-]+@[\w.-]+$/.test(gated.address)) return gated.address;
  const user = name.replace(/[^A-Za-z0-9-]+/g, ".").replace(/^\.|\.$/g, "") || "user";
  if (!address) return `${user}@fidonet.invalid`;
  const { zone, net, node, point } = address;
  return `${user}@${point ? `p${point}.` : ""}f${node}.n${net}.z${zone}.fidonet.invalid`;
}

function mailbox(name: string, email: string): string {
  const words = encodedWords(name);
  return `${words.startsWith("=?") ? words : `"${words.replace(/["\\]/g, "\\$&")}"`} <${email}>`;
}

/** The same MSGID always gives the same Message-ID, which keeps threads together. */
function messageId(msgid: string): string {
  const escaped = msgid.slice(0, 200).replaceAll(" ", "_").replace(
    /[^\w/-]/gu,
    (character) => `=${encodeUtf8(character).toHex()}`,
  );
  return `<${escaped}@ftn.invalid>`;
}

function filePart(file: MimeFile): string {
  const { type, bytes } = file;
  // The Base64 written here is valid, so only the file's name can show that it was damaged.
  const name = file.problem ? damagedName(file.name) : file.name;
  const escaped = encodeUtf8(name).toHex().replace(/../g, "%$&");
  const parameter = /^[ -~]+$/.test(name) ? `filename="${name}"` : `filename*=UTF-8''${escaped}`;
  return [
    `Content-Type: ${type}`,
    `Content-Disposition: attachment; ${parameter}`,
    "Content-Transfer-Encoding: base64",
    "",
    bytes.toBase64().replace(/.{76}(?!$)/g, "$&\n"),
  ].join("\n");
}

function multipart(text: string, files: readonly MimeFile[]): string {
  let boundary = "=_part";
  while (text.includes(boundary)) boundary = `=_${crypto.randomUUID()}`;
  const parts = [text, ...files.map(filePart)].map((part) => `--${boundary}\n${part}\n`);
  return `Content-Type: multipart/mixed; boundary="${boundary}"\n\n${
    parts.join("")
  }--${boundary}--`;
}

/** One message of an mbox file, in the mboxrd variant. */
export function asMboxEntry(message: Message, area: Area): string {
  const { year, month, day, weekday } = dateParts(message.written);
  const [dayName, monthName] = [WEEKDAYS[weekday], MONTHS[month - 1]];
  const clock = formatClock(message.written);
  const zone = message.utcOffset === undefined ? "-0000" : formatSignedOffset(message.utcOffset);
  const sender = emailOf(message.from, message.fromAddress, message.email.from);
  const [msgid, reply] = [message.kludgeValues.get("MSGID"), message.kludgeValues.get("REPLY")];
  const header = [
    `From ${sender} ${dayName} ${monthName} ${String(day).padStart(2)} ${clock} ${year}`,
    `From: ${mailbox(message.from, sender)}`,
    `To: ${mailbox(message.to, emailOf(message.to, message.toAddress, message.email.to))}`,
    `Subject: ${encodedWords(message.subject)}`,
    `Date: ${dayName}, ${day} ${monthName} ${year} ${clock} ${zone}`,
    `Message-ID: ${messageId(msgid || `${area.tag} ${message.id}`)}`,
    ...reply ? [`In-Reply-To: ${messageId(reply)}`, `References: ${messageId(reply)}`] : [],
    `X-FTN-Area: ${encodedWords(area.tag)}`,
    "MIME-Version: 1.0",
  ];
  const { files } = contentOf(message);
  const body = bodyOf(labelledLines(contentOf(message))).replace(/(?<=^|\n)(?=>*From )/g, ">");
  const text =
    `Content-Type: text/plain; charset=UTF-8\nContent-Transfer-Encoding: 8bit\n\n${body}`;
  return `${header.join("\n")}\n${files.length > 0 ? multipart(text, files) : text}\n\n`;
}
