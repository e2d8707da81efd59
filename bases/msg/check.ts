import { DamageError, FileError } from "../io/errors.ts";
import type { BaseChecker, Inspection, RepairPlan } from "../driver/inspection.ts";
import { joinPath } from "../io/paths.ts";
import { isHighWaterMark, MSG_HEADER } from "./message_codec.ts";
import { listMessageFiles, MAX_NUMBER, readMessageFile } from "./message_files.ts";

export function msgChecker(folder: string): BaseChecker {
  return {
    watched: [folder],
    backupStem: joinPath(folder, "msgbase.bak"),
    check: (inspection) => check(inspection, folder),
    planRepair: (inspection) => planRepair(inspection, folder),
  };
}

/** Finds the files that are hidden by another of the same number. The lower-case name wins. */
function hiddenNames(names: readonly string[]): Set<string> {
  const numbers = new Set(
    names.filter((name) => name.endsWith(".msg")).map((name) => parseInt(name)),
  );
  return new Set(names.filter((name) => {
    const isHidden = !name.endsWith(".msg") && numbers.has(parseInt(name));
    numbers.add(parseInt(name));
    return isHidden;
  }));
}

function check({ files, report, progress }: Inspection, folder: string): number {
  const names = listMessageFiles(files, folder);
  const hidden = hiddenNames(names);
  let messages = 0;
  names.forEach((name, at) => {
    progress(at / names.length);
    const path = joinPath(folder, name);
    const number = parseInt(name);
    if (hidden.has(name)) report(path, "Is hidden by a file whose name differs only in case");
    try {
      const message = readMessageFile(files, path, number);
      if (message && !(number === 1 && isHighWaterMark(message))) messages++;
    } catch (error) {
      if (!(error instanceof DamageError)) throw error;
      report(path, error.reason);
    }
  });
  return messages;
}

/** Takes away the files that are too short to hold anything, and renumbers the hidden ones. */
function planRepair({ files }: Inspection, folder: string): RepairPlan | undefined {
  const names = listMessageFiles(files, folder);
  const pathOf = (name: string): string => joinPath(folder, name);
  const short = names.map(pathOf).filter((path) => {
    const info = files.info(path);
    return info && !info.isFolder && info.size < MSG_HEADER.size;
  });
  const hidden = [...hiddenNames(names)].map(pathOf).filter((path) => !short.includes(path));
  if (short.length + hidden.length === 0) return undefined;
  const apply = (): void => {
    for (const path of short) files.remove(path);
    let number = names.reduce((highest, name) => Math.max(highest, parseInt(name)), 0);
    for (const path of hidden) {
      do {
        if (++number > MAX_NUMBER) throw new FileError(path, "There is no free number to give it");
      } while (!files.moveIfFree(path, pathOf(`${number}.msg`)));
    }
  };
  return { paths: [...short, ...hidden], apply };
}
