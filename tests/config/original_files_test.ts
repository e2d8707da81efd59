import assert from "node:assert/strict";
import { toByteString } from "../../bases/io/bytes.ts";
import { builtInCharset } from "../../maps/charsets.ts";
import { listOriginal, readOriginal, withOriginal } from "../maps/samples.ts";
import { OUTSIDE, Sandbox } from "../support/sandbox.ts";
import { load, tagsOf } from "./load.ts";

const FIDOCONFIG = "Address 2:2499/9876\nNetmailArea NETMAIL mail/net -b squish";
const originals = (...names) => Object.fromEntries(names.map((name) => [name, readOriginal(name)]));

const colouredItems = ({ colors }) =>
  new Set(Object.keys(colors).map((item) => item.toLowerCase()));
const itemsIn = (scheme) =>
  new Set(toByteString(readOriginal(scheme)).toLowerCase().match(/(?<=^\s*colou?r\s+)\w+/gm));

function sampleOptions() {
  const files = {
    ...originals(
      "sample.cfg",
      "readmaps.is1",
      "writmaps.is1",
      "sample.tpl",
      "msghelp.dat",
      "scheme.001",
    ),
    ".msged.tpl": readOriginal("sample.tpl"),
    ".msged.hlp": readOriginal("msghelp.dat"),
    "config": FIDOCONFIG,
  };
  return { files, env: { FIDOCONFIG: "/here/config" }, isWhole: true };
}

Deno.test("the sample configuration loads with each colour scheme", withOriginal, () => {
  const schemes = listOriginal("").filter((name) => name.startsWith("scheme."));
  assert.equal(schemes.length, 4);
  for (const scheme of schemes) {
    const options = sampleOptions();
    Object.assign(options.files, originals(scheme));
    const config = load(`Include sample.cfg\nInclude ${scheme}`, options);
    assert.deepEqual(config.problems, [], scheme);
    assert.deepEqual(colouredItems(config), itemsIn(scheme), scheme);
    assert.deepEqual([config.users.length, config.addresses.length, config.areas.length], [
      1,
      3,
      5,
    ]);
    assert.deepEqual(tagsOf(config).slice(-2), ["MSGED_ECHO", "Z99.TEST"]);
  }
});

Deno.test("the sample configuration takes its other branch on Windows", withOriginal, () => {
  const config = load("Switch AdaptiveCase On\nInclude sample.cfg", {
    ...sampleOptions(),
    os: "windows",
  });
  assert.deepEqual([config.problems, config.templates, config.readerKeys], [[], [
    "/here/SAMPLE.TPL",
  ], []]);
  assert.deepEqual(colouredItems(config), itemsIn("scheme.001"));
});

Deno.test("check knows every key and function that the sample binds", withOriginal, async () => {
  using box = new Sandbox();
  for (const [name, content] of Object.entries(sampleOptions().files)) box.write(name, content);
  for (const TERM of ["linux", "cons25r"]) {
    Object.assign(box.env, { TERM, FIDOCONFIG: `${box.folder}/config` });
    const { code, stdout } = await box.run(["check", "-csample.cfg"]);
    const problems = stdout.split("\n").filter((line) => /sample\.cfg:/.test(line));
    assert.deepEqual([code, problems.length], [0, 6]);
    for (const problem of problems) assert.match(problem, /no such drive|Files are missing/);
  }
});

Deno.test(
  "map files name the charset of the configuration and of an 8-bit terminal",
  withOriginal,
  () => {
    const text = builtInCharset("KOI8-R").encode(
      "Name Нина\nAddress 2:999/1\nReadmap readmaps.koi\nWritemap writmaps.koi",
    );
    const options = { isWhole: true, files: originals("readmaps.koi", "writmaps.koi") };
    const config = load(text, options);
    assert.deepEqual([config.users, config.problems, config.terminalCharset.name], [
      [{ name: "Нина" }],
      [],
      "UTF-8",
    ]);
    assert.equal(load(text, { ...options, env: { LANG: "C" } }).terminalCharset.name, "KOI8-R");
  },
);

Deno.test("a real fastecho.cfg loads", withOriginal, () => {
  const config = load(`MountDir /mnt/c c:\\\nAreafile FastEcho "${OUTSIDE}/fastecho/fastecho.cfg"`);
  assert.deepEqual([config.problems, config.groups], [[], ["Fastecho Group A"]]);
  assert.deepEqual([config.areas.length, config.areas[0].kind], [7, "netmail"]);
  assert.ok(config.areas.every(({ path }) => path.startsWith("/mnt/c/")));
});
