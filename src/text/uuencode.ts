import { fromByteString, toByteString } from "../../bases/io/bytes.ts";

const LINE_BYTES = 45;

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

/** Cuts the lines from `begin` to `end` into sections, each with its heading and its `sum` line. */
export function inSections(name: string, lines: readonly string[], sectionLines: number): string[] {
  // The lines `begin`, "`" and `end` go with the data beside them.
  const total = Math.max(1, Math.ceil((lines.length - 3) / sectionLines));
  return Array.from({ length: total }, (_, at) => {
    const [isFirst, isLast] = [at === 0, at === total - 1];
    const own = lines.slice(
      isFirst ? 0 : 1 + at * sectionLines,
      isLast ? undefined : 1 + (at + 1) * sectionLines,
    );
    const span = `from ${isFirst ? '"begin"' : "first"} to ${
      isLast ? '"end"' : "last encoded line"
    }`;
    const sum = `sum -r/size ${sumOfLines(own)} section (${span})`;
    return [`section ${at + 1} of ${total} of file ${name}`, "", ...own, "", sum].join("\n");
  });
}

/** A file as UUE with `sum` lines: one text, or one for each section if it has more lines. */
export function uuencode(name: string, bytes: Uint8Array, sectionLines = Infinity): string[] {
  const lines = [`begin 644 ${name}`];
  for (let at = 0; at < bytes.length; at += LINE_BYTES) {
    lines.push(encodeLine(bytes.subarray(at, at + LINE_BYTES)));
  }
  const isWhole = lines.length - 1 <= sectionLines;
  lines.push("`", "end");
  const texts = isWhole ? [`${lines.join("\n")}\n`] : inSections(name, lines, sectionLines);
  return texts.with(-1, `${texts.at(-1)}\nsum -r/size ${sumOf(bytes)} entire input file`);
}
