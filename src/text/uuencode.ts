import { fromByteString, toByteString } from "../../bases/io/bytes.ts";

const LINE_BYTES = 45;
/** With its heading, a section stays below the 16 KB at which old tossers cut or split mail. */
export const SECTION_LINES = 200;

/** The checksum and size as `sum -r/size` lines have them: `13047/768`. */
export function sumOf(bytes: Uint8Array): string {
  let sum = 0;
  for (let at = 0; at < bytes.length; at++) sum = ((sum >> 1 | sum << 15) + bytes[at]) & 0xffff;
  return `${sum}/${bytes.length}`;
}

/** A section's sum is that of its lines, each ended by LF. */
export function sumOfLines(lines: readonly string[]): string {
  return sumOf(fromByteString(`${lines.join("\n")}\n`));
}

function encodeLine(bytes: Uint8Array): string {
  const values = [bytes.length];
  for (let at = 0; at < bytes.length; at += 3) {
    const bits = bytes[at] << 16 | bytes[at + 1] << 8 | bytes[at + 2];
    values.push(bits >> 18, bits >> 12 & 63, bits >> 6 & 63, bits & 63);
  }
  // A backtick for zero, since blanks get stripped on the way.
  return toByteString(Uint8Array.from(values, (value) => (value || 64) + 32));
}

/** A file as UUE with `sum` lines: one text, or one for each section if it has more lines. */
export function uuencode(name: string, bytes: Uint8Array, sectionLines = Infinity): string[] {
  const data = [];
  for (let at = 0; at < bytes.length; at += LINE_BYTES) {
    data.push(encodeLine(bytes.subarray(at, at + LINE_BYTES)));
  }
  const total = Math.max(1, Math.ceil(data.length / sectionLines));
  const sections = [];
  for (let number = 1; number <= total; number++) {
    const [isFirst, isLast] = [number === 1, number === total];
    const lines = [
      ...isFirst ? [`begin 644 ${name}`] : [],
      ...data.splice(0, sectionLines),
      ...isLast ? ["`", "end"] : [],
    ];
    const span = `from ${isFirst ? '"begin"' : "first"} to ${
      isLast ? '"end"' : "last encoded line"
    }`;
    sections.push([
      ...total > 1 ? [`section ${number} of ${total} of file ${name}`, ""] : [],
      ...lines,
      "",
      ...total > 1 ? [`sum -r/size ${sumOfLines(lines)} section (${span})`] : [],
      ...isLast ? [`sum -r/size ${sumOf(bytes)} entire input file`] : [],
    ].join("\n"));
  }
  return sections;
}
