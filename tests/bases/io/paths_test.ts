import assert from "node:assert/strict";
import { folderOf, resolvePath } from "../../../bases/io/paths.ts";

const raw = String.raw;

Deno.test("a Windows path keeps its share or drive, however that is written", () => {
  const cases = [
    ["C:/cfg", "//server/share/echo", raw`\\server/share/echo`],
    ["C:/cfg", raw`\\server\share\a\..\..\echo`, raw`\\server/share/echo`],
    ["C:/cfg", raw`\\?\UNC\server\share\echo`, raw`\\server/share/echo`],
    ["C:/cfg", raw`\\?\D:\fido\echo`, raw`D:\fido/echo`],
    ["C:/cfg", raw`\\?\Volume{1}\echo`, raw`\\?/Volume{1}/echo`],
    [raw`\\?\D:\fido`, "echo", raw`D:\fido/echo`],
    ["//server/share/cfg", "../echo", raw`\\server/share/echo`],
    ["C:/cfg", "c:fido", "C:/cfg/fido"],
    ["C:/cfg", raw`D:..\fido`, "D:./../fido"],
    ["C:/cfg", "D:./fido", "D:./fido"],
    ["D:/cfg", raw`\fido\echo`, raw`D:\fido/echo`],
    [raw`\\server\share\cfg`, "/echo", raw`\\server/share/echo`],
  ];
  for (const [folder, path, meant] of cases) {
    assert.equal(resolvePath(folder, path, "windows"), meant);
  }
});

Deno.test("on Unix, two slashes and a colon mean nothing", () => {
  assert.equal(resolvePath("/cfg", "//var/mail", "linux"), "/var/mail");
  assert.equal(resolvePath("/cfg", "c:fido", "linux"), "/cfg/c:fido");
});

Deno.test("a share has no folder above it", () => {
  assert.equal(folderOf(raw`\\server/share/echo`), raw`\\server/share/`);
  assert.equal(folderOf(raw`\\server/share/`), raw`\\server/share/`);
});
