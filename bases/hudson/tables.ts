// Checks and repairs load a whole Hudson base, which the format's limits keep small.

import type { Inspection } from "../driver/inspection.ts";
import type { Layout } from "../io/record.ts";
import {
  bbsFile,
  DELETED_NUMBER,
  encodeInfo,
  Flag,
  HEADER,
  type Header,
  type HudsonIndexRecord,
  INDEX_RECORD,
  TEXT_BLOCK,
} from "./records.ts";

export interface Tables {
  readonly headers: Header[];
  readonly index: HudsonIndexRecord[];
  /** How many whole blocks of text there are. */
  readonly blocks: number;
}

export function readTables({ open }: Inspection, folder: string): Tables {
  const table = <T>(name: string, layout: Layout<T>): T[] =>
    layout.decodeAll(open(bbsFile(folder, name))?.read(0, DELETED_NUMBER * layout.size));
  return {
    headers: table("msghdr", HEADER),
    index: table("msgidx", INDEX_RECORD),
    blocks: Math.floor((open(bbsFile(folder, "msgtxt"))?.size() ?? 0) / TEXT_BLOCK.size),
  };
}

/** The content of msginfo.bbs for these messages. */
export function infoOf(live: readonly HudsonIndexRecord[]): Uint8Array {
  return encodeInfo((visit) => live.forEach(({ number, board }) => visit(number, board)));
}

/** Programs differ in where they mark a deletion; either place is enough. */
export function isDeleted(header: Header, entry: HudsonIndexRecord | undefined): boolean {
  return (header.flags & Flag.deleted) !== 0 || entry?.number === DELETED_NUMBER;
}
