// `deno task compile`: a download for each platform, in dist/.

import { basename, dirname, join, resolve } from "node:path";
import { parseArgs } from "node:util";
import { reasonOf } from "../../bases/io/errors.ts";
import { VERSION } from "../../src/version.ts";
import { bundle, BUNDLE_FILES, bundleFlags, ROOT } from "./bundle.ts";
import { writeChecksums } from "./checksums.ts";
import { type Platform, PLATFORMS } from "./platforms.ts";
import { tryProgram } from "./run_program.ts";
import { buildSelfExtracting } from "./self_extracting.ts";
import { buildWindowsZip } from "./windows_zip.ts";

const USAGE = `Usage: deno task compile [PLATFORM]... [--out FOLDER] [--no-fallback | --no-denort]

The platforms are ${PLATFORMS.map(({ name }) => name).join(", ")}; without one, all.
An executable needs denort, the runtime of compiled programs, which Deno downloads. Where it cannot,
the program is packed with Deno from npm: as a self-extracting file, or for Windows as a zip.
  --no-fallback   Fail if there is no denort
  --no-denort     Build only the packed forms`;

class NoRuntimeError extends Error {}

async function compile(program: string, platform: Platform, stem: string): Promise<string> {
  const output = platform.isWindows ? `${stem}.exe` : stem;
  const options = [
    ...bundleFlags(platform.isWindows),
    "--no-check",
    // Deno does not find a worker by itself.
    `--include=${BUNDLE_FILES.spelling}`,
    `--include=${BUNDLE_FILES.export}`,
    "--target",
    platform.target,
    "--output",
    output,
  ];
  // Run beside the bundle, where no node_modules can get into the payload.
  const { code, stderr } = await tryProgram([Deno.execPath(), "compile", ...options, program], {
    cwd: dirname(program),
  });
  if (code === 0) {
    console.log(stderr.trim());
    return output;
  }
  const [, cause] =
    /(?:Setting up base binary\.\s+1: |(?=Could not find denort))(.*)/.exec(stderr) ?? [];
  throw cause
    ? new NoRuntimeError(`denort for ${platform.name} cannot be had: ${cause}`)
    : new Error(stderr);
}

function platformNamed(name: string): Platform {
  const platform = PLATFORMS.find((platform) => platform.name === name);
  if (!platform) throw new Error(`Unknown platform "${name}"\n\n${USAGE}`);
  return platform;
}

async function pack(program: string, platform: Platform, stem: string): Promise<string> {
  const output = platform.isWindows ? `${stem}.zip` : `${stem}-self-extracting`;
  console.log(`Packing ${basename(output)}`);
  await (platform.isWindows ? buildWindowsZip : buildSelfExtracting)(program, platform, output);
  return output;
}

async function main(scratch: string): Promise<void> {
  const { values, positionals } = parseArgs({
    args: Deno.args,
    allowPositionals: true,
    options: {
      "out": { type: "string", default: join(ROOT, "dist") },
      "no-fallback": { type: "boolean" },
      "no-denort": { type: "boolean" },
      "help": { type: "boolean" },
    },
  });
  if (values.help) return console.log(USAGE);
  const platforms = positionals.length > 0 ? positionals.map(platformNamed) : PLATFORMS;
  if (values["no-denort"] && values["no-fallback"]) throw new Error(USAGE);
  const folder = resolve(Deno.env.get("INIT_CWD") ?? ".", values.out);
  Deno.mkdirSync(folder, { recursive: true });
  const program = await bundle(scratch);
  const built = [];
  let hasDenort = !values["no-denort"];
  for (const platform of platforms) {
    const stem = join(folder, `msged-${VERSION}-${platform.name}`);
    try {
      if (hasDenort) built.push(await compile(program, platform, stem));
    } catch (error) {
      if (!(error instanceof NoRuntimeError) || values["no-fallback"]) throw error;
      console.log(error.message);
      hasDenort = false;
    }
    if (!hasDenort || platform.isAlwaysPacked) built.push(await pack(program, platform, stem));
  }
  await writeChecksums(folder, built);
  console.log(`\nIn ${folder}, with SHA256SUMS:`);
  for (const path of built) {
    console.log(`  ${basename(path)}  ${(Deno.statSync(path).size / 1e6).toFixed(1)} MB`);
  }
}

const scratch = Deno.makeTempDirSync({ prefix: "msged-build-" });
try {
  await main(scratch);
} catch (error) {
  console.error(reasonOf(error));
  Deno.exitCode = 1;
} finally {
  Deno.removeSync(scratch, { recursive: true });
}
