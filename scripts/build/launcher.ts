import { VERSION } from "../../src/version.ts";
import { RUN_FLAGS } from "./bundle.ts";

/** Fills in the `@NAME@` places of a script that starts the bundle. */
export function fillLauncher(script: string, more: Readonly<Record<string, string>> = {}): string {
  const values: Record<string, string> = { VERSION, FLAGS: RUN_FLAGS.join(" "), ...more };
  return script.replace(/@([A-Z]+)@/g, (_, name: string) => values[name]);
}
