// The address book and the nodelist, as lists to pick somebody from.

import { type Address, formatAddress, sameAddress } from "../../../bases/ftn/address.ts";
import { type Contact, isSameContact } from "../../mail/address_book.ts";
import type { Area } from "../../mail/areas/area.ts";
import { MailError } from "../../mail/mail_error.ts";
import type { NodeEntry } from "../../nodelist/directory.ts";
import type { Grid } from "../../terminal/grid.ts";
import type { Session } from "../session.ts";
import type { Column } from "../table.ts";
import { browse } from "./browser.ts";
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
export async function pickContact(
  session: Session,
  { area, near, action }: Visit,
): Promise<Contact | undefined> {
  const { addressBook } = session.system;
  for (;;) {
    const items = addressBook.contacts();
    const { key, item } = await browse(session, {
      title: "Address book",
      items,
      start: items.findIndex((contact) => near && isSameContact(contact, near)),
      whenEmpty: "Nobody is here yet. Ctrl-N adds a contact.",
      hints: [["Enter", action], ["Ctrl-N", "new"], ["Ctrl-E", "change"], ["Del", "remove"]],
      keys: ["Ctrl-N", "Ins", "Ctrl-E", "Del"],
      columns: contactColumns,
      cellsOf: (one) => [one.name, one.nickname ?? "", whereIs(one), one.note ?? ""],
    }) ?? {};
    if (key === undefined || key === "Enter") return item;
    session.checkWritable();
    if (key === "Del") {
      const isRemoved = item && await confirm(session, "Address book", `Remove ${item.name}?`);
      if (isRemoved) await addressBook.remove(item);
      near = isRemoved ? items[items.indexOf(item) + 1] : item;
    } else {
      const edited = key === "Ctrl-E" && item ? item : { name: "" };
      near = await editContact(session, area, edited) ?? item;
    }
  }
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
  for (let start = indexNear(items, near?.address ?? area.address);;) {
    const { key, item } = await browse(session, {
      title: "Nodelist",
      items,
      start,
      whenEmpty: "The nodelists have no entries.",
      hints: [["Enter", action], ["Ctrl-B", "add to the address book"]],
      keys: ["Ctrl-B", "Ins"],
      columns: nodeColumns,
      cellsOf: ({ address, sysop, system = "", location = "" }) => [
        formatAddress(address),
        sysop,
        system,
        location,
      ],
    }) ?? {};
    const contact = item && { name: item.sysop, address: item.address };
    if (key === undefined || key === "Enter") return contact;
    if (!item || !contact) continue;
    await editContact(session, area, contact);
    start = items.indexOf(item);
  }
}
