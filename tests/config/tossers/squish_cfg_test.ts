import assert from "node:assert/strict";
import { parseAddress } from "../../../bases/ftn/address.ts";
import { readSquishConfig } from "../../../src/config/tossers/squish_cfg.ts";
import { runReader, table } from "./run_reader.ts";

function read(lines, { files, ...options } = {}) {
  const contents = { "/s/squish.cfg": lines.join("\r\n"), ...files };
  return runReader(readSquishConfig, "/s/squish.cfg", contents, options);
}

Deno.test("squish.cfg gives areas with their kind, format and address", () => {
  const setup = read([
    "Address 9:9/9",
    "Include other.cfg",
    "; EchoArea no /m/no",
    "#EchoArea no /m/no",
    "EchoArea Test.Echo %MAIL%\\test -$m200d30 -p21:1/100 2:999/2 3 4 ; -0",
    "  localarea\tnotes\tnotes\t-P.7",
    'NETAREA Net "/m/net mail"',
    "BadArea Bad /m/bad -$",
    "DupeArea Dupes /m/dupes",
    "EchoArea Through /m/through -0 -$",
    "EchoArea Through2 passthrough",
  ], { env: { MAIL: "c:\\m" }, homeAddress: parseAddress("2:999/1") });
  assert.deepEqual(table(setup, "tag description kind format path address isPrivate"), [
    "TEST.ECHO | Test.Echo | echo | squish | /m/test | 21:1/100 | false",
    "NOTES | notes | local | msg | /s/notes | 2:999/1.7 | false",
    "NET | Net | netmail | msg | /m/net mail | - | true",
    "BAD | Bad | netmail | squish | /m/bad | - | true",
    "DUPES | Dupes | netmail | msg | /m/dupes | - | true",
  ]);
  assert.deepEqual([setup.ignoresAreaDesc, setup.warnings], [true, []]);
});

Deno.test("a converter's glued description and group are taken", () => {
  const setup = read([
    'EchoArea a /m/a -$ -$n"One, two; -0 -p3" -$gFido -$d30 -p2:999/1 2:999/2',
    "EchoArea b /m/b -$",
  ]);
  assert.deepEqual(table(setup, "tag description group address"), [
    "A | One, two; -0 -p3 | Fido | 2:999/1",
    "B | - | - | -",
  ]);
  assert.deepEqual([setup.ignoresAreaDesc, setup.warnings], [false, []]);
});

Deno.test("a base on disk corrects the format that a converter could not state", () => {
  const files = Object.fromEntries(
    ["jam.jhr", "PLAIN.JHR", "msg/2.msg", "both.sqd", "both.jhr", "bare.jhr"]
      .map((name) => [`/m/${name}`, ""]),
  );
  const lines = ["jam -$gA", "plain", "msg -$gA", "both -$gA", "bare -$ -$gA", "new -$gA"];
  const setup = read(lines.map((line) => `EchoArea X /m/${line}`), { files });
  assert.deepEqual(table(setup, "format"), ["jam", "jam", "msg", "squish", "squish", "squish"]);
});

Deno.test("bad lines of squish.cfg are warnings", () => {
  const setup = read(["EchoArea A", "EchoArea B -$", "EchoArea C /m/c -pwhere"]);
  assert.deepEqual(setup.tags, ["C"]);
  assert.deepEqual(setup.warnings, [
    "/s/squish.cfg:1: EchoArea needs a tag and a path",
    "/s/squish.cfg:2: EchoArea needs a tag and a path",
    '/s/squish.cfg:3: Invalid address "where" after -p: expected one such as 2:999/1',
  ]);
});
