// The program and Deno for Windows, as a zip with a batch file that starts them.

import { zipSync } from "fflate";
import { dirname, join } from "node:path";
import { encodeUtf8 } from "../../maps/charset.ts";
import { bundledFiles } from "./bundle.ts";
import { fillLauncher } from "./launcher.ts";
import type { Platform } from "./platforms.ts";
import { fetchRuntime, LICENSES } from "./runtime.ts";
import LAUNCHER from "./windows_launcher.cmd" with { type: "text" };

export async function buildWindowsZip(
  program: string,
  platform: Platform,
  output: string,
): Promise<void> {
  const sources = [
    ...bundledFiles(program).map((name) => [name, join(dirname(program), name)]),
    ...LICENSES,
    ["deno.exe", await fetchRuntime(platform)],
  ];
  // In a folder of its own, deno.exe stays off the PATH that msged.cmd is put on.
  const files = sources.map(([name, path]) => [`program/${name}`, Deno.readFileSync(path)]);
  // cmd.exe can miss a label in a file whose lines end in LF alone.
  const launcher = encodeUtf8(fillLauncher(LAUNCHER, platform).replaceAll("\n", "\r\n"));
  Deno.writeFileSync(output, zipSync({ "msged.cmd": launcher, ...Object.fromEntries(files) }));
}
