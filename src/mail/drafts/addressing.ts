// Turns what the user typed as a recipient into a name and an address.

import {
  type Address,
  formatFullAddress,
  formatNode,
  parseAddress,
} from "../../../bases/ftn/address.ts";
import { sameText } from "../../text/wording.ts";
import type { Contact } from "../address_book.ts";
import type { Area } from "../areas/area.ts";
import { type Draft, findAreaOf } from "./draft.ts";
import { type Mailbox, parseMailbox } from "../message/email.ts";
import { MailError } from "../mail_error.ts";
import type { MailSystem } from "../mail_system.ts";
import { knownPeople, nameAt, pointsOf } from "./known_people.ts";
import type { Questions } from "./questions.ts";
import { akaForRobot, chooseSender } from "./sender.ts";

export type Recipient = Pick<Draft, "to" | "toAddress" | "isForPoints" | "email">;

type NetmailTarget = Pick<Recipient, "toAddress" | "isForPoints">;

/** `Name address`, as GoldED's users write it, and MsgEd's `Name!address`. */
const NAME_AND_ADDRESS = /^([^!@]*[^!@\s])\s*(?:!([\d.].*)|\s((?:[\d:]+\/\d|\.[\d*])\S*))$/;
const ALL_POINTS = /^((?:[\d:]+\/)?\d*)\.\*$/;

/** A recipient, with the subject and attributes of the alias that named it, if any. */
export type FoundRecipient = Recipient & Partial<Pick<Draft, "subject" | "attributes">>;

/** The gateway that the configuration names for e-mail from an area. */
export function emailGateOf({ settings }: MailSystem, { profile }: Area): Address | undefined {
  return profile.uucpGate ?? settings.uucpGate;
}

/**
 * Addresses e-mail to the configured gateway, or else to `otherGate`. Throws if there is neither.
 */
export function emailRecipient(
  system: MailSystem,
  area: Area,
  email: Mailbox,
  otherGate?: Address,
): Recipient {
  const uucpGate = emailGateOf(system, area) ?? otherGate;
  const uucpName = area.profile.uucpName ?? system.settings.uucpName;
  if (!uucpGate) throw new MailError(`E-mail to ${email.address} needs a UUCP line in the config`);
  return { to: uucpName === "*" ? email.name ?? "UUCP" : uucpName, toAddress: uucpGate, email };
}

function fromAlias(system: MailSystem, area: Area, typed: string): FoundRecipient | undefined {
  const alias = system.settings.aliases.find(({ alias }) => sameText(alias, typed));
  if (!alias) return undefined;
  const { name, address, subject } = alias;
  if (area.kind !== "netmail") return { to: name, subject };
  const recipient = address
    ? { to: name, toAddress: address, email: undefined }
    : emailRecipient(system, area, parseMailbox(name) ?? { address: name });
  // Only the letter n, which stands for no attributes, makes private mail public.
  const kept = area.defaultAttributes.filter((name) =>
    alias.addsAttributes || name === "Loc" || (name === "Pvt" && alias.attributes?.length)
  );
  return { ...recipient, subject, attributes: alias.attributes && [...alias.attributes, ...kept] };
}

export function contactAsRecipient(system: MailSystem, area: Area, contact: Contact): Recipient {
  const { name, address, email } = contact;
  if (area.kind !== "netmail") return { to: name };
  if (address || !email) return { to: name, toAddress: address, email: undefined };
  return emailRecipient(system, area, { address: email, name: name === email ? undefined : name });
}

/** Finds a whole name in the address book, and asks which of several namesakes is meant. */
export async function lookUpContact(
  system: MailSystem,
  area: Area,
  typed: string,
  questions: Questions,
): Promise<Recipient | undefined> {
  const contacts = knownPeople(system).filter(({ name, address, email }) =>
    sameText(name, typed) && (address || email)
  );
  if (contacts.length === 1) return contactAsRecipient(system, area, contacts[0]);
  const nodes = contacts.flatMap(({ name, address, note }) =>
    address ? { sysop: name, address, system: note } : []
  );
  if (nodes.length === 0) return undefined;
  const { sysop, address } = await questions.pickNode(typed, nodes);
  return { to: sysop, toAddress: address, email: undefined };
}

function fromNickname(system: MailSystem, area: Area, typed: string): Recipient | undefined {
  const contact = system.addressBook.byNickname(typed);
  return contact && contactAsRecipient(system, area, contact);
}

/** Expands an alias, a nickname or an e-mail address. Returns undefined for any other name. */
export function expandRecipient(
  system: MailSystem,
  area: Area,
  typed: string,
): FoundRecipient | undefined {
  const isEmail = area.kind === "netmail" && area.hasGateway && typed.includes("@");
  const email = isEmail && !parseAddress(typed) ? parseMailbox(typed) : undefined;
  return fromAlias(system, area, typed) ?? fromNickname(system, area, typed) ??
    (email && emailRecipient(system, area, email));
}

function nameWithAddress(system: MailSystem, area: Area, typed: string): Recipient | undefined {
  const [, to, afterMark, afterBlank] = NAME_AND_ADDRESS.exec(typed) ?? [];
  if (!to) return undefined;
  return { to, ...typedDestination(system, area, afterMark ?? afterBlank), email: undefined };
}

/**
 * Looks up a name, or an address typed in its place or after it. The area's address completes a
 * partial one. Returns undefined for a name that no nodelist has.
 */
export async function lookUpRecipient(
  system: MailSystem,
  area: Area,
  typed: string,
  questions: Questions,
): Promise<Recipient | undefined> {
  if (parseAddress(typed, area.address) || ALL_POINTS.test(typed)) {
    const { toAddress, isForPoints } = typedDestination(system, area, typed);
    if (isForPoints) return pointsAsRecipient(toAddress);
    return { to: await nameAt(system, toAddress), toAddress, email: undefined };
  }
  const both = nameWithAddress(system, area, typed);
  if (both) return both;
  const nodes = await system.directory.byName(typed);
  if (nodes.length === 0) return undefined;
  const isCertain = nodes.length === 1 && sameText(nodes[0].sysop, typed);
  const node = isCertain ? nodes[0] : await questions.pickNode(typed, nodes);
  return { to: isCertain ? typed : node.sysop, toAddress: node.address, email: undefined };
}

/** Resolves an alias, an e-mail address, a name, an address or both; fails if it cannot. */
export async function resolveRecipient(
  system: MailSystem,
  area: Area,
  typed: string,
  questions: Questions,
): Promise<FoundRecipient> {
  const known = fromAlias(system, area, typed) ?? nameWithAddress(system, area, typed) ??
    expandRecipient(system, area, typed);
  if (known || area.kind !== "netmail") return known ?? { to: typed };
  // A script saves mail without showing the address, so the nodelist wins over the address book.
  const isListed = (await system.directory.byName(typed)).some(({ sysop }) =>
    sameText(sysop, typed)
  );
  const found = (isListed ? undefined : await lookUpContact(system, area, typed, questions)) ??
    await lookUpRecipient(system, area, typed, questions);
  if (found) return found;
  throw new MailError(
    `"${typed}" is not an alias and is not in any nodelist, so it needs an address`,
  );
}

/** Reads an address that may be partial, such as `5/6` or `.3`. */
export function typedAddress(text: string, area: Area): Address {
  const address = parseAddress(text, area.address);
  if (address && address.zone > 0 && address.net > 0) return address;
  throw new MailError(`Invalid address "${text}": expected one such as 2:999/1.5`);
}

/** Like `typedAddress`, but `.*` or `2:999/1.*` stands for the points among the tosser's links. */
export function typedDestination(
  system: MailSystem,
  area: Area,
  text: string,
): NetmailTarget & { toAddress: Address } {
  const [, node] = ALL_POINTS.exec(text) ?? [];
  if (node === undefined) return { toAddress: typedAddress(text, area) };
  const toAddress = typedAddress(`${node}.0`, area);
  if (pointsOf(system, toAddress).length > 0) return { toAddress, isForPoints: true };
  throw noPoints(toAddress);
}

function noPoints(node: Address): MailError {
  return new MailError(`The tosser has no link that is a point of ${formatNode(node)}`);
}

export function describeDestination({ toAddress, isForPoints }: NetmailTarget): string {
  if (!toAddress) return "";
  return isForPoints ? `${formatNode(toAddress)}.*` : formatFullAddress(toAddress);
}

export function pointsAsRecipient(node: Address): Recipient {
  return { to: "All", toAddress: node, isForPoints: true, email: undefined };
}

/** The people whom a recipient stands for: itself, or each of the points. */
export async function peopleAmong(system: MailSystem, recipient: Recipient): Promise<Recipient[]> {
  const { toAddress: node, isForPoints } = recipient;
  if (!isForPoints || !node) return [recipient];
  const points = pointsOf(system, node);
  if (points.length === 0) throw noPoints(node);
  return await Promise.all(
    points.map(async (toAddress) => ({ to: await nameAt(system, toAddress), toAddress })),
  );
}

/** Sets the draft's recipient and, if `draft.matchesAka`, the sender address that suits it. */
export function addressDraft(
  system: MailSystem,
  draft: Draft,
  { subject, attributes, ...recipient }: FoundRecipient,
): void {
  const old = draft.toAddress;
  if (recipient.to !== draft.to) draft.email = undefined;
  if (draft.isForPoints) draft.isForPoints = undefined;
  Object.assign(draft, recipient);
  draft.subject = subject ?? draft.subject;
  draft.attributes = attributes ?? draft.attributes;
  const { toAddress } = draft;
  const area = findAreaOf(system, draft);
  if (!area || !draft.matchesAka) return;
  // A reply's sender depends on its original too, so it stays while the destination does.
  const isSame = old && toAddress && formatFullAddress(old) === formatFullAddress(toAddress);
  if (isSame && !akaForRobot(system, draft)) return;
  // The user may have chosen a stored message's sender, so keep it unless the zone changes.
  if (draft.changes && toAddress?.zone === old?.zone) return;
  draft.fromAddress = chooseSender(system, area, draft);
}
