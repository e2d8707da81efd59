import { concatBytes } from "../io/bytes.ts";
import type { Inspection, RepairPlan } from "../driver/inspection.ts";
import { joinPath } from "../io/paths.ts";
import { EXPORT_LISTS, readExportList, writeExportList } from "./export_lists.ts";
import { encodeAddressee } from "./message_codec.ts";
import {
  bbsFile,
  DELETED_NUMBER,
  FILE_NAMES,
  Flag,
  HEADER,
  type Header,
  INDEX_RECORD,
  isBoard,
  TEXT_BLOCK,
} from "./records.ts";
import { infoOf, isDeleted, readTables, type Tables } from "./tables.ts";

type RepairedHeader = Pick<Header, "number" | "board" | "flags" | "firstBlock" | "blockCount">;

/** Where header and index disagree, takes the value that is valid. */
function repairHeaders({ headers, index }: Tables, blocks: number): RepairedHeader[] {
  const isNumber = (number: number): boolean => number > 0 && number < DELETED_NUMBER;
  const agreed = new Map<number, number>();
  headers.forEach((header, record) => {
    const { number } = header;
    const isAgreed = !isDeleted(header, index[record]) && number === index[record]?.number;
    if (isAgreed && !agreed.has(number)) agreed.set(number, record);
  });
  let previous = 0;
  return headers.map((header, record) => {
    const entry = index[record] ?? header;
    const board = [header.board, entry.board].find(isBoard);
    const { flags, firstBlock, blockCount } = header;
    if (isDeleted(header, index[record]) || board === undefined) {
      const { number, board } = header;
      return { number, board, flags: flags | Flag.deleted, firstBlock, blockCount };
    }
    const isFree = (number: number): boolean =>
      isNumber(number) && (agreed.get(number) ?? record) === record;
    const distance = (number: number): number =>
      number > previous ? number - previous : DELETED_NUMBER;
    const free = [header.number, entry.number].filter(isFree);
    let number = free.sort((a, b) => distance(a) - distance(b))[0] ?? previous;
    while (!isFree(number)) number = number % DELETED_NUMBER + 1;
    agreed.set(previous = number, record);
    const first = Math.min(firstBlock, blocks);
    const count = Math.min(blockCount, blocks - first);
    return { number, board, flags, firstBlock: first, blockCount: count };
  });
}

/** Writes every other file anew from the headers. */
export function planHudsonRepair(
  inspection: Inspection,
  folder: string,
  exportFolder: string,
): RepairPlan | undefined {
  const { files, open, openToWrite } = inspection;
  const path = (name: string): string => bbsFile(folder, name);
  const lists = EXPORT_LISTS.map(({ name }) => joinPath(exportFolder, name));
  const tables = readTables(inspection, folder);
  const { headers, index } = tables;
  // Do not repair if the text or header file is missing, because the user may still find it.
  if (headers.length > 0 ? !open(path("msgtxt")) : index.length > 0 && !open(path("msghdr"))) {
    return undefined;
  }
  const fill = (name: string, records: Uint8Array[]): void => {
    const file = openToWrite(path(name));
    const bytes = concatBytes(records);
    file.write(0, bytes);
    file.truncate(bytes.length);
    file.flush();
  };
  const apply = (): void => {
    const [headerFile, textFile] = [openToWrite(path("msghdr")), openToWrite(path("msgtxt"))];
    // Filling up the last block keeps the text that it has.
    const blocks = Math.ceil(textFile.size() / TEXT_BLOCK.size);
    textFile.truncate(blocks * TEXT_BLOCK.size);
    textFile.flush();
    const repaired = repairHeaders(tables, blocks);
    const old = (record: number): Uint8Array => headerFile.read(record * HEADER.size, HEADER.size);
    fill("msghdr", repaired.map((changes, record) => HEADER.encode(changes, old(record))));
    fill("msgtoidx", repaired.map(({ flags }, at) => encodeAddressee(headers[at].to, flags)));
    const isLive = ({ flags }: RepairedHeader): boolean => !(flags & Flag.deleted);
    const entries = repaired.map((it) => isLive(it) ? it : { ...it, number: DELETED_NUMBER });
    fill("msgidx", entries.map((entry) => INDEX_RECORD.encode(entry)));
    fill("msginfo", [infoOf(repaired.filter(isLive))]);
    // Nothing is added to the lists: old mail may carry the flag without waiting for export.
    for (const list of lists) {
      const listed = [...readExportList(files, list)];
      const kept = listed.filter((record) => record < repaired.length && isLive(repaired[record]));
      if (kept.length < listed.length) writeExportList(files, list, kept);
    }
  };
  return { paths: [...FILE_NAMES.map(path), ...lists], apply };
}
