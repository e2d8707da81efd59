import { NO_BYTES, viewOf } from "../io/bytes.ts";
import type { DataFile } from "../io/file_system.ts";
import { FileWindow } from "../io/file_window.ts";
import { IndexBuilder, readInPieces } from "../driver/index_reading.ts";
import type { Index } from "../sorted_ids.ts";
import {
  BASE_HEADER,
  DELETED,
  INDEX_RECORD,
  type JamBaseHeader,
  MESSAGE_HEADER,
  NONE,
  SIGNATURE,
} from "./records.ts";

const TAIL_RECORDS = 256;

/** The number of the index's first record. */
export function firstNumber(header: JamBaseHeader | undefined): number {
  return header?.firstNumber || 1;
}

export function recordCount(file: DataFile | undefined): number {
  return Math.floor((file?.size() ?? 0) / INDEX_RECORD.size);
}

/** How many records point to a header. */
export function countUsedRecords(file: DataFile | undefined): number {
  const { size, fields: { header: { offset } } } = INDEX_RECORD;
  let count = 0;
  if (!file) return count;
  readInPieces(file, 0, file.size(), (view, length) => {
    let used = 0;
    for (let at = 0; at + size <= length; at += size) if (view.getInt32(at + offset) !== -1) used++;
    count += used;
  });
  return count;
}

/** The header offset of every record, NONE included. */
export function readPlaces(file: DataFile | undefined): Uint32Array {
  const { size, fields } = INDEX_RECORD;
  const view = viewOf(file?.read(0, file.size()) ?? NO_BYTES);
  const length = Math.floor(view.byteLength / size);
  return new Uint32Array(length).map((_, record) => fields.header.read(view, record * size));
}

/** Where the header of the newest message is, if one of the last records has any. */
export function lastPlace(file: DataFile): number | undefined {
  const { size, fields } = INDEX_RECORD;
  const count = recordCount(file);
  const wanted = Math.min(count, TAIL_RECORDS);
  const view = viewOf(file.read((count - wanted) * size, wanted * size));
  for (let at = view.byteLength - size; at >= 0; at -= size) {
    if (fields.header.read(view, at) !== NONE) return fields.header.read(view, at);
  }
}

function isMarkedDeleted(headers: FileWindow, place: number): boolean {
  if (place < BASE_HEADER.size) return false;
  const { size, fields } = MESSAGE_HEADER;
  const at = headers.show(place, size);
  return at >= 0 && fields.signature.read(headers.view, at) === SIGNATURE &&
    (fields.attributes.read(headers.view, at) & DELETED) !== 0;
}

/**
 * Reads the index of the live messages. Some programs delete a message by marking only its header.
 * Reading every header is slow, so that is done only when there is a sign of such a deletion.
 */
export function readIndex(
  file: DataFile | undefined,
  headers: DataFile | undefined,
  header: JamBaseHeader | undefined,
  checkEveryHeader: boolean,
): Index & { hasHiddenDeletions: boolean } {
  const { size, fields } = INDEX_RECORD;
  const first = firstNumber(header);
  const placeAt = fields.header.offset;
  const crcAt = fields.toCrc.offset;
  const records = Math.min(recordCount(file), NONE - first);
  let window: FileWindow | undefined;
  let hasHiddenDeletions = false;
  const isDeleted = (place: number, isSuspect: boolean): boolean => {
    if (!headers || !isMarkedDeleted(window ??= new FileWindow(headers), place)) return false;
    hasHiddenDeletions ||= !isSuspect;
    return true;
  };
  const collect = (checksAll: boolean): Index => {
    const index = new IndexBuilder(records);
    const { ids, places } = index;
    if (!file) return index.finish();
    readInPieces(file, 0, records * size, (view, length, start) => {
      let kept = index.count;
      for (let at = 0, id = first + start / size; at + size <= length; at += size, id++) {
        // Signed values never need a number on the heap. NONE then reads as -1.
        const place = view.getInt32(at + placeAt, true);
        if (place === -1) continue;
        const isSuspect = view.getInt32(at + crcAt, true) === -1;
        if ((isSuspect || checksAll) && isDeleted(place >>> 0, isSuspect)) continue;
        ids[kept] = id;
        places[kept++] = place;
      }
      index.count = kept;
    });
    return index.finish();
  };
  let index = collect(checkEveryHeader);
  if (!checkEveryHeader && index.ids.length !== header?.activeCount) index = collect(true);
  return { ids: index.ids, places: index.places, hasHiddenDeletions };
}
