// Settles whether mail leaves in UTF-8 although its readers may need another charset.

import { withPlainPunctuation } from "../../../maps/punctuation.ts";
import type { CharsetDoubt, Questions } from "../drafts/questions.ts";
import { MailError } from "../mail_error.ts";
import type { MailSystem } from "../mail_system.ts";
import { describeCharacter, type Encoder } from "./outgoing_charset.ts";

/** Returns undefined if the encoder has no spelling for the character. */
async function spellingOf(encoder: Encoder, character: string): Promise<string | undefined> {
  try {
    return await encoder.prepare(character);
  } catch (error) {
    if (!(error instanceof MailError)) throw error;
  }
}

/** One sentence about why the message is in UTF-8, and what that risks. */
export function describeDoubt({ charset, isCustom, changes }: CharsetDoubt): string {
  if (isCustom) {
    return "Nothing tells which charset this area's readers use, so the message goes out in " +
      `UTF-8, but most Cyrillic mail is in ${charset}`;
  }
  const character = changes[0] ? describeCharacter(changes[0].character) : "a character";
  return `${charset} lacks ${character}, so the message goes out in UTF-8, ` +
    "which some readers cannot show";
}

/** The line that makes a charset the rule, in the dialect of the configuration. */
export function outputCharsetLine({ settings }: MailSystem, charset: string): string {
  return `${settings.goldedFolder ? "XLATEXPORT" : "OutputCharset"} ${charset}`;
}

/** Returns the encoder to use for `text`, after a question if there is a doubt. A script is told. */
export async function settleEncoder(
  system: MailSystem,
  encoder: Encoder,
  text: string,
  questions: Questions,
): Promise<Encoder> {
  if (!encoder.doubt) return encoder;
  const { other, other: { charset }, isCustom } = encoder.doubt;
  const lacking = [...new Set(text.normalize("NFC"))].filter((one) => !charset.encode(one));
  const changes = await Promise.all(lacking.map(async (character) => ({
    character,
    spelling: await spellingOf(other, character),
    isPunctuation: withPlainPunctuation(character, charset) !== character,
  })));
  const doubt = { charset: charset.name, isCustom, changes };
  if (questions.avoidsUnicode) return await questions.avoidsUnicode(doubt) ? other : encoder;
  const advice = isCustom
    ? `; a line "${outputCharsetLine(system, charset.name)}" chooses that`
    : "";
  system.warn(describeDoubt(doubt) + advice);
  return encoder;
}
