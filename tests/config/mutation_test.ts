import assert from "node:assert/strict";
import fc from "fast-check";
import { encodeUtf8 } from "../../maps/charset.ts";
import { GOLDED_READER } from "../../src/config/golded/golded_reader.ts";
import { loadConfig } from "../../src/config/load_config.ts";
import { Sandbox } from "../support/sandbox.ts";
import { damagedBytes, damagedText } from "./tossers/mutations.ts";

const SAMPLE = `Name "Jürgen Groß" lastread 0
Address 2:999/1.5@fidonet
Alias af "AreaFix" 2:999/2 pk "secret"
Origin "100%% of %HOME%" ; remark
IF LINUX
  Include more.cfg
ELSEIF TERM=linux
  MountDir ~/c c:\\
ELSE
  Switch AdaptiveCase On
ENDIF
Gate Both
Color MainNorm White _Blue
Function 1 \\0x23^M
AlterFunc QA ReplyQuote
CharsetAlias FIDO CP866
OutputCharset FIDO
NodePath .
RawNodelist nodelist.* fidonet
UserList a.lst,b.lst
AreaDesc upper tag asis desc
AreaFileFlags 8u
Areafile Squish squish.cfg
QuickBBS hudson
Quick e8 "Board" 7 BOARD .2
Squish mp8 "Netmail" mail\\net 2:999/1
Group "All" *
GroupSettings "All" 0 0
SortAreas GNT
`;

const GOLDED_SAMPLE = `USERNAME Jürgen Groß, 2:999/1.5
ADDRESSMACRO af,AreaFix,2:999/2,"secret",K/S
MAPPATH c:\\ ~/
IF UNIX
  INCLUDE more.cfg
ENDIF
XLATLOCALSET CP850
SQUISHUSERNO -1
AREAFILE Squish squish.cfg -STE
AREADEF NET "Netmail" 0 Net Opus c:\\net . (Loc Pvt) "Origin"
AREA OLD "Old" HE 7 0
AREASEP !E "Echoes" A Echo
GROUP A:
  MEMBER N*, #1
  TEMPLATE more.cfg "Title" 2:*/*
  TWITNAME Bad Boy 2:999/*
ENDGROUP
COLOR Reader Window White on Blue
NODELIST nodelist.999 2
EXTERNUTIL 1 -Pause less @file
`;

function assertSurvives(mutations) {
  using box = new Sandbox();
  box.write("more.cfg", "Switch Shadows Off\nTemplate more.cfg");
  box.write("squish.cfg", "EchoArea A a -$");
  const outcomes = new Set();
  const property = fc.property(mutations, (content) => {
    box.write("msged.cfg", content);
    try {
      const { settings, problems } = loadConfig(box.host, { path: box.configPath }, GOLDED_READER);
      assert.ok(settings.users.length > 0 && settings.areas.length < 20 && problems.length < 100);
      for (const { cause } of problems) assert.doesNotMatch(cause, /undefined|NaN|\[object/);
      outcomes.add(problems.length > 0 ? "warned" : "loaded");
    } catch (error) {
      if (error.name !== "ConfigError" && error.name !== "FileError") throw error;
      assert.ok(error.message.includes(box.folder));
      outcomes.add("refused");
    }
  });
  fc.assert(property, { seed: 5, numRuns: 250 });
  assert.equal(outcomes.size, 3);
}

Deno.test("damaged text loads or is refused in words", () => assertSurvives(damagedText(SAMPLE)));

Deno.test("damaged bytes load or are refused in words", () =>
  assertSurvives(damagedBytes(encodeUtf8(SAMPLE))));

Deno.test("a damaged golded.cfg loads or is refused in words", () =>
  assertSurvives(damagedText(GOLDED_SAMPLE)));

Deno.test("long runs of one character and endless mistakes are bounded", () => {
  using box = new Sandbox();
  const runs = [...'"/\\%, .*=#'].map((character) => `${character.repeat(30_000)}x`);
  const lines = ["Fido l A", "IF", "Group G", "Outfile", "Name", "Address"]
    .flatMap((start) => runs.map((run) => `${start} ${run}${start === "IF" ? "\nENDIF" : ""}`));
  box.write(
    "msged.cfg",
    `Name Joe\nAddress 2:999/1\n${lines.join("\n")}\n${"Oops\n".repeat(2000)}`,
  );
  assert.equal(loadConfig(box.host, { path: box.configPath }).problems.length, 1000);
  Deno.truncateSync(box.configPath, 17 << 20);
  assert.throws(() => loadConfig(box.host, { path: box.configPath }), /more than the limit/);
});
