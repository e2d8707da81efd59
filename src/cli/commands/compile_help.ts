import { writeWhole } from "../../../bases/io/whole_files.ts";
import { compileHelp } from "../../help/compiled_help.ts";
import type { Invocation } from "../invocation.ts";

export function run(invocation: Invocation): void {
  const [source, target] = invocation.operands.map((path) => invocation.path(path));
  writeWhole(invocation.files, target, compileHelp(invocation.readFile(source), source));
  invocation.console.print(`Written to ${target}`);
}
