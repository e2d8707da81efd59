// The real file calls of Windows. The other program is the C library that Husky is built on there.

import assert from "node:assert/strict";
import { cString } from "../../../bases/io/byte_lock.ts";
import { localFiles as files } from "../../../bases/io/local_files.ts";
import { exactFileId, IS_WINDOWS } from "../../../bases/io/windows_files.ts";
import { readWhole } from "../../../bases/io/whole_files.ts";
import { openBase } from "../../../bases/open_base.ts";
import { Sandbox } from "../../support/sandbox.ts";
import { mail } from "../support.ts";

const ON_WINDOWS = { ignore: !IS_WINDOWS };
const [SHARE_NOTHING, SHARE_READ_WRITE] = [0, 3];

const crt = IS_WINDOWS && Deno.dlopen("msvcrt.dll", {
  remove: { parameters: ["buffer"], result: "i32" },
  rename: { parameters: ["buffer", "buffer"], result: "i32" },
}).symbols;
const kernel = IS_WINDOWS && Deno.dlopen("kernel32.dll", {
  CreateFileA: {
    parameters: ["buffer", "u32", "u32", "pointer", "u32", "u32", "pointer"],
    result: "isize",
  },
  CloseHandle: { parameters: ["isize"], result: "i32" },
}).symbols;

function openLikeATosser(path, sharing) {
  const handle = kernel.CreateFileA(cString(path), 0xc0000000, sharing, null, 3, 0, null);
  assert.notEqual(handle, -1n);
  return handle;
}

/** Runs `action` while the file is open for a moment. It blocks, so another thread closes the file. */
async function whileOpenElsewhere(path, sharing, action) {
  const code = `
    const { symbols } = Deno.dlopen("kernel32.dll", { CloseHandle: { parameters: ["isize"], result: "i32" } });
    onmessage = ({ data }) => setTimeout(() => postMessage(symbols.CloseHandle(data)), 200);
    postMessage("ready");`;
  const worker = new Worker(`data:text/javascript,${encodeURIComponent(code)}`, { type: "module" });
  const answer = () => new Promise((resolve) => worker.onmessage = resolve);
  await answer();
  const closed = answer();
  worker.postMessage(openLikeATosser(path, sharing));
  try {
    return action();
  } finally {
    await closed;
    worker.terminate();
  }
}

Deno.test("a file that another program has open is waited for", ON_WINDOWS, async () => {
  using box = new Sandbox();
  const [first, second] = [box.write("first", "1"), box.write("second", "2")];
  await whileOpenElsewhere(second, SHARE_READ_WRITE, () => files.replace(first, second));
  assert.ok(
    await whileOpenElsewhere(second, SHARE_READ_WRITE, () => files.moveIfFree(second, first)),
  );
  const bytes = await whileOpenElsewhere(first, SHARE_NOTHING, () => readWhole(files, first));
  assert.deepEqual([...bytes], [0x31]);
  await whileOpenElsewhere(first, SHARE_READ_WRITE, () => files.remove(first));
  assert.deepEqual(files.list(box.folder), ["msged.cfg"]);
});

Deno.test("a file that another program has to itself counts as locked", ON_WINDOWS, () => {
  using box = new Sandbox();
  const handle = openLikeATosser(box.configPath, SHARE_NOTHING);
  const release = files.tryLock(box.configPath, 0);
  kernel.CloseHandle(handle);
  assert.equal(release, undefined);
});

for (const [format, extensions] of [["squish", ["sqd", "sqi"]], ["jam", ["jdt", "jdx", "jhr"]]]) {
  Deno.test(`${format}: a packer can swap the files of an open area`, ON_WINDOWS, async () => {
    using box = new Sandbox();
    const [base, copy] = ["area", "copy"]
      .map((name) => openBase({ format, kind: "echo", path: `${box.folder}/${name}` }));
    await base.append(mail("old"));
    await copy.append(mail("packed"));
    base.refresh();
    assert.deepEqual(base.read(1).subject, mail("old").subject);
    await undefined;
    for (const extension of extensions) {
      const [old, packed] = ["area", "copy"].map((name) => `${box.folder}/${name}.${extension}`);
      const { fileId } = files.info(old);
      assert.deepEqual([crt.remove(cString(old)), crt.rename(cString(packed), cString(old))], [
        0,
        0,
      ]);
      assert.notEqual(files.info(old).fileId, fileId);
    }
    assert.deepEqual(base.read(1).subject, mail("packed").subject);
    base.close();
  });
}

Deno.test("the exact id of a file is the one that Deno rounds", ON_WINDOWS, () => {
  using box = new Sandbox();
  assert.equal(Number(exactFileId(box.configPath)), Deno.statSync(box.configPath).ino);
});

Deno.test("a folder is not read as an empty file", ON_WINDOWS, () => {
  using box = new Sandbox();
  assert.throws(() => readWhole(files, box.folder), /Is a folder, not a file/);
});

Deno.test("each spelling of a path reaches the base that it names", ON_WINDOWS, async () => {
  using box = new Sandbox();
  box.host.os = "windows";
  const native = box.folder.replaceAll("/", "\\");
  const long = `${"folder/".repeat(40)}echo`;
  const spellings = [
    [`\\\\?\\${native}\\verbatim`, "verbatim"],
    [`${native.slice(0, 2)}relative`, "relative"],
    [`${native.slice(2)}\\rooted`, "rooted"],
    [long, long],
  ];
  for (const [path, name] of spellings) {
    box.write("msged.cfg", `Name Joe\nAddress 2:999/1\nSquish e8 ECHO "${path}" ECHO`);
    await box.toss("ECHO", {});
    assert.ok(files.info(`${box.folder}/${name}.sqd`), path);
  }
});
