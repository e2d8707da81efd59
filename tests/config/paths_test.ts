import assert from "node:assert/strict";
import { expandHome } from "../../src/config/locator.ts";
import { Sandbox } from "../support/sandbox.ts";
import { load, pathsOf } from "./load.ts";

const areas = (...paths) => paths.map((path, at) => `Squish l A${at} ${path}`).join("\n");

Deno.test("a relative path starts at the file, unless it exists only from the working folder", () => {
  const files = { "both.sqd": "", "work/both.sqd": "", "work/there.sqd": "", "work/t.tpl": "" };
  const config = load(`${areas("both", "there", "new", "../up")}\nTemplate t.tpl`, {
    files,
    workingFolder: "/work",
  });
  assert.deepEqual(pathsOf(config).slice(0, 3), ["/here/both", "/here/work/there", "/here/new"]);
  assert.doesNotMatch(pathsOf(config)[3], /here|\.\./);
  assert.deepEqual(config.templates, ["/here/work/t.tpl"]);
});

Deno.test("an included file's paths may also start at the main file", () => {
  const files = { "sub/areas": areas("old", "new"), "old.sqd": "" };
  assert.deepEqual(pathsOf(load("Include sub/areas", { files })), ["/here/old", "/here/sub/new"]);
});

Deno.test("backslashes, a closing slash, quotes and ~ are understood", () => {
  assert.deepEqual(
    pathsOf(load(areas("a\\b\\", '"c d/e/"', "~\\f", "g~/~", "/h//i"))),
    ["/here/a/b", "/here/c d/e", "/here/f", "/here/g~/~", "/h/i"],
  );
});

Deno.test("~user is the home that the system lists, or else lies beside one's own", () => {
  using box = new Sandbox();
  const accounts = box.write(
    "accounts",
    "fidonet:x:8:8::/no:/bin/sh\nfido:x:9:9::/var/spool/ftn:/bin/sh\n",
  );
  const files = { openToRead: () => box.host.files.openToRead(accounts) };
  const host = { ...box.host, files, env: (name) => ({ HOME: "/users/joe", USER: "me" })[name] };
  assert.deepEqual(
    ["~fido/mail", "~jane/mail", "~me"].map((path) => expandHome(path, host)),
    ["/var/spool/ftn/mail", "/users/jane/mail", "/users/joe"],
  );
});

Deno.test("MountDir maps drives and folders in any case, the longest first", () => {
  const text = `MountDir /mnt/c c:\\\nMountDir ~/fido C:\\Fido\n${
    areas("C:\\Mail\\a", "c:/FIDO/b", "c:\\fidonet\\c", "d:\\d")
  }`;
  assert.deepEqual(pathsOf(load(text)), [
    "/mnt/c/Mail/a",
    "/here/fido/b",
    "/mnt/c/fidonet/c",
    "d:/d",
  ]);
});

Deno.test("MountDir reaches into a tosser's file, and is ignored on Windows", () => {
  const text = "MountDir /mnt/c c:\\\nAreafile Squish squish.cfg";
  const files = { "squish.cfg": "EchoArea A c:\\mail\\a -$" };
  assert.deepEqual(pathsOf(load(text, { files })), ["/mnt/c/mail/a"]);
  assert.deepEqual(pathsOf(load(text, { files, os: "windows" })), ["c:\\mail/a"]);
});

Deno.test("LowerCase lowers what is written, not the folders that it is taken from", () => {
  const files = {
    "Sub/more":
      `Switch LowerCase On\nMountDir /Mnt C:\nNodePath NL\nRawNodelist list\nLastread LAST\nName "B" LR\n${
        areas("MAIL\\A", "C:\\B")
      }`,
  };
  const config = load(`${areas("Before")}\nInclude Sub/more`, { files });
  assert.deepEqual(pathsOf(config), ["/here/Before", "/here/Sub/mail/a", "/Mnt/b"]);
  assert.deepEqual(config.nodelists, [{ kind: "raw", path: "/here/Sub/nl/list" }]);
  assert.deepEqual([config.lastreadFile, config.users[1].lastreadFile], ["last", "lr"]);
});

Deno.test("AdaptiveCase finds includes and bases in any case, and makes no twin", async () => {
  using box = Sandbox.withFixture("hpt-squish");
  box.write("Sub/Areas.Cfg", `Squish e8 Echo ${box.folder}/TEST.ECHO ECHO`);
  const start = "Name Joe\nAddress 2:999/1\nInclude SUB\\AREAS.CFG";
  box.write("msged.cfg", `Switch AdaptiveCase On\n${start}`);
  const posted = await box.run(["post", "echo", "--to", "All", "--subject", "Hi"], { input: "Hi" });
  assert.equal(posted.stdout, "Saved as ECHO 19\n");
  assert.deepEqual(
    Object.keys(box.snapshot()).filter((path) => /TEST\.ECHO\.sq[di]/.test(path)),
    [],
  );
});

Deno.test("on Windows, either slash and either case of a drive name the same base", () => {
  const text = areas("C:\\mail\\a", "C:/mail/a", "c:\\mail/a", "D:/mail/a");
  assert.deepEqual(pathsOf(load(text, { os: "windows" })), ["C:\\mail/a", "D:/mail/a"]);
});
