// What is built where `deno compile` cannot get its runtime: a shell script with an archive.

import { dirname, join } from "node:path";
import { concatBytes } from "../../bases/io/bytes.ts";
import { encodeUtf8 } from "../../maps/charset.ts";
import { VERSION } from "../../src/version.ts";
import { BUNDLE_FILES, BUNDLE_FLAGS } from "./bundle.ts";
import { sha256 } from "./checksums.ts";
import { runProgram } from "./run_program.ts";
import SCRIPT from "./self_extracting.sh" with { type: "text" };

/** Packs the bundle at `program` with the Deno that runs this. */
export async function buildSelfExtracting(program: string, output: string): Promise<void> {
  const folder = dirname(program);
  Deno.copyFileSync(Deno.execPath(), join(folder, "deno"));
  await runProgram(["tar", "-czf", "payload.tgz", "deno", ...Object.values(BUNDLE_FILES)], {
    cwd: folder,
  });
  const archive = Deno.readFileSync(join(folder, "payload.tgz"));
  const values: Record<string, string> = {
    VERSION,
    ID: `${VERSION}-${(await sha256(archive)).slice(0, 12)}`,
    LINE: String(SCRIPT.split("\n").length),
    FLAGS: BUNDLE_FLAGS.join(" "),
  };
  const script = SCRIPT.replace(/@([A-Z]+)@/g, (_, name: string) => values[name]);
  Deno.writeFileSync(output, concatBytes([encodeUtf8(script), archive]), { mode: 0o755 });
}
