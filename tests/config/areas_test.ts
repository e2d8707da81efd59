import assert from "node:assert/strict";
import { Sandbox } from "../support/sandbox.ts";
import { addressesOf, load, tagsOf } from "./load.ts";

const FIDOCONFIG = `Sysop Hal Husky
Address 2:999/1
Address 21:1/100
EchoTossLog log/toss.log
NetmailArea Mail mail/net -b squish
EchoArea Linux.Ger mail/linux -b jam -g B -d "Kernel talk"
EchoArea fsx_gen mail/fsx -b squish -g A -a 21:1/100
`;
const withTosser = (text) =>
  load(text, { files: { config: FIDOCONFIG }, env: { FIDOCONFIG: "/here/config" } });
const column = ({ areas }, field) => areas.map((area) => area[field]);

Deno.test("manual areas of all four formats", () => {
  const config = load(`QuickBBSPath hmb
Fido   MuP "Net mail" net 2:999/1.5
Squish e8  "Talk"     talk  Talk.Ger 21:1/100
Jam    e   NoTag      notag
Quick  lp  "To Sysop" 200
Squish n   "A group"  group 242:1/2
Squish m   "Other"    other OTHERMAIL 9:9/9
Squish 8   ""         bare  BARE`);
  assert.deepEqual(config.problems, []);
  assert.deepEqual(
    config.areas.map(({ format, kind, tag, description, flagsAsWritten, path, board }) =>
      [format, kind, tag, description, flagsAsWritten, path, board].join("|")
    ),
    [
      "msg|netmail|Net mail|Net mail|mup|/here/net|",
      "squish|echo|Talk.Ger|Talk|e8|/here/talk|",
      "jam|echo|NoTag|NoTag|e|/here/notag|",
      "hudson|local|To Sysop|To Sysop|lp|/here/hmb|200",
      "squish|echo|A group|A group|n|/here/group|",
      "squish|netmail|OTHERMAIL|Other|m|/here/other|",
      "squish|local|BARE|BARE|8|/here/bare|",
    ],
  );
  assert.deepEqual(addressesOf(config), [
    "2:999/1.5",
    "21:1/100",
    undefined,
    undefined,
    "242:1/2",
    "9:9/9",
    undefined,
  ]);
});

Deno.test("a partial address is completed from the area above", () => {
  const config = load("Jam e A a A .7\nJam e B b B 21:1/100\nJam e C c C 5");
  assert.deepEqual(addressesOf(config), ["2:999/1.7", "21:1/100", "21:1/5"]);
});

Deno.test("an unknown flag gets a warning, and the area loads", () => {
  const config = load("Jam ex A a A");
  assert.deepEqual(tagsOf(config), ["A"]);
  assert.deepEqual(config.problems, [
    'msged.cfg:2: Unknown flag "x": expected one of 8 m e l u n p c h k d r',
  ]);
});

Deno.test("a second definition of a base replaces its format, flags and address only", () => {
  const config = withTosser(
    "AreaFileFlags 8\nAreafile Fidoconfig\nSquish ek New MAIL/Linux/ NEW 9:9/9",
  );
  const { profile: { address, attributes }, ...area } = config.areas[1];
  assert.deepEqual([config.areas.length, address.zone, attributes], [3, 9, ["K/s"]]);
  assert.deepEqual(area, {
    tag: "Linux.Ger",
    description: "Linux.Ger - Kernel talk",
    group: "B",
    path: "/here/mail/linux",
    format: "squish",
    kind: "echo",
    flagsAsWritten: "ek",
    isEightBit: false,
    isNewsgroup: false,
    hasEmail: false,
  });
});

Deno.test("the board tells Hudson areas apart, and the tag tells no areas apart", () => {
  const config = load("QuickBBS .\nQuick e A 1 A\nQuick e B 2 A\nQuick m C 1\nJam e D d A");
  assert.deepEqual([column(config, "description"), column(config, "kind")], [["A", "B", "D"], [
    "netmail",
    "echo",
    "echo",
  ]]);
});

Deno.test("AreaExcl leaves out later areas, manual or imported", () => {
  const config = withTosser(
    "Jam e A a A.GER\nAreaExcl *.ger\nAreaExcl FSX?GEN\nJam e B b B.GER\nAreafile fidoconfig",
  );
  assert.deepEqual(tagsOf(config), ["A.GER", "Mail"]);
});

Deno.test("AreaDesc builds the names of imported areas", () => {
  const names = (words) =>
    column(withTosser(`AreaDesc ${words}\nAreafile Fidoconfig`), "description").slice(1);
  assert.deepEqual(names("tag"), ["Linux.Ger", "fsx_gen"]);
  assert.deepEqual(names("lower dsc"), ["kernel talk", "fsx_gen"]);
  assert.deepEqual(names("UPPER areatag asis desc"), ["LINUX.GER - Kernel talk", "FSX_GEN"]);
  assert.deepEqual(names("desc upper tag"), ["Kernel talk - LINUX.GER", "FSX_GEN"]);
});

Deno.test("AreaFileFlags add up, for later Areafile lines only", () => {
  const config = withTosser(
    "AreaFileFlags 8\nAreaFileFlags U\nAreafile Fidoconfig\nAreaFileFlags k\nJam e A a A",
  );
  assert.deepEqual(column(config, "flagsAsWritten"), ["8up", "8u", "8u", "e"]);
});

Deno.test("a fidoconfig gives its areas, its settings or both", () => {
  const taken = (part) => {
    const { areas, users, addresses, tossLog, freqArea } = withTosser(
      `Areafile Fidoconfig ${part}`,
    );
    return [areas.length, users.length, addresses.length, tossLog, freqArea];
  };
  assert.deepEqual(taken("Areas"), [3, 1, 1, "/here/echotoss.log", ""]);
  assert.deepEqual(taken("settings"), [0, 2, 2, "/here/log/toss.log", "Mail"]);
  assert.deepEqual(taken("Both config"), [3, 2, 2, "/here/log/toss.log", "Mail"]);
});

Deno.test("groups keep the order of first mention, and the last matching line wins", () => {
  const config = withTosser(
    `Group "My Own"\nGroup German *.GER\nAreafile Fidoconfig\nGroup "my own" *LINUX* X\nJam e C c C.GER`,
  );
  assert.deepEqual(config.groups, ["My Own", "German", "B", "A"]);
  assert.deepEqual(column(config, "group"), [undefined, "My Own", "A", "German"]);
});

Deno.test("UseTosserGroups Off ignores the tosser's groups", () => {
  const config = withTosser("Switch UserTosserGroup Off\nAreafile Fidoconfig");
  assert.deepEqual([config.groups, column(config, "group")], [[], [
    undefined,
    undefined,
    undefined,
  ]]);
});

Deno.test("SortAreas sorts by its letters from the left, and ties keep their order", () => {
  const text = "Group Two B D\nGroup One a\nJam e z 1 B\nJam l Y 2 a\nJam m x 3 D\nJam e w 4 C";
  const order = (letters) => tagsOf(load(`${letters && `SortAreas ${letters}`}\n${text}`)).join("");
  assert.deepEqual(["", "N", "T", "D", "G", "GN", "ND", "NDN"].map(order), [
    "BaDC",
    "DaBC",
    "aBCD",
    "CDaB",
    "CBDa",
    "CDBa",
    "DaCB",
    "DaCB",
  ]);
});

Deno.test("each Name has its own lastread, and a group picks the Name", async () => {
  using box = new Sandbox(
    'Name "Jane" lr_jane 2\nLastread lr_joe\nUserOffset 1\nQuickBBS .\nQuick e H 1 HUDSON',
  );
  const tags = ["ECHO", "OTHER", "NOTES", "HUDSON"];
  for (const tag of tags) await box.toss(tag, {}, {}, {});
  const readUpTo = async (number) => {
    const system = box.open();
    for (const area of tags.map((tag) => system.area(tag))) {
      area.open().lastread.movePointerTo(area.open().ids()[number - 1]);
      await area.open().lastread.save();
    }
  };
  const unread = async () =>
    (await box.run(["areas", "--json"])).json().filter(({ total }) => total).map(({ unread }) =>
      unread
    );
  const asJoe = box.read("msged.cfg");
  await readUpTo(1);
  box.write("msged.cfg", `${asJoe}\nGroup Hers *\nGroupSettings hers 1 0`);
  assert.deepEqual(await unread(), [3, 3, 3, 3]);
  await readUpTo(2);
  assert.deepEqual(await unread(), [1, 1, 1, 1]);
  box.write("msged.cfg", asJoe);
  assert.deepEqual(await unread(), [2, 2, 2, 2]);
  assert.deepEqual([...Deno.readFileSync(`${box.folder}/echo.sql`)], [
    0,
    0,
    0,
    0,
    1,
    0,
    0,
    0,
    2,
    0,
    0,
    0,
  ]);
  const pointers = ["lr_joe", "lr_jane"].map((name) => box.read(`notes/${name}`).charCodeAt(0));
  assert.deepEqual(pointers, [...box.open().area("NOTES").open().ids().subarray(0, 2)]);
});

Deno.test("paths that differ in case are two areas if one file gives them two tags", () => {
  const config = load("Jam e A m/Linux ONE\nSquish e B m/linux TWO\nFido e C m/LINUX one");
  assert.deepEqual(config.areas.map(({ tag, format }) => `${tag} ${format}`), [
    "ONE msg",
    "TWO squish",
  ]);
});

Deno.test("an echo with an address and no tag is known by its description", () => {
  const config = load(
    'Jam e8 "Garden news" g 21:1/100\nJam e8 News n 2:999/1.5@fidonet\nJam e8 Always a 24/7',
  );
  assert.deepEqual(tagsOf(config), ["Garden news", "News", "24/7"]);
  assert.deepEqual(addressesOf(config), ["21:1/100", "2:999/1.5", undefined]);
  assert.deepEqual(config.problems, []);
});

Deno.test("a fidoconfig's origin is one of its settings, and gives way to an Origin line", () => {
  const origins = (text) => load(text, { files: { fido: 'Origin "By the sea"' } }).origins;
  assert.deepEqual(origins("Areafile Fidoconfig Both fido"), ["By the sea"]);
  assert.deepEqual(origins("Areafile Fidoconfig Areas fido"), []);
  assert.deepEqual(origins("Origin Mine\nAreafile Fidoconfig Settings fido"), ["Mine"]);
  assert.deepEqual(origins("Areafile Fidoconfig Settings fido\nOrigin Mine"), ["Mine"]);
});
