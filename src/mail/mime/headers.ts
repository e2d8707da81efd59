// The header fields of Internet mail, as byte strings with LF line ends.

import { fromByteString } from "../../../bases/io/bytes.ts";
import { type Decode, decodePercents, decoderOf, decodeWords } from "./encodings.ts";

const MAX_HEADER_LENGTH = 65_536;
const FIELD = /([A-Za-z][\w-]*):[ \t]*([^\n]*(?:\n[ \t]+[^\s][^\n]*)*)(?:\n|$)/y;
const PARAMETER = /;\s*([\w*-]+)\s*=\s*(?:"((?:[^"\\]|\\.)*)"?|([^;]*))/g;

/** The keys are field names in lower case, and each value is joined into one line. */
export type MimeFields = ReadonlyMap<string, string>;

export interface Entity {
  readonly fields: MimeFields;
  /** The fields as they were written. */
  readonly head: string;
  readonly body: string;
}

/** Text that does not start with fields and an empty line is all body. */
export function splitEntity(text: string): Entity {
  const start = text.slice(0, MAX_HEADER_LENGTH);
  const fields = new Map<string, string>();
  let end = FIELD.lastIndex = 0;
  for (let field; (field = FIELD.exec(start)); end = FIELD.lastIndex) {
    const name = field[1].toLowerCase();
    if (!fields.has(name)) fields.set(name, field[2].replaceAll("\n", "").trimEnd());
  }
  const gap = /^[ \t]*(?:\n|$)/.exec(text.slice(end, end + 80));
  if (!gap) return { fields: new Map(), head: "", body: text };
  return { fields, head: text.slice(0, end), body: text.slice(end + gap[0].length) };
}

/** The value without its parameters, in lower case. */
export function mainValue(field = ""): string {
  return /^[\w.+/-]{0,100}/.exec(field.trimStart())![0].toLowerCase();
}

export function parametersOf(field = ""): Map<string, string> {
  return new Map(Array.from(field.matchAll(PARAMETER), ([, name, quoted, plain]) => [
    name.toLowerCase(),
    quoted?.replace(/\\(["\\])/g, "$1") ?? plain.trim(),
  ]));
}

/** Decodes a parameter such as a file name from RFC 2231 or encoded words. "" means absent. */
export function textParameter(field: string | undefined, name: string, plain: Decode): string {
  const parameters = parametersOf(field);
  const keys = [`${name}*`].filter((key) => parameters.has(key));
  for (let number = 0;; number++) {
    const key = [`${name}*${number}*`, `${name}*${number}`].find((key) => parameters.has(key));
    if (!key) break;
    keys.push(key);
  }
  const value = keys.map((key) => parameters.get(key)).join("") || (parameters.get(name) ?? "");
  if (!keys[0]?.endsWith("*")) return decodeWords(plain(fromByteString(value)));
  const [, label, text = value] = /^([^']*)'[^']*'(.*)/s.exec(value) ?? [];
  return (decoderOf(label) ?? plain)(decodePercents(text));
}
