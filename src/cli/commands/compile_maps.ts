import { joinPath } from "../../../bases/io/paths.ts";
import { writeWhole } from "../../../bases/io/whole_files.ts";
import { compileMaps } from "../../../maps/chs_source.ts";
import { MailError } from "../../mail/mail_error.ts";
import { counted } from "../../text/wording.ts";
import type { Invocation } from "../invocation.ts";

export function run(invocation: Invocation): void {
  const { console, files, operands: [charset, ...names] } = invocation;
  const paths = names.map((name) => invocation.path(name));
  const maps = compileMaps(
    charset,
    paths.map((path) => ({ path, bytes: invocation.readFile(path) })),
  );
  if (maps.readCount + maps.writeCount === 0) {
    throw new MailError(`No file has a table from or to ${charset}`);
  }
  const folder = invocation.path(invocation.text("out") ?? ".");
  files.makeFolder(folder);
  const write = (name: string, bytes: Uint8Array, count: number): void => {
    const path = joinPath(folder, `${name}.${maps.extension}`);
    writeWhole(files, path, bytes);
    console.print(`${path}: ${counted(count, "table")}`);
  };
  write("readmaps", maps.read, maps.readCount);
  write("writmaps", maps.write, maps.writeCount);
  if (maps.skipped.length > 0) {
    console.print(`${counted(maps.skipped.length, "file")} for other charsets left out`);
  }
}
