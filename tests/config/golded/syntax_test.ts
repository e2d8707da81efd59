import assert from "node:assert/strict";
import { builtInCharset } from "../../../maps/charsets.ts";
import { ConfigState } from "../../../src/config/config_state.ts";
import { isGoldedConfig, needsGoldedReader } from "../../../src/config/dialects.ts";
import { answerOf, splitLine, splitWords } from "../../../src/config/golded/lexer.ts";
import { openConfig } from "../../../src/config/open_config.ts";
import { Sandbox } from "../../support/sandbox.ts";
import { load } from "../load.ts";
import { BASICS, loadGolded } from "./setup.ts";

const namesOf = ({ users }) => users.map(({ name }) => name).slice(1).join();

Deno.test("only a letter starts a line, and a semicolon outside quotes ends it", () => {
  for (const line of ["; a", "# a", "// a", "- a", "^B READx", " "]) {
    assert.equal(splitLine(line), undefined);
  }
  assert.deepEqual(splitLine('\tOrigin\t"a;\\"b;"\tc ; d'), {
    keyword: "ORIGIN",
    value: '"a;\\"b;" c',
  });
  assert.equal(splitLine("GoldPath c:\\ged\\ ; here").value, "c:\\ged\\");
});

Deno.test("words end at a blank or comma, or are enclosed", () => {
  assert.deepEqual(splitWords(`a, b,c "d \\"e" 'f g' (h i) "" j\\`), [
    ...["a", "b", "c", 'd "e', "f g", "h i", "", "j\\"],
  ]);
  assert.deepEqual(splitWords('"a b"  c, "d"', 1), ["a b", 'c, "d"']);
});

Deno.test("truth values go by their first letters", () => {
  const answers = ["", "Y", "true", "On", "1", "Off", "no", "F", "0", "Always", "ask"].map(
    answerOf,
  );
  assert.equal(answers.join(" "), "yes yes yes yes yes no no no no always ask");
});

Deno.test("conditions, IGNORE, REM and APP decide which lines count", () => {
  const lines = `IF W32\nUSERNAME win\nELIF unix\nUSERNAME unix\nELSEIF 1\nUSERNAME late\nELSE
USERNAME else\nENDIF\nIF OS2\nUSERNAME os2\nELSE\nUSERNAME not os2\nENDIF
IGNORE\nUSERNAME ignored\nIGNORE\nREM USERNAME rem\nAPP Other USERNAME app\nusername last`;
  assert.equal(namesOf(loadGolded(lines)), "unix,not os2,last");
  assert.equal(namesOf(loadGolded(lines, { os: "windows" })), "win,not os2,last");
  assert.deepEqual(loadGolded("ENDIF\nIF 1\nIF 1").problems, [
    "msged.cfg:3: ENDIF has no IF",
    "msged.cfg:5: IF inside an IF: blocks do not nest",
  ]);
});

Deno.test("an include starts at GOLDPATH, not at the file that names it", () => {
  const files = {
    "sub/a.cfg": "INCLUDE b.cfg\nGOLDPATH sub\nINCLUDE b.cfg",
    "b.cfg": "USERNAME top",
    "sub/b.cfg": "USERNAME sub",
  };
  const config = loadGolded("INCLUDE %SUB%\\a.cfg\nINCLUDE gone", { files, env: { SUB: "sub" } });
  assert.equal(namesOf(config), "top,sub");
  assert.deepEqual(config.problems, ["msged.cfg:4: sub/gone: There is no such file"]);
  assert.throws(() => loadGolded("INCLUDE msged.cfg"), /msged\.cfg:3: Include loop/);
});

Deno.test("MAPPATH swaps the first prefix that fits, also in a tosser's file", () => {
  const { areas, problems } = loadGolded(
    `MAPPATH C:\\Fido\\ ~/\nMAPPATH c:\\ /wrong/\nAREADEF A "" 0 Echo JAM c:/fido/Mail\\a
AREAFILE AreasBBS c:\\fido\\areas.bbs`,
    { files: { "areas.bbs": "My board ! Joe\n$C:\\FIDO\\b B" } },
  );
  assert.deepEqual(areas[1].profile.origins, ["My board"]);
  assert.deepEqual([areas.map(({ path }) => path), problems], [["/here/Mail/a", "/here/b"], []]);
});

Deno.test("the files are in XLATLOCALSET, unless XLATCONFIGSET or XLATAREASET names another", () => {
  const encode = (charset, text) => builtInCharset(charset).encode(text);
  const read = (charset, lines, files) =>
    load(encode(charset, `${BASICS}ORIGIN Эх\n${lines}`), { isWhole: true, files });
  const koi = read("KOI8-R", "XLATLOCALSET KOI8");
  assert.deepEqual([koi.origins, koi.problems], [["Эх"], []]);
  assert.equal(koi.globalProfile.outputCharset, "CP866");
  const mixed = read(
    "CP1251",
    "XLATLOCALSET KOI8\nXLATCONFIGSET CP1251\nXLATAREASET CP866\nAREAFILE Fidoconfig hpt",
    { hpt: encode("CP866", 'EchoArea A a -b Jam -d "Ух"') },
  );
  assert.deepEqual([mixed.origins, mixed.areas[0].description], [["Эх"], "Ух"]);
});

const stateOf = (box) => new ConfigState(box.host, box.configPath, {});

Deno.test("the dialect is told by content, through includes, and by name as a last resort", () => {
  using box = new Sandbox();
  const isGolded = (name, text) => isGoldedConfig(box.write(name, text), stateOf(box));
  box.write("user.inc", BASICS);
  box.write("name.inc", "Name Joe\nAddress 2:999/1");
  assert.ok(isGolded("a", BASICS));
  assert.ok(isGolded("a", "include user.inc ; me"));
  assert.ok(isGolded("golded.conf", "Areafile Fidoconfig config"));
  assert.ok(!isGolded("a", "Areafile Fidoconfig config"));
  assert.ok(!isGolded("golded.cfg", `Name Joe\n${BASICS}XLATIMPORT CP866`));
  assert.ok(!isGolded("a", "Include name.inc\nXLATIMPORT CP866"));
});

Deno.test("GoldED's reader is loaded for a msged.cfg only if a line may need it", async () => {
  using box = new Sandbox();
  const host = { ...box.host, env: (name) => name === "KEYS" ? "GoldED" : box.host.env(name) };
  const write = (lines) => box.write("own.cfg", `Name Joe\nAddress 2:999/1\n${lines}`);
  box.write("plain.inc", "; KeySet GoldED\nTabSize 3");
  box.write("KEYS.INC", "TabSize 3");
  box.write("keys.inc", '\tkeyset "golded"');
  box.write("nested.inc", "Include keys.inc");
  box.write("drive/plain.inc", "KeySet GoldED");
  box.write("areas.ged", 'AREADEF ECHO "" 0 Echo JAM echo');
  for (const lines of ["KeySet msged", "Include plain.inc ; mine", "MountDir /mnt c:"]) {
    assert.equal(needsGoldedReader(write(lines), stateOf(box)), false, lines);
  }
  const withKeys = [
    "KeySet %KEYS%",
    'Include "nested.inc"',
    "Include keys.inc # mine",
    "Switch LowerCase On\nInclude KEYS.INC",
    `MountDir "${box.folder}/drive" c:\nInclude c:\\plain.inc`,
  ];
  // The last two need mounts, and file names that differ only in case.
  for (const lines of withKeys.slice(0, host.os === "linux" ? undefined : 3)) {
    assert.ok((await openConfig(host, { path: write(lines) })).settings.hasGoldedKeys, lines);
  }
  const { settings } = await openConfig(host, { path: write("Areafile GoldED areas.ged") });
  assert.equal(settings.areas[0].tag, "ECHO");
});

Deno.test("a missing name or address is asked for in the file's own words", () => {
  assert.throws(() => load("AKA 2:999/1", { isWhole: true }), /add a line such as: USERNAME Your/);
  assert.throws(() => load("USERNAME Joe", { isWhole: true }), /There is no ADDRESS/);
  assert.equal(load("USERNAME Joe, 2:999/5", { isWhole: true }).addresses[0].node, 5);
});

Deno.test("keywords without a meaning are sorted, and are no problems", () => {
  const { ignored, problems } = loadGolded(
    "XLATCHARSET A B c.chs\nScreenBlanker 0\nURLBrackets Yes\nconstructor x\nGROUP A\nVIEWKLUDGE",
  );
  assert.deepEqual([[...ignored.notNeeded], [...ignored.notSupported], problems], [
    ["XLATCHARSET", "SCREENBLANKER"],
    ["URLBRACKETS", "CONSTRUCTOR", "VIEWKLUDGE in a GROUP"],
    [],
  ]);
});

Deno.test("APP msged takes msged's own keywords, which win", () => {
  const { tabSize, problems } = loadGolded("APP msged TabSize 3\nDISPTABSIZE 8\nApp MSGED Orign x");
  assert.equal(tabSize, 3);
  assert.deepEqual(problems, ['msged.cfg:5: Unknown keyword "Orign"; did you mean "Origin"?']);
});

Deno.test("a long line of quotes and backslashes is split without backtracking", () => {
  const value = `"${'a\\"'.repeat(5000)}${"b".repeat(20000)}`;
  assert.equal(splitWords(splitLine(`X ${value}`).value)[0].length, 30000);
  assert.deepEqual(loadGolded(`REM ${value}\nUSERNAME ${value}`).problems, [
    "msged.cfg:4: The value has 35001 characters: expected at most 1024",
  ]);
});
