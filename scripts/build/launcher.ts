import { VERSION } from "../../src/version.ts";
import { runFlags } from "./bundle.ts";
import type { Platform } from "./platforms.ts";

/** Fills in the `@NAME@` places of a script that starts the bundle. */
export function fillLauncher(
  script: string,
  { isWindows }: Platform,
  more: Readonly<Record<string, string>> = {},
): string {
  const values: Record<string, string> = { VERSION, FLAGS: runFlags(isWindows).join(" "), ...more };
  return script.replace(/@([A-Z]+)@/g, (_, name: string) => values[name]);
}
