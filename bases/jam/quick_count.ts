import {
  addToSum,
  BUFFER_SIZE,
  type CountRequest,
  load,
  loadHeader,
  loadPart,
  loadSqlPointer,
  type QuickCount,
  STAMPED_BYTES,
  view,
} from "../driver/quick_reading.ts";
import type { DataFile } from "../io/file_system.ts";
import {
  BASE_HEADER,
  INDEX_RECORD,
  jamCrc,
  LASTREAD,
  MESSAGE_HEADER,
  NONE,
  SIGNATURE,
} from "./records.ts";

function loadPointer(request: CountRequest): number | undefined {
  const { size, fields } = LASTREAD;
  const length = load(request.files, `${request.path}.jlr`, 0, BUFFER_SIZE);
  if (length === BUFFER_SIZE) return undefined;
  const nameCrc = length > 0 ? jamCrc(request.user.name) : 0;
  for (let at = 0; at + size <= length; at += size) {
    if (fields.nameCrc.read(view, at) === nameCrc) return fields.lastRead.read(view, at);
  }
  return loadSqlPointer(request);
}

/** Counts the loaded records that point to a header. It returns NaN if one may be deleted. */
function countMessages(start: number, end: number): number {
  const { size, fields: { header: { offset: placeAt }, toCrc: { offset: crcAt } } } = INDEX_RECORD;
  let count = 0;
  for (let at = start * size; at < end * size; at += size) {
    if (view.getInt32(at + placeAt) === -1) continue;
    if (view.getInt32(at + crcAt) === -1) return NaN;
    count++;
  }
  return count;
}

/** Sums the last message among the first `records`, without its attributes and links. */
function stampOf(headers: DataFile, records: number): number {
  const { size, fields } = MESSAGE_HEADER;
  let place = NONE;
  while (place === NONE && records > 0) {
    place = INDEX_RECORD.fields.header.read(view, --records * INDEX_RECORD.size);
  }
  if (place === NONE) return 0;
  const loaded = loadPart(headers, place, size + STAMPED_BYTES);
  const end = Math.min(loaded, size + fields.subfieldsLength.read(view, 0));
  const { written, processed, textOffset, textLength } = fields;
  const sum = [written, processed, textOffset, textLength]
    .reduce((sum, { offset }) => addToSum(sum, offset, offset + 4), 1);
  return addToSum(sum, size, end);
}

export function countJam(request: CountRequest): QuickCount | undefined {
  const { files, path, headers, stampedPointer } = request;
  const { size, fields } = BASE_HEADER;
  if (!loadHeader(headers, size)) return undefined;
  const total = fields.activeCount.read(view, 0);
  const first = fields.firstNumber.read(view, 0) || 1;
  const isSound = fields.signature.read(view, 0) >>> 8 === SIGNATURE >>> 8;
  if (!isSound || total * INDEX_RECORD.size >= BUFFER_SIZE) return undefined;
  const pointer = loadPointer(request);
  const length = load(files, `${path}.jdx`, 0, BUFFER_SIZE);
  const records = Math.floor(length / INDEX_RECORD.size);
  if (pointer === undefined || length < 0 || length === BUFFER_SIZE) return undefined;
  if (first + records > NONE || pointer >= first + records) return undefined;
  const readRecords = Math.min(records, Math.max(0, pointer - first + 1));
  const unread = countMessages(readRecords, records);
  // A count that differs is the sign of hidden deletions, or of an index that was cut short.
  if (countMessages(0, readRecords) + unread !== total) return undefined;
  if (pointer !== stampedPointer) return { total, unread, pointer };
  return { total, unread, pointer, stamp: stampOf(headers, readRecords) };
}
