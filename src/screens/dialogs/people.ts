// The address book and the nodelist, as lists to pick somebody from.

import { type Address, formatAddress, sameAddress } from "../../../bases/ftn/address.ts";
import { type Contact, isSameContact } from "../../mail/address_book.ts";
import type { Area } from "../../mail/areas/area.ts";
import { MailError } from "../../mail/mail_error.ts";
import type { NodeEntry } from "../../nodelist/directory.ts";
import type { Grid } from "../../terminal/grid.ts";
import type { Session } from "../session.ts";
import type { Column } from "../drawing/table.ts";
import { browse, type BrowserAction } from "./browser.ts";
import { editContact } from "./contact_form.ts";
import { confirm } from "./question.ts";

/** Where a list opens, and what its hint says that Enter does. */
export interface Visit {
  readonly area: Area;
  readonly near?: Contact;
  readonly action: string;
}

export function whereIs({ address, email = "" }: Contact): string {
  return address ? formatAddress(address) : email;
}

function contactColumns({ width }: Grid): Column[] {
  const hasNote = width >= 70;
  return [
    { heading: "Name", width: hasNote ? Math.min(36, Math.floor(width * 0.3)) : undefined },
    { heading: "Nickname", width: Math.min(16, Math.floor(width / 6)) },
    { heading: "Address", width: Math.min(32, Math.max(16, width >> 2)) },
    { heading: "Note", width: hasNote ? undefined : 0, isFaint: true },
  ];
}

/** Shows the address book, in which the user may also add, change and remove contacts. */
export function pickContact(
  session: Session,
  { area, near, action }: Visit,
): Promise<Contact | undefined> {
  const { addressBook } = session.system;
  const load = (wanted?: Contact): { items: Contact[]; selected?: Contact } => {
    const items = addressBook.contacts();
    return { items, selected: wanted && items.find((contact) => isSameContact(contact, wanted)) };
  };
  const edit: BrowserAction<Contact> = async (contact = { name: "" }) =>
    load(await editContact(session, area, contact));
  const add: BrowserAction<Contact> = () => edit();
  const remove: BrowserAction<Contact> = async (contact) => {
    session.checkWritable();
    if (!contact || !await confirm(session, "Address book", `Remove ${contact.name}?`)) return;
    await addressBook.remove(contact);
    return load();
  };
  const { items, selected } = load(near);
  return browse(session, {
    title: "Address book",
    items,
    start: selected && items.indexOf(selected),
    whenEmpty: "Nobody is here yet. Ctrl-N adds a contact.",
    hints: [["Enter", action], ["Ctrl-N", "new"], ["Ctrl-E", "change"], ["Del", "remove"]],
    actions: new Map([["Ctrl-N", add], ["Ins", add], ["Ctrl-E", edit], ["Del", remove]]),
    columns: contactColumns,
    cellsOf: (one) => [one.name, one.nickname ?? "", whereIs(one), one.note ?? ""],
  });
}

function contactOf({ sysop, address }: NodeEntry): Contact {
  return { name: sysop, address };
}

function nodeColumns({ width }: Grid): Column[] {
  return [
    { heading: "Address", width: 16 },
    { heading: "Sysop", width: Math.min(30, Math.max(16, width >> 2)) },
    { heading: "System", width: width >= 70 ? Math.min(36, width >> 2) : 0 },
    { heading: "Location", isFaint: true },
  ];
}

/** The index of an address; for a point that is not listed, that of its boss. */
function indexNear(nodes: readonly NodeEntry[], address: Address): number {
  const indexOf = (wanted: Address): number =>
    nodes.findIndex((node) => sameAddress(node.address, wanted));
  const exact = indexOf(address);
  return exact < 0 ? indexOf({ ...address, point: 0 }) : exact;
}

/** Shows all nodelists as one. */
export async function pickNode(
  session: Session,
  { area, near, action }: Visit,
): Promise<Contact | undefined> {
  const { directory, settings } = session.system;
  if (settings.nodelists.length === 0) throw new MailError("The configuration names no nodelist");
  const items = await directory.all();
  const remember: BrowserAction<NodeEntry> = async (node) => {
    if (node) await editContact(session, area, contactOf(node));
  };
  const node = await browse(session, {
    title: "Nodelist",
    items,
    start: indexNear(items, near?.address ?? area.address),
    whenEmpty: "The nodelists have no entries.",
    hints: [["Enter", action], ["Ctrl-B", "add to the address book"]],
    actions: new Map([["Ctrl-B", remember], ["Ins", remember]]),
    columns: nodeColumns,
    cellsOf: (
      node,
    ) => [formatAddress(node.address), node.sysop, node.system ?? "", node.location ?? ""],
    detailsOf: ({ status, mailerFields }) =>
      [status, mailerFields?.replace(/^-Unpublished-,/i, "").replaceAll(",", " ")].join("  ")
        .trim(),
  });
  return node && contactOf(node);
}
