import assert from "node:assert/strict";
import { lockfLock } from "../../../bases/io/byte_lock.ts";
import { BusyError } from "../../../bases/io/errors.ts";
import { localFiles } from "../../../bases/io/local_files.ts";
import { openBase } from "../../../bases/open_base.ts";
import { guardProcessLocks } from "../../../bases/io/process_locks.ts";
import {
  filledArea,
  FORMATS,
  inTempFolder,
  mail,
  openArea,
  problemsOf,
  readAll,
  summary,
} from "../support.ts";

const LOCKS = { squish: ["area.sqd", 0], jam: ["area.jhr", 0], hudson: ["area/msginfo.bbs", 407] };
const isLinux = Deno.build.os === "linux";
const place = (format, folder) => ({ format, path: `${folder}/area`, board: 1, kind: "echo" });

/** Resolves once the process is ready; `finish` lets it go on and gives its outcome. */
async function start(permissions, job, options, ...more) {
  const script = `${import.meta.dirname}/other_process.ts`;
  const child = new Deno.Command(Deno.execPath(), {
    args: ["run", "--no-prompt", ...permissions, script, job, JSON.stringify(options), ...more],
    stdin: "piped",
    stdout: "piped",
    stderr: "piped",
  }).spawn();
  const reader = child.stdout.getReader();
  await reader.read();
  reader.releaseLock();
  return async function finish() {
    await child.stdin.close();
    return new TextDecoder().decode((await child.output()).stderr);
  };
}

/** The kinds and ranges of the kernel's locks on a file. */
function kernelLocks(path) {
  const { ino } = Deno.statSync(path);
  const { stdout } = new Deno.Command("cat", { args: ["/proc/locks"] }).outputSync();
  return new TextDecoder().decode(stdout).split("\n").map((line) => line.split(/\s+/))
    .filter((fields) => fields[5]?.endsWith(`:${ino}`))
    .map(([, kind, , mode, , , from, to]) => `${kind} ${mode} ${from}-${to}`);
}

for (const [format, [lockFile, position]] of Object.entries(LOCKS)) {
  Deno.test(`${format}: a write waits while another process has the lock, or says it is busy`, () =>
    inTempFolder(async (folder) => {
      const options = place(format, folder);
      const finish = await start(["-A"], "hold", options);
      if (isLinux) {
        assert.deepEqual(kernelLocks(`${folder}/${lockFile}`), [
          `OFDLCK WRITE ${position}-${position}`,
        ]);
      }
      const waiting = openBase(options).append(mail("patient"));
      await assert.rejects(openBase({ ...options, lockTimeoutMs: 50 }).append(mail("hasty")), {
        name: "BusyError",
        message: `${folder}/${lockFile}: Another program has it locked; nothing was written`,
      });
      assert.deepEqual(readAll(options), []);
      assert.equal(await finish(), "");
      await waiting;
      assert.deepEqual(readAll(options).map(({ subject }) => subject), ["patient"]);
    }));

  Deno.test(`${format}: a held lock lets its holder write, and nobody else until the last release`, async () => {
    const { files, base } = await filledArea(format, 1);
    const other = openArea(format, files, { lockTimeoutMs: 0 });
    const [first, second] = [await base.hold(), await base.hold()];
    assert.equal(await base.append(mail("own")), 2);
    base.close();
    first();
    first();
    await assert.rejects(other.append(mail("other")), BusyError);
    second();
    assert.equal(await other.append(mail("other")), 3);
  });

  Deno.test(`${format}: without the lock call, a write is refused`, () =>
    inTempFolder(async (folder) => {
      const options = place(format, folder);
      await openBase(options).append(mail("old"));
      const finish = await start(["--allow-read", "--allow-write"], "write", options, "new", "1");
      assert.match(await finish(), /Locking is unavailable, so nothing was written \(Requires ffi/);
      assert.deepEqual(readAll(options).map(({ subject }) => subject), ["old"]);
    }));
}

Deno.test("msg: holding does nothing", async () => {
  const { files, base } = await filledArea("msg", 1);
  await base.hold();
  assert.equal(await openArea("msg", files).append(mail("other")), 3);
});

for (const format of FORMATS) {
  Deno.test(`${format}: three processes create and change one area at once, and lose nothing`, () =>
    inTempFolder(async (folder) => {
      const [options, names, count] = [place(format, folder), ["a", "b", "c"], 12];
      const writers = await Promise.all(
        names.map((name) => start(["-A"], "write", options, name, `${count}`)),
      );
      assert.deepEqual(await Promise.all(writers.map((finish) => finish())), ["", "", ""]);
      const found = readAll(options).map(({ id: _, ...message }) => message);
      const expected = names.flatMap((name) =>
        Array.from(
          { length: count },
          (_, number) => summary(mail(`${name} ${number}`, { body: "x".repeat(number * 37) })),
        )
          .filter((_, number) => number % 3 !== 0)
      );
      assert.deepEqual(
        found.sort((a, b) => a.subject.charCodeAt(0) - b.subject.charCodeAt(0)),
        expected,
      );
      assert.deepEqual(await problemsOf({ ...options, files: localFiles }), []);
    }));
}

Deno.test({
  name: "the lock of macOS, run on Linux's lockf, outlasts writes and keeps our own writers out",
  ignore: !isLinux,
  // The library stays loaded, as it does in the program.
  sanitizeResources: false,
  fn: () =>
    inTempFolder(async (folder) => {
      const glibc = {
        path: "libc.so.6",
        errnoFunction: "__errno_location",
        O_CLOEXEC: 0x80000,
        EAGAIN: 11,
      };
      const files = guardProcessLocks({ ...localFiles, tryLock: lockfLock(glibc) });
      const options = { ...place("squish", folder), lockTimeoutMs: 0 };
      const [base, reader] = [openBase({ ...options, files }), openBase({ ...options, files })];
      await base.create();
      reader.ids();
      const release = await base.hold();
      reader.close();
      await base.append(mail("own"));
      assert.deepEqual(kernelLocks(`${folder}/area.sqd`), ["POSIX WRITE 0-0"]);
      await assert.rejects(reader.append(mail("other")), BusyError);
      release();
      const releaseOther = await openBase(options).hold();
      await assert.rejects(base.append(mail("late")), BusyError);
      releaseOther();
      assert.equal(await base.append(mail("next")), 2);
    }),
});
