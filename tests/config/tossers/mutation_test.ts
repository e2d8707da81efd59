import assert from "node:assert/strict";
import fc from "fast-check";
import { FileError } from "../../../bases/io/errors.ts";
import { readAreasBbs } from "../../../src/config/tossers/areas_bbs.ts";
import { readFastEcho } from "../../../src/config/tossers/fastecho.ts";
import { readFidoconfig } from "../../../src/config/tossers/fidoconfig.ts";
import { readGEcho } from "../../../src/config/tossers/gecho.ts";
import { readSquishConfig } from "../../../src/config/tossers/squish_cfg.ts";
import * as samples from "./binary_samples.ts";
import { damagedBytes, damagedText } from "./mutations.ts";
import { runReader } from "./run_reader.ts";

const RUNS = { seed: 20261, numRuns: Number(Deno.env.get("MSGED_MUTATIONS") ?? 300) };

const FIDOCONFIG = `Sysop Alice Archer # me
Address 2:999/1@fidonet
set base = "/m"
CommentChar ;
if not [module] =~ h*
  include [configdir]file
elseif a != b
else
endif
AreaGroup G a.* b?
EchoAreaDefaults -b Jam -g X
AreaGroupDefaults G -a 2:999/1 passthrough
NodelistDir %HOME%/n
FidoUserList users
NetmailArea Net [base]/net -b Msg \\
  -d "Net mail" -p 3
EchoArea Echo [base]/echo -sbadd(1/2) -g Y 2:999/2 -def
`;
const SQUISH = `; Areas
NetArea Net %HOME%\\net -p2:999/1
EchoArea Echo /m/echo -$ -$n"Some text" -$gA 2:999/2
EchoArea Through /m/t -0
`;
const AREAS_BBS = "BBS ! Me\n$/m/a A -p2:999/1 2:999/2\n!/m/b B\n12 C\nP D\n/m/e E ; note\n";
const FASTECHO = samples.fastEchoConfig([
  samples.fastEchoArea("A", 0, { board: 1 }),
  samples.fastEchoArea("B", 3, { path: "C:\\B" }),
]);
const GECHO_SETUP = samples.gechoSetup();
const GECHO_AREAS = samples.gechoAreaFile([
  samples.gechoArea("A", 1, { number: 1 }),
  samples.gechoArea("B", 3, { path: "B" }),
]);

const oneFile = (contents) => fc.record({ "/f/file": contents });
const CASES = [
  ["fidoconfig", readFidoconfig, "/f/file", oneFile(damagedText(FIDOCONFIG))],
  ["squish.cfg", readSquishConfig, "/f/file", oneFile(damagedText(SQUISH))],
  ["areas.bbs", readAreasBbs, "/f/file", oneFile(damagedText(AREAS_BBS))],
  [
    "fastecho.cfg",
    readFastEcho,
    "/f/file",
    oneFile(damagedBytes(FASTECHO, [0, 4630, 4644, FASTECHO.length - 190 + 50])),
  ],
  [
    "GEcho set-up",
    readGEcho,
    "/f",
    fc.record({
      "/f/setup.ge": fc.oneof(fc.constant(GECHO_SETUP), damagedBytes(GECHO_SETUP, [612, 5067])),
      "/f/areafile.ge": damagedBytes(GECHO_AREAS, [0, 8 + 224]),
    }),
  ],
];

for (const [name, reader, path, arbitraryFiles] of CASES) {
  Deno.test(`a damaged ${name} gives usable areas or a FileError`, () => {
    let areaCount = 0;
    const check = (files) => {
      let setup;
      try {
        setup = runReader(reader, path, files, { env: { HOME: "/h" }, hudsonFolder: "/hmb" });
      } catch (error) {
        return assert.ok(error instanceof FileError && error.path.startsWith("/f/"), error);
      }
      for (const warning of setup.warnings) assert.match(warning, /^\/f\/[\w.]+(:\d+)?: \S/);
      for (const { tag, path, format, kind, board } of setup.areas) {
        assert.ok(tag && path);
        assert.match(`${format} ${kind}`, /^(squish|jam|msg|hudson) (echo|netmail|local)$/);
        assert.equal(format === "hudson", board >= 1 && board <= 200);
        areaCount++;
      }
    };
    fc.assert(fc.property(arbitraryFiles, check), RUNS);
    assert.ok(areaCount > RUNS.numRuns / 2, "Too few damaged files got as far as their areas");
  });
}
