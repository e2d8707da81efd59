// The people whom the user knows without a nodelist: the address book, and the tosser's links.

import { type Address, parseAddress, sameAddress } from "../../../bases/ftn/address.ts";
import type { Link } from "../../config/settings.ts";
import { type Contact, isSameContact } from "../address_book.ts";
import type { MailSystem } from "../mail_system.ts";

/** Some tossers keep no name for a link, and some sysops put its address there. */
function personOf({ name, address }: Link): Contact[] {
  const isName = /\p{L}/u.test(name) && !parseAddress(name);
  return isName ? [{ name: name.replaceAll("_", " "), address }] : [];
}

/** The contacts of the address book, and then the links that are not in it. */
export function knownPeople({ addressBook, settings }: MailSystem): Contact[] {
  const contacts = addressBook.contacts();
  const links = settings.links.flatMap(personOf);
  return [
    ...contacts,
    ...links.filter((link) => !contacts.some((one) => isSameContact(one, link))),
  ];
}

/** Who answers at an address: the nodelist's sysop, else a link or a contact, else "Sysop". */
export async function nameAt(system: MailSystem, address: Address): Promise<string> {
  const isThere = (one: Contact): boolean => !!one.address && sameAddress(one.address, address);
  return (await system.directory.byAddress(address))?.sysop ??
    system.settings.links.flatMap(personOf).find(isThere)?.name ??
    system.addressBook.contacts().find(isThere)?.name ?? "Sysop";
}

/** The addresses of the links that are points of a node, in order. */
export function pointsOf({ settings }: MailSystem, node: Address): Address[] {
  return settings.links.map(({ address }) => address)
    .filter((address) => address.point > 0 && sameAddress({ ...address, point: 0 }, node))
    .sort((a, b) => a.point - b.point);
}
