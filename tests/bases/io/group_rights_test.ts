import assert from "node:assert/strict";
import { localFiles } from "../../../bases/io/local_files.ts";
import { EVERY_AREA, FORMATS, post } from "../../mail/support.ts";
import { Sandbox } from "../../support/sandbox.ts";

const ignore = Deno.build.os === "windows";

function pathsBelow(folder) {
  return [...Deno.readDirSync(folder)].flatMap(({ name, isDirectory }) => {
    const path = `${folder}/${name}`;
    return isDirectory ? [path, ...pathsBelow(path)] : [path];
  });
}

Deno.test("what a tosser writes to gets its folder's group and rights", { ignore }, async () => {
  using box = new Sandbox("TossLog toss.log", `${EVERY_AREA}Jam e8 Deep a/b/deep DEEP`);
  // Only root can be sure of a second group to give the folder to.
  if (Deno.uid() === 0) Deno.chownSync(box.folder, null, 4321);
  Deno.chmodSync(box.folder, 0o770);
  for (const tag of ["DEEP", ...FORMATS.flatMap((name) => [`${name}.net`, `${name}.echo`])]) {
    const { id } = await post(box, tag, { address: "2:5/6" });
    const { lastread } = box.open().area(tag).open();
    lastread.movePointerTo(id);
    await lastread.save();
  }
  Deno.removeSync(`${box.folder}/squish_echo.sqi`);
  await box.run(["verify", "--repair"]);
  const paths = pathsBelow(box.folder).filter((path) => path !== box.configPath);
  for (const name of ["toss.log", "echomail.bbs", "squish_echo.sqi", "msg_echo/lastread"]) {
    assert.ok(paths.some((path) => path.endsWith(name)), name);
  }
  for (const path of paths.filter((path) => !/\.bak1\//.test(path))) {
    const { mode, gid, isDirectory } = Deno.statSync(path);
    const isPrivate = /\/state|\.bak1/.test(path);
    assert.equal(mode & 0o070, isPrivate ? 0 : isDirectory ? 0o070 : 0o060, path);
    if (!isPrivate) assert.equal(gid, Deno.statSync(box.folder).gid, path);
    if (path.includes("_net") && !isDirectory && /\.(sqd|jdt|msg)$/.test(path)) {
      assert.equal(mode & 0o007, 0, path);
    }
  }
});

Deno.test("old files, and folders that no group shares, get no more rights", { ignore }, () => {
  using box = new Sandbox();
  const modeAfterOpening = (name) => {
    localFiles.openToWrite(`${box.folder}/${name}`, 0o666).close();
    return Deno.statSync(`${box.folder}/${name}`).mode & 0o777;
  };
  const usual = Deno.statSync(box.configPath).mode & 0o777;
  for (const mode of [0o755, 0o1777]) {
    Deno.chmodSync(box.folder, mode);
    assert.equal(modeAfterOpening(`new${mode}`), usual);
  }
  Deno.chmodSync(box.folder, 0o770);
  Deno.chmodSync(box.configPath, 0o600);
  assert.equal(modeAfterOpening("msged.cfg"), 0o600);
});
