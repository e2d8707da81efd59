import { type Address, formatAddress, sameAddress } from "../../bases/ftn/address.ts";
import { viewOf } from "../../bases/io/bytes.ts";
import { DamageError } from "../../bases/io/errors.ts";
import type { FileSystem } from "../../bases/io/file_system.ts";
import { address, Layout, u16, u8 } from "../../bases/io/record.ts";
import { type Charset, isAsciiBytes } from "../../maps/charset.ts";
import { readListFile } from "./list_file.ts";
import { naturalOrder, type NodeEntry, type NodeListing, tidy } from "./node_entry.ts";
import { indexEntries } from "./v7_index.ts";

/** The phone number, the password and the packed text follow. */
const RECORD = new Layout(22, {
  /** Without the point flag, the last word is the hub. */
  address: address(0),
  flags: u16(12),
  phoneLength: u8(15),
  passwordLength: u8(16),
  systemLength: u8(17),
  sysopLength: u8(18),
  locationLength: u8(19),
  packedLength: u8(20),
});
const POINT_FLAG = 0x1000;

/** The key of a node may end before the point. */
const ADDRESS_KEY = new Layout(8, { address: address(0) });

/** Three of these make one word, as its digits in base 40. */
const ALPHABET = " eanrostilchbdmugpkywfvjxzq-'0123456789 ";

function unpack(packed: Uint8Array): string {
  const view = viewOf(packed);
  let text = "";
  for (let at = 0; at + 1 < packed.length; at += 2) {
    const word = view.getUint16(at, true);
    text += ALPHABET[Math.floor(word / 1600) % 40] + ALPHABET[Math.floor(word / 40) % 40] +
      ALPHABET[word % 40];
  }
  return text;
}

/** Packing loses the letter case. */
function capitalize(text: string): string {
  return tidy(text).replace(/\b(?<!')[a-z]|(?<=\b[a-z]')[a-z](?=[a-z]{2})/g, (letter) => {
    return letter.toUpperCase();
  });
}

function readRecord(path: string, data: Uint8Array, offset: number): NodeEntry {
  const pastEnd = (): Error => new DamageError(path, `The record at byte ${offset} is cut off`);
  if (offset + RECORD.size > data.length) throw pastEnd();
  const record = RECORD.decode(data, offset);
  const start = offset + RECORD.size + record.phoneLength + record.passwordLength;
  if (start + record.packedLength > data.length) throw pastEnd();
  const text = unpack(data.subarray(start, start + record.packedLength));
  const sysopEnd = record.systemLength + record.sysopLength;
  return {
    address: record.flags & POINT_FLAG ? record.address : { ...record.address, point: 0 },
    sysop: capitalize(text.slice(record.systemLength, sysopEnd)),
    // FastLst marks the systems whose calls it redirects.
    system: capitalize(text.slice(0, record.systemLength).replace(/^-r-/, "")) || undefined,
    location: capitalize(text.slice(sysopEnd, sysopEnd + record.locationLength)) || undefined,
  };
}

function addressOf(key: Uint8Array): Address {
  return ADDRESS_KEY.decode(ADDRESS_KEY.encode({}, key)).address;
}

function mismatch(indexPath: string, dataPath: string, offset: number): DamageError {
  const cause = `Does not match ${dataPath} at byte ${offset}; compile the nodelist again`;
  return new DamageError(indexPath, cause);
}

/** Reads a compiled Version 7 nodelist. Any damage makes all of it suspect, and is thrown. */
export function readV7(
  [dataPath, addressPath, namePath]: readonly string[],
  files: FileSystem,
  charsetOf: (names: Uint8Array[]) => Charset,
): NodeListing {
  const data = readListFile(files, dataPath);
  const records = new Map<number, NodeEntry>();
  for (const { key, offset } of indexEntries(addressPath, readListFile(files, addressPath))) {
    const record = readRecord(dataPath, data, offset);
    if (!sameAddress(record.address, addressOf(key))) throw mismatch(addressPath, dataPath, offset);
    records.set(offset, record);
  }

  // Of two records with one address, the address index may keep only one.
  let addresses: Set<string> | undefined;
  function readDuplicate(offset: number): NodeEntry {
    const record = readRecord(dataPath, data, offset);
    addresses ??= new Set(records.values().map((listed) => formatAddress(listed.address)));
    if (!addresses.has(formatAddress(record.address))) throw mismatch(namePath, dataPath, offset);
    return record;
  }

  // Only the name index has the names as they are spelled.
  const spelled = new Map<number, NodeEntry>();
  const others: NodeEntry[] = [];
  const names = [...indexEntries(namePath, readListFile(files, namePath))];
  const charset = charsetOf(names.map(({ key }) => key).filter((key) => !isAsciiBytes(key)));
  for (const { key, offset } of names) {
    const record = records.get(offset) ?? readDuplicate(offset);
    const entry = { ...record, sysop: naturalOrder(charset.decode(key)) };
    if (records.has(offset) && !spelled.has(offset)) spelled.set(offset, entry);
    else others.push(entry);
  }
  const listed = Array.from(records, ([offset, record]) => spelled.get(offset) ?? record);
  const entries = [...listed, ...others];
  return entries.length > 0 ? { entries } : { entries, problem: `${addressPath}: Has no entries` };
}
