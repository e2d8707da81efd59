// The program and Deno for Linux or macOS, as a shell script with an archive.

import { dirname, join } from "node:path";
import { concatBytes } from "../../bases/io/bytes.ts";
import { encodeUtf8 } from "../../maps/charset.ts";
import { VERSION } from "../../src/version.ts";
import { bundledFiles } from "./bundle.ts";
import { sha256 } from "./checksums.ts";
import { fillLauncher } from "./launcher.ts";
import type { Platform } from "./platforms.ts";
import { runProgram } from "./run_program.ts";
import { fetchRuntime, LICENSES } from "./runtime.ts";
import SCRIPT from "./self_extracting.sh" with { type: "text" };

async function archiveOf(program: string, runtime: string): Promise<Uint8Array<ArrayBuffer>> {
  const cwd = Deno.makeTempDirSync({ prefix: "msged-build-" });
  try {
    for (const [name, source] of LICENSES) Deno.copyFileSync(source, join(cwd, name));
    const members = [
      ...LICENSES.keys(),
      ...["-C", dirname(program), ...bundledFiles(program)],
      ...["-C", dirname(runtime), "deno"],
    ];
    await runProgram(["tar", "-czf", "payload.tgz", ...members], { cwd });
    return Deno.readFileSync(join(cwd, "payload.tgz"));
  } finally {
    Deno.removeSync(cwd, { recursive: true });
  }
}

export async function buildSelfExtracting(
  program: string,
  platform: Platform,
  output: string,
): Promise<void> {
  const archive = await archiveOf(program, await fetchRuntime(platform));
  const script = fillLauncher(SCRIPT, platform, {
    PLATFORM: platform.name,
    ID: `${VERSION}-${(await sha256(archive)).slice(0, 12)}`,
    LINE: String(SCRIPT.split("\n").length),
  });
  Deno.writeFileSync(output, concatBytes([encodeUtf8(script), archive]), { mode: 0o755 });
}
