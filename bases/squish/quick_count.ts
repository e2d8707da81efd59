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
import { BASE_HEADER, FRAME, INDEX_RECORD, NO_ID, XMSG } from "./records.ts";

/** Counts the loaded records beyond the pointer. It returns -1 unless their ids ascend. */
function countUnread(total: number, pointer: number): number {
  const { size, fields: { id: { offset } } } = INDEX_RECORD;
  let unread = 0;
  let last = 0;
  for (let at = 0; at < total; at++) {
    const id = view.getUint32(at * size + offset, true);
    if (id <= last) return -1;
    if (id > pointer) unread++;
    last = id;
  }
  return last === NO_ID ? -1 : unread;
}

/** Sums message number `count`, without the attributes and links that tossers change. */
function stampOf(data: DataFile, count: number): number {
  if (count === 0) return 0;
  const place = INDEX_RECORD.fields.frame.read(view, (count - 1) * INDEX_RECORD.size);
  const text = FRAME.size + XMSG.size;
  const loaded = loadPart(data, place, text + STAMPED_BYTES);
  const end = Math.min(loaded, FRAME.size + FRAME.fields.length.read(view, 0));
  const { from, replyTo } = XMSG.fields;
  return addToSum(addToSum(1, FRAME.size + from.offset, FRAME.size + replyTo.offset), text, end);
}

export function countSquish(request: CountRequest): QuickCount | undefined {
  const { files, path, headers, stampedPointer } = request;
  const { size, fields } = BASE_HEADER;
  if (!loadHeader(headers, size)) return undefined;
  const total = fields.count.read(view, 0);
  const nextId = fields.nextId.read(view, 0);
  const length = total * INDEX_RECORD.size;
  const isSound = fields.frameHeaderSize.read(view, 0) === FRAME.size &&
    fields.endFrame.read(view, 0) >= size && fields.highMessage.read(view, 0) === total;
  if (!isSound || length > BUFFER_SIZE) return undefined;
  const pointer = loadSqlPointer(request);
  if (pointer > 0 && pointer >= nextId) return undefined;
  if (load(files, `${path}.sqi`, 0, length) !== length) return undefined;
  const unread = countUnread(total, pointer);
  if (unread < 0) return undefined;
  if (pointer !== stampedPointer) return { total, unread, pointer };
  return { total, unread, pointer, stamp: stampOf(headers, total - unread) };
}
