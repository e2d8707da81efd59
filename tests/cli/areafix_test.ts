import assert from "node:assert/strict";
import { formatAddress } from "../../bases/ftn/address.ts";
import { Sandbox } from "../support/sandbox.ts";

const ALIAS = 'Alias af "AreaFix" 2:999/2 pk "Tr0ut99"';

function boxWithLinks(links, lines = "") {
  const box = new Sandbox(`Areafile Fidoconfig Areas fido\n${lines}`);
  box.write("fido", `Address 2:999/1\nAddress 21:1/100\n${links}\n`);
  return box;
}

function lastRequest(box) {
  const { to, toAddress, fromAddress, subject } = box.messages("NETMAIL").at(-1);
  return [formatAddress(fromAddress), to, formatAddress(toAddress), subject].join(" ");
}

Deno.test("areafix stores the request, and prints no password", async () => {
  using box = new Sandbox(ALIAS);
  const args = "areafix --add ONE --add one --remove ECHO --add TWO --list --json".split(" ");
  const { json, stdout, stderr } = await box.run(args);
  assert.partialDeepStrictEqual(json(), [{ area: "NETMAIL", number: 1, subject: "********" }]);
  assert.equal(lastRequest(box), "2:999/1 AreaFix 2:999/2 Tr0ut99");
  assert.match(box.messages("NETMAIL")[0].bytes, /\r\+ONE\r\+TWO\r-ECHO\r%LIST\r---\r\x01Via/);
  assert.equal((await box.run(["areafix", "--list"])).stdout, "Saved as NETMAIL 2\n");
  const check = await box.run(["check"]);
  assert.match(check.stdout, /Uplinks +AreaFix at 2:999\/2, with a password/);
  assert.doesNotMatch(stdout + stderr + check.stdout + check.stderr, /Tr0ut99/i);
});

Deno.test("check does not quote a password that stands in the wrong place", async () => {
  using box = boxWithLinks("Link Uma\nAka 2:999/2\nPassword Tr0[ut99]", "Alias af AreaFix Tr0ut99");
  const { stdout, stderr } = await box.run(["check"]);
  assert.match(stdout, /Invalid address for the alias "af"/);
  assert.doesNotMatch(stdout + stderr, /ut99/);
});

Deno.test("links follow Husky's defaults, and an alias fills their gaps", async () => {
  using box = boxWithLinks(
    `LinkDefaults\nAreafixName AreaMgr\nPassword shared\nLinkDefaults end
Link A\nAka 2:999/3\nPktPwd packets\nLink B\nAka 21:1/1\nOurAka 21:1/100\nAreafixPwd own one
LinkDefaults destroy\nLink C\nAka 21:2/1\nAreafixPwd early\nPassword late\nLink D\nAka 2:999/2`,
    ALIAS,
  );
  for (
    const [link, request] of [
      ["3", "2:999/1 AreaMgr 2:999/3 shared"],
      ["21:1/1", "21:1/100 AreaMgr 21:1/1 own one"],
      ["21:2/1", "2:999/1 AreaFix 21:2/1 late"],
      ["2:999/2", "2:999/1 AreaFix 2:999/2 Tr0ut99"],
    ]
  ) {
    await box.run(["areafix", "--list", "--link", link]);
    assert.equal(lastRequest(box), request);
  }
  const { code, stderr } = await box.run(["areafix", "--list"]);
  assert.equal(code, 2);
  assert.match(stderr, /needs --link.*2:999\/3, 21:1\/1, 21:2\/1, 2:999\/2/);
});

Deno.test("one's own points are no uplinks", async () => {
  using box = boxWithLinks("Link P\nAka 2:999/1.5\nPassword a\nLink U\nAka 2:999/2\nPassword b");
  await box.run(["areafix", "--list"]);
  assert.equal(lastRequest(box), "2:999/1 AreaFix 2:999/2 b");
});

Deno.test("areafix refuses what a robot would misread, and stores nothing", async () => {
  using box = new Sandbox(ALIAS);
  using bare = new Sandbox();
  for (
    const [args, error] of [
      [[], /needs --add, --remove or --list/],
      [["--remove", "*"], /Invalid echo tag "\*"/],
      [["--add", "A\n%PAUSE"], /Invalid echo tag/],
      [["--add", "A", "--remove", "a"], /both added and removed/],
      [["--list", "--link", "2:999/9"], /no link 2:999\/9; the links are 2:999\/2/],
    ]
  ) assert.match((await box.run(["areafix", ...args])).stderr, error);
  assert.equal(box.messages("NETMAIL").length, 0);
  assert.match((await bare.run(["areafix", "--list"])).stderr, /No uplink is known/);
});

Deno.test("post warns of a password anywhere but in netmail", async () => {
  using box = boxWithLinks("Link U\nAka 2:999/3\nPktPwd packets", ALIAS);
  const warns = async (area, to, input) =>
    /link password/.test(
      (await box.run(["post", area, "--to", to, "--subject", ""], { input })).stderr,
    );
  assert.ok(await warns("ECHO", "af", "+ONE"));
  assert.ok(await warns("NOTES", "All", "It is PACKETS."));
  assert.ok(!await warns("NETMAIL", "af", "+ONE"));
  assert.ok(!await warns("ECHO", "All", "No subpackets here."));
});

Deno.test("a golded.cfg gives uplinks by its macros and its fidoconfig", async () => {
  using box = new Sandbox();
  box.write(
    "fido",
    "Address 2:999/1\nLink U\nAka 2:999/3\nPassword other1\nNetmailArea NET net -b Msg\n",
  );
  box.write(
    "golded.cfg",
    'USERNAME Joe Sysop\nADDRESS 2:999/1\nADDRESSMACRO af,AreaFix,2:999/2,"Tr0ut99",K/S\n' +
      "AREAFILE FidoConfig fido\n",
  );
  const run = (line) => box.run(["-c", "golded.cfg", ...line.split(" ")]);
  await run("areafix --list --link 2");
  await run("areafix --list --link 3");
  const subjects = (await run("list NET --json")).json().map(({ subject }) => subject);
  assert.deepEqual(subjects, ["Tr0ut99", "other1"]);
});

Deno.test("CrashMail's prefs give an uplink and passwords", async () => {
  using box = new Sandbox("Areafile CrashMail prefs");
  box.write(
    "prefs",
    'NODE 2:999/4 "" "packets"\nREMOTEAF "AreaMgr" "Tr0ut99"\nNODE 2:999/5 "" ""\n',
  );
  await box.run(["areafix", "--list"]);
  assert.equal(lastRequest(box), "2:999/1 AreaMgr 2:999/4 Tr0ut99");
  const { stderr } = await box.run(["post", "ECHO", "--to", "All", "--subject", "packets"]);
  assert.match(stderr, /link password/);
});
