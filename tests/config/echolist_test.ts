import assert from "node:assert/strict";
import { load } from "./load.ts";

const LIST =
  '; A comment\r\ntea   Green and black\r\nRUM\t"Dark"\r\nOWN  Not needed\r\nNET  No echo\r\n';
const descriptionsOf = ({ areas }) => areas.map(({ description }) => description);

Deno.test("an echolist describes the echoes that have no description, wherever it is named", () => {
  const config = load(
    `Jam e "" tea TEA\nAreafile Echolist net.na\nJam e Mine own OWN\nJam m NET net
Areafile AreasBBS areas.bbs`,
    { files: { "net.na": LIST, "areas.bbs": "Home ! Joe\n!rum RUM\n!gin GIN" } },
  );
  assert.deepEqual(descriptionsOf(config), ["Green and black", "Mine", "NET", "RUM - Dark", "GIN"]);
  assert.deepEqual(config.problems, []);
  assert.match(load("Areafile Echolist none.na").problems[0], /none.na: There is no such file/);
});

Deno.test("a link's list file does so too, as far as AreaDesc shows descriptions", () => {
  const fido = "Link Uma\nAka 2:999/2\nForwardRequestFile net.na\nEchoArea TEA tea";
  const named = (line, files) =>
    load(`${line}\nAreafile Fidoconfig Areas fido`, { files: { fido, ...files } });
  const files = { "net.na": LIST };
  assert.deepEqual(descriptionsOf(named("", files)), ["TEA - Green and black"]);
  assert.deepEqual(descriptionsOf(named("AreaDesc tag", files)), ["TEA"]);
  assert.deepEqual(named("").problems, []);
});
