import assert from "node:assert/strict";
import { localFiles, portableFiles } from "../../../bases/io/local_files.ts";
import { withNativeReads } from "../../../bases/io/native_reads.ts";
import { closing } from "../../../bases/io/whole_files.ts";
import { inTempFolder } from "../support.ts";

const ON_LINUX = { ignore: Deno.build.os !== "linux" };

function outcome(action) {
  try {
    return action();
  } catch (error) {
    return `${error.name}: ${error.message}`;
  }
}

function fill(folder) {
  Deno.writeFileSync(`${folder}/data`, Uint8Array.from({ length: 5000 }, (_, at) => at));
  Deno.writeTextFileSync(`${folder}/empty`, "");
  Deno.symlinkSync("nowhere", `${folder}/dangling`);
  Deno.symlinkSync("loop", `${folder}/loop`);
  for (const name of ["many", "почта", "none"]) Deno.mkdirSync(`${folder}/${name}`);
  Deno.writeTextFileSync(`${folder}/почта/эха`, "text");
  const names = Array.from({ length: 200 }, (_, at) => "n".repeat(at + 50));
  for (const name of [".a", "...", ...names]) Deno.writeTextFileSync(`${folder}/many/${name}`, "");
}

Deno.test(
  "native and portable reads give the same bytes, names and errors",
  ON_LINUX,
  () =>
    inTempFolder((folder) => {
      fill(folder);
      const odd = ["missing", "data/below", "data\0", "x".repeat(300), "x/".repeat(3000)];
      const names = ["", "data", "empty", "dangling", "loop", "many", "none", "почта", "почта/эха"];
      for (const path of [...names, ...odd].map((name) => `${folder}/${name}`)) {
        const same = (use) =>
          assert.deepEqual(outcome(() => use(localFiles)), outcome(() => use(portableFiles)), path);
        same((files) => files.list(path).sort());
        // The version of a file that was written just now differs from call to call.
        same((files) => ({ ...files.info(path), version: undefined }));
        for (const [position, length] of [[0, 10], [4990, 100], [9000, 1], [1, 2 ** 31], [0, 0]]) {
          same((files) => {
            const file = files.openToRead(path);
            return file && closing(file, () => [file.read(position, length), file.size()]);
          });
        }
      }
    }),
);

Deno.test("usual reads need no call of Deno's", ON_LINUX, () =>
  inTempFolder((folder) => {
    fill(folder);
    const files = withNativeReads({ openToRead: assert.fail, list: assert.fail });
    assert.equal(closing(files.openToRead(`${folder}/data`), (file) => file.size()), 5000);
    assert.equal(files.openToRead(`${folder}/missing`), undefined);
    assert.equal(files.list(`${folder}/many`).length, 202);
  }));

Deno.test(
  "a script that may not read a file cannot do so through FFI",
  ON_LINUX,
  () =>
    inTempFolder(async (folder) => {
      fill(folder);
      const module = import.meta.resolve("../../../bases/io/local_files.ts");
      const script = `${folder}/script.js`;
      const call = `localFiles.openToRead("${folder}/data")`;
      Deno.writeTextFileSync(script, `import { localFiles } from "${module}"; ${call};`);
      const args = ["run", "--no-prompt", "-A", `--deny-read=${folder}/data`, script];
      const { stderr } = await new Deno.Command(Deno.execPath(), { args }).output();
      assert.match(new TextDecoder().decode(stderr), /Requires read access/);
    }),
);

Deno.test(
  "what is learnt about files without Deno is the same",
  ON_LINUX,
  () =>
    inTempFolder((folder) => {
      Deno.writeTextFileSync(`${folder}/file`, "some bytes");
      Deno.symlinkSync(`${folder}/file`, `${folder}/link`);
      for (const path of [folder, `${folder}/file`]) Deno.utimeSync(path, 1, 1772362800.9996);
      const native = withNativeReads({ ...portableFiles, info: () => "asked Deno" });
      for (const path of ["", "/file", "/link", "/missing"].map((name) => folder + name)) {
        assert.deepEqual(native.info(path), portableFiles.info(path));
      }
      assert.equal(native.info(`${folder}/file/below`), "asked Deno");
    }),
);
