// Which charset a new message is written in.

import { type Charset, encodeUtf8, isAscii, UTF8 } from "../../../maps/charset.ts";
import { withPlainPunctuation } from "../../../maps/punctuation.ts";
import { spellerFor, transliterate } from "../../../maps/transliterate.ts";
import { startWithin } from "../../text/graphemes.ts";
import type { Area } from "../areas/area.ts";
import { MailError } from "../mail_error.ts";
import type { MailSystem } from "../mail_system.ts";

const SOFT_RETURN = 0x8d;

export interface Encoder {
  /** If absent, the text is transliterated to ASCII. */
  readonly charset?: Charset;
  /** CHRS, and CODEPAGE if the name needs it. */
  readonly kludges: readonly string[];
  /** Why the text or its charset will not be as the user may expect. */
  readonly remark?: string;
  /** Set if UTF-8 is used although the readers may need another charset. */
  readonly doubt?: {
    /** Writes that charset, and replaces what it lacks. */
    readonly other: Encoder & { readonly charset: Charset };
    /** Whether it is only the custom of the text's language, since nothing tells the area's. */
    readonly isCustom: boolean;
  };
  /** Replaces the characters that the charset lacks. Throws a `MailError` if it cannot. */
  prepare(text: string): Promise<string>;
  /** Encodes text that came from `prepare`. */
  encode(text: string): Uint8Array;
}

/** The charsets that a single message prefers to those of its area. */
export interface CharsetWishes {
  /** The name of the charset that the user picked for this message. */
  readonly charset?: string;
  /** The name of the charset of the message being answered. */
  readonly answeredCharset?: string;
  /** The charset of the stored message that is being changed. */
  readonly kept?: Charset;
}

function firstLacking(charset: Charset, text: string): string | undefined {
  return text.matchAll(/[^\0-\x7f]/gu).find(([character]) => !charset.encode(character))?.[0];
}

export function describeCharacter(character: string): string {
  const code = character.codePointAt(0)?.toString(16).toUpperCase().padStart(4, "0");
  return `"${character}" (U+${code})`;
}

function asciiEncoder(area: Area, text: string): Encoder {
  return {
    kludges: [],
    remark: isAscii(text) ? undefined : "transliterated",
    async prepare(text) {
      const spelled = await transliterate(text);
      const [left] = /[^\0-\x7f]/u.exec(spelled) ?? [];
      if (!left) return spelled;
      throw new MailError(
        `${area.tag} takes ASCII only, and ${describeCharacter(left)} has no spelling in it; ` +
          "remove it, or give the area flag 8",
      );
    },
    encode: encodeUtf8,
  };
}

/** Returns an encoder that transliterates the characters which the charset lacks. */
function spellingEncoder(
  system: MailSystem,
  area: Area,
  charset: Charset,
  name?: string,
): Encoder & { charset: Charset } {
  return {
    ...encoderIn(system, area, charset, name),
    charset,
    remark: "partly transliterated",
    async prepare(text) {
      const spelled = (await spellerFor(charset))(withPlainPunctuation(text, charset));
      const left = firstLacking(charset, spelled);
      if (!left) return spelled;
      throw new MailError(
        `${describeCharacter(left)} has no spelling in ${charset.name}; ` +
          "remove it, or pick another charset",
      );
    },
  };
}

/** Returns the encoder of a charset. `name` is the user's spelling, which goes into CHRS. */
export function encoderIn(
  system: MailSystem,
  area: Area,
  charset: Charset,
  name = charset.name,
): Encoder {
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
  const replacement = area.profile.softCrReplacement || system.settings.softCrReplacement ||
    SOFT_RETURN;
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

/** The names of the charsets that the readers use, the best first. */
function* readersCharsets(area: Area, answered: string | undefined): Generator<string | undefined> {
  const { outputCharset } = area.profile;
  if (outputCharset) return yield outputCharset;
  yield answered;
  using open = area.open();
  const usual = open.charsets.usual();
  // msged labels even ASCII as UTF-8, so the user's own first words prove nothing.
  if (usual !== UTF8 || !open.charsets.hasOnlyOwnAscii()) yield usual?.name;
}

/** The page that Cyrillic mail is written in by custom; undefined for text in other letters. */
function customaryCharset({ config }: MailSystem, text: string): Charset | undefined {
  const letters = text.replace(/\P{sc=Cyrillic}+/gu, "");
  if (letters === "") return undefined;
  return ["CP866", "CP1125"].map((name) => config.charsets.find(name))
    .find((charset) => charset?.encode(letters));
}

/** Chooses the charset of a new message. `text` must include its names, subject and kludges. */
export function chooseEncoder(
  system: MailSystem,
  area: Area,
  text: string,
  { charset: pickedName, answeredCharset, kept }: CharsetWishes = {},
): Encoder {
  const find = (name?: string): Charset | undefined =>
    name ? system.config.charsets.find(name) : undefined;
  const composed = text.normalize("NFC");
  const holdsText = (charset: Charset): boolean => !!charset.encode(composed);
  const picked = area.isEightBit ? find(pickedName) : undefined;
  if (picked?.level === 1) return asciiEncoder(area, text);
  if (picked) {
    return holdsText(picked)
      ? encoderIn(system, area, picked)
      : spellingEncoder(system, area, picked);
  }

  const keeps = kept !== undefined && !isAscii(text);
  let lacking: Encoder["doubt"];
  const tryCharset = (charset: Charset, name?: string): Encoder | undefined => {
    if (holdsText(charset)) return encoderIn(system, area, charset, name);
    const other = spellingEncoder(system, area, charset, name);
    const { PlainPunctuation } = system.settings.switches;
    if (PlainPunctuation && charset.encode(withPlainPunctuation(composed, charset))) {
      return { ...other, remark: "with plain punctuation" };
    }
    // Report only the first charset that fails, since the user may edit the text to fit it.
    lacking ??= { other, isCustom: false };
  };
  const asKept = keeps && kept.level > 1 ? tryCharset(kept) : undefined;
  if (asKept) return asKept;
  if (!area.isEightBit && !keeps) return asciiEncoder(area, text);
  for (const name of readersCharsets(area, answeredCharset)) {
    const charset = find(name);
    if (charset?.name === "ASCII" && !keeps) return asciiEncoder(area, text);
    // The other sets of level 1 lack characters that kludges need.
    const encoder = charset && charset.level > 1 ? tryCharset(charset, name) : undefined;
    if (encoder) return encoder;
  }
  const unicode = encoderIn(system, area, UTF8);
  if (lacking) {
    const { charset } = lacking.other;
    const remark = `as ${charset.name} lacks ${firstLacking(charset, composed) ?? "a character"}`;
    return { ...unicode, remark, doubt: lacking };
  }
  const custom = area.kind === "local" ? undefined : customaryCharset(system, composed);
  if (!custom) return unicode;
  return { ...unicode, doubt: { other: spellingEncoder(system, area, custom), isCustom: true } };
}

/** A header field within `limit` bytes, cut between characters. */
export function cutField(text: string, limit: number, encoder: Encoder): string {
  return startWithin(text, limit, (grapheme) => encoder.encode(grapheme).length);
}
