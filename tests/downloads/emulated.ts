// `deno task test:emulated`: builds the downloads, and runs two of them under Wine and qemu.

import assert from "node:assert/strict";
import { runProgram } from "../../scripts/build/run_program.ts";
import { bodyOf } from "../../src/mail/message/message_lines.ts";
import { VERSION } from "../../src/version.ts";
import { compile, pathOfProgram } from "../shipping/support.ts";
import { ROOT, Sandbox } from "../support/sandbox.ts";
import { Shell } from "../support/tmux.ts";
import { outputOf, run, testShortRun, TEXT } from "./short_run.ts";

/** An emulator on a busy machine is slow, and only a fault makes a test wait this long. */
const TIMEOUT_SECONDS = 120;

const build = new Sandbox();
addEventListener("unload", () => build[Symbol.dispose]());
const built = await compile(build, ["--no-denort"]);
assert.equal(built.code, 0, built.stderr);
const downloadOf = (ending) => `${build.folder}/dist/msged-${VERSION}-${ending}`;

function writeScript(name, text) {
  const path = build.write(name, `#!/bin/sh\n${text}\n`);
  Deno.chmodSync(path, 0o755);
  return path;
}

/** The self-extracting file runs as it is. A `tar` of ours puts qemu in front of its Deno. */
function underQemu(name, options) {
  const real = `${build.folder}/${name}/deno.arm64`;
  const qemu = `qemu-aarch64-static ${options} -L /usr/aarch64-linux-gnu`;
  const deno = writeScript(`${name}/deno`, `exec ${qemu} '${real}' "$@"`);
  writeScript(
    `${name}/bin/tar`,
    `'${pathOfProgram("tar")}' "$@" || exit
     for folder; do :; done
     mv "$folder/deno" '${real}' && cp '${deno}' "$folder/deno"`,
  );
  return {
    words: [downloadOf("linux-arm64-self-extracting")],
    env: {
      PATH: `${build.folder}/${name}/bin:${Deno.env.get("PATH")}`,
      XDG_CACHE_HOME: `${build.folder}/${name}/cache`,
    },
  };
}

const installed = `${build.folder}/Program Files (x64)`;
await runProgram(["unzip", "-q", downloadOf("windows-x64.zip"), "-d", installed]);
const WINDOWS = { words: ["wine", "cmd", "/c", "msged"], env: { WINEPATH: `Z:${installed}` } };
const PI = underQemu("pi", "-cpu cortex-a72");

/** Starts a download in tmux. The shell reports its exit code. */
async function startIn(shell, { words, env }, args, pattern) {
  const quoted = [...Object.entries(env).map((pair) => pair.join("=")), ...words]
    .map((word) => `'${word}'`);
  const command = `env WINE_VT_TTY=Z:$(tty) ${quoted.join(" ")} ${args}`;
  // Wine leaves it to the Unix terminal to take Ctrl-Z for a signal.
  shell.box.write("run.sh", `stty susp undef\n${command}\necho "exit code $?"\n`);
  await shell.send(["clear; sh run.sh", "Enter"], pattern);
}

function testTyping(name, download, undoKey) {
  Deno.test(`${name}: letters beyond ASCII can be typed on the screen`, async () => {
    using box = new Sandbox("", "Squish e8 ECHO echo ECHO");
    await box.toss("ECHO", { text: "Привет" });
    using shell = new Shell(box, TIMEOUT_SECONDS);
    await startIn(shell, download, "-c msged.cfg", /ECHO +echo +1 +1/);
    await shell.send(["Enter"], /Привет/);
    await shell.send(["q", "Enter", "Enter", "Enter", "oops"], /oops/);
    await shell.send([undoKey, TEXT], new RegExp(TEXT));
    await shell.send(["C-s"], /Saved in ECHO/);
    await shell.send(["x", "C-q"], /exit code 2/);
    assert.match(bodyOf(box.messages("ECHO")[1].lines), new RegExp(`^${TEXT}$`, "m"));
  });
}

Deno.test("there is a download for each platform, and one for another says so", async () => {
  const sums = await runProgram(["sha256sum", "-c", "SHA256SUMS"], { cwd: `${build.folder}/dist` });
  assert.deepEqual(
    sums.match(/(?<=\.\d+-)[a-z]+-\w+/g),
    ["linux-x64", "linux-arm64", "macos-x64", "macos-arm64", "windows-x64"],
  );
  const env = { XDG_CACHE_HOME: `${build.folder}/cache` };
  const words = [downloadOf("macos-arm64-self-extracting")];
  const { code, stderr } = await run({ words, env }, build, ["--version"]);
  assert.deepEqual([code, /This file is for 64-bit macos-arm64/.test(stderr)], [255, true]);
});

testShortRun("arm64", PI);
testTyping("arm64", PI, "C-b");

Deno.test("arm64: runs with the 16 KB pages of a Raspberry Pi 5", async () => {
  using box = new Sandbox();
  const download = underQemu("pi5", "-cpu cortex-a76 -p 16384");
  await outputOf(download, box, ["post", "ECHO", "--to", "All", "--subject", TEXT], TEXT);
  assert.equal(box.messages("ECHO")[0].subject, TEXT);
});

testShortRun("Windows", WINDOWS);
testTyping("Windows", WINDOWS, "C-z");

/** Wine finds `\\server\share` in a folder of its own, so no network is involved. */
function shareOf(box) {
  const server = `${Deno.env.get("WINEPREFIX")}/dosdevices/unc/msged-test`;
  const name = box.folder.split("/").at(-1);
  Deno.mkdirSync(server, { recursive: true });
  Deno.symlinkSync(box.folder, `${server}/${name}`);
  return `\\\\msged-test\\${name}`;
}

for (
  const [format, area] of [["Squish", "echo"], ["Jam", "echo"], ["Fido", "echo"], ["Quick", "1"]]
) {
  Deno.test(`Windows: a ${format} base and its configuration work on a share`, async () => {
    using box = new Sandbox("QuickBBS hudson", `${format} e8 ECHO ${area} ECHO`);
    await box.toss("ECHO", { subject: "Tossed" });
    const share = shareOf(box);
    const env = {
      ...WINDOWS.env,
      MSGED_CONFIG: `${share}\\msged.cfg`,
      XDG_STATE_HOME: `${share}\\state`,
    };
    const msged = (...args) => outputOf({ ...WINDOWS, env }, box, args, TEXT);
    assert.equal(
      await msged("post", "ECHO", "--to", "All", "--subject", "Hi"),
      "Saved as ECHO 2\n",
    );
    assert.match(await msged("list", "ECHO"), /Tossed\n.*Hi\n/);
    assert.match(await msged("check"), /^ECHO: \\\\msged-test/m);
    assert.deepEqual(box.messages("ECHO").map(({ subject }) => subject), ["Tossed", "Hi"]);
  });
}

Deno.test("Windows: a pipe or a device is refused by its name", async () => {
  using box = new Sandbox("Include CON\nInclude \\\\.\\pipe\\msged-test");
  const { stderr } = await run(WINDOWS, box, ["areas"]);
  assert.match(stderr, /^.*CON: Is a device, not a file\n.*msged-test: Is a pipe, not a file\n$/);
});

Deno.test("Windows: post takes what echo writes in the console's code page", async () => {
  using box = new Sandbox();
  const words = [
    "wine",
    "cmd",
    "/c",
    "echo Grüße| msged -c msged.cfg post ECHO --to All --subject x",
  ];
  using shell = new Shell(box, TIMEOUT_SECONDS);
  await startIn(shell, { ...WINDOWS, words }, "", /exit code 0/);
  assert.match(bodyOf(box.messages("ECHO")[0].lines), /^Grüße$/m);
});

Deno.test("Windows: init and post take typed letters beyond ASCII", async () => {
  using box = new Sandbox();
  using shell = new Shell(box, TIMEOUT_SECONDS);
  await startIn(shell, WINDOWS, "-c msged.cfg post ECHO --to All --subject Hello", /Type the text/);
  await shell.send([TEXT, "Enter", "C-z", "Enter"], /exit code 0/);
  assert.match(bodyOf(box.messages("ECHO")[0].lines), new RegExp(`^${TEXT}$`, "m"));
  await startIn(shell, WINDOWS, "init -c new.cfg", /Your name/);
  await shell.send(["Jürgen Иванов", "Enter", "2:999/1", "Enter", "3", "Enter"], /exit code 0/);
  assert.match(box.read("new.cfg"), /^Name "Jürgen Иванов"/m);
});

Deno.test("Windows: the tests of its own file and console calls pass", async () => {
  const tests = ["tests/bases/io/windows_test.ts", "tests/terminal/windows_console_test.ts"];
  const script = `${ROOT}scripts/emulators/wine_tests.ts`;
  const report = await runProgram([Deno.execPath(), "run", "-A", script, ...tests]);
  assert.match(report, /^ok \| [1-9]\d* passed \| 0 failed \(/m);
});
