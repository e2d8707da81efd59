import { concatBytes, toByteString, viewOf } from "../../bases/io/bytes.ts";
import { crc32 } from "../../bases/io/crc32.ts";
import { DamageError, FileError, reasonOf } from "../../bases/io/errors.ts";
import type { DataFile } from "../../bases/io/file_system.ts";
import { Layout, type RecordOf, u16, u32 } from "../../bases/io/record.ts";
import { LIST_SIZE_LIMIT } from "./list_file.ts";

// The directory is read here and not by fflate: choosing among archives needs the names in them
// without waiting for an import, and fflate checks no CRC.

const END = new Layout(22, { count: u16(10), directorySize: u32(12), directoryOffset: u32(16) });
const END_SIGNATURE = 0x06054b50;
const LONGEST_COMMENT = 0xffff;

const MEMBER = new Layout(46, {
  signature: u32(0),
  flags: u16(8),
  method: u16(10),
  crc: u32(16),
  packedSize: u32(20),
  size: u32(24),
  nameLength: u16(28),
  extraLength: u16(30),
  commentLength: u16(32),
  offset: u32(42),
});
const MEMBER_SIGNATURE = 0x02014b50;
const LOCAL_HEADER = new Layout(30, { nameLength: u16(26), extraLength: u16(28) });

const ENCRYPTED = 1;
const METHODS = { stored: 0, deflated: 8 };
/** Deflate expands about a thousandfold at most, so one step gives no more than 4 MB. */
const INFLATE_STEP = 4096;

export type ZipMember = RecordOf<typeof MEMBER> & { readonly name: string };

/** Whether the file starts as a zip archive does. */
export function isZip(file: DataFile): boolean {
  return /^PK(?:\x03\x04|\x05\x06|\x07\x08)$/.test(toByteString(file.read(0, 4)));
}

export function zipMembers(file: DataFile): ZipMember[] {
  const size = file.size();
  const tailStart = Math.max(0, size - END.size - LONGEST_COMMENT);
  const tail = file.read(tailStart, size - tailStart);
  const view = viewOf(tail);
  let end = tail.length - END.size;
  while (end >= 0 && view.getUint32(end, true) !== END_SIGNATURE) end--;
  if (end < 0) throw new DamageError(file.path, "The zip archive is cut short");

  const damaged = (): Error => new DamageError(file.path, "The zip directory is damaged");
  const { count, directorySize, directoryOffset } = END.decode(tail, end);
  if (directoryOffset + directorySize > size || directorySize > LIST_SIZE_LIMIT) throw damaged();
  const directory = file.read(directoryOffset, directorySize);
  const members: ZipMember[] = [];
  for (let at = 0; members.length < count;) {
    const member = at + MEMBER.size > directory.length ? undefined : MEMBER.decode(directory, at);
    if (member?.signature !== MEMBER_SIGNATURE) throw damaged();
    at += MEMBER.size;
    members.push({ ...member, name: toByteString(directory.subarray(at, at + member.nameLength)) });
    at += member.nameLength + member.extraLength + member.commentLength;
  }
  return members;
}

/** Stops as soon as there is more than `size`, whatever the archive claims. */
async function inflate(path: string, packed: Uint8Array, size: number): Promise<Uint8Array> {
  const { Inflate } = await import("fflate/browser");
  const parts: Uint8Array[] = [];
  let total = 0;
  const stream = new Inflate((part) => {
    parts.push(part);
    total += part.length;
  });
  try {
    for (let at = 0; at < packed.length && total <= size; at += INFLATE_STEP) {
      stream.push(packed.subarray(at, at + INFLATE_STEP), at + INFLATE_STEP >= packed.length);
    }
  } catch (error) {
    throw new DamageError(path, `The packed data is damaged: ${reasonOf(error)}`, { cause: error });
  }
  if (total > size) throw new DamageError(path, `Unpacks to more than the ${size} bytes it states`);
  return concatBytes(parts);
}

/** Unpacks one member of `archive`, the bytes of the file `path`. */
export async function unzipMember(
  path: string,
  archive: Uint8Array,
  { flags, method, size, packedSize, offset, crc }: ZipMember,
): Promise<Uint8Array> {
  if (flags & ENCRYPTED) throw new FileError(path, "The zip archive is encrypted");
  if (method !== METHODS.stored && method !== METHODS.deflated) {
    throw new FileError(path, `Uses zip method ${method}, which cannot be read; unpack it first`);
  }
  if (size > LIST_SIZE_LIMIT) {
    throw new FileError(
      path,
      `Unpacks to ${size} bytes, more than the limit of ${LIST_SIZE_LIMIT}`,
    );
  }
  if (offset + LOCAL_HEADER.size > archive.length) {
    throw new DamageError(path, "The zip directory points beyond the end of the file");
  }
  const { nameLength, extraLength } = LOCAL_HEADER.decode(archive, offset);
  const start = offset + LOCAL_HEADER.size + nameLength + extraLength;
  const packed = archive.subarray(start, start + packedSize);
  const bytes = method === METHODS.stored ? packed : await inflate(path, packed, size);
  if (crc32(bytes) !== crc) throw new DamageError(path, "The unpacked list fails its CRC check");
  return bytes;
}
