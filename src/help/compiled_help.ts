// The help files of MsgEd TE: a table of topic offsets, followed by the source text.

import { concatBytes, equalBytes, fromByteString, toByteString } from "../../bases/io/bytes.ts";
import { FileError } from "../../bases/io/errors.ts";
import type { FileSystem } from "../../bases/io/file_system.ts";
import { cText, Layout, u16 } from "../../bases/io/record.ts";
import { readWhole } from "../../bases/io/whole_files.ts";
import type { Charset } from "../../maps/charset.ts";
import { decodeTextFile } from "../../maps/text_file.ts";

export interface HelpLine {
  text: string;
  isHighlighted: boolean;
}

/** Pages of lines. */
export type HelpTopic = HelpLine[][];

const HEADER = new Layout(5, { signature: cText(0, 3), topicCount: u16(3) });
const SIGNATURE = fromByteString("cz");
const MAX_TOPICS = 0xffff;

const BEGIN = "*Begin";
const PAGE = "*Page";
const END = "*End";
const HIGH = "*High";

/** Nothing in the file says how wide the compiling machine's numbers were, or in which order. */
const OFFSET_FORMATS = [4, 8].flatMap((width) =>
  [true, false].map((isLittleEndian) => ({ width, isLittleEndian }))
);

/** The width that today's 64-bit Unix builds of the original read. */
const WRITTEN_WIDTH = 8;

export function compileHelp(source: Uint8Array, path: string): Uint8Array {
  const starts = Array.from(
    toByteString(source).replace(/\x1a.*/s, "").matchAll(/(?<=^|^\xef\xbb\xbf|[\r\n])\*Begin/g),
    ({ index }) => index,
  );
  if (starts.length === 0) throw new FileError(path, `No line starts a topic with ${BEGIN}`);
  if (starts.length > MAX_TOPICS) {
    throw new FileError(path, `It has ${starts.length} topics; a help file holds ${MAX_TOPICS}`);
  }
  const offsets = new DataView(new ArrayBuffer(starts.length * WRITTEN_WIDTH));
  const textStart = HEADER.size + offsets.byteLength;
  starts.forEach((start, at) => offsets.setUint32(at * WRITTEN_WIDTH, textStart + start, true));
  const header = HEADER.encode({ signature: SIGNATURE, topicCount: starts.length });
  return concatBytes([header, new Uint8Array(offsets.buffer), source]);
}

/** The offsets in the one format in which they lead from one `*Begin` to a later one. */
function topicOffsets(bytes: Uint8Array, count: number): number[] | undefined {
  const begin = fromByteString(BEGIN);
  for (const { width, isLittleEndian } of OFFSET_FORMATS) {
    const textStart = HEADER.size + count * width;
    if (textStart > bytes.length) continue;
    const offsets = Array.from({ length: count }, (_, topic) => {
      const digits = Array.from(bytes.subarray(HEADER.size + topic * width).subarray(0, width));
      if (isLittleEndian) digits.reverse();
      return digits.reduce((offset, digit) => offset * 256 + digit, 0);
    });
    const fits = offsets.every((offset, at) =>
      offset > (offsets[at - 1] ?? textStart - 1) &&
      equalBytes(bytes.subarray(offset, offset + begin.length), begin)
    );
    if (fits) return offsets;
  }
  return undefined;
}

function parseTopic(text: string): HelpTopic {
  const pages: HelpTopic = [[]];
  for (const line of text.replace(/\n$/, "").split("\n").slice(1)) {
    if (line.startsWith(END)) break;
    const isHighlighted = line.startsWith(HIGH);
    const text = isHighlighted ? line.slice(HIGH.length) : line;
    if (line.startsWith(PAGE)) pages.push([]);
    else pages[pages.length - 1].push({ text, isHighlighted });
  }
  return pages;
}

/** Reads a compiled help file. Text that is not UTF-8 is taken to be in `legacy`. */
export function parseHelp(bytes: Uint8Array, path: string, legacy: Charset): HelpTopic[] {
  const header = bytes.length < HEADER.size ? undefined : HEADER.decode(bytes);
  if (!header || !equalBytes(header.signature, SIGNATURE)) {
    throw new FileError(path, 'Not a compiled help file: it does not start with "cz"');
  }
  const offsets = topicOffsets(bytes, header.topicCount);
  if (!offsets) {
    throw new FileError(
      path,
      `The topic table at byte ${HEADER.size} does not lead to ${BEGIN} lines; compile it again`,
    );
  }
  return offsets.map((offset, at) =>
    parseTopic(decodeTextFile(bytes.subarray(offset, offsets[at + 1]), legacy).text)
  );
}

/** Has no topics if the file is missing. */
export function readHelp(files: FileSystem, path: string, legacy: Charset): HelpTopic[] {
  const bytes = readWhole(files, path);
  return bytes ? parseHelp(bytes, path, legacy) : [];
}
