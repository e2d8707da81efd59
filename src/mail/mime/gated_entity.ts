// Where gates leave the MIME header: in kludges, at the top of the text, or nowhere.

import { type Entity, mainValue, type MimeFields, parametersOf, splitEntity } from "./headers.ts";
import { USUAL_PREAMBLE } from "./parts.ts";

const MIME_FIELDS = ["content-type", "content-transfer-encoding", "content-disposition"];
const MIME_LINES = /^(?:MIME-Version|Content-[\w-]+):.*(?:\n[ \t].*)*\n?/gim;
const MAX_PREAMBLE = 1000;
/** Since version 5.2, FIDOGATE passes on only plain text, which it has decoded and recoded. */
const DECODING_GATE = /^[^,]*\[FIDOGATE (?:5\.(?![01]\b)|[6-9])/;

function fieldsInKludges(kludges: ReadonlyMap<string, string>): MimeFields {
  return new Map(MIME_FIELDS.flatMap((name) => {
    const value = kludges.get(`RFC-${name.toUpperCase()}`) ?? kludges.get(name.toUpperCase());
    return value ? [[name, value] as const] : [];
  }));
}

function describesBody(fields: MimeFields): boolean {
  return fields.has("content-type") || fields.has("content-transfer-encoding");
}

/** Whether the fields are a real e-mail header, and not just lines with a colon. */
function isMailHeader(fields: MimeFields): boolean {
  return fields.has("mime-version") || fields.has("message-id") ||
    ["from", "to", "reply-to"].some((name) => /\S@\w/.test(fields.get(name) ?? ""));
}

/** Whether the body is encoded as the fields say, which prose that mentions them would not be. */
function bearsOut({ fields, body }: Entity): boolean {
  const boundary = parametersOf(fields.get("content-type")).get("boundary");
  if (boundary) return `\n${body}`.includes(`\n--${boundary}\n`);
  const encoding = mainValue(fields.get("content-transfer-encoding"));
  if (encoding === "base64") return /^\s*[A-Za-z\d+/]{8,}={0,2}\n/.test(`${body.slice(0, 999)}\n`);
  return encoding === "quoted-printable" && /=\n|(?:\w|=\w\w)=[89A-F][\dA-F]/.test(body);
}

/** Rebuilds the header of multipart mail from its parts, since ifmail drops it by default. */
function lostFields(body: string): MimeFields | undefined {
  const first = /^--(\S.{0,69})$/m.exec(body.slice(0, MAX_PREAMBLE));
  if (!first) return undefined;
  const preamble = body.slice(0, first.index);
  if (preamble.trim() && !USUAL_PREAMBLE.test(preamble)) return undefined;
  const types = body.split(`${first[0]}\n`, 4).slice(1)
    .map((part) => mainValue(splitEntity(part).fields.get("content-type")));
  if (!types.some(Boolean)) return undefined;
  const kind = types.join() === "text/plain,text/html" ? "alternative" : "mixed";
  const boundary = first[1].replace(/["\\]/g, "\\$&");
  return new Map([["content-type", `multipart/${kind}; boundary="${boundary}"`]]);
}

/** Of the labels of a text that a gate has decoded, only `format=flowed` is still true. */
function flowedFields(fields: MimeFields): MimeFields | undefined {
  const type = fields.get("content-type") ?? "";
  if (parametersOf(type.toLowerCase()).get("format") !== "flowed") return undefined;
  return new Map([["content-type", type.replace(/;\s*(?:charset|name)\s*=[^;]*/gi, "")]]);
}

/** Removes the header lines that a gate has put at the top of a text. */
export function withoutMailHeader(text: string): string {
  const { fields, body } = splitEntity(text);
  return isMailHeader(fields) ? body : text;
}

/**
 * Returns undefined for mail that is not MIME. `text` is a byte string without control lines. The
 * `head` of the result has only the fields that are for people, such as From.
 */
export function gatedEntity(
  text: string,
  kludges: ReadonlyMap<string, string>,
): Entity | undefined {
  const inKludges = fieldsInKludges(kludges);
  const isDecoded = DECODING_GATE.test(kludges.get("GATEWAY") ?? "");
  const hasGateKludge = [...kludges.keys()].some((name) => /^(?:RFC|REPLYADDR|GATEWAY)/.test(name));
  let head = "";
  let body = text.replace(/^\n+/, "");
  const fields = new Map(isDecoded ? [] : inKludges);
  // The gate's own From and To lines may stand apart, above the header of the mail.
  for (let block = 0; block < 2; block++) {
    const top = splitEntity(body);
    const isMime = describesBody(top.fields) && !describesBody(fields);
    const isHeader = !isMime
      ? block === 0 && isMailHeader(top.fields)
      : isDecoded
      ? isMailHeader(top.fields) && bearsOut(top)
      : isMailHeader(top.fields) || hasGateKludge || head !== "" || bearsOut(top);
    if (!isHeader) break;
    for (const [name, value] of top.fields) if (!fields.has(name)) fields.set(name, value);
    head += top.head.replace(MIME_LINES, "");
    body = top.body;
  }
  if (describesBody(fields)) return { fields, head, body };
  const isGated = hasGateKludge || head !== "";
  const rebuilt = isDecoded ? flowedFields(inKludges) : isGated ? lostFields(body) : undefined;
  return rebuilt && { fields: rebuilt, head, body };
}
