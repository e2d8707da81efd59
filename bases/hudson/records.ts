import { AttributeBits } from "../ftn/attributes.ts";
import { joinPath } from "../io/paths.ts";
import { Layout, pascalText, type RecordOf, repeated, u16, u8 } from "../io/record.ts";

export const FILE_NAMES = [
  "msghdr",
  "msginfo",
  "msgidx",
  "msgtoidx",
  "msgtxt",
  "lastread",
] as const;
export type FileName = typeof FILE_NAMES[number];

export function bbsFile(folder: string, name: string): string {
  return joinPath(folder, `${name}.bbs`);
}

export const BOARD_COUNT = 200;
/** DOS programs treat numbers and record indexes as signed. */
export const MAX_NUMBER = 0x7fff;
export const MAX_BLOCKS = 0x10000;
export const DELETED_NUMBER = 0xffff;

/** All of msginfo.bbs. */
export const INFO = new Layout(406, {
  lowest: u16(0),
  highest: u16(2),
  total: u16(4),
  boardCounts: repeated(u16(6), BOARD_COUNT),
});

/** The byte of msginfo.bbs that writers lock. */
export const LOCK_POSITION = INFO.size + 1;

/** Returns the bytes of msginfo.bbs for the messages that `each` visits. */
export function encodeInfo(
  each: (visit: (number: number, board: number) => void) => void,
): Uint8Array {
  const boardCounts = new Array<number>(BOARD_COUNT).fill(0);
  let lowest = 0;
  let highest = 0;
  let total = 0;
  each((number, board) => {
    lowest = total++ === 0 ? number : Math.min(lowest, number);
    highest = Math.max(highest, number);
    if (isBoard(board)) boardCounts[board - 1]++;
  });
  return INFO.encode({ lowest, highest, total, boardCounts });
}

export function isBoard(board: number): boolean {
  return Number.isInteger(board) && board >= 1 && board <= BOARD_COUNT;
}

/** One record each of msgidx.bbs, msgtoidx.bbs and msghdr.bbs, which run in parallel. */
export const INDEX_RECORD = new Layout(3, { number: u16(0), board: u8(2) });
export type HudsonIndexRecord = RecordOf<typeof INDEX_RECORD>;
export const TO_RECORD = new Layout(36, { to: pascalText(0, 36) });
export const HEADER = new Layout(187, {
  number: u16(0),
  replyTo: u16(2),
  reply: u16(4),
  timesRead: u16(6),
  firstBlock: u16(8),
  blockCount: u16(10),
  destinationNet: u16(12),
  destinationNode: u16(14),
  originNet: u16(16),
  originNode: u16(18),
  destinationZone: u8(20),
  originZone: u8(21),
  cost: u16(22),
  // The message flags are in the low byte, and the net flags in the high one.
  flags: u16(24),
  board: u8(26),
  time: pascalText(27, 6),
  date: pascalText(33, 9),
  to: pascalText(42, 36),
  from: pascalText(78, 36),
  subject: pascalText(114, 73),
});
export type Header = RecordOf<typeof HEADER>;

export const PARALLEL_FILES = { msghdr: HEADER, msgtoidx: TO_RECORD, msgidx: INDEX_RECORD };

/** One record of msgtxt.bbs. */
export const TEXT_BLOCK = new Layout(256, { text: pascalText(0, 256) });

/** One record of echomail.bbs or netmail.bbs: the index of a header that awaits export. */
export const EXPORT_RECORD = new Layout(2, { record: u16(0) });

export const Flag = {
  deleted: 0x01,
  netmailToExport: 0x02,
  netmail: 0x04,
  received: 0x10,
  echoToExport: 0x20,
};
export const TO_EXPORT = Flag.netmailToExport | Flag.echoToExport;

// Programs disagree about 0x0080 and 0x8000, so those are kept but given no name.
export const HUDSON_BITS = new AttributeBits({
  Pvt: 0x0008,
  Rcv: Flag.received,
  Loc: 0x0040,
  "K/s": 0x0100,
  Snt: 0x0200,
  Att: 0x0400,
  Cra: 0x0800,
  RRq: 0x1000,
  ARq: 0x2000,
  RRc: 0x4000,
});
