import { concatBytes } from "../io/bytes.ts";
import type { DataFile } from "../io/file_system.ts";
import type { Inspection, RepairPlan } from "../driver/inspection.ts";
import { readAroundLock } from "../io/locking.ts";
import { MAX_MESSAGE_BYTES } from "../message_base.ts";
import { countUpTo } from "../sorted_ids.ts";
import { findUnindexed, hasNumber, messageHeaderAt, scanHeaders } from "./header_scan.ts";
import { readPlaces } from "./index_file.ts";
import {
  BASE_HEADER,
  blankHeader,
  DELETED,
  INDEX_RECORD,
  jamCrc,
  MESSAGE_HEADER,
  NONE,
  readBaseHeader,
  SIGNATURE,
} from "./records.ts";
import { decodeSubfields } from "./subfields.ts";

/** Finds the first record's number: the stated one if a header agrees, else the majority's. */
function votedFirstNumber(
  headers: DataFile,
  places: Uint32Array,
  stated: number,
): number | undefined {
  const votes = new Map<number, number>();
  places.forEach((place, record) => {
    const first = (messageHeaderAt(headers, place)?.number ?? -1) - record;
    if (first >= 0 && first + places.length < NONE) votes.set(first, (votes.get(first) ?? 0) + 1);
  });
  return votes.has(stated) ? stated : [...votes].sort((a, b) => b[1] - a[1])[0]?.[0];
}

/** Returns the place of the header for each record from `first` on, or NONE. */
function salvage(
  headers: DataFile,
  indexed: Uint32Array,
  scanned: Map<number, number>,
  first: number,
): number[] {
  const taken = new Set<number>();
  const places = Array.from(indexed, (place, record) => {
    // Accept a header whose signature or number is damaged, but not both.
    const header = place < BASE_HEADER.size ? undefined : MESSAGE_HEADER.read(headers, place);
    const isRight = header?.signature === SIGNATURE
      ? hasNumber(header, first + record)
      : header?.number === first + record && header.revision === 1 && !scanned.has(header.number);
    if (!isRight || taken.has(place)) return NONE;
    taken.add(place);
    return place;
  });
  const adopt = (record: number, place: number): void => {
    if (places[record] !== NONE || taken.has(place) || !messageHeaderAt(headers, place)) return;
    taken.add(place);
    places[record] = place;
  };
  const named = new Set(indexed);
  indexed.forEach((place, record) => {
    const own = scanned.get(first + record) ?? NONE;
    // An empty record means deleted, unless the header has strayed into another record.
    if (place !== NONE || named.has(own)) adopt(record, own);
  });
  indexed.forEach((place, record) => adopt(record, place));
  const lost = findUnindexed(scanned, first + indexed.length, taken);
  lost.ids.forEach((id, at) => {
    while (first + places.length < id) places.push(NONE);
    places.push(lost.places[at]);
  });
  return places;
}

/** Cuts the lengths of a header down to what is there, and returns its index record. */
function repairHeader(
  headers: DataFile,
  place: number,
  number: number,
  limits: { header: number; text: number },
): { toCrc: number; header: number } {
  const old = MESSAGE_HEADER.read(headers, place);
  if (!old || old.attributes & DELETED) return { toCrc: NONE, header: NONE };
  const start = place + MESSAGE_HEADER.size;
  const fit = (length: number, room: number): number =>
    Math.max(0, Math.min(length, room, MAX_MESSAGE_BYTES));
  const textOffset = Math.min(old.textOffset, limits.text);
  const repaired = {
    signature: SIGNATURE,
    number,
    subfieldsLength: fit(old.subfieldsLength, limits.header - start),
    textOffset,
    textLength: fit(old.textLength, limits.text - textOffset),
  };
  if (
    Object.entries(repaired).some(([name, value]) => old[name as keyof typeof repaired] !== value)
  ) {
    MESSAGE_HEADER.update(headers, place, repaired);
  }
  const { to } = decodeSubfields(headers.read(start, repaired.subfieldsLength), "local");
  return { toCrc: jamCrc(to), header: place };
}

/** A partial header at the end would merge with the next one that is appended. */
function truncatePartialHeader(headers: DataFile, lastPlace: number | undefined): void {
  const end = lastPlace === undefined
    ? BASE_HEADER.size
    : lastPlace + MESSAGE_HEADER.size + (messageHeaderAt(headers, lastPlace)?.subfieldsLength ?? 0);
  const rest = headers.size() - end;
  if (rest > 0 && rest < MESSAGE_HEADER.size) headers.truncate(end);
}

export function planJamRepair(
  { open, openToWrite }: Inspection,
  path: string,
): RepairPlan | undefined {
  const headerPath = `${path}.jhr`;
  const indexPath = `${path}.jdx`;
  const textPath = `${path}.jdt`;
  const [source, text] = [open(headerPath), open(textPath)];
  if (!source) return undefined;
  const old = readBaseHeader(source);
  const changeCount = (readAroundLock(BASE_HEADER, source)?.changeCount ?? 0) + 1;
  const indexed = readPlaces(open(indexPath));
  const scanned = scanHeaders(source);
  // Do not repair if the text file is missing (it may be found), or if this may not be JAM at all.
  if (scanned.size > 0 ? !text : !old) return undefined;
  const lowest = scanned.keys().reduce((a, b) => Math.min(a, b), NONE) || 1;
  const stated = old?.firstNumber ?? lowest;
  const first = votedFirstNumber(source, indexed, stated) ?? Math.min(stated, lowest);
  const places = salvage(source, indexed, scanned, first);

  const apply = (): void => {
    const [headers, indexFile] = [openToWrite(headerPath), openToWrite(indexPath)];
    const textSize = openToWrite(textPath).size();
    openToWrite(`${path}.jlr`);
    // The lock lies on byte 0, which is written after it is released.
    if (!old) headers.write(1, blankHeader().subarray(1));
    const inFileOrder = Uint32Array.from(places).sort();
    const size = headers.size();
    const records = places.map((place, record) => {
      const header = Math.min(inFileOrder[countUpTo(inFileOrder, place)] ?? NONE, size);
      return repairHeader(headers, place, first + record, { header, text: textSize });
    });
    truncatePartialHeader(headers, inFileOrder.findLast((place) => place !== NONE));
    const activeCount = records.filter(({ header }) => header !== NONE).length;
    BASE_HEADER.update(headers, 0, { changeCount, activeCount, firstNumber: first });
    headers.flush();
    indexFile.write(0, concatBytes(records.map((record) => INDEX_RECORD.encode(record))));
    indexFile.truncate(records.length * INDEX_RECORD.size);
    indexFile.flush();
  };
  return { paths: [headerPath, indexPath, textPath, `${path}.jlr`], apply };
}
