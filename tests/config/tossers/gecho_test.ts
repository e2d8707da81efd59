import assert from "node:assert/strict";
import { readGEcho } from "../../../src/config/tossers/gecho.ts";
import { gechoArea, gechoAreaFile, gechoSetup } from "./binary_samples.ts";
import { runReader, table } from "./run_reader.ts";

const read = (setup, areas) =>
  runReader(readGEcho, "/ge", { "/ge/SETUP.GE": setup, "/ge/areafile.ge": areas });

const AREAS = [
  gechoArea("BOARD", 1, { number: 200, text: "Über uns", own: "Own origin" }),
  gechoArea("NET2", 2, { type: 1, aka: 1, origin: 1, path: "C:\\M\\NET2" }),
  gechoArea("", 3, { type: 2, text: "Notes", options: 0x80, origin: 20, path: "NOTES" }),
  gechoArea("BAD", 5, { type: 3, aka: 40, origin: 21, path: "C:\\M\\BAD" }),
  ...[0, 4, 6].map((format) => gechoArea("OTHER", format, { path: "C:\\M\\X" })),
  ...[0x04, 0x10].map((options) => gechoArea("GONE", 3, { options, path: "C:\\M\\X" })),
];

Deno.test("GEcho areas get their storage, AKA and origin", () => {
  for (const [size, shape] of [[5762, {}], [5764, { areaSize: 244, connections: 0 }]]) {
    const setup = read(gechoSetup({}, size), gechoAreaFile(AREAS, shape));
    assert.deepEqual(table(setup, "tag kind format path board address isPrivate origin"), [
      "NETMAIL | netmail | msg | /MAIL/NET | - | 2:999/1 | true | -",
      "BOARD | echo | hudson | /MAIL/HMB | 200 | 2:999/1 | false | Own origin",
      "NET2 | netmail | msg | /M/NET2 | - | 21:1/100.7 | true | First origin",
      "Notes | local | jam | /MAIL/JAM/NOTES | - | 2:999/1 | true | Last origin",
      "BAD | echo | squish | /M/BAD | - | - | false | -",
    ]);
    assert.equal(setup.areas[1].description, "Über uns");
    assert.deepEqual(setup.warnings, []);
  }
});

Deno.test("the folders that only setup.ge names are areas too", () => {
  const folders = { 3701: "C:\\R", 3754: "C:\\S", 3863: "C:\\B", 4739: "C:\\P" };
  assert.deepEqual(table(read(gechoSetup(folders), gechoAreaFile([])), "tag kind path"), [
    "NETMAIL | netmail | /MAIL/NET",
    "NETMAIL.RCVD | netmail | /R",
    "NETMAIL.SENT | netmail | /S",
    "BADMAIL | echo | /B",
    "PERSONAL | echo | /P",
  ]);
});

Deno.test("bad GEcho records are warnings", () => {
  const areas = [gechoArea("A", 1, { number: 201 }), gechoArea("B", 3), AREAS[0], AREAS[1]];
  const setup = read(gechoSetup(), gechoAreaFile(areas).slice(0, -100));
  assert.deepEqual(setup.tags, ["NETMAIL", "BOARD"]);
  assert.deepEqual(setup.warnings, [
    "/ge/areafile.ge: Area A: Hudson board 201 is not in 1-200",
    "/ge/areafile.ge: Area B: It has no path",
    "/ge/areafile.ge: The file ends inside the area record at byte 839",
  ]);
});

Deno.test("other files than those of GEcho 1.20 are refused", () => {
  const areas = gechoAreaFile([]);
  assert.throws(() => runReader(readGEcho, "/ge", {}), /\/ge\/setup\.ge: No such file/);
  assert.throws(() => read("text", areas), /SETUP\.GE: Found \d+ bytes: expected/);
  assert.throws(
    () => read(gechoSetup({ 3860: [1, 11] }), areas),
    /version 1\.11: expected GEcho 1\.20/,
  );
  assert.throws(() => read(gechoSetup(), new Uint8Array(900)), /areafile\.ge: The header is not/);
});
