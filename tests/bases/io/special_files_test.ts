// Pipes, devices and sockets where msged expects a file.

import assert from "node:assert/strict";
import { localFiles, portableFiles } from "../../../bases/io/local_files.ts";
import { closing, readWhole, writeWhole } from "../../../bases/io/whole_files.ts";
import { UTF8 } from "../../../maps/charset.ts";
import { permissionsFor } from "../../../scripts/build/bundle.ts";
import { ON_UNIX, ROOT, Sandbox } from "../../support/sandbox.ts";

const PIPE = "Is a pipe, not a file";

function makePipe(path) {
  localFiles.remove(path);
  assert.ok(new Deno.Command("mkfifo", { args: [path] }).outputSync().success);
}

/** With both ends open, opening the pipe again never waits, so a fault fails and does not hang. */
function openPipe(path) {
  makePipe(path);
  return Deno.openSync(path, { read: true, write: true });
}

/** In a process of its own, which can be killed if it hangs. */
async function runShipped(box, args, flags = []) {
  const child = new Deno.Command(Deno.execPath(), {
    args: ["run", "--quiet", ...permissionsFor(), ...flags, `${ROOT}mod.ts`, ...args],
    cwd: box.folder,
    env: { XDG_STATE_HOME: box.env.XDG_STATE_HOME, MSGED_CONFIG: box.configPath },
    stdin: "null",
    stdout: "piped",
    stderr: "piped",
  }).spawn();
  const timer = setTimeout(() => child.kill("SIGKILL"), 30_000);
  const { stdout, stderr } = await child.output().finally(() => clearTimeout(timer));
  return UTF8.decode(stdout) + UTF8.decode(stderr);
}

for (const [name, files] of Object.entries({ native: localFiles, portable: portableFiles })) {
  Deno.test(`${name}: every use of a special file is refused with its kind`, ON_UNIX, () => {
    using box = new Sandbox();
    const at = (name) => `${box.folder}/${name}`;
    using _pipe = openPipe(at("pipe"));
    using _socket = Deno.listen({ transport: "unix", path: at("socket") });
    Deno.symlinkSync("pipe", at("to-pipe"));
    Deno.symlinkSync("/dev/zero", at("to-device"));
    const uses = [
      (path) => readWhole(files, path),
      (path) => closing(files.openToRead(path), (file) => file.read(4, 4)),
      (path) => files.openToWrite(path).close(),
      (path) => files.tryLock(path, 0)(),
      (path) => writeWhole(files, path, Uint8Array.of(1)),
    ];
    const names = [...Deno.readDirSync(box.folder)].length;
    for (const name of ["pipe", "socket", "to-pipe", "to-device"]) {
      const message = `${at(name)}: Is a ${name.replace("to-", "")}, not a file`;
      for (const use of uses) assert.throws(() => use(at(name)), { name: "FileError", message });
    }
    assert.throws(() => files.openToRead("/dev/zero"), /zero: Is a device, not a file/);
    assert.equal([...Deno.readDirSync(box.folder)].length, names);
  });

  Deno.test(`${name}: the null device and links to files work`, ON_UNIX, () => {
    using box = new Sandbox();
    Deno.symlinkSync("/dev/null", `${box.folder}/null`);
    Deno.symlinkSync(box.write("file", "text"), `${box.folder}/link`);
    Deno.symlinkSync("new", `${box.folder}/dangling`);
    for (const path of ["/dev/null", `${box.folder}/null`]) {
      closing(files.openToWrite(path), (file) => file.write(file.size(), Uint8Array.of(1)));
      assert.equal(readWhole(files, path).length, 0);
    }
    assert.equal(readWhole(files, `${box.folder}/link`).length, 4);
    files.openToWrite(`${box.folder}/dangling`).close();
    assert.equal(box.read("new"), "");
  });
}

for (const [name, flags] of [["native", []], ["portable", ["--deny-ffi"]]]) {
  Deno.test(`${name}: each pipe is named, though nobody writes to it`, ON_UNIX, async () => {
    using box = new Sandbox(`Include included\nTemplate template\nRawNodelist nodelist.001
      AreaFile Fidoconfig tosser\nSpellDictionary ./words.dic`);
    await box.toss("ECHO", {});
    const names = ["included", "template", "nodelist.001", "tosser", "words.aff", "echo.sqd"];
    for (const name of names) makePipe(`${box.folder}/${name}`);
    const report = await runShipped(box, ["check"], flags);
    assert.ok((await runShipped(box, ["areas"], flags)).includes(`echo.sqd: ${PIPE}`));
    assert.deepEqual(names.filter((name) => !report.includes(`${name}: ${PIPE}`)), [], report);
  });
}

for (const fixture of ["hpt-squish", "hpt-jam", "hpt-msg", "golded-hudson"]) {
  Deno.test(`${fixture}: no post is lost in a pipe, nor replaces it`, ON_UNIX, async () => {
    using model = Sandbox.withFixture(fixture);
    const names = Object.keys(model.snapshot()).map((path) => path.slice(model.folder.length))
      .filter((name) => /echo\.(sq[di]|jhr|jd[tx])$|echo\/1\.msg$|\/msg\w+\.bbs$/.test(name));
    assert.notDeepEqual(names, []);
    for (const name of names) {
      using box = Sandbox.withFixture(fixture);
      using _pipe = openPipe(box.folder + name);
      const verified = await box.run(["verify", "TEST.ECHO"]);
      assert.ok((verified.stdout + verified.stderr).includes(`${name}: `), verified.stdout);
      if (fixture !== "hpt-msg") {
        assert.ok((await box.run(["check"])).stdout.includes(`${name}: ${PIPE}`), name);
      }
      const { code, stderr } = await box.run([
        "post",
        "TEST.ECHO",
        "--to",
        "All",
        "--subject",
        "x",
      ]);
      assert.ok(fixture === "hpt-msg" ? code === 0 : stderr.includes(`${name}: ${PIPE}`), stderr);
      assert.ok(Deno.lstatSync(box.folder + name).isFifo, name);
    }
  });
}

Deno.test("as shipped, /dev/null is an include and a toss log", ON_UNIX, async () => {
  using box = new Sandbox("Include /dev/null\nTossLog /dev/null");
  const post = ["post", "ECHO", "--to", "All", "--subject", "x"];
  assert.equal(await runShipped(box, post), "Saved as ECHO 1\n");
});

Deno.test("as shipped, a path that Deno guards is refused in plain words", ON_UNIX, async () => {
  using box = new Sandbox("Include /dev/stdin");
  assert.match(
    await runShipped(box, ["areas"]),
    /\/dev\/stdin: msged cannot use files below \/dev/,
  );
});
