export const NO_BYTES: Uint8Array = new Uint8Array(0);

const ARGUMENT_LIMIT = 8192;

const SLAB_SIZE = 32 * 1024;
let slab = new ArrayBuffer(0);
let slabUsed = 0;

/**
 * Returns zeroed bytes, aligned to four, that may share their ArrayBuffer with other arrays.
 * Allocating a buffer for each would cost more than decoding a message header.
 */
export function pooledBytes(length: number): Uint8Array {
  if (length > SLAB_SIZE / 8) return new Uint8Array(length);
  if (slabUsed + length > slab.byteLength) {
    slab = new ArrayBuffer(SLAB_SIZE);
    slabUsed = 0;
  }
  const bytes = new Uint8Array(slab, slabUsed, length);
  slabUsed += (length + 3) & ~3;
  return bytes;
}

/** Turns each byte into one character, so that patterns work on text of an unknown charset. */
export function toByteString(bytes: Uint8Array): string {
  if (bytes.length <= ARGUMENT_LIMIT) return Reflect.apply(String.fromCharCode, null, bytes);
  let text = "";
  for (let at = 0; at < bytes.length; at += ARGUMENT_LIMIT) {
    text += Reflect.apply(String.fromCharCode, null, bytes.subarray(at, at + ARGUMENT_LIMIT));
  }
  return text;
}

/** The reverse of {@linkcode toByteString}. */
export function fromByteString(text: string): Uint8Array<ArrayBuffer> {
  const bytes = new Uint8Array(text.length);
  for (let at = 0; at < text.length; at++) bytes[at] = text.charCodeAt(at);
  return bytes;
}

export function concatBytes(
  parts: readonly Uint8Array[],
  allocate = (length: number): Uint8Array => new Uint8Array(length),
): Uint8Array {
  const joined = allocate(parts.reduce((sum, part) => sum + part.length, 0));
  let at = 0;
  for (const part of parts) {
    joined.set(part, at);
    at += part.length;
  }
  return joined;
}

/** Does what `bytes.indexOf` does, but faster: it compares four bytes at a time. */
export function indexOfByte(bytes: Uint8Array, byte: number, from = 0): number {
  if (bytes[from] === byte) return from;
  const view = viewOf(bytes);
  const pattern = Math.imul(byte, 0x01010101);
  let at = from;
  for (const last = bytes.length - 4; at <= last; at += 4) {
    const word = view.getInt32(at, true) ^ pattern;
    // This test is true if any byte of the word is 0.
    if ((word - 0x01010101 | 0) & ~word & 0x80808080) break;
  }
  for (; at < bytes.length; at++) if (bytes[at] === byte) return at;
  return -1;
}

export function equalBytes(a: Uint8Array, b: Uint8Array): boolean {
  if (a.length !== b.length) return false;
  let at = 0;
  if (a.length > SLAB_SIZE) {
    const [viewA, viewB] = [viewOf(a), viewOf(b)];
    while (at + 4 <= a.length && viewA.getInt32(at, true) === viewB.getInt32(at, true)) at += 4;
  }
  while (at < a.length && a[at] === b[at]) at++;
  return at === a.length;
}

export function startsWith(bytes: Uint8Array, at: number, start: Uint8Array): boolean {
  for (let i = 0; i < start.length; i++) if (bytes[at + i] !== start[i]) return false;
  return true;
}

/** Returns the bytes before the first NUL, or all of them, without copying. */
export function untilNul(bytes: Uint8Array): Uint8Array {
  const end = bytes.indexOf(0);
  return end < 0 ? bytes : bytes.subarray(0, end);
}

export function viewOf(bytes: Uint8Array): DataView {
  return new DataView(bytes.buffer, bytes.byteOffset, bytes.byteLength);
}

/** Lowers A-Z only, as the name hashes of Squish and JAM do. */
export function lowerAscii(byte: number): number {
  return byte >= 0x41 && byte <= 0x5a ? byte + 0x20 : byte;
}
