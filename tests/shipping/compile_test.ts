import assert from "node:assert/strict";
import { once } from "node:events";
import { pathToFileURL } from "node:url";
import { toByteString } from "../../bases/io/bytes.ts";
import { bundle, BUNDLE_FILES, bundledFiles, runFlags } from "../../scripts/build/bundle.ts";
import { runProgram, tryProgram } from "../../scripts/build/run_program.ts";
import { parseCommandLine } from "../../src/cli/command_line.ts";
import { extentOf } from "../../src/cli/export/extent.ts";
import { VERSION } from "../../src/version.ts";
import { ROOT, Sandbox } from "../support/sandbox.ts";
import { assertWorks, compile, IS_LINUX_X64, pathOfProgram } from "./support.ts";

const ON_LINUX = { ignore: !IS_LINUX_X64 };

async function namesOfBundle(box) {
  return bundledFiles(await bundle(Deno.makeTempDirSync({ dir: box.folder })));
}

Deno.test("the start reads less than a quarter of the bundle, from a few files", async () => {
  using box = new Sandbox();
  const folder = Deno.makeTempDirSync({ dir: box.folder });
  const read = (name) => Deno.readTextFileSync(`${folder}/${name}`);
  const all = bundledFiles(await bundle(folder));
  const atStart = new Set(["msged.js"]);
  for (const name of atStart) {
    for (const [, other] of read(name).matchAll(/(?:from|import)"\.\/([^"]+)"/g)) {
      atStart.add(other);
    }
  }
  const sizeOf = (names) => [...names].map(read).join("").length;
  assert.ok(atStart.size > 1 && atStart.size <= 3, [...atStart].join());
  assert.ok(sizeOf(atStart) < sizeOf(all) / 4, `${sizeOf(atStart)} of ${sizeOf(all)}`);
});

Deno.test("the package has the program's version", () => {
  assert.equal(JSON.parse(Deno.readTextFileSync(`${ROOT}package.json`)).version, VERSION);
});

Deno.test(
  "an executable holds the program alone, and may not use the network",
  ON_LINUX,
  async () => {
    using box = new Sandbox();
    const { stdout } = await compile(box, ["linux-x64"], { DENORT_BIN: pathOfProgram("true") });
    assert.deepEqual(stdout.match(/(?<=── )\S+/g), await namesOfBundle(box));
    const content = toByteString(
      Deno.readFileSync(`${box.folder}/dist/msged-${VERSION}-linux-x64`),
    );
    assert.ok(content.length < 3.5e6, `${content.length}`);
    const granted = JSON.parse(content.match(/(?<="permissions":)\{[^}]*\}/)[0]);
    // An empty list means all. Deno allows imports from some hosts unless they are denied.
    assert.deepEqual([granted.allow_net, granted.deny_import, granted.allow_ffi], [null, [], []]);
    await runProgram(["sha256sum", "-c", "SHA256SUMS"], { cwd: `${box.folder}/dist` });
  },
);

Deno.test("the bundle runs from an empty folder, with the same permissions", async () => {
  using box = new Sandbox();
  const [folder, cwd] = [1, 2].map(() => Deno.makeTempDirSync({ dir: box.folder }));
  const words = [
    Deno.execPath(),
    "run",
    ...runFlags(Deno.build.os === "windows"),
    await bundle(folder),
  ];
  await assertWorks(box, words, { cwd, env: { XDG_STATE_HOME: box.env.XDG_STATE_HOME } });
});

Deno.test("the bundle has the second thread of an export", async () => {
  using box = new Sandbox();
  await box.toss("ECHO", { subject: "From the worker" });
  const program = await bundle(Deno.makeTempDirSync({ dir: box.folder }));
  const line = parseCommandLine(["export", "ECHO", "--format", "text", "-c", box.configPath]);
  const area = box.open().area("ECHO");
  const worker = new Worker(new URL(BUNDLE_FILES.export, pathToFileURL(program)), {
    type: "module",
  });
  worker.postMessage({ line, extent: extentOf(area.open()), ids: area.open().ids() });
  const [{ data }] = await once(worker, "message").finally(() => worker.terminate());
  assert.match(toByteString(data), /From the worker/);
});

Deno.test("without denort, a self-extracting file is built", ON_LINUX, async () => {
  using box = new Sandbox();
  const env = { DENORT_BIN: `${box.folder}/none` };
  assert.equal((await compile(box, ["--no-fallback", "linux-x64"], env)).code, 1);
  assert.match((await compile(box, ["linux-x64"], env)).stdout, /cannot be had[^]*self-extracting/);
  const file = `${box.folder}/dist/msged-${VERSION}-linux-x64-self-extracting`;
  const options = { cwd: box.folder, clearEnv: true, env: { HOME: box.folder, PATH: "/none" } };

  const cut = box.write("cut", Deno.readFileSync(file).subarray(0, 1e6));
  const { code, stderr } = await tryProgram(["/bin/sh", cut, "--version"], options);
  assert.deepEqual([code, /cannot be unpacked into/.test(stderr)], [255, true]);

  const together = await Promise.all([1, 2].map(() => runProgram([file, "--version"], options)));
  assert.deepEqual(together, [`msged ${VERSION}\n`, `msged ${VERSION}\n`]);
  await assertWorks(box, [file], options);
  const [{ name }] = Deno.readDirSync(`${box.folder}/.cache/msged`);
  const unpacked = [...Deno.readDirSync(`${box.folder}/.cache/msged/${name}`)];
  assert.deepEqual(
    unpacked.map(({ name }) => name).sort(),
    ["LICENSE-deno", "LICENSE-hunspell", "deno", ...await namesOfBundle(box)].sort(),
  );
});
