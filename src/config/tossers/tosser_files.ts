import { spellAsOnDisk } from "../../../bases/adaptive_case.ts";
import { FileError } from "../../../bases/io/errors.ts";
import { readWhole } from "../../../bases/io/whole_files.ts";
import type { Layout } from "../../../bases/io/record.ts";
import type { BaseFormat } from "../../../bases/message_base.ts";
import type { Place } from "../lexer.ts";
import type { TosserContext } from "./tosser.ts";

const BINARY_SIZE_LIMIT = 16 * 1024 * 1024;

export interface SourceLine {
  readonly text: string;
  readonly place: Place;
}

/** Every line of a text file, blank ones too. */
export function readLines(path: string, context: TosserContext): SourceLine[] {
  const content = context.readText(path);
  if (content === undefined) throw new FileError(path, "No such file");
  if (content.includes("\0")) throw new FileError(path, "Is not a text file");
  return content.split("\n").map((text, at) => ({ text, place: { file: path, line: at + 1 } }));
}

/** A file of a DOS tosser, whose name may be in any letter case. */
export function readBinary(
  wanted: string,
  { host }: TosserContext,
): { path: string; bytes: Uint8Array } {
  const path = spellAsOnDisk(host.files, wanted);
  const bytes = readWhole(host.files, path, BINARY_SIZE_LIMIT);
  if (!bytes) throw new FileError(path, "No such file");
  return { path, bytes };
}

/** The main file of a DOS tosser, which starts with one large record. */
export class BinarySetup<T> {
  readonly path: string;
  readonly bytes: Uint8Array;
  readonly setup: T;

  constructor(wanted: string, readonly context: TosserContext, name: string, layout: Layout<T>) {
    ({ path: this.path, bytes: this.bytes } = readBinary(wanted, context));
    if (this.bytes.length < layout.size) {
      const expected = `a ${name} of at least ${layout.size}`;
      throw new FileError(this.path, `Found ${this.bytes.length} bytes: expected ${expected}`);
    }
    this.setup = layout.decode(this.bytes);
  }

  protected text(bytes: Uint8Array | undefined): string | undefined {
    return bytes && this.context.decode(bytes).trim() || undefined;
  }

  protected pathIn(bytes: Uint8Array, format: BaseFormat): string | undefined {
    const written = this.text(bytes);
    return written && this.context.locate(written, this.path, format);
  }
}
