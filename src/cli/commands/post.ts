import type { Address } from "../../../bases/ftn/address.ts";
import { type Attribute, ATTRIBUTES } from "../../../bases/ftn/attributes.ts";
import { concatBytes } from "../../../bases/io/bytes.ts";
import { MAX_MESSAGE_BYTES } from "../../../bases/message_base.ts";
import { type Charset, isAsciiBytes, isValidUtf8, UTF8 } from "../../../maps/charset.ts";
import type { Charsets } from "../../../maps/charsets.ts";
import { typedAddress } from "../../mail/drafts/addressing.ts";
import type { Area } from "../../mail/areas/area.ts";
import { attributeOfFlag } from "../../mail/message/kludges.ts";
import { MailError } from "../../mail/mail_error.ts";
import { draftOfPosting } from "../../mail/drafts/posting.ts";
import { type Questions, SPLITTING, UNATTENDED } from "../../mail/drafts/questions.ts";
import { describeSaveWarning } from "../../mail/drafts/save_warnings.ts";
import { saveDraft } from "../../mail/saving/saving.ts";
import { didYouMean, sameText } from "../../text/wording.ts";
import type { Console } from "../console.ts";
import { idAt, type Invocation } from "../invocation.ts";
import { printSaved } from "../message_output.ts";
import { asUsageError, UsageError } from "../subcommands.ts";

function parseAttributes(text = ""): Attribute[] {
  return text.split(/[\s,]+/).filter((word) => word !== "").map((word) => {
    const attribute = ATTRIBUTES.find((name) => sameText(name, word)) ?? attributeOfFlag(word);
    if (attribute) return attribute;
    const hint = didYouMean(word, ATTRIBUTES) || `; there are ${ATTRIBUTES.join(" ")}`;
    throw new UsageError(`Unknown flag "${word}"${hint}`);
  });
}

function destinationOf(address: string, area: Area): Address {
  try {
    return typedAddress(address, area);
  } catch (error) {
    return asUsageError(error);
  }
}

function charsetNamed(name: string, charsets: Charsets): Charset {
  const charset = charsets.find(name);
  if (charset) return charset;
  const known = charsets.all().map((charset) => charset.name);
  const hint = didYouMean(name, known) || `; there are ${known.join(" ")}`;
  throw new UsageError(`Unknown charset "${name}"${hint}`);
}

function readInput(console: Console): Uint8Array {
  const { streams } = console;
  if (streams.isInputTerminal) {
    console.warn("Type the text, and end it with Ctrl-D (Ctrl-Z on Windows)");
  }
  const chunks = [] as Uint8Array[];
  const buffer = new Uint8Array(65536);
  for (let size = 0, count; (count = streams.read(buffer)) !== null;) {
    chunks.push(buffer.slice(0, count));
    if ((size += count) > MAX_MESSAGE_BYTES) {
      throw new MailError(
        `Standard input has more than ${MAX_MESSAGE_BYTES} bytes; nothing was saved`,
      );
    }
  }
  return concatBytes(chunks);
}

/** Refuses bytes that the charset does not have, since they would go out as other letters. */
function decodeInput(console: Console, bytes: Uint8Array, named?: Charset): string {
  const charset = named ?? console.inputCharsetOf(bytes) ?? UTF8;
  const text = charset.decode(bytes);
  if (charset === UTF8 ? !isValidUtf8(bytes) : text.includes("\ufffd")) {
    const line = text.slice(0, text.indexOf("\ufffd")).split(/\r\n?|\n/).length;
    throw new MailError(
      `Line ${line} of standard input is not ${charset.name}; name its charset with --charset, ` +
        "or convert it with iconv. Nothing was saved",
    );
  }
  if (charset !== UTF8 && !named) {
    console.warn(`Standard input is not UTF-8, and was read as ${charset.name} like the console`);
  } else if (charset !== UTF8 && !isAsciiBytes(bytes) && isValidUtf8(bytes)) {
    console.warn(`Standard input looks like UTF-8, but was read as ${charset.name}`);
  }
  return text.replace(/^\ufeff|\x1a$/g, "").replace(/\r\n?/g, "\n");
}

function suggestingSplit(console: Console): Questions {
  return {
    ...UNATTENDED,
    split(warning, count) {
      console.warn(`${describeSaveWarning(warning)}. --split would send it in ${count} parts`);
      return Promise.resolve(false);
    },
  };
}

export async function run(invocation: Invocation): Promise<void> {
  const { console } = invocation;
  const [from, to, subject, address, replyTo, charsetName] = [
    "from",
    "to",
    "subject",
    "address",
    "reply-to",
    "charset",
  ].map((name) => invocation.text(name));
  if (replyTo === undefined && (to === undefined || subject === undefined)) {
    throw new UsageError("post needs --to and --subject, unless it has --reply-to");
  }
  if (to?.trim() === "") throw new UsageError("--to needs NAME");
  if (from?.trim() === "") throw new UsageError("--from needs NAME");
  const attributes = parseAttributes(invocation.text("flags"));
  const system = await invocation.open({ writes: true });
  const charset = charsetName === undefined
    ? undefined
    : charsetNamed(charsetName, system.config.charsets);
  const area = system.area(invocation.operands[0]);
  using open = area.open();
  const draft = await draftOfPosting(system, open, {
    from,
    to,
    subject,
    attributes,
    originalId: replyTo === undefined ? undefined : idAt(open, replyTo),
    toAddress: address === undefined ? undefined : destinationOf(address, area),
  });
  draft.text = decodeInput(console, readInput(console), charset);
  const questions = invocation.has("split") ? SPLITTING : suggestingSplit(console);
  try {
    for (const copy of await saveDraft(system, draft, questions)) printSaved(invocation, copy);
  } catch (error) {
    const saved = draft.savedCopies?.map((key) =>
      key.split("|").filter((field, at) => at < 2 || /^part \d/.test(field)).join(" ")
    );
    if (saved) console.warn(`Only these copies are saved: ${saved.join(", ")}`);
    throw error;
  }
}
