// Deno for any platform, from npm, in the version that package-lock.json pins.

import { existsSync } from "node:fs";
import { join } from "node:path";
import { ROOT } from "./bundle.ts";
import type { Platform } from "./platforms.ts";
import { runProgram } from "./run_program.ts";

const NPM = Deno.build.os === "windows" ? ["cmd", "/c", "npm"] : ["npm"];
const CACHE = join(ROOT, "node_modules", ".cache", "runtimes");

/** The licences that must go with every copy of Deno and of Hunspell: their names and sources. */
export const LICENSES: ReadonlyMap<string, string> = new Map([
  ["LICENSE-deno", join(ROOT, "node_modules", "deno", "LICENSE")],
  ["LICENSE-hunspell", join(ROOT, "node_modules", "hunspell-wasm", "COPYING.MPL")],
]);

/** Returns the path of the executable. npm has installed only the one for this machine. */
export async function fetchRuntime({ runtimePackage, isWindows }: Platform): Promise<string> {
  const name = isWindows ? "deno.exe" : "deno";
  const installed = join(ROOT, "node_modules", runtimePackage, name);
  if (existsSync(installed)) return installed;
  const { packages } = JSON.parse(Deno.readTextFileSync(join(ROOT, "package-lock.json")));
  const { version, integrity } = packages[`node_modules/${runtimePackage}`];
  const spec = `${runtimePackage}@${version}`;
  const cached = join(CACHE, spec, name);
  if (existsSync(cached)) return cached;

  Deno.mkdirSync(join(CACHE, spec), { recursive: true });
  const cwd = Deno.makeTempDirSync({ dir: CACHE });
  try {
    const pack = [...NPM, "pack", "--loglevel=error", "--prefer-offline", spec];
    const archive = (await runProgram(pack, { cwd })).trim();
    const digest = await crypto.subtle.digest("SHA-512", Deno.readFileSync(join(cwd, archive)));
    if (`sha512-${new Uint8Array(digest).toBase64()}` !== integrity) {
      throw new Error(`${spec} does not have the checksum that package-lock.json gives`);
    }
    await runProgram(["tar", "-xzf", archive, `package/${name}`], { cwd });
    Deno.renameSync(join(cwd, "package", name), cached);
    return cached;
  } finally {
    Deno.removeSync(cwd, { recursive: true });
  }
}
