import type { Address } from "../ftn/address.ts";
import { NO_BYTES, pooledBytes, viewOf } from "./bytes.ts";
import type { DataFile } from "./file_system.ts";

/** One field of a binary record. `at` is where the record starts within the view. */
export interface Field<T> {
  readonly offset: number;
  readonly size: number;
  read(view: DataView, at: number): T;
  write(view: DataView, at: number, value: T): void;
}

export function u8(offset: number): Field<number> {
  return {
    offset,
    size: 1,
    read: (view, at) => view.getUint8(at + offset),
    write: (view, at, value) => view.setUint8(at + offset, value),
  };
}

export function u16(offset: number): Field<number> {
  return {
    offset,
    size: 2,
    read: (view, at) => view.getUint16(at + offset, true),
    write: (view, at, value) => view.setUint16(at + offset, value, true),
  };
}

export function u32(offset: number): Field<number> {
  return {
    offset,
    size: 4,
    read: (view, at) => view.getUint32(at + offset, true),
    write: (view, at, value) => view.setUint32(at + offset, value, true),
  };
}

/** `count` numbers in a row; missing ones are written as 0. */
export function repeated(first: Field<number>, count: number): Field<readonly number[]> {
  return {
    offset: first.offset,
    size: first.size * count,
    read(view, at) {
      const values = [];
      for (let i = 0; i < count; i++) values.push(first.read(view, at + i * first.size));
      return values;
    },
    write(view, at, values) {
      for (let i = 0; i < count; i++) first.write(view, at + i * first.size, values[i] ?? 0);
    },
  };
}

function slice(view: DataView, at: number, size: number): Uint8Array {
  return new Uint8Array(view.buffer, view.byteOffset + at, size);
}

/** Text that ends at a NUL or fills the field. */
export function cText(offset: number, size: number): Field<Uint8Array> {
  return {
    offset,
    size,
    read(view, at) {
      let length = 0;
      while (length < size && view.getUint8(at + offset + length) !== 0) length++;
      return slice(view, at + offset, length);
    },
    write: (view, at, text) =>
      slice(view, at + offset, size).fill(0).set(text.subarray(0, size - 1)),
  };
}

/** Text behind a length byte. */
export function pascalText(offset: number, size: number): Field<Uint8Array> {
  return {
    offset,
    size,
    read(view, at) {
      const field = slice(view, at + offset, size);
      return field.subarray(1, 1 + field[0]);
    },
    write(view, at, text) {
      const field = slice(view, at + offset, size).fill(0);
      field[0] = Math.min(text.length, size - 1);
      field.set(text.subarray(0, size - 1), 1);
    },
  };
}

/** Zone, net, node and point as four words. */
export function address(offset: number): Field<Address> {
  const words = repeated(u16(offset), 4);
  return {
    offset,
    size: words.size,
    read: (view, at) => ({
      zone: view.getUint16(at + offset, true),
      net: view.getUint16(at + offset + 2, true),
      node: view.getUint16(at + offset + 4, true),
      point: view.getUint16(at + offset + 6, true),
    }),
    write: (view, at, { zone, net, node, point }) =>
      words.write(view, at, [zone, net, node, point]),
  };
}

export type Fields<T> = { readonly [Name in keyof T]: Field<T[Name]> };

/** The plain object that a layout decodes to. */
export type RecordOf<L> = L extends Layout<infer T> ? T : never;

/** A fixed-size, little-endian record, declared once as a table of fields. */
export class Layout<T> {
  readonly #names: (keyof T)[];
  readonly #fieldList: Field<T[keyof T]>[];
  /** `decode` copies this object, which is faster than adding the fields one by one. */
  readonly #blank: T;

  constructor(readonly size: number, readonly fields: Fields<T>) {
    this.#names = Object.keys(fields) as (keyof T)[];
    this.#fieldList = this.#names.map((name) => fields[name]);
    this.#blank = Object.fromEntries(this.#names.map((name) => [name, undefined])) as T;
  }

  decode(bytes: Uint8Array, at = 0): T {
    const view = viewOf(bytes);
    const values = { ...this.#blank };
    for (let i = 0; i < this.#names.length; i++) {
      values[this.#names[i]] = this.#fieldList[i].read(view, at);
    }
    return values;
  }

  /** Decodes records that follow each other. It ignores one that is cut off at the end. */
  decodeAll(bytes: Uint8Array = NO_BYTES): T[] {
    const length = Math.floor(bytes.length / this.size);
    return Array.from({ length }, (_, index) => this.decode(bytes, index * this.size));
  }

  /** Fields that are not given keep the bytes of `previous`, or are zero. */
  encode(values: Partial<T>, previous?: Uint8Array): Uint8Array {
    const bytes = pooledBytes(this.size);
    if (previous) bytes.set(previous.subarray(0, this.size));
    const view = viewOf(bytes);
    for (const name in this.fields) {
      const value = values[name];
      if (value !== undefined) this.fields[name].write(view, 0, value);
    }
    return bytes;
  }

  /** Returns undefined if the file ends before the record does. */
  read(file: DataFile, position: number): T | undefined {
    const bytes = file.read(position, this.size, pooledBytes(this.size));
    return bytes.length < this.size ? undefined : this.decode(bytes);
  }

  /** Changes some fields in one write, which touches no byte before the first or after the last. */
  update(file: DataFile, position: number, changes: Partial<T>): void {
    const changed = (Object.keys(changes) as (keyof T)[]).map((name) => this.fields[name]);
    const start = Math.min(...changed.map((field) => field.offset));
    const end = Math.max(...changed.map((field) => field.offset + field.size));
    const previous = new Uint8Array(this.size);
    previous.set(file.read(position + start, end - start), start);
    file.write(position + start, this.encode(changes, previous).subarray(start, end));
  }
}
