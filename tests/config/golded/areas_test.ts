import assert from "node:assert/strict";
import { addressesOf, load } from "../load.ts";
import { table } from "../tossers/run_reader.ts";
import { BASICS, loadGolded } from "./setup.ts";

Deno.test("AREADEF and AREA define every format and kind", () => {
  const config = loadGolded(`AKA 2:999/1.5\nAREALISTSORT O\nATTRIBSNET Loc Pvt
AREADEF NET "My mail" 0 Net Opus net\\ . (K/S)
AREADEF A "" A Echo JAM a 2:999/7 (R/O) "Own origin"
AREADEF B 'It is B' #012 local Hudson 7 .
AREADEF MAIL "E-mail" 0 EMail FIDO mail
AREADEF NEWS "News" 0 News squish news .3
AREA OLD "Old style" MN old 1 CRA
AREA BOARD "Board" HE 9
HUDSONPATH hmb`);
  assert.deepEqual(table(config, "tag description group kind format path board"), [
    "NET | My mail | - | netmail | msg | /here/net | -",
    "A | A | A | echo | jam | /here/a | -",
    "B | It is B | #12 | local | hudson | /here/hmb | 7",
    "MAIL | E-mail | - | netmail | msg | /here/mail | -",
    "NEWS | News | - | echo | squish | /here/news | -",
    "OLD | Old style | - | netmail | squish | /here/old | -",
    "BOARD | Board | - | echo | hudson | /here/hmb | 9",
  ]);
  const { profileOf, areas, addresses, problems } = config;
  assert.deepEqual(problems, []);
  assert.deepEqual(
    config.tags.map((tag) => profileOf(tag).address).join(" "),
    "2:999/1 2:999/7 2:999/1 2:999/1 2:999/1.3 2:999/1.5 2:999/1",
  );
  assert.equal(addresses.length, 4);
  assert.deepEqual(profileOf("NET").attributes, ["Pvt", "K/s"]);
  assert.deepEqual(profileOf("OLD").attributes, ["Pvt", "Cra"]);
  assert.deepEqual([profileOf("A").origins, profileOf("A").isReadOnly], [["Own origin"], true]);
  assert.deepEqual([areas[3].hasEmail, areas[4].isNewsgroup], [true, true]);
});

Deno.test("a bad area is named, and the others load", () => {
  const { problems, tags } = loadGolded(`AREADEF A "" 0 Echo Ezycom 5\nAREADEF B "" 0 Echo JAM
AREADEF C "" 0 Ecko JAM c\nAREADEF D "" 0 Echo Hudson 201\nAREADEF E "" 0 Echo JAM e x
AREAFILE FMail\nAREAFILE Squish`);
  assert.deepEqual(tags, ["E"]);
  const causes = [
    /:3: The format "Ezycom" is not supported/,
    /:4: Too few values/,
    /:5: Unknown kind "Ecko"/,
    /:6: Invalid number "201"/,
    /:7: Invalid address "x"/,
    /:8: The areas of "FMail" are left out/,
    /:9: squish\.cfg: There is no such file/,
  ];
  assert.equal(problems.length, causes.length);
  causes.forEach((cause, at) => assert.match(problems[at], cause));
});

const HPT = `Sysop Hal Husky\nAddress 2:999/7
NetmailArea Mail mail -b Squish
EchoArea Talk talk -b Jam -g Fido -d "Talking"
EchoArea Junk junk -b Jam
EchoArea Jokes jokes -b Jam -g 5`;

Deno.test("AREAFILE brings areas, name and address, and later lines restate them", () => {
  const config = load(
    `AREAEXCL J*\nAREAINCL Jokes\nAREARENAME jokes FUN\nAREAFILE fidoconfig etc -NoChk
AREADEF TALK "" B Local Squish elsewhere 2:999/8\nAREADESC fun "Ha" - - (R/O)
AREAFILE Echolist list`,
    { isWhole: true, files: { "etc/config": HPT, list: "MAIL  For me" } },
  );
  assert.deepEqual(table(config, "tag description group kind path"), [
    "Mail | For me | - | netmail | /here/etc/mail",
    "FUN | Ha | 5 | echo | /here/etc/jokes",
    "Talk | Talking | B | local | /here/etc/talk",
  ]);
  assert.deepEqual([config.users[0].name, config.problems], ["Hal Husky", []]);
  assert.equal(addressesOf(config)[2], "2:999/8");
  assert.ok(config.areas[1].profile.isReadOnly);
});

Deno.test("AREALISTSORT orders areas and dividers", () => {
  const areas = `AREADEF Z "a" B Echo JAM z\nAREADEF L "b" 0 Local JAM l\nAREADEF E "c" A Echo JAM e
AREADEF N "d" #1 Net JAM n\nAREASEP !E "Echoes" A Echo\nAREASEP !L "Local" 0 Local\n`;
  const order = (lines) => loadGolded(areas + lines).tags.join("");
  assert.deepEqual(table(loadGolded(areas), "tag section"), [
    "N | -",
    "E | Echoes",
    "Z | Echoes",
    "L | Local",
  ]);
  assert.equal(order("AREALISTSORT o"), "ZLEN");
  assert.equal(order("AREALISTSORT G"), "EZNL");
  assert.equal(order("AREALISTSORT G\nAREALISTGROUPORDER #1B"), "NZEL");
  assert.equal(order("AREALISTSORT -T+D"), "LZEN");
  assert.equal(order("AREATYPEORDER Local Net Echo"), "LNEZ");
  assert.equal(order("APP msged SortAreas T"), "ELNZ");
  const unread = ["", "AREALISTSORT GYE", "AREALISTSORT TE"].map((line) =>
    loadGolded(line).sortAreas
  );
  assert.deepEqual(unread, [["kind", "unread"], ["group", "unread"], []]);
});

const GROUPS = `ORIGIN General\nORIGIN Spare\nXLATEXPORT CP437\nATTRIBSECHO Loc K/S
AREAFILE Fidoconfig config
AREADEF RU.A "" 0 Echo JAM a 2:999/3 (CRA) "Own"
AREADEF RU.B "" F Echo JAM b
AREADEF PLAIN "" 0 Echo JAM plain 2:999/3 () "Own"
GROUP Russian:
  MEMBER SU.*, RU.*
  USERNAME Ivan Ivanov
  AKA 2:5020/1
  ORIGIN One
  ORIGIN Two
  XLATEXPORT CP866
  ATTRIBUTES Pvt R/O
ENDGROUP
GROUP F
  TEARLINE By letter
ENDGROUP
GROUP #5
  WHOTO Jokers
ENDGROUP
`;

Deno.test("the first matching group wins, over the area's own line too", () => {
  const { profileOf, problems, users, spareOrigins } = loadGolded(GROUPS, {
    files: { config: HPT },
  });
  const { user, address, origins, outputCharset, attributes, isReadOnly } = profileOf("RU.A");
  assert.deepEqual(
    [user.name, address, origins, outputCharset, attributes, isReadOnly],
    ["Ivan Ivanov", "2:5020/1", ["One", "Two"], "CP866", ["Pvt", "K/s"], true],
  );
  assert.equal(user.lastreadOwner.name, users[0].name);
  assert.equal(profileOf("RU.B").tearLine, undefined);
  assert.deepEqual([profileOf("PLAIN").address, profileOf("PLAIN").origins], ["2:999/3", ["Own"]]);
  const talk = profileOf("Talk");
  assert.deepEqual([talk.tearLine, talk.origins, talk.outputCharset], [
    "By letter",
    ["General"],
    "CP437",
  ]);
  assert.deepEqual([profileOf("Jokes").recipient, spareOrigins, problems], [
    "Jokers",
    ["Spare"],
    [],
  ]);
  const withoutLetters = loadGolded(`${GROUPS}AREAFILEGROUPS No`, { files: { config: HPT } });
  assert.equal(withoutLetters.profileOf("Talk").tearLine, undefined);
});

Deno.test("Areafile GoldED takes the areas and nothing else", () => {
  const files = { config: HPT, "ged/golded.cfg": `${BASICS}GOLDPATH ..\nTEMPLATE gone\n${GROUPS}` };
  const config = load("Areafile GoldED ged/golded.cfg", { files });
  assert.deepEqual([config.users.length, config.addresses.length, config.origins], [1, 1, []]);
  assert.deepEqual([config.areas.length, config.problems], [7, []]);
  const { profile } = config.areas.find(({ tag }) => tag === "RU.A");
  assert.deepEqual(
    [profile.address.net, profile.outputCharset, profile.isReadOnly, profile.user],
    [5020, "CP866", true, undefined],
  );
  const bare = load("MountDir /mnt c:\\\nAreaFileFlags k\nAreafile golded areas", {
    files: { areas: 'AREADEF A "" 0 Echo JAM c:\\a .5 (Pvt)' },
  });
  assert.deepEqual(
    [bare.areas[0].path, addressesOf(bare), bare.areas[0].profile.attributes],
    ["/mnt/a", ["2:999/1.5"], ["Pvt", "K/s"]],
  );
});
