import assert from "node:assert/strict";
import { readFastEcho } from "../../../src/config/tossers/fastecho.ts";
import { fastEchoArea, fastEchoConfig } from "./binary_samples.ts";
import { runReader, table } from "./run_reader.ts";

const OUTSIDE = Deno.env.get("MSGED_OUTSIDE_FILES");

const read = (bytes, options) =>
  runReader(readFastEcho, "/fe/x.cfg", { "/fe/x.cfg": bytes }, options);

const AREAS = [
  fastEchoArea("BOARD", 0, { board: 12, origin: 1, text: "Über uns" }),
  fastEchoArea("NET2", 1, { type: 1, aka: 1, path: "C:\\M\\NET2" }),
  fastEchoArea("NOTES", 2, { type: 2, group: 1, path: "C:\\M\\NOTES" }),
  fastEchoArea("BAD", 3, { type: 3, aka: 2, group: 26, origin: 31, path: "C:\\M\\BAD" }),
  fastEchoArea("THROUGH", 7),
  fastEchoArea("DELETED", 3, { board: 0x8000, path: "C:\\M\\OLD" }),
];

Deno.test({
  name: "a fastecho.cfg written by FastEcho loads",
  ignore: !OUTSIDE,
  fn() {
    const setup = read(Deno.readFileSync(`${OUTSIDE}/fastecho/fastecho.cfg`));
    const echoes = ["squish", "squish", "squish", "squish", "jam", "jam"];
    assert.deepEqual(table(setup, "kind format"), [
      "netmail | msg",
      ...echoes.map((format) => `echo | ${format}`),
    ]);
    assert.equal(setup.tags[2], "FIDONEWS");
    for (const { path, address, group } of setup.areas.slice(1)) {
      assert.match(path, /^\/FTN\/MAIL\/(SQUISH|JAM)(\/FE[\dA-F]{6})?$/);
      assert.match(address, /^2:5020\/\d+\.128@fidonet$/);
      assert.equal(group, "Fastecho Group A");
    }
    assert.deepEqual(setup.warnings, []);
  },
});

Deno.test("FastEcho areas get their storage, AKA, group and origin", () => {
  for (const areaSize of [190, 200]) {
    const setup = read(fastEchoConfig(AREAS, { areaSize }));
    assert.deepEqual(table(setup, "tag kind format path board address isPrivate"), [
      "NETMAIL | netmail | msg | /MAIL/NET | - | 2:999/1@fidonet | true",
      "BOARD | echo | hudson | /MAIL/HMB | 12 | 2:999/1@fidonet | false",
      "NET2 | netmail | msg | /M/NET2 | - | 21:1/100.7 | true",
      "NOTES | local | squish | /M/NOTES | - | 2:999/1@fidonet | false",
      "BAD | echo | jam | /M/BAD | - | - | false",
    ]);
    assert.deepEqual(table(setup, "description group origin").slice(1), [
      "Über uns | Fastecho Group A | Café origin",
      "- | Fastecho Group A | First origin",
      "- | Local talk | First origin",
      "- | Fastecho Group 1 | -",
    ]);
    assert.deepEqual(setup.warnings, []);
  }
});

Deno.test("QuickBBS overrides FastEcho's Hudson folder", () => {
  assert.equal(read(fastEchoConfig(AREAS), { hudsonFolder: "/mine" }).areas[1].path, "/mine");
});

Deno.test("fastecho.cfg is found in its folder, in any letter case", () => {
  const { areas } = runReader(readFastEcho, "/fe", { "/fe/FASTECHO.CFG": fastEchoConfig([]) });
  assert.deepEqual(areas.map(({ place }) => place.file), ["/fe/FASTECHO.CFG"]);
});

Deno.test("bad FastEcho records are warnings", () => {
  const bad = [fastEchoArea("", 3), fastEchoArea("A", 5), fastEchoArea("B", 3), ...AREAS];
  const setup = read(fastEchoConfig(bad).slice(0, -4 * 190 - 1));
  assert.deepEqual(setup.tags, ["NETMAIL", "BOARD"]);
  assert.deepEqual(setup.warnings, [
    "/fe/x.cfg: Area record 1 has no tag",
    "/fe/x.cfg: Area A: Unknown storage type 5",
    "/fe/x.cfg: Area B: It has no path",
    "/fe/x.cfg: The file ends after 4 of 9 areas",
  ]);
});

Deno.test("other files than a fastecho.cfg of revision 6 are refused", () => {
  assert.throws(() => runReader(readFastEcho, "/fe/x.cfg", {}), /x\.cfg: No such file/);
  assert.throws(() => read("EchoArea A /m/a"), /x\.cfg: Found \d+ bytes: expected/);
  assert.throws(() => read(fastEchoConfig([], { revision: 5 })), /x\.cfg: Found revision 5/);
  assert.throws(() => read(fastEchoConfig([], { areaSize: 0 })), /records have 0 bytes/);
  assert.throws(() => read(fastEchoConfig([]).slice(0, 4700)), /ends before its extensions/);
  assert.throws(() => read(fastEchoConfig([]).fill(0xff, 4646, 4650)), /byte 4644 is too long/);
});
