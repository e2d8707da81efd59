import { FORMATS as DEFINITIONS } from "../../bases/formats.ts";
import { fromByteString, toByteString } from "../../bases/io/bytes.ts";
import { DamageError, FileError } from "../../bases/io/errors.ts";
import { readWhole } from "../../bases/io/whole_files.ts";
import { openBase } from "../../bases/open_base.ts";
import { verifyBase } from "../../bases/verify/verify.ts";
import { memoryFiles } from "./memory_files.ts";

export { memoryFiles };

export const FORMATS = Object.keys(DEFINITIONS);
export const FIXTURES = `${import.meta.dirname}/../../fixtures/bases`;
export const EXPECTED = JSON.parse(Deno.readTextFileSync(`${FIXTURES}/expected.json`));
export const FOLDERS = [
  "hpt-squish",
  "hpt-jam",
  "hpt-msg",
  "crashmail-jam",
  "crashmail-msg",
  "golded-hudson",
];
export const USER = { name: fromByteString("Joe Sysop"), offset: 0, file: "lastread" };
/** 1 March 2026, 12:00:00. */
export const NOON = Date.UTC(2026, 2, 1, 12) / 1000;

/**
 * Wraps a file system so that its change number `at` fails, counting from 0 over every write,
 * truncation, flush, creation, move and removal.
 *
 * - `crash`: that change and all later ones are not made, as if the process had died.
 * - `full`: that change fails, and so does every later write that needs more room. A write that
 *   needs room leaves half of the new bytes behind.
 *
 * `struck` tells whether the fault came; to try them all, count `at` up until it does not.
 */
export function faultyFiles(files, { at, fault = "crash" }) {
  let changes = 0;
  const fail = (path) => {
    throw new FileError(path, fault === "full" ? "No space left on device" : "The process died");
  };
  const isDue = () => {
    faulty.struck ||= changes === at;
    return fault === "full" ? changes++ === at : changes++ >= at;
  };
  const change = (path, action) => isDue() ? fail(path) : action();
  const wrap = (file) => ({
    path: file.path,
    size: () => file.size(),
    read: (...args) => file.read(...args),
    write(position, bytes) {
      const growth = position + bytes.length - Math.max(position, file.size());
      const isRefused = isDue();
      if (fault === "full" && faulty.struck && growth > 0) {
        file.write(position, bytes.subarray(0, bytes.length - Math.ceil(growth / 2)));
        fail(file.path);
      }
      if (isRefused) fail(file.path);
      file.write(position, bytes);
    },
    truncate: (size) => change(file.path, () => file.truncate(size)),
    flush: () => change(file.path, () => file.flush()),
    close: () => file.close(),
  });
  const faulty = {
    ...files,
    struck: false,
    openToWrite(path, mode) {
      if (!files.info(path) && isDue()) fail(path);
      return wrap(files.openToWrite(path, mode));
    },
    remove: (path) => change(path, () => files.remove(path)),
    replace: (from, to) => change(to, () => files.replace(from, to)),
    moveIfFree: (from, to) => change(to, () => files.moveIfFree(from, to)),
  };
  return faulty;
}

/** Runs `action` with a temporary folder, and removes that afterwards. */
export async function inTempFolder(action) {
  const folder = Deno.makeTempDirSync({ prefix: "msged-test-" });
  try {
    return await action(folder);
  } finally {
    Deno.removeSync(folder, { recursive: true });
  }
}

/** A copy in memory of one folder of the fixtures, placed at `/mail`. */
export function fixtureFiles(name) {
  const contents = {};
  const load = (from, to) => {
    for (const { name, isDirectory } of Deno.readDirSync(from)) {
      if (isDirectory) load(`${from}/${name}`, `${to}/${name}`);
      else contents[`${to}/${name}`] = Deno.readFileSync(`${from}/${name}`);
    }
  };
  load(`${FIXTURES}/${name}`, "/mail");
  return memoryFiles(contents);
}

/** The options for an echo area at `/mail/area`. */
export function area(format, files, more = {}) {
  return { format, path: "/mail/area", board: 1, kind: "echo", files, ...more };
}

export function openArea(format, files, more) {
  return openBase(area(format, files, more));
}

/** A message whose subject and MSGID come from `name`. Strings stand for bytes. */
export function mail(name, { body = `About ${name}.`, flags = [], to = "All", ...more } = {}) {
  return {
    from: fromByteString("Alice Archer"),
    to: fromByteString(to),
    subject: fromByteString(name),
    origin: { zone: 2, net: 999, node: 1, point: 0 },
    destination: { zone: 0, net: 0, node: 0, point: 0 },
    written: NOON,
    arrived: NOON,
    attributes: new Set(flags),
    text: fromByteString(`\x01MSGID: 2:999/1 ${name}\r${body}\rSEEN-BY: 999/1\r\x01PATH: 999/1\r`),
    replyTo: 0,
    ...more,
  };
}

/** The parts of a message that every format keeps, as plain values. */
export function summary({ to, subject, text, attributes }) {
  return {
    to: toByteString(to),
    subject: toByteString(subject),
    text: toByteString(text),
    flags: [...attributes].sort().join(" "),
  };
}

/** Every message of an area, in order. An unreadable one is `{ id, unreadable: reason }`. */
export function readAll(options) {
  const base = openBase(options);
  try {
    return Array.from(base.ids()).flatMap((id) => {
      try {
        const message = base.read(id);
        return message ? [{ id, ...summary(message) }] : [];
      } catch (error) {
        if (error instanceof DamageError) return [{ id, unreadable: error.message }];
        throw error;
      }
    });
  } finally {
    base.close();
  }
}

export async function problemsOf(options) {
  return (await verifyBase(options)).problems;
}

/** An area in memory with the messages `m1` to `m<count>`, each an answer to the one before. */
export async function filledArea(format, count, more) {
  const files = memoryFiles();
  const base = openArea(format, files, more);
  for (let number = 1, replyTo = 0; number <= count; number++) {
    replyTo = await base.append(
      mail(`m${number}`, { replyTo, body: `Text ${number}. `.repeat(40) }),
    );
  }
  return { files, base, options: area(format, files, more) };
}

/** Little-endian numbers at fixed offsets, for checks that do not lean on the code under test. */
export function numbersOf(bytes) {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  return { u16: (at) => view.getUint16(at, true), u32: (at) => view.getUint32(at, true) };
}

/** Sets a 32-bit number in a file of `memoryFiles`. */
export function poke(files, path, at, value) {
  files.edit(path, (_, view) => view.setUint32(at, value, true));
}

/** Reads the little-endian 16-bit number at a place in a file. */
export function wordAt(files, path, at) {
  const [low, high] = readWhole(files, path).subarray(at);
  return low | high << 8;
}

/** Numbers below `limit`, the same in every run. */
export function seededRandom(seed) {
  return (limit) => {
    seed = (Math.imul(seed, 1664525) + 1013904223) >>> 0;
    return Math.floor(seed / 2 ** 32 * limit);
  };
}
