// FGHI URLs, which name an echo or a message in it: area://TAG?msgid=2:999/1+0a1b2c3d

import { unlessFailing } from "../../../bases/io/errors.ts";

export interface AreaUrl {
  readonly tags: readonly string[];
  readonly msgid?: string;
}

export function isAreaUrl(url: string): boolean {
  return /^area:\/\//i.test(url);
}

function decode(part: string): string {
  const spaced = part.replaceAll("+", " ");
  // Many editors write a percent sign as it is.
  return unlessFailing(() => decodeURIComponent(spaced)) ?? spaced;
}

/** Never throws: a malformed URL has no tags. Filters other than `msgid` are ignored. */
export function parseAreaUrl(url: string): AreaUrl {
  const [, path = "", query = ""] = /^area:\/\/([^?]*)\??(.*)/is.exec(url) ?? [];
  const [, msgid] = /(?:^|&)msgid=(<[^>]*>[^&]*|[^&]+)/i.exec(query) ?? [];
  const tags = path.split("/")[0].split(/\+|%20/).map((tag) => decode(tag.replace(/@.*/, "")));
  return {
    tags: tags.filter((tag) => tag !== ""),
    // The sentence may go on right after the serial.
    msgid: msgid && decode(msgid).replace(/( [\da-f]{8})[:,;].*/i, "$1").trim(),
  };
}

/** Without a MSGID, the link is to the area. */
export function formatAreaUrl(tag: string, msgid = ""): string {
  const encode = (text: string): string =>
    text.toWellFormed().replace(
      /[^\w.:/@~$=-]|[.:_]$/gu,
      (character) =>
        /[!'()*.:_]/.test(character)
          ? `%${character.charCodeAt(0).toString(16).toUpperCase()}`
          : encodeURIComponent(character),
    );
  const name = encode(tag).replace(/[/@]/g, encodeURIComponent);
  if (msgid.trim() === "") return `area://${name}`;
  return `area://${name}?msgid=${msgid.trim().split(/ +/).map(encode).join("+")}`;
}

/** Normalises a MSGID, since links spell it with or without a domain, `.0` or brackets. */
export function looseMsgid(msgid: string): string {
  return msgid.toLowerCase().replace(/^(\d+:\d+\/\d+(?:\.\d+)?)@\S+/, "$1")
    .replace(/^(\d+:\d+\/\d+)\.0(?= )/, "$1").replace(/[\s+<>]/g, "");
}
