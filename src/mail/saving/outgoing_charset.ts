// Which charset a new message is written in.

import { type Charset, encodeUtf8, isAscii, UTF8 } from "../../../maps/charset.ts";
import { transliterate } from "../../../maps/transliterate.ts";
import { startWithin } from "../../text/graphemes.ts";
import type { Area } from "../areas/area.ts";
import { MailError } from "../mail_error.ts";
import type { MailSystem } from "../mail_system.ts";

const SOFT_RETURN = 0x8d;

export interface Encoder {
  /** Absent: ASCII, by transliteration. */
  readonly charset?: Charset;
  /** CHRS, and CODEPAGE if the name needs it. */
  readonly kludges: readonly string[];
  /** Brings text into the charset's repertoire. */
  prepare(text: string): Promise<string>;
  /** Takes prepared text. */
  encode(text: string): Uint8Array;
}

function asciiEncoder(area: Area): Encoder {
  return {
    kludges: [],
    async prepare(text) {
      const spelled = await transliterate(text);
      const [left] = /[^\0-\x7f]/u.exec(spelled) ?? [];
      if (!left) return spelled;
      const code = left.codePointAt(0)?.toString(16).toUpperCase().padStart(4, "0");
      throw new MailError(
        `${area.tag} takes ASCII only, and "${left}" (U+${code}) has no spelling in it; ` +
          "remove it, or give the area flag 8",
      );
    },
    encode: encodeUtf8,
  };
}

/** `name` is the user's spelling, which the CHRS kludge repeats. */
export function encoderIn(system: MailSystem, charset: Charset, name = charset.name): Encoder {
  if (charset === UTF8) {
    return {
      charset,
      kludges: ["CHRS: UTF-8 4"],
      prepare: (text) => Promise.resolve(text),
      encode: encodeUtf8,
    };
  }
  const number = /^CP(\d{3,4})$/.exec(charset.name)?.[1];
  const label = /^\d+$/.test(name) ? charset.name : name.toUpperCase();
  const needsNumber = number !== undefined && !label.startsWith("CP");
  const replacement = system.settings.softCrReplacement || SOFT_RETURN;
  return {
    charset,
    kludges: [`CHRS: ${label} ${charset.level}`, ...needsNumber ? [`CODEPAGE: ${number}`] : []],
    prepare: (text) => Promise.resolve(text.normalize("NFC")),
    encode(text) {
      const bytes = charset.encode(text);
      if (!bytes) throw new MailError(`The text does not fit into ${charset.name}`);
      return bytes.map((byte) => byte === SOFT_RETURN ? replacement : byte);
    },
  };
}

/** `text` is everything that the message will hold. `kept` is the charset of a changed message. */
export function chooseEncoder(
  system: MailSystem,
  area: Area,
  text: string,
  kept?: Charset,
): Encoder {
  const holdsText = (charset: Charset): boolean => !!charset.encode(text.normalize("NFC"));
  const keeps = kept !== undefined && !isAscii(text);
  if (keeps && kept.level > 1 && holdsText(kept)) return encoderIn(system, kept);
  if (!area.isEightBit && !keeps) return asciiEncoder(area);
  const { outputCharset } = area.profile;
  const charset = outputCharset ? system.config.charsets.find(outputCharset) : undefined;
  if (charset?.name === "ASCII" && !keeps) return asciiEncoder(area);
  // The other sets of level 1 lack characters that kludges need.
  return charset && charset.level > 1 && holdsText(charset)
    ? encoderIn(system, charset, outputCharset)
    : encoderIn(system, UTF8);
}

/** A header field within `limit` bytes, cut between characters. */
export function cutField(text: string, limit: number, encoder: Encoder): string {
  return startWithin(text, limit, (grapheme) => encoder.encode(grapheme).length);
}
