import { CP437 } from "../../../maps/charsets.ts";
import { parseHelp } from "../../help/compiled_help.ts";
import type { Invocation } from "../invocation.ts";

export function run(invocation: Invocation): void {
  const path = invocation.path(invocation.operands[0]);
  for (const { text } of parseHelp(invocation.readFile(path), path, CP437).flat(2)) {
    if (text.trim() !== "") invocation.console.print(text);
  }
}
