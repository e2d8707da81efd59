// JAM(mbp) - Copyright 1993 Joaquim Homrighausen, Andrew Milner, Mats Birch, Mats Wallin.
// ALL RIGHTS RESERVED.

import { AttributeBits } from "../ftn/attributes.ts";
import { lowerAscii } from "../io/bytes.ts";
import { crc32 } from "../io/crc32.ts";
import type { DataFile } from "../io/file_system.ts";
import { readAroundLock } from "../io/locking.ts";
import type { AreaKind } from "../message_base.ts";
import { Layout, type RecordOf, u16, u32 } from "../io/record.ts";

/** "JAM\0". */
export const SIGNATURE = 0x004d414a;
/** This value marks an absent CRC, a deleted index record and an unused lastread record. */
export const NONE = 0xffffffff;

/** The start of the .jhr file. */
export const BASE_HEADER = new Layout(1024, {
  signature: u32(0),
  created: u32(4),
  changeCount: u32(8),
  activeCount: u32(12),
  passwordCrc: u32(16),
  firstNumber: u32(20),
  highWater: u32(24),
});
export type JamBaseHeader = RecordOf<typeof BASE_HEADER>;

/** The header of a base with no messages. */
export function blankHeader(): Uint8Array {
  const created = Math.floor(Date.now() / 1000);
  return BASE_HEADER.encode({ signature: SIGNATURE, created, passwordCrc: NONE, firstNumber: 1 });
}

/** Returns undefined if the file or its signature is missing. The locked first byte is ignored. */
export function readBaseHeader(headers: DataFile | undefined): JamBaseHeader | undefined {
  const header = headers && readAroundLock(BASE_HEADER, headers);
  return header && header.signature >>> 8 === SIGNATURE >>> 8 ? header : undefined;
}

/** One record of the .jdx file. */
export const INDEX_RECORD = new Layout(8, { toCrc: u32(0), header: u32(4) });

export const MESSAGE_HEADER = new Layout(76, {
  signature: u32(0),
  revision: u16(4),
  subfieldsLength: u32(8),
  timesRead: u32(12),
  msgidCrc: u32(16),
  replyCrc: u32(20),
  replyTo: u32(24),
  firstReply: u32(28),
  nextReply: u32(32),
  written: u32(36),
  received: u32(40),
  processed: u32(44),
  number: u32(48),
  attributes: u32(52),
  attributes2: u32(56),
  textOffset: u32(60),
  textLength: u32(64),
  passwordCrc: u32(68),
  cost: u32(72),
});
export type JamMessageHeader = RecordOf<typeof MESSAGE_HEADER>;

/** This header precedes the data of each subfield. */
export const SUBFIELD = new Layout(8, { id: u16(0), length: u32(4) });

/** One record of the .jlr file. */
export const LASTREAD = new Layout(16, {
  nameCrc: u32(0),
  userId: u32(4),
  lastRead: u32(8),
  highestRead: u32(12),
});

export const JAM_BITS = new AttributeBits({
  Loc: 0x1,
  Trs: 0x2,
  Pvt: 0x4,
  Rcv: 0x8,
  Snt: 0x10,
  "K/s": 0x20,
  "A/s": 0x40,
  Hld: 0x80,
  Cra: 0x100,
  Imm: 0x200,
  Dir: 0x400,
  Zon: 0x800,
  Frq: 0x1000,
  Att: 0x2000,
  Tfs: 0x4000,
  Kfs: 0x8000,
  RRq: 0x10000,
  Cfm: 0x20000,
  Orp: 0x40000,
  Lock: 0x40000000,
});

export const KIND_BITS: Readonly<Record<AreaKind, number>> = {
  local: 0x800000,
  echo: 0x1000000,
  netmail: 0x2000000,
};
export const ANY_KIND = KIND_BITS.local | KIND_BITS.echo | KIND_BITS.netmail;
export const DELETED = 0x80000000;

/** Whether the header of a message that is not deleted starts at `at`. */
export function isLiveHeader(view: DataView, at: number): boolean {
  const { signature, attributes } = MESSAGE_HEADER.fields;
  return signature.read(view, at) === SIGNATURE && !(attributes.read(view, at) & DELETED);
}

/** CRC-32 of the lowered bytes, without the final inversion. */
export function jamCrc(bytes: Uint8Array): number {
  return ~crc32(bytes.map(lowerAscii)) >>> 0;
}
