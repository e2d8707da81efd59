import assert from "node:assert/strict";
import { cpSync } from "node:fs";
import { runProgram } from "../../scripts/build/run_program.ts";
import { ROOT, Sandbox } from "../support/sandbox.ts";
import { HAS_TMUX, Shell } from "../support/tmux.ts";
import { assertWorks, pathOfProgram } from "./support.ts";

const WITH_NPM = { ignore: !pathOfProgram("npm") || !pathOfProgram("git") };

async function install(box, source, cache) {
  const options = ["--prefix", `${box.folder}/usr`, "--prefer-offline", "--no-audit", "--no-fund"];
  await runProgram(["npm", "install", "--global", "--ignore-scripts=false", ...options, source], {
    cwd: box.folder,
  });
  assert.match(box.read("usr/share/man/man1/msged.1"), /\.TH MSGED/);
  const msged = `${box.folder}/usr/bin/msged`;
  box.env.XDG_CACHE_HOME = cache;
  box.env.DENO_DIR = `${box.folder}/deno`;
  await assertWorks(box, [msged], { cwd: box.folder, env: box.env });
  return msged;
}

Deno.test("npm installs a tarball, which needs no cache and gets signals", WITH_NPM, async () => {
  using box = new Sandbox();
  const packed = await runProgram(["npm", "pack", "--silent", ROOT], { cwd: box.folder });
  const noCache = box.write("not a folder", "");
  const child = new Deno.Command(await install(box, `./${packed.trim()}`, noCache), {
    args: ["init", "-c", "new.cfg"],
    cwd: box.folder,
    env: box.env,
    stdin: "piped",
    stdout: "piped",
  }).spawn();
  const output = child.stdout.getReader();
  assert.match(new TextDecoder().decode((await output.read()).value), /Your name/);
  child.kill("SIGTERM");
  assert.equal((await child.status).code, 143);
  // The pipe closes only when Deno has ended too.
  assert.equal((await output.read()).done, true);
  await child.stdin.close();
});

Deno.test("npm installs from a git URL, and runs a bundle", WITH_NPM, async () => {
  using box = new Sandbox();
  const cwd = `${box.folder}/repository`;
  const { files } = JSON.parse(Deno.readTextFileSync(`${ROOT}package.json`));
  for (const name of [...files, "package.json", "package-lock.json", ".npmrc"]) {
    cpSync(ROOT + name, `${cwd}/${name}`, { recursive: true });
  }
  const identity = ["-c", "user.name=Test", "-c", "user.email=test@example.org"];
  for (const args of [["init"], ["add", "."], [...identity, "commit", "-m", "Test"]]) {
    await runProgram(["git", ...args], { cwd });
  }
  const msged = await install(box, `git+file://${cwd}`, `${box.folder}/cache`);
  Deno.removeSync(`${box.folder}/usr/lib/node_modules/msged/src`, { recursive: true });
  assert.match(await runProgram([msged, "--version"], { env: box.env }), /^msged \d/);
});

Deno.test("the launcher restores the terminal when Deno is killed", {
  ignore: !HAS_TMUX || WITH_NPM.ignore,
}, async () => {
  using box = new Sandbox();
  // The shell that runs the Editor is Deno's child.
  box.write("msged.cfg", `${box.read("msged.cfg")}Editor echo $PPID >pid && true\n`);
  using shell = new Shell(box);
  await shell.send([`node '${ROOT}scripts/msged.cjs' -c msged.cfg`, "Enter"], /NETMAIL/);
  await shell.send(["End", "Enter", "e", "C-s"], /nothing is saved/);
  Deno.kill(Number(box.read("pid")), "SIGKILL");
  await shell.send([], /Deno was ended by SIGKILL/);
  assert.equal(shell.isOnAlternateScreen, false);
});
