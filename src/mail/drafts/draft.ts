import type { Address } from "../../../bases/ftn/address.ts";
import type { Attribute } from "../../../bases/ftn/attributes.ts";
import type { WallTime } from "../../../bases/ftn/wall_time.ts";
import type { Area } from "../areas/area.ts";
import type { Mailbox } from "../message/email.ts";
import { MailError } from "../mail_error.ts";
import type { MailSystem } from "../mail_system.ts";
import type { MessageReference } from "../message/message_reference.ts";

/** The lines that tell of copies. `%s` stands for names or tags. */
export interface NoteTexts {
  readonly carbon?: string;
  /** One entry of a list with addresses: the first `%s` is the name, the second the address. */
  readonly carbonEntry?: string;
  readonly crosspost?: string;
  readonly crosspostHome?: string;
}

/** A message that is being written. It is plain data, and is stored as JSON. */
export interface Draft {
  readonly id: string;
  /** The area's base, and its tag in case the base has moved. */
  readonly area: { readonly key: string; readonly tag: string };
  from: string;
  fromAddress: Address;
  /** Whether `fromAddress` follows the recipient. It stops when the user edits that address. */
  matchesAka: boolean;
  to: string;
  toAddress?: Address;
  /** If set, each point of the node `toAddress` gets a copy, and the node itself none. */
  isForPoints?: boolean;
  /** If set, `to` and `toAddress` are the gateway's. */
  email?: Mailbox;
  subject: string;
  attributes: Attribute[];
  /** The text, with each paragraph as one line that ends in LF. */
  text: string;
  /** The cursor, as an offset into `text`. */
  cursor: number;
  /** The origin's text and the template's path, if the user chose them. "" is the built-in one. */
  origin?: string;
  template?: string;
  /** What templates call the user in this message, if not by the area's name. */
  userName?: string;
  /** The tagline, tear and origin lines that were put into the text for editing. */
  footer?: string[];
  /** How many empty lines its template wants above the footer. */
  emptyLinesAtEnd?: number;
  /** The kludges that the template adds. */
  kludges?: string[];
  /** The value of the REPLY kludge. */
  reply?: string;
  /** The message that this one answers. */
  original?: MessageReference;
  /** The name of that message's charset. */
  answeredCharset?: string;
  /** The name of the charset that the user picked for this message. */
  charset?: string;
  /** The message that this one replaces. */
  changes?: MessageReference;
  /** Whether that message was still waiting for the tosser when the change began. */
  changesUnsent?: boolean;
  /** Set for a redirected message, which keeps its original date. */
  redirects?: { readonly written: WallTime; readonly utcOffset?: number };
  /** Whether a leading cc: or xc: line is plain text and makes no copies. */
  isVerbatim?: boolean;
  /** Whether CC: and XC: lines count below the top too, as they do in GoldED. */
  copiesFromAnyLine?: boolean;
  /** How the language file that its template loaded words the lists of copies. */
  noteTexts?: NoteTexts;
  /** Whether the text holds somebody else's message, whose last quotes ChopQuote must spare. */
  isForward?: boolean;
  /** The cc: and xc: lines that came from mail or from a file. Any others are the user's. */
  foreignCopyLines?: string[];
  /** The copies that a save wrote before it failed. */
  savedCopies?: string[];
  /** The header and text that `savedCopies` were made from, to notice later edits. */
  savedContent?: string;
}

export function blankDraft(area: Area): Draft {
  return {
    id: crypto.randomUUID(),
    area: { key: area.key, tag: area.tag },
    from: area.profile.user.name,
    fromAddress: area.address,
    matchesAka: area.kind === "netmail",
    to: area.kind === "netmail" ? "" : area.profile.recipient ?? "All",
    subject: "",
    attributes: area.defaultAttributes,
    text: "",
    cursor: 0,
  };
}

export function findAreaOf(system: MailSystem, { area }: Draft): Area | undefined {
  return system.areaByKey(area.key) ?? system.findArea(area.tag);
}

/** Throws a `MailError` if the draft's area is no longer configured. */
export function areaOf(system: MailSystem, draft: Draft): Area {
  const area = findAreaOf(system, draft);
  if (area) return area;
  throw new MailError(`The draft's area ${draft.area.tag} is not in ${system.config.path}`);
}
