import {
  type Address,
  formatAddress,
  formatFullAddress,
  parseAddress,
} from "../../bases/ftn/address.ts";
import { oneLine } from "../text/printable.ts";
import { sameText } from "../text/wording.ts";
import { MailError } from "./mail_error.ts";
import { StateFile } from "./state_file.ts";
import type { RenewableFile, StateFolder } from "./state_folder.ts";

export interface Contact {
  readonly name: string;
  readonly address?: Address;
  /** Used only where there is no `address`. */
  readonly email?: string;
  readonly nickname?: string;
  readonly note?: string;
}

type StoredContact = Omit<Contact, "address"> & { readonly address?: string };

function isStoredContact(value: unknown): value is StoredContact {
  const { name, address, email, nickname, note } = Object(value);
  return typeof name === "string" &&
    [address, email, nickname, note].every((text) =>
      text === undefined || typeof text === "string"
    ) &&
    (address === undefined || parseAddress(address) !== undefined);
}

interface StoredAddressBook {
  readonly contacts: readonly StoredContact[];
}

const FILE: RenewableFile<StoredAddressBook> = {
  name: "addresses.json",
  title: "The address book",
  isSound: ({ contacts }) => Array.isArray(contacts) && contacts.every(isStoredContact),
};

function contactsIn({ contacts }: StoredAddressBook): Contact[] {
  return contacts.map((contact) => ({
    ...contact,
    address: contact.address === undefined ? undefined : parseAddress(contact.address),
  }));
}

/** Namesakes are common, so a contact is a name at an address. */
export function isSameContact(a: Contact, b: Contact): boolean {
  const where = ({ address, email = "" }: Contact): string =>
    address ? formatAddress(address) : email;
  return sameText(a.name, b.name) && sameText(where(a), where(b));
}

/** The user's correspondents. The file is read anew for each use: another msged may change it. */
export class AddressBook {
  readonly #file: StateFile<StoredAddressBook>;

  constructor(state: StateFolder) {
    this.#file = new StateFile(state, FILE, { contacts: [] });
  }

  /** Sorted by name. A book that cannot be read is a warning, and counts as empty. */
  contacts(): Contact[] {
    return contactsIn(this.#file.read()).sort((a, b) => a.name.localeCompare(b.name));
  }

  named(name: string): Contact[] {
    return this.contacts().filter((contact) => sameText(contact.name, name));
  }

  byNickname(typed: string): Contact | undefined {
    return this.contacts().find(({ nickname }) => nickname && sameText(nickname, typed));
  }

  /** Returns what to call somebody. If several have the name, `address` decides. */
  nicknameOf(name: string, address?: Address): string | undefined {
    const namesakes = this.named(name);
    const exact = namesakes.find((contact) => isSameContact(contact, { name, address }));
    return (exact ?? (namesakes.length === 1 && !address ? namesakes[0] : undefined))?.nickname;
  }

  /** Adds a contact unless it is there already. */
  learn(contact: Contact): Promise<void> {
    return this.#change((contacts) =>
      contacts.some((known) => isSameContact(known, contact)) ? contacts : [...contacts, contact]
    );
  }

  /** Adds a contact, or puts it in the place of `old`. */
  put(contact: Contact, old?: Contact): Promise<void> {
    return this.#change((contacts) => {
      const others = contacts.filter((known) => !old || !isSameContact(known, old));
      if (others.some((known) => isSameContact(known, contact))) {
        throw new MailError(`${contact.name} is in the address book with that address already`);
      }
      const { nickname = "" } = contact;
      const owner = others.find((known) => known.nickname && sameText(known.nickname, nickname));
      if (owner) throw new MailError(`"${nickname}" is the nickname of ${owner.name} already`);
      return [...others, contact];
    });
  }

  remove(contact: Contact): Promise<void> {
    return this.#change((contacts) => contacts.filter((known) => !isSameContact(known, contact)));
  }

  #change(edit: (contacts: Contact[]) => Contact[]): Promise<void> {
    return this.#file.change((content) => {
      const before = contactsIn(content);
      const after = edit(before);
      if (after === before) return content;
      const contacts = after.map((contact): StoredContact => ({
        ...contact,
        name: oneLine(contact.name),
        address: contact.address && formatFullAddress(contact.address),
      }));
      return { contacts };
    });
  }
}
