// Other editors leave three things wrong in normal use, so they are not checked: the names in
// msgtoidx.bbs, the total in msginfo.bbs, and whether the export lists match the flags.

import type { BaseChecker, Inspection } from "../driver/inspection.ts";
import { joinPath } from "../io/paths.ts";
import { EXPORT_LISTS, readExportList } from "./export_lists.ts";
import {
  bbsFile,
  DELETED_NUMBER,
  INFO,
  isBoard,
  LOCK_POSITION,
  PARALLEL_FILES,
} from "./records.ts";
import { planHudsonRepair } from "./repair.ts";
import { infoOf, isDeleted, readTables, type Tables } from "./tables.ts";

/** The checker covers all boards at once, because they share their files. */
export function hudsonChecker(folder: string, exportFolder: string = folder): BaseChecker {
  return {
    watched: [bbsFile(folder, "msgidx"), bbsFile(folder, "msghdr"), bbsFile(folder, "msginfo")],
    backupStem: joinPath(folder, "msgbase.bak"),
    lock: { path: bbsFile(folder, "msginfo"), position: LOCK_POSITION },
    check(inspection) {
      const tables = readTables(inspection, folder);
      checkSizes(inspection, folder, tables);
      checkExportLists(inspection, exportFolder, tables);
      checkInfo(inspection, folder, tables);
      return checkRecords(inspection, folder, tables);
    },
    planRepair: (inspection) => planHudsonRepair(inspection, folder, exportFolder),
  };
}

function checkSizes(
  { files, report }: Inspection,
  folder: string,
  { headers, index }: Tables,
): void {
  if (index.length > 0 && !files.info(bbsFile(folder, "msghdr"))) {
    return report(bbsFile(folder, "msghdr"), "The file is missing");
  }
  for (const [name, layout] of Object.entries(PARALLEL_FILES)) {
    const path = bbsFile(folder, name);
    const size = files.info(path)?.size;
    const wanted = headers.length * layout.size;
    if ((size ?? 0) === wanted) continue;
    report(
      path,
      size === undefined
        ? "The file is missing"
        : `Has ${size} bytes, but ${headers.length} headers need ${wanted}`,
    );
  }
}

function checkExportLists(
  { files, report }: Inspection,
  folder: string,
  { headers }: Tables,
): void {
  for (const { name } of EXPORT_LISTS) {
    const path = joinPath(folder, name);
    const stray = readExportList(files, path).values().find((record) => record >= headers.length);
    if (stray !== undefined) report(path, `Lists record ${stray}, which does not exist`);
  }
}

function checkInfo({ open, report }: Inspection, folder: string, { index }: Tables): void {
  const path = bbsFile(folder, "msginfo");
  const file = open(path);
  const info = file && INFO.read(file, 0);
  if (!info) return index.length > 0 ? report(path, "The file is missing or too short") : undefined;
  const live = index.filter(({ number }) => number !== DELETED_NUMBER);
  const counted = INFO.decode(infoOf(live));
  if (info.highest < counted.highest) {
    report(path, `Gives ${info.highest} as the highest number, but ${counted.highest} exists`);
  }
  counted.boardCounts.forEach((count, at) => {
    const stated = info.boardCounts[at];
    if (stated !== count) {
      report(path, `Counts ${stated} messages on board ${at + 1}, not ${count}`);
    }
  });
}

function checkRecords({ report, progress }: Inspection, folder: string, tables: Tables): number {
  const { headers, index, blocks } = tables;
  const numbers = new Set<number>();
  let messages = 0;
  headers.forEach((header, record) => {
    progress(record / headers.length);
    const entry: Tables["index"][number] | undefined = index[record];
    if (isDeleted(header, entry)) return;
    const { number, board, firstBlock, blockCount } = header;
    const wrong = (name: string, cause: string): void =>
      report(bbsFile(folder, name), `Record ${record} ${cause}`);
    if (entry && (entry.number !== number || entry.board !== board)) {
      wrong(
        "msgidx",
        `says number ${entry.number} on board ${entry.board}; its header, ${number} on ${board}`,
      );
    } else if (!isBoard(board)) wrong("msghdr", `is on board ${board}, which cannot exist`);
    else if (number === 0 || numbers.has(number)) {
      wrong("msghdr", `has number ${number}, which is not free`);
    }
    if (firstBlock + blockCount > blocks) {
      wrong("msgtxt", `has text that runs past the end, from block ${firstBlock}`);
    }
    numbers.add(number);
    messages++;
  });
  return messages;
}
