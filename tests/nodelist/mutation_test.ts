import assert from "node:assert/strict";
import fc from "fast-check";
import { strToU8, zipSync } from "fflate";
import { formatAddress, parseAddress } from "../../bases/ftn/address.ts";
import { damagedBytes, damagedText } from "../config/tossers/mutations.ts";
import { fixture, openDirectory, raw, userList, V7, V7_FILES } from "./open_directory.ts";

const RUNS = { seed: 20262, numRuns: Number(Deno.env.get("MSGED_MUTATIONS") ?? 120) };

const start = (name) => new TextDecoder().decode(fixture(name).subarray(0, 1500));
const NODES = start("nodelist.001").replace(/[^\n]*$/, "") + start("points.lst");
const ZIP = zipSync({ "list.001": strToU8(NODES) });

const v7Files = (path, hotSpots) =>
  damagedBytes(V7_FILES[path], hotSpots).map((bytes) => ({ ...V7_FILES, [path]: bytes }));
const oneFile = (path, contents) => fc.record({ [path]: contents });

const CASES = [
  ["raw list", raw("/n/list"), oneFile("/n/list.001", damagedText(NODES))],
  ["user list", userList("/n/users"), oneFile("/n/users", damagedText(start("fidouser.lst")))],
  [
    "zip archive",
    raw("/n/list"),
    oneFile(
      "/n/list.z01",
      damagedBytes(ZIP, [0, 24, ZIP.length - 70, ZIP.length - 48, ZIP.length - 22]),
    ),
  ],
  ["Version 7 data file", V7, v7Files("/n/nodex.dat", [0, 66])],
  ["Version 7 address index", V7, v7Files("/n/nodex.ndx", [0, 512, 1024])],
  ["Version 7 name index", V7, v7Files("/n/sysop.ndx", [0, 512, 1024])],
];

for (const [name, source, arbitraryFiles] of CASES) {
  Deno.test(`a damaged ${name} gives at most one warning, and the next list answers`, async () => {
    let warningCount = 0;
    const check = async (files) => {
      const sources = [source, userList("/sound")];
      const contents = { ...files, "/sound": "Sound, Sam 9:9/9" };
      const { directory, at, warnings } = openDirectory(sources, contents);
      assert.equal(await at("9:9/9"), "9:9/9 | Sam Sound");
      for (const { address } of [...await directory.byName("a"), ...await directory.byName("o")]) {
        assert.ok(parseAddress(formatAddress(address)));
      }
      assert.ok(warnings.length <= 1);
      for (const warning of warnings) assert.match(warning, /^\/n\/[\w.]+(:\d+)?: \S/);
      warningCount += warnings.length;
    };
    await fc.assert(fc.asyncProperty(arbitraryFiles, check), RUNS);
    assert.ok(warningCount > RUNS.numRuns / 4, "Too little of the damage was noticed");
  });
}
