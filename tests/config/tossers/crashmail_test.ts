import assert from "node:assert/strict";
import { formatAddress } from "../../../bases/ftn/address.ts";
import { readCrashMail } from "../../../src/config/tossers/crashmail.ts";
import { HAS_CRASHMAIL, setUpTosser } from "../../support/crashmail.ts";
import { Sandbox } from "../../support/sandbox.ts";
import { runReader, table } from "./run_reader.ts";

const read = (text) => runReader(readCrashMail, "/prefs", { "/prefs": text });

Deno.test("areas bring their address, description and group", () => {
  const setup = read(String.raw`; A comment
SYSOP "Joe \"J\" Sysop"
AKA 2:999/1
GROUPNAME A "Fido"
NETMAIL "NETMAIL" 2:999/1 MSG "/net"
AREA "BAD" 2:999/1 JAM /bad
AREA "DEFAULT_A" 2:999/1 JAM "/%8"
DESCRIPTION "Of no area"
area "TALK" 2:999/1.5 jam "/my mail/a\\b"
EXPORT %2:999/2
DESCRIPTION "Talk; more"
GROUP a
AREA "PASSING" 2:999/1
GROUP B
LOCALAREA NOTES 2:999/1 MSG /notes
GROUP C`);
  assert.deepEqual(table(setup, "tag kind format address description group"), [
    "NETMAIL | netmail | msg | 2:999/1 | - | -",
    "BAD | local | jam | 2:999/1 | - | -",
    "TALK | echo | jam | 2:999/1.5 | Talk; more | Fido",
    "NOTES | local | msg | 2:999/1 | - | C",
  ]);
  assert.match(setup.areas[2].path, /^\/my mail\/a[\\/]b$/);
  assert.deepEqual([setup.names, setup.addresses.length, setup.warnings], [
    ['Joe "J" Sysop'],
    1,
    [],
  ]);
});

Deno.test("a bad area is a warning", () => {
  assert.deepEqual(read("AREA A\nAREA B x JAM b\nAREA C 2:9/9 UMS c\nAREA D 2:9/9 JAM").warnings, [
    "/prefs:1: Too few values: expected a tag and an address",
    '/prefs:2: Invalid address "x": expected one such as 2:999/1',
    '/prefs:3: Unknown format "UMS": expected JAM or MSG',
    "/prefs:4: The area has no path",
  ]);
});

Deno.test("init finds the prefs, and mail goes both ways", { ignore: !HAS_CRASHMAIL }, async () => {
  using box = new Sandbox();
  Deno.removeSync(box.configPath);
  const tosser = setUpTosser(box.folder);
  tosser.toss("Tossed");
  const { stdout } = await box.run(["init"], { input: "\n\n\n" });
  assert.match(stdout, /\[Joe Sysop\].*\[2:999\/1\].*crashmail\.prefs\?/s);
  assert.match((await box.run(["list", "test"])).stdout, /Tossed/);
  await box.run(["post", "test", "--to", "All", "--subject", "Answer"], { input: "Hi" });
  assert.match(tosser.scan(), /Answer/);
});

Deno.test("a link knows us by the AKA of the first ROUTE that matches it", () => {
  const nodes = "2:5/6 2:5/6.1 2:5/71 2:5/7 2:6/1 2:7/1 2:8/100 2:9/1 3:1/1 4:1/1".split(" ");
  const { links } = read(`${nodes.map((node) => `NODE ${node} "" ""`).join("\n")}
ROUTE "2:5/6" "*:*/*.*" 2:999/1
ROUTE "NODE 2:5/6" NODE 2:999/2
ROUTE "2:5/7?.*" NET 2:999/3
ROUTE "net 2:6" NET 2:999/4
ROUTE "REGION 2:20" "2:7/1.0" 2:999/5
ROUTE "HUB 2:8/100" HUB 2:999/6
ROUTE "ZONE 3" ZONE 2:999/7
ROUTE "2:*" "2:5/6" 2:999/8`);
  assert.deepEqual(links.map(({ ownAddress }) => ownAddress?.node), [
    1,
    2,
    3,
    8,
    4,
    5,
    6,
    8,
    7,
    undefined,
  ]);
});

Deno.test(
  "CrashMail's robot knows the sender of a request",
  { ignore: !HAS_CRASHMAIL },
  async () => {
    using box = new Sandbox(
      "Areafile CrashMail both crashmail.prefs\nAlias af AreaFix 2:999/2 p pw",
      "",
    );
    using far = new Sandbox();
    const edit = (box, change) => box.write("crashmail.prefs", change(box.read("crashmail.prefs")));
    const [own] = [box, far].map(({ folder }) => setUpTosser(folder));
    edit(box, (prefs) => prefs.replace(/(ROUTE.*) \S+/, "AKA 2:5/6\n$1 2:5/6"));
    edit(
      far,
      (prefs) =>
        prefs.replaceAll("2:999/2", "2:5/6").replaceAll("2:999/1", "2:999/2").replace(
          "EXPORT 2:5/6",
          "",
        )
          .replace("MSG_HIGHWATER", 'AREAFIXINFO "pw" "A" "" ""\nAREAFIXNAME "AreaFix"') +
        "GROUP A\n",
    );
    await box.run(["areafix", "--add", "TEST"]);
    await box.run(["post", "NETMAIL", "--to", "af", "--subject", ""], { input: "%LIST" });
    const senders = box.messages("NETMAIL").map(({ fromAddress }) => formatAddress(fromAddress));
    assert.deepEqual(senders, ["2:5/6", "2:5/6"]);
    own.scan();
    for (const { name } of Deno.readDirSync(`${box.folder}/out`)) {
      if (!/\.(?:out|pkt)$/i.test(name)) continue;
      Deno.copyFileSync(`${box.folder}/out/${name}`, `${far.folder}/in/${name.slice(0, 8)}.pkt`);
    }
    new Deno.Command("crashmail", { args: ["SETTINGS", `${far.folder}/crashmail.prefs`, "TOSS"] })
      .outputSync();
    assert.match(far.read("crashmail.prefs"), /EXPORT 2:5\/6/);
  },
);
