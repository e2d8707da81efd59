import { fileNameOf, joinPath } from "../../../bases/io/paths.ts";
import { writeWhole } from "../../../bases/io/whole_files.ts";
import { compileMaps } from "../../../maps/chs_source.ts";
import { type IsProduct, WriteGuard } from "../../mail/export/write_guard.ts";
import { MailError } from "../../mail/mail_error.ts";
import { counted } from "../../text/wording.ts";
import type { Invocation } from "../invocation.ts";

const isMapFile: IsProduct = (path) => /^(?:read|writ)maps\./i.test(fileNameOf(path));

export async function run(invocation: Invocation): Promise<void> {
  const { host, console, files, operands: [charset, ...names] } = invocation;
  const paths = names.map((name) => invocation.path(name));
  const maps = compileMaps(
    charset,
    paths.map((path) => ({ path, bytes: invocation.readFile(path) })),
  );
  if (maps.readCount + maps.writeCount === 0) {
    throw new MailError(`No file has a table from or to ${charset}`);
  }
  const folder = invocation.path(invocation.text("out") ?? ".");
  const pathOf = (name: string): string => joinPath(folder, `${name}.${maps.extension}`);
  const products = [
    { path: pathOf("readmaps"), bytes: maps.read, count: maps.readCount },
    { path: pathOf("writmaps"), bytes: maps.write, count: maps.writeCount },
  ];
  const guard = await WriteGuard.open(host, invocation.configSource(), isMapFile);
  for (const { path } of products) guard.check(path);
  files.makeFolder(folder);
  for (const { path, bytes, count } of products) {
    writeWhole(files, path, bytes);
    console.print(`${path}: ${counted(count, "table")}`);
  }
  if (maps.skipped.length > 0) {
    console.print(`${counted(maps.skipped.length, "file")} for other charsets left out`);
  }
}
