// What each of GoldED's tokens stands for in a draft.

import { type Address, formatAddress, formatFullAddress } from "../../../bases/ftn/address.ts";
import { isUnsent, listAttributes } from "../../../bases/ftn/attributes.ts";
import type { WallTime } from "../../../bases/ftn/wall_time.ts";
import { wallClock } from "../../host.ts";
import { sameText } from "../../text/wording.ts";
import { productName, VERSION } from "../../version.ts";
import type { AreaMessage } from "../areas/area.ts";
import type { MailSystem } from "../mail_system.ts";
import { formatAreaUrl } from "../message/area_url.ts";
import { formatMailbox, type Mailbox } from "../message/email.ts";
import { formatSignedOffset } from "../message/kludges.ts";
import { areaOf, type Draft } from "../drafts/draft.ts";
import { peopleOf, recipientOf } from "./people.ts";
import { sourceAreaOfCopy } from "../drafts/reply_area.ts";
import type { Person } from "./template.ts";
import { languageOf, type LanguageTexts } from "../drafts/language.ts";
import { formatTime } from "./golded_dates.ts";
import { expandTokens, type Token, type Tokens } from "./golded_expansion.ts";

/** What a template is filled in for. */
export interface Occasion {
  readonly system: MailSystem;
  readonly draft: Draft;
  readonly mode: "new" | "reply" | "quoted" | "comment" | "forward" | "changed" | "export";
  /** The message on the screen. */
  readonly source?: AreaMessage;
}

type NamedToken = readonly [name: string, token: Token];

const NOBODY: Person = { name: "" };
const NAME_WIDTH = 34;
const ADDRESS_WIDTH = 19;

/** Matches the name of a supported token, but not the `@` of an e-mail address. */
export const TOKEN_NAME = new RegExp(
  "(?<![\\w@])@_?(?:[cftod](?:[fl]?name|(?:3d)?addr|pseudo)|[co](?:date|d?time|tzoffset|echo|" +
    "desc|from|to)|pseudo|subject|omsgid|origin|tearline|tagline|(?:long|wide)?pid|ver(?:sion)?|" +
    "[co]?fghiurl|osslash|osver|msgno|msgs|attr|align(?=\\{)|pad(?=\\{))(?![a-z\\d])",
  "i",
);

function own(values: Record<string, () => string>): NamedToken[] {
  return Object.entries(values).map(([name, value]) => [name, { value }]);
}

function fromMail(entries: readonly NamedToken[]): NamedToken[] {
  return entries.map(([name, token]) => [name, { ...token, isFromMail: true }]);
}

function personTokens(
  { addressBook }: MailSystem,
  prefix: string,
  { name, address }: Person,
  choices: readonly boolean[] = [],
): NamedToken[] {
  const words = name.trim().split(/\s+/);
  const place = (address?: Address): Token => ({
    value: () => address ? formatAddress(address) : "",
    withDomain: address ? formatFullAddress(address) : "",
    width: ADDRESS_WIDTH,
  });
  const nickname = (): string =>
    addressBook.nicknameOf(name, address) || /[^ @.]+/.exec(name)?.[0] || "";
  return [
    [`${prefix}name`, { value: () => name.trim(), choices, width: NAME_WIDTH }],
    [`${prefix}fname`, { value: () => words[0], choices }],
    [`${prefix}lname`, { value: () => words[words.length - 1], choices }],
    [`${prefix}pseudo`, { value: nickname, choices }],
    [`${prefix}addr`, place(address)],
    [`${prefix}3daddr`, place(address && { ...address, point: 0 })],
  ];
}

function peopleTokens({ system, draft, mode, source }: Occasion): NamedToken[] {
  const area = areaOf(system, draft);
  const { from: author = NOBODY, to: addressee = NOBODY } = source ? peopleOf(system, source) : {};
  const to = recipientOf(system, draft, mode !== "new" && mode !== "forward", source);
  const myNames = [area.profile.user, ...system.settings.users].map(({ name }) => name);
  const isMe = ({ name }: Person): boolean =>
    [draft.from, ...myNames].some((mine) => sameText(mine, name));
  const isYou = (person: Person): boolean => !isMe(person) && sameText(person.name, to.name);
  const isAll = ({ name }: Person): boolean => sameText(name, area.profile.recipient ?? "All");
  const recipient = personTokens(system, "t", to, [false, false, isAll(to)]);
  return [
    ...personTokens(system, "c", {
      name: draft.userName ?? area.profile.user.name,
      address: area.address,
    }),
    ...fromMail([
      ...personTokens(system, "f", { name: draft.from, address: draft.fromAddress }),
      ...recipient,
      ["pseudo", new Map(recipient).get("tpseudo")!],
      ...personTokens(system, "o", author, [isMe(author), isYou(author)]),
      ...personTokens(system, "d", addressee, [
        isMe(addressee),
        isYou(addressee),
        isAll(addressee),
      ]),
    ]),
  ];
}

function timeTokens(
  prefix: string,
  language: () => LanguageTexts,
  time?: WallTime,
  offset?: number,
): NamedToken[] {
  const as = (kind: Parameters<typeof formatTime>[1]) => (): string =>
    time ? formatTime(time, kind, language()) : "";
  return own({
    [`${prefix}date`]: as("DATEFMT"),
    [`${prefix}time`]: as("TIMEFMT"),
    [`${prefix}dtime`]: as("DATETIMEFMT"),
    [`${prefix}tzoffset`]: () => offset === undefined ? "" : formatSignedOffset(offset),
  });
}

/** Returns all tokens. `language` is a function because `@loadlanguage` can change the formats. */
export function tokensOf(occasion: Occasion, language: () => LanguageTexts): Tokens {
  const { system, draft, mode, source } = occasion;
  const { host } = system;
  const area = areaOf(system, draft);
  const message = source?.message;
  const areaOfKludge = source && sourceAreaOfCopy(system, source);
  const originalArea = areaOfKludge ?? source?.area ?? area;
  const originalAreaTokens = own({
    oecho: () => originalArea.tag,
    odesc: () => originalArea.definition.description,
  });
  const mailbox = (mailbox?: Mailbox): string => mailbox ? formatMailbox(mailbox) : "";
  const platform = productName(host.os).replace(/^msged| .*/g, "");
  const isStored = mode === "changed" || mode === "export";
  const count = (): number => area.peek((open) => open.ids().length) + Number(!isStored);
  const linkToOriginal = (): string =>
    formatAreaUrl(originalArea.tag, message?.kludgeValues.get("MSGID"));
  const isOwnSubject = mode === "new" || mode === "changed";
  return new Map([
    ...peopleTokens(occasion),
    ...areaOfKludge ? fromMail(originalAreaTokens) : originalAreaTokens,
    ...timeTokens("c", language, wallClock(host), host.utcOffset()),
    ...own({
      cecho: () => area.tag,
      cdesc: () => area.definition.description,
      cfghiurl: () => formatAreaUrl(area.tag),
      pid: () => "msged",
      longpid: () => `msged${platform}`,
      widepid: () => productName(host.os),
      version: () => VERSION,
      ver: () => VERSION,
      osslash: () => platform,
      osver: () => host.describeSystem(),
      msgs: () => String(count()),
      msgno: () =>
        String(
          isStored && message ? area.peek((open) => open.numberOf(message.id)) : count(),
        ),
      attr() {
        const attributes = new Set(draft.attributes);
        if (mode !== "export") attributes.add("Loc");
        const isWaiting = mode !== "export" || isUnsent(attributes);
        return [...isWaiting ? ["Uns"] : [], ...listAttributes(attributes)].join(" ");
      },
    }),
    ...fromMail([
      ...timeTokens("o", language, message?.written, message?.utcOffset),
      ...own({
        subject: () => isOwnSubject ? draft.subject : message?.subject ?? "",
        omsgid: () =>
          draft.original || mode === "export" ? message?.kludgeValues.get("MSGID") ?? "" : "",
        ofghiurl: linkToOriginal,
        fghiurl: linkToOriginal,
        ofrom: () => mailbox(message?.email.from),
        oto: () => mailbox(message?.email.to),
        cfrom: () => draft.from.includes("@") ? draft.from : "",
        cto: () => mailbox(draft.email),
      }),
    ]),
  ]);
}

/** Expands a tagline, a tear line or an origin. Undefined if it has none of GoldED's tokens. */
export function expandFooterTokens(
  system: MailSystem,
  draft: Draft,
  text: string,
): string | undefined {
  if (!TOKEN_NAME.test(text)) return undefined;
  const source = draft.original && system.lookUp(draft.original);
  const occasion = { system, draft, source, mode: source ? "reply" : "new" } as const;
  return expandTokens(text, tokensOf(occasion, () => languageOf(system, areaOf(system, draft))));
}
