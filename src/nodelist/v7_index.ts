import { DamageError } from "../../bases/io/errors.ts";
import { Layout, u16, u32 } from "../../bases/io/record.ts";

const CONTROL = new Layout(26, { blockSize: u16(0), firstLeaf: u32(10) });
const BLOCK = new Layout(16, { firstChild: u32(0), next: u32(8), keyCount: u16(12) });
const LEAF_ENTRY = new Layout(8, { keyOffset: u16(0), keyLength: u16(2), value: u32(4) });

const NO_CHILD = 0xffffffff;
const LONGEST_KEY = 255;

export interface IndexEntry {
  readonly key: Uint8Array;
  /** Where the record starts in the data file. */
  readonly offset: number;
}

/**
 * Every key of a Version 7 index. Following the chain of leaves, and not the tree, finds names
 * whichever way a compiler sorted the letters beyond ASCII.
 */
export function* indexEntries(path: string, bytes: Uint8Array): Generator<IndexEntry> {
  const control = bytes.length < CONTROL.size ? undefined : CONTROL.decode(bytes);
  if (!control || control.blockSize < CONTROL.size) {
    throw new DamageError(path, "Is not a Version 7 index");
  }
  const { blockSize, firstLeaf } = control;
  const seen = new Set<number>();
  for (let number = firstLeaf; number !== 0;) {
    const damage = (cause: string): Error => new DamageError(path, `Block ${number} ${cause}`);
    if (seen.has(number)) throw damage("is linked in a loop");
    seen.add(number);
    const block = bytes.subarray(number * blockSize, (number + 1) * blockSize);
    if (block.length < blockSize) throw damage("lies beyond the end of the file");
    const { firstChild, next, keyCount } = BLOCK.decode(block);
    if (firstChild !== NO_CHILD) throw damage("is linked as a leaf, but has children");
    if (BLOCK.size + keyCount * LEAF_ENTRY.size > blockSize) throw damage("has too many keys");
    for (let index = 0; index < keyCount; index++) {
      const at = BLOCK.size + index * LEAF_ENTRY.size;
      const { keyOffset, keyLength, value } = LEAF_ENTRY.decode(block, at);
      if (keyLength > LONGEST_KEY || keyOffset + keyLength > blockSize) {
        throw damage("has a key that does not fit");
      }
      yield { key: block.subarray(keyOffset, keyOffset + keyLength), offset: value };
    }
    number = next;
  }
}
