// Chooses the file to read among those that a raw nodelist's name matches.

import { spellAsOnDisk } from "../../bases/adaptive_case.ts";
import { toByteString } from "../../bases/io/bytes.ts";
import { DamageError, FileError } from "../../bases/io/errors.ts";
import type { DataFile, FileSystem } from "../../bases/io/file_system.ts";
import { fileNameOf, folderOf, joinPath } from "../../bases/io/paths.ts";
import { closing } from "../../bases/io/whole_files.ts";
import { unlessFileError } from "../../bases/unless_file_error.ts";
import { matchesWildcards } from "../text/wildcards.ts";
import { readListFile } from "./list_file.ts";
import { isZip, unzipMember, type ZipMember, zipMembers } from "./zip.ts";

const DAY_MS = 24 * 60 * 60 * 1000;
/** Files this close in age are told apart by day number, since copying changes their times. */
const RECENT_DAYS = 120;
/**
 * A larger gap between day numbers means that the year has turned. It is less than a year minus
 * `RECENT_DAYS`, since a file's time may be weeks off its day.
 */
const YEAR_TURN_GAP = 220;
const LAST_DAY = 366;
const HEADER_LENGTH = 200;

const ZIP_NAME = /\.z(?:\d\d|ip)$/i;
const OTHER_ARCHIVE_NAME = /\.(?:[ajlr]\d\d|arc|arj|lzh|lha|rar|7z|gz)$/i;
const COMPILED_NAME = /\.(?:dat|ndx|sdx|pdx|dtp|idx|gx[adln])$/i;

interface Edition {
  readonly path: string;
  readonly modified: number;
  readonly day?: number;
  /** From the first line, which a plain list has. */
  readonly year?: number;
}

function dayInName(name: string): number | undefined {
  const day = Number(/\.(\d{3})$/.exec(name)?.[1]);
  return day >= 1 && day <= LAST_DAY ? day : undefined;
}

function best<T>(items: readonly T[], score: (item: T) => number): T[] {
  const highest = items.reduce((most, item) => Math.max(most, score(item)), -Infinity);
  return items.filter((item) => score(item) === highest);
}

/** An archive may hold notes beside the list. */
function listMember(file: DataFile): ZipMember {
  const members = zipMembers(file);
  const numbered = members.filter(({ name }) => dayInName(name));
  const [member] = best(numbered.length > 0 ? numbered : members, ({ size }) => size);
  if (!member) throw new DamageError(file.path, "The zip archive is empty");
  return member;
}

/** `.z55` is day 55, 155, 255 or 355: takes the one nearest to the time of the file. */
function guessDay(path: string, modified: number): number | undefined {
  const digits = /\.z(\d\d)$/i.exec(path)?.[1];
  if (!digits) return undefined;
  const today = (modified - Date.UTC(new Date(modified).getUTCFullYear(), 0, 0)) / DAY_MS;
  const days = [0, 1, 2, 3].flatMap((hundreds) => dayInName(`.${hundreds}${digits}`) ?? []);
  return best(days, (day) => Math.cos(2 * Math.PI * (day - today) / LAST_DAY))[0];
}

function statedYear(file: DataFile, day: number): number | undefined {
  const [, year, statedDay] = /^.*\b(\d{4}) +-+ +Day number +(\d+)/i
    .exec(toByteString(file.read(0, HEADER_LENGTH))) ?? [];
  return Number(statedDay) === day ? Number(year) : undefined;
}

/** Ignores read errors, so that an unreadable file is still chosen, and reported, if newest. */
function peek<T>(files: FileSystem, path: string, look: (file: DataFile) => T): T | undefined {
  const file = unlessFileError(() => files.openToRead(path));
  return file && unlessFileError(() => closing(file, look));
}

function editionOf(files: FileSystem, path: string): Edition | undefined {
  const info = files.info(path);
  if (!info || info.isFolder) return undefined;
  const { modified } = info;
  if (ZIP_NAME.test(path)) {
    const day = peek(files, path, (file) => dayInName(listMember(file).name));
    return { path, modified, day: day ?? guessDay(path, modified) };
  }
  const day = dayInName(path);
  return { path, modified, day, year: day && peek(files, path, (file) => statedYear(file, day)) };
}

/** The latest day number, allowing for a wrap at the end of the year. */
function latestDay(days: readonly number[]): number {
  const sorted = days.toSorted((a, b) => a - b);
  const beforeGap = sorted.find((day, at) => sorted[at + 1] - day > YEAR_TURN_GAP);
  return beforeGap ?? sorted[sorted.length - 1];
}

function newest(editions: readonly Edition[]): Edition | undefined {
  const numbered = editions.filter(({ day }) => day);
  if (numbered.length === 0) return best(editions, ({ modified }) => modified)[0];
  const dated = numbered.filter(({ year }) => year);
  const rivals = [
    ...best(dated, ({ year = 0, day = 0 }) => Date.UTC(year, 0, day)),
    ...numbered.filter(({ year }) => !year),
  ];
  const [lastWritten] = best(rivals, ({ modified }) => modified);
  const recent = rivals
    .filter(({ modified }) => lastWritten.modified - modified <= RECENT_DAYS * DAY_MS);
  const latest = latestDay(recent.map(({ day = 0 }) => day));
  return best(recent.filter(({ day }) => day === latest), ({ path }) => +!ZIP_NAME.test(path))[0];
}

/** The file of an exact name, or else every file that the stem or pattern matches. */
export function matchingFiles(
  files: FileSystem,
  wanted: string,
): { paths: string[]; isExact: boolean } {
  const name = fileNameOf(wanted);
  const hasWildcards = /[*?]/.test(name);
  if (!hasWildcards) {
    const exact = spellAsOnDisk(files, wanted);
    if (files.info(exact)?.isFolder === false) return { paths: [exact], isExact: true };
  }
  const pattern = hasWildcards ? name : `${name.replace(/\.999$/, "")}.*`;
  const folder = spellAsOnDisk(files, folderOf(wanted));
  const names = files.list(folder).filter((found) => matchesWildcards(pattern, found)).sort();
  return { paths: names.map((found) => joinPath(folder, found)), isExact: false };
}

/** The file for an exact name, or those for a stem or pattern, newest first. Throws if there is none. */
export function* findRawFiles(files: FileSystem, wanted: string): Generator<string> {
  const { paths, isExact } = matchingFiles(files, wanted);
  if (isExact) return yield* paths;
  let editions = paths
    .filter((path) => !OTHER_ARCHIVE_NAME.test(path) && !COMPILED_NAME.test(path))
    .flatMap((path) => editionOf(files, path) ?? []);
  if (editions.length === 0) {
    const archive = paths.find((path) => OTHER_ARCHIVE_NAME.test(path));
    throw archive
      ? new FileError(archive, "Only zip archives can be read; unpack it first")
      : new FileError(wanted, "No such file");
  }
  for (let next = newest(editions); next; next = newest(editions)) {
    yield next.path;
    editions = editions.filter((edition) => edition !== next);
  }
}

/** A nodediff has the name and the first line of a nodelist, and then commands such as `D1`. */
function isWholeList(files: FileSystem, path: string): boolean {
  if (!unlessFileError(() => editionOf(files, path))?.day) return false;
  if (ZIP_NAME.test(path)) return true;
  const start = peek(files, path, (file) => toByteString(file.read(0, HEADER_LENGTH))) ?? "";
  return /^(?:\xef\xbb\xbf|\xff\xfe)?\s*(?:;|\w*,\d)/.test(start) && !/^[ACD]\d+\r?$/m.test(start);
}

/** The names, without the day, of the lists in a folder: `NODELIST` for `NODELIST.123`. */
export function listStemsIn(files: FileSystem, folder: string): string[] {
  const stems = new Map<string, string>();
  for (const name of unlessFileError(() => files.list(folder))?.sort().reverse() ?? []) {
    const stem = /^([^*?]+)\.(?:\d{3}|z\d\d|zip)$/i.exec(name)?.[1];
    if (!stem || stems.has(stem.toLowerCase()) || /diff/i.test(stem)) continue;
    if (isWholeList(files, joinPath(folder, name))) stems.set(stem.toLowerCase(), stem);
  }
  return [...stems.values()].reverse();
}

/** The bytes of the list, unpacked if the file is a zip archive. */
export function readRawFile(files: FileSystem, path: string): Uint8Array | Promise<Uint8Array> {
  const bytes = readListFile(files, path);
  const file = files.openToRead(path);
  const member = file && closing(file, () => isZip(file) ? listMember(file) : undefined);
  return member ? unzipMember(path, bytes, member) : bytes;
}
