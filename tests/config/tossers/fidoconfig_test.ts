import assert from "node:assert/strict";
import { formatFullAddress } from "../../../bases/ftn/address.ts";
import { FileError } from "../../../bases/io/errors.ts";
import { defaultFidoconfigPath, readFidoconfig } from "../../../src/config/tossers/fidoconfig.ts";
import { hostWith, runReader, table } from "./run_reader.ts";

const read = (...lines) =>
  runReader(readFidoconfig, "/f/config", { "/f/config": lines.join("\n") });

Deno.test("each area keyword gives its kind, in the order of the file", () => {
  const setup = read(
    "EchoArea Test.Echo /m/e -b JAM",
    "NETMAILAREA Net /m/n -B msg",
    "netarea\tNet2\t/m/n2",
    "LocalArea Notes notes",
    "BadArea Bad /m/b",
    "DupeArea Dupes /m/d -b Squish",
    "FileArea FILES /files/x",
  );
  assert.deepEqual(table(setup, "tag kind format path isPrivate"), [
    "Test.Echo | echo | jam | /m/e | false",
    "Net | netmail | msg | /m/n | true",
    "Net2 | netmail | squish | /m/n2 | true",
    "Notes | local | squish | /f/notes | false",
    "Bad | local | squish | /m/b | false",
    "Dupes | local | squish | /m/d | false",
  ]);
  assert.deepEqual(setup.areas[3].place, { file: "/f/config", line: 4 });
  assert.deepEqual(setup.warnings, []);
});

Deno.test("options give address, group and description; the tosser's own are skipped", () => {
  const setup = read(
    "Address 2:999/1@fidonet",
    "Address 21:1/100@fsxnet and a remark",
    'EchoArea "A" "/m/a b" -d "Say "hi", -b Jam #1" -g X -p 30 -$m 500 -tinySB 2:999/2 -def',
    "EchoArea B /m/b -sbadd(1/2, 3/4) -dupeCheck del -0 -$ 2:999/* -r -a 21:1/100 -d Word -g 0",
    "EchoArea C /m/c -a 3:4/5.6 -d -g",
  );
  assert.deepEqual(table(setup, "tag path format address group description"), [
    'A | /m/a b | squish | 2:999/1@fidonet | X | Say "hi", -b Jam #1',
    "B | /m/b | squish | 21:1/100@fsxnet | - | Word",
    "C | /m/c | squish | 3:4/5.6 | - | -g",
  ]);
  assert.deepEqual(setup.warnings, []);
});

Deno.test("passthrough areas are left out without a warning", () => {
  const setup = read(
    "EchoArea A Passthrough -b Jam",
    "EchoArea B /m/b -pass -b Jam",
    "EchoArea Kept /m/k",
    "EchoAreaDefaults passthrough -g P",
    "EchoArea C",
    "EchoArea D -g X 2:999/2",
    "EchoArea E /m/e -b Jam",
    "LocalArea Local /m/l",
  );
  assert.deepEqual([setup.tags, setup.warnings], [["Kept", "Local"], []]);
});

Deno.test("EchoAreaDefaults replace each other, and spare netmail and local areas", () => {
  const setup = read(
    'EchoAreaDefaults -b Jam -g G -a 2:999/7 -d "Some echo"',
    "EchoArea A /m/a",
    "EchoArea B /m/b -b Squish -g H -d Own",
    "BadArea Bad /m/bad",
    "NetmailArea Net /m/n",
    "LocalArea Local /m/l",
    "EchoAreaDefaults -g I",
    "EchoArea C /m/c",
    "EchoAreaDefaults OFF",
    "EchoArea D /m/d",
  );
  assert.deepEqual(table(setup, "tag format group address description"), [
    "A | jam | G | 2:999/7 | Some echo",
    "B | squish | H | 2:999/7 | Own",
    "Bad | jam | G | 2:999/7 | Some echo",
    "Net | squish | - | - | -",
    "Local | squish | - | - | -",
    "C | msg | I | - | -",
    "D | msg | - | - | -",
  ]);
  assert.deepEqual(setup.warnings, []);
});

Deno.test("AreaGroupDefaults build on the EchoAreaDefaults of their own line", () => {
  const setup = read(
    "EchoAreaDefaults -b Jam -g Other",
    "AreaGroup Russian ru.*, su.?",
    "AreaGroup RUSSIAN xsu.*",
    "AreaGroup All *.chat",
    "AreaGroupDefaults russian -g RU",
    "AreaGroupDefaults All -g Chat -b Squish",
    "EchoAreaDefaults -b Msg",
    ..."RU.CHAT SU.X XSU.Y EN.CHAT SU.XX".split(" ").map((tag) => `EchoArea ${tag} /m/${tag}`),
    "AreaGroupDefaults Nobody -g N",
  );
  assert.deepEqual(table(setup, "tag format group"), [
    "RU.CHAT | jam | RU",
    "SU.X | jam | RU",
    "XSU.Y | jam | RU",
    "EN.CHAT | squish | Chat",
    "SU.XX | msg | -",
  ]);
  assert.deepEqual(setup.warnings, ['/f/config:13: No AreaGroup line so far defines "Nobody"']);
});

Deno.test("bad area lines are warnings, and the other areas load", () => {
  const setup = read(
    "EchoArea A /m/a -frobnicate 12 -b Jam",
    "EchoArea B /m/b -b foo",
    "EchoArea C -b Jam",
    "EchoArea",
    "EchoArea D /m/d -a nowhere -dupechek off -g",
    "EchoAera E /m/e",
    "Address here",
    "Sysop",
    "EchoArea F /m/f",
  );
  assert.deepEqual(table(setup, "tag format"), ["A | jam", "D | squish", "F | squish"]);
  assert.deepEqual(setup.warnings, [
    '/f/config:1: Unknown area option "-frobnicate"',
    '/f/config:2: Unknown base type "foo" after -b; expected Squish, Jam or Msg',
    "/f/config:3: Area C has no path",
    "/f/config:4: The area has no tag",
    '/f/config:5: Invalid address "nowhere" after -a: expected one such as 2:999/1',
    '/f/config:5: Unknown area option "-dupechek"; did you mean "-dupecheck"?',
    "/f/config:5: Option -g needs a value",
    '/f/config:6: Unknown keyword "echoaera"; did you mean "echoarea"?',
    '/f/config:7: Invalid address "here": expected one such as 2:999/1',
    '/f/config:8: "sysop" needs a value',
  ]);
});

Deno.test("settings are read, and those of links are not", () => {
  const setup = read(
    "Name Some BBS",
    'Sysop "Alice Archer"',
    "Address 2:999/1.5@fidonet",
    "Address 21:1/100",
    "FidoUserList fidouser.lst",
    "NodelistDir /fido/nodelist/",
    "Nodelist nodelist",
    "Nodelist pnt5020",
    "EchoTossLog log/echotoss.log",
    "Link Bob Baker",
    "Aka 2:999/2",
    "OurAka 2:999/1.5",
  );
  assert.deepEqual(setup.names, ["Alice Archer"]);
  assert.deepEqual(setup.addresses.map(formatFullAddress), ["2:999/1.5@fidonet", "21:1/100"]);
  assert.equal(setup.nodelistFolder, "/fido/nodelist");
  assert.equal(setup.userList, "/fido/nodelist/fidouser.lst");
  assert.deepEqual(setup.rawNodelists, ["nodelist", "pnt5020"]);
  assert.equal(setup.tossLog, "/f/log/echotoss.log");
  assert.deepEqual(setup.warnings, []);
  assert.equal(read("NodelistDir /n", "FidoUserList /u/users").userList, "/u/users");
});

Deno.test("a missing or binary fidoconfig is an error that names it", () => {
  assert.throws(() => runReader(readFidoconfig, "/f/x", {}), new FileError("/f/x", "No such file"));
  assert.throws(() => read("abc\0\0\0"), new FileError("/f/config", "Is not a text file"));
});

Deno.test("the default fidoconfig is $FIDOCONFIG, else the first usual place with a file", () => {
  const files = { "/etc/fido/config/x": "", "/etc/ftn/config": "", "/h/fido/etc/config": "" };
  assert.equal(defaultFidoconfigPath(hostWith(files, { FIDOCONFIG: "/mine" })), "/mine");
  assert.equal(defaultFidoconfigPath(hostWith(files, { HOME: "/h" })), "/etc/ftn/config");
  const home = { "/h/fido/etc/config": "" };
  assert.equal(defaultFidoconfigPath(hostWith(home, { HOME: "/h" })), "/h/fido/etc/config");
  assert.equal(defaultFidoconfigPath(hostWith(home, { HOME: "/other" })), undefined);
});
