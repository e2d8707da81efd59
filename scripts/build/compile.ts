// `deno task compile`: one executable per platform, in dist/.

import { basename, dirname, join, resolve } from "node:path";
import { parseArgs } from "node:util";
import { reasonOf } from "../../bases/io/errors.ts";
import { VERSION } from "../../src/version.ts";
import { bundle, BUNDLE_FILES, BUNDLE_FLAGS, ROOT } from "./bundle.ts";
import { writeChecksums } from "./checksums.ts";
import { tryProgram } from "./run_program.ts";
import { buildSelfExtracting } from "./self_extracting.ts";

const TARGETS: Readonly<Record<string, string>> = {
  "linux-x64": "x86_64-unknown-linux-gnu",
  "linux-arm64": "aarch64-unknown-linux-gnu",
  "macos-x64": "x86_64-apple-darwin",
  "macos-arm64": "aarch64-apple-darwin",
  "windows-x64": "x86_64-pc-windows-msvc",
};

const USAGE = `Usage: deno task compile [PLATFORM]... [--out FOLDER] [--no-fallback]

The platforms are ${Object.keys(TARGETS).join(", ")}; without one, all.
If Deno cannot get denort, the runtime of compiled programs, a self-extracting file is built for
this machine instead. With --no-fallback, that is a failure.`;

class NoRuntimeError extends Error {}

async function compile(program: string, platform: string, folder: string): Promise<string> {
  const ending = platform.startsWith("windows") ? ".exe" : "";
  const output = join(folder, `msged-${VERSION}-${platform}${ending}`);
  const options = [
    ...BUNDLE_FLAGS,
    "--no-check",
    // Deno does not find a worker by itself.
    `--include=${BUNDLE_FILES.spelling}`,
    "--target",
    TARGETS[platform],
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
    ? new NoRuntimeError(`denort for ${platform} cannot be had: ${cause}`)
    : new Error(stderr);
}

async function buildFallback(program: string, folder: string): Promise<string> {
  const platform = Object.keys(TARGETS).find((name) => TARGETS[name] === Deno.build.target);
  if (!platform || Deno.build.os === "windows") {
    throw new Error(`There is no self-extracting form for ${Deno.build.target}`);
  }
  console.log(`Building a self-extracting file for ${platform} instead.`);
  const output = join(folder, `msged-${VERSION}-${platform}-self-extracting`);
  await buildSelfExtracting(program, output);
  return output;
}

async function main(scratch: string): Promise<void> {
  const { values, positionals } = parseArgs({
    args: Deno.args,
    allowPositionals: true,
    options: {
      "out": { type: "string", default: join(ROOT, "dist") },
      "no-fallback": { type: "boolean" },
      "help": { type: "boolean" },
    },
  });
  if (values.help) return console.log(USAGE);
  if (positionals.some((name) => !Object.hasOwn(TARGETS, name))) throw new Error(USAGE);
  const folder = resolve(Deno.env.get("INIT_CWD") ?? ".", values.out);
  Deno.mkdirSync(folder, { recursive: true });
  const program = await bundle(scratch);
  const built = [];
  try {
    for (const platform of positionals.length > 0 ? positionals : Object.keys(TARGETS)) {
      built.push(await compile(program, platform, folder));
    }
  } catch (error) {
    if (!(error instanceof NoRuntimeError) || values["no-fallback"]) throw error;
    console.log(error.message);
    built.push(await buildFallback(program, folder));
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
