import assert from "node:assert/strict";
import { readCrashMail } from "../../../src/config/tossers/crashmail.ts";
import { HAS_CRASHMAIL, setUpTosser } from "../../support/crashmail.ts";
import { Sandbox } from "../../support/sandbox.ts";
import { runReader, table } from "./run_reader.ts";

const read = (text) => runReader(readCrashMail, "/prefs", { "/prefs": text });

Deno.test("areas bring their address, description and group", () => {
  const setup = read(String.raw`; A comment
SYSOP "Joe \"J\" Sysop"
AKA 2:999/1
GROUPNAME A "Fido"
NETMAIL "NETMAIL" 2:999/1 MSG "/net"
AREA "BAD" 2:999/1 JAM /bad
AREA "DEFAULT_A" 2:999/1 JAM "/%8"
DESCRIPTION "Of no area"
area "TALK" 2:999/1.5 jam "/my mail/a\\b"
EXPORT %2:999/2
DESCRIPTION "Talk; more"
GROUP a
AREA "PASSING" 2:999/1
GROUP B
LOCALAREA NOTES 2:999/1 MSG /notes
GROUP C`);
  assert.deepEqual(table(setup, "tag kind format address description group"), [
    "NETMAIL | netmail | msg | 2:999/1 | - | -",
    "BAD | local | jam | 2:999/1 | - | -",
    "TALK | echo | jam | 2:999/1.5 | Talk; more | Fido",
    "NOTES | local | msg | 2:999/1 | - | C",
  ]);
  assert.match(setup.areas[2].path, /^\/my mail\/a[\\/]b$/);
  assert.deepEqual([setup.names, setup.addresses.length, setup.warnings], [
    ['Joe "J" Sysop'],
    1,
    [],
  ]);
});

Deno.test("a bad area is a warning", () => {
  assert.deepEqual(read("AREA A\nAREA B x JAM b\nAREA C 2:9/9 UMS c\nAREA D 2:9/9 JAM").warnings, [
    "/prefs:1: Too few values: expected a tag and an address",
    '/prefs:2: Invalid address "x": expected one such as 2:999/1',
    '/prefs:3: Unknown format "UMS": expected JAM or MSG',
    "/prefs:4: The area has no path",
  ]);
});

Deno.test("init finds the prefs, and mail goes both ways", { ignore: !HAS_CRASHMAIL }, async () => {
  using box = new Sandbox();
  Deno.removeSync(box.configPath);
  const tosser = setUpTosser(box.folder);
  tosser.toss("Tossed");
  const { stdout } = await box.run(["init"], { input: "\n\n\n" });
  assert.match(stdout, /\[Joe Sysop\].*\[2:999\/1\].*crashmail\.prefs\?/s);
  assert.match((await box.run(["list", "test"])).stdout, /Tossed/);
  await box.run(["post", "test", "--to", "All", "--subject", "Answer"], { input: "Hi" });
  assert.match(tosser.scan(), /Answer/);
});
