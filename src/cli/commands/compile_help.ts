import { toByteString } from "../../../bases/io/bytes.ts";
import { FileError } from "../../../bases/io/errors.ts";
import type { FileSystem } from "../../../bases/io/file_system.ts";
import { closing, writeWhole } from "../../../bases/io/whole_files.ts";
import { compileHelp } from "../../help/compiled_help.ts";
import { type IsProduct, WriteGuard } from "../../mail/export/write_guard.ts";
import type { Invocation } from "../invocation.ts";

const SIGNATURE = "cz\0";

/** A HelpFile that is not compiled yet is not in the settings. */
const isHelpFile: IsProduct = (path, { configs, missing }) =>
  missing.has(path) || configs.some(({ settings }) => settings.helpFile === path);

/** The compiler asks nothing, and may run far from the configuration that a file belongs to. */
function checkReplaceable(files: FileSystem, path: string): void {
  const file = files.info(path)?.size ? files.openToRead(path) : undefined;
  const start = file && closing(file, () => toByteString(file.read(0, SIGNATURE.length)));
  if (start === undefined || start === SIGNATURE) return;
  throw new FileError(path, "It exists and is not a compiled help file, so it is not overwritten");
}

export async function run(invocation: Invocation): Promise<void> {
  const { host, files, operands } = invocation;
  const [source, target] = operands.map((path) => invocation.path(path));
  const bytes = compileHelp(invocation.readFile(source), source);
  (await WriteGuard.open(host, invocation.configSource(), isHelpFile)).check(target);
  checkReplaceable(files, target);
  writeWhole(files, target, bytes);
  invocation.console.print(`Written to ${target}`);
}
