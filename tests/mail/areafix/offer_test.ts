import assert from "node:assert/strict";
import { cpSync } from "node:fs";
import { offerOf, readListFile } from "../../../src/mail/areafix/offer.ts";
import { RobotMail } from "../../../src/mail/areafix/robot_mail.ts";
import { uplinksOf } from "../../../src/mail/areafix/uplinks.ts";
import { AREAS, ROOT, Sandbox } from "../../support/sandbox.ts";
import { memoryBox } from "../support.ts";

const ALIAS = 'Alias af "AreaFix" 2:999/2 p "Tr0ut99"';

/** The fixtures are what the tossers answered to %LIST, from invented areas. */
function boxWithAnswer(name) {
  const box = new Sandbox(ALIAS, AREAS.replace("Squish mp8", "Fido mp8"));
  cpSync(`${ROOT}fixtures/areafix/${name}`, `${box.folder}/netmail`, { recursive: true });
  return box;
}

function offerIn(box) {
  const system = box.open();
  const [uplink] = uplinksOf(system);
  const mail = new RobotMail(system, uplink);
  Array.from(mail.read());
  const echoes = offerOf(system, uplink, readListFile(system, uplink), mail);
  const by = (field) => Object.fromEntries(echoes.map((echo) => [echo.tag, echo[field]]));
  return { answer: mail.answer, descriptions: by("description"), standings: by("standing") };
}

Deno.test("hpt's list in three parts is understood", () => {
  using box = boxWithAnswer("hpt-list");
  const { answer, descriptions, standings } = offerIn(box);
  assert.equal(answer.echoes.length, 31);
  assert.ok(answer.isWhole);
  assert.partialDeepStrictEqual(descriptions, {
    "A.VERY.LONG.TAG.THAT.LEAVES.NO.ROOM.FOR.ANY.WORD.AT.ALL.HERE": "Incomprehensibilities abound",
    "LONG.DESCRIPTION.ECHO": "Gardening in small places, on roofs, in boxes and under lamps",
    "BARE": "",
    "R": "The language",
    "SM": "",
    "su.lower_case&co": "Odd letters",
    "TOWN.20": "News of town 20",
  });
  assert.deepEqual(Object.keys(standings).filter((tag) => standings[tag] !== "none"), [
    "ECHO",
    "OTHER",
  ]);
});

Deno.test("a list that lacks a part says so", () => {
  for (const part of [3, 4, 5]) {
    using box = boxWithAnswer("hpt-list");
    Deno.removeSync(`${box.folder}/netmail/${part}.msg`);
    assert.equal(offerIn(box).answer.isWhole, false, `without ${part}.msg`);
  }
});

Deno.test("SBBSecho's list in two parts is understood, and is partial without the second", () => {
  using box = boxWithAnswer("sbbsecho-list");
  const { answer, descriptions } = offerIn(box);
  assert.deepEqual([answer.echoes.length, answer.isWhole, answer.hasMarks], [135, true, false]);
  assert.partialDeepStrictEqual(descriptions, {
    "SR": "Trains",
    "C": "And help linked bbs dos tea tea chat",
    "SU.LOWER&CO": "Continued",
    "A.RATHER.LONG.TAG.OF.34.CHARACTERS": "Tea radio uber dos uber linked chat uber dos of news",
  });
  Deno.removeSync(`${box.folder}/netmail/4.msg`);
  assert.equal(offerIn(box).answer.isWhole, false);
});

Deno.test("CrashMail's list is understood", () => {
  using box = boxWithAnswer("crashmail-list");
  const { answer } = offerIn(box);
  assert.ok(answer.isWhole);
  assert.deepEqual(answer.echoes.map(Object.values), [
    ["A.TAG.THAT.IS.WIDER.THAN.ITS.COLUMN", "Needs two lines", false],
    ["BARE", "", false],
    ["ECHO", "A test echo", true],
    ["SHORTWAVE", "Radio, aerials and static", false],
  ]);
});

Deno.test("the uplink's latest list counts, and then the requests after it", async () => {
  using box = boxWithAnswer("hpt-list");
  const list = (address, rows, subject = "Areafix reply: list request") => ({
    from: "AreaFix",
    address,
    subject,
    text: `Available areas for 2:999/1\n\n${rows}\n\n'*' = area is active`,
  });
  await box.toss(
    "NETMAIL",
    list("2:999/2", "*    ECHO\n     OTHER\n     NEW\n*    QUIET"),
    list("2:999/66", "     STRANGER"),
    list("2:999/2", "*    ECHO", "Areafix reply: linked request"),
  );
  await box.run(["areafix", "--add", "new", "--remove", "ECHO"]);
  assert.deepEqual(offerIn(box).standings, {
    ECHO: "cancelled",
    NEW: "requested",
    OTHER: "stopped",
    QUIET: "linked",
  });
});

const NEXT = "\n\nContinued in next message...";
const sbbs = (text, more) => ({
  from: "SBBSecho",
  address: "2:999/2",
  subject: "List of Available Areas",
  kludges: ["MSGID: 2:999/2 00000001"],
  text: `${text}\n--- SBBSecho`,
  ...more,
});
const robot = (subject, text, more) => ({
  from: "AreaFix",
  address: "2:999/2",
  subject,
  text,
  ...more,
});
const [AB, CD, EF] = ["AA  1st\nBB  2nd", "CC  3rd\nDD  4th", "EE  5th\nFF  6th"];
const REPLY = { kludges: ["REPLY: 2:999/1 00000002"] };
const A_YEAR_AGO = { raw: { written: Date.UTC(2025, 1, 14) / 1000 } };

/** The messages, and the tags that they give. A question mark says that the list is partial. */
const ANSWERS = {
  "parts under one subject": [[sbbs(AB + NEXT), sbbs(CD + NEXT), sbbs(EF)], "AA BB CC DD EE FF"],
  "a last part that is early": [[sbbs(AB + NEXT), sbbs(EF), sbbs(CD + NEXT)], "AA BB CC DD EE FF"],
  "a last part that is missing": [[sbbs(EF), sbbs(AB + NEXT)], "AA BB ?"],
  "a second answer": [[sbbs(AB + NEXT), sbbs(CD), sbbs(EF)], "EE FF"],
  "a second answer after half of one": [[sbbs(`${AB}\n${EF}${NEXT}`), sbbs(AB)], "AA BB"],
  "half an answer from long ago": [[sbbs(AB + NEXT, A_YEAR_AGO), sbbs(CD)], "CC DD"],
  "REPLY on the first part only": [
    [robot("List (1)", AB, REPLY), robot("List (2)", `${CD}\n\n 4 area(s) available`)],
    "AA BB CC DD",
  ],
  "numbers out of order": [[robot("List [2/2]", CD), robot("List [1/2]", AB)], "AA BB CC DD"],
  "a number that is missing": [[robot("List, part 1 of 2", AB)], "AA BB ?"],
  "parts that are numbered in front": [
    [robot("List", AB), robot("02: List", `${CD}\n4 areas`)],
    "AA BB CC DD",
  ],
  "a continuation without its start": [[robot("Available areas (continued)", CD)], "CC DD ?"],
  "a split without a note": [
    [robot("Report", `Available areas:\n${AB}`), robot("Report", CD)],
    "AA BB CC DD",
  ],
  "a total that is not reached": [[robot("List", `${AB}\n\nTotal: 3 areas`)], "AA BB ?"],
  "a list for a pattern": [[robot("Reply", `> %LIST ??\n\n${AB}`)], "AA BB ?"],
  "colours and tabs": [[robot("Reply", "\x1b[1mAA\x1b[0m\t1st\nBB\t2nd")], "AA BB"],
  "a receipt after the list": [[sbbs(AB), sbbs("CC added.", { subject: "Request" })], "AA BB"],
  "a robot under its program's name": [[robot("Echoes", AB, { from: "FMail AreaMgr" })], "AA BB"],
  "a sysop's letter": [
    [sbbs(AB), robot("Re: AreaFix list", `Here is a list of new echoes:\n${CD}`, { from: "Uma" })],
    "AA BB",
  ],
  "a file robot": [[sbbs(AB), robot("List", CD, { from: "FileFix" })], "AA BB"],
};

for (const [name, [messages, tags]] of Object.entries(ANSWERS)) {
  Deno.test(`the latest list is put together: ${name}`, async () => {
    using box = memoryBox(ALIAS);
    await box.toss("NETMAIL", ...messages);
    const { echoes, isWhole } = offerIn(box).answer;
    assert.equal(echoes.map(({ tag }) => tag).join(" ") + (isWhole ? "" : " ?"), tags);
  });
}

Deno.test("a list without marks leaves earlier requests standing", async () => {
  using box = memoryBox(ALIAS);
  const request = { from: "Joe Sysop", to: "AreaFix", text: "+AA\n-ECHO", address: "2:999/1" };
  const kludges = ["INTL 2:999/2 2:999/1"];
  await box.toss("NETMAIL", { ...request, kludges, attributes: ["Loc", "Snt"] }, sbbs(AB));
  assert.partialDeepStrictEqual(offerIn(box).standings, { AA: "requested", ECHO: "cancelled" });
});

Deno.test("the last echo that was left can be asked for again", async () => {
  using box = new Sandbox(ALIAS);
  const text = "Available areas for 2:999/1\n\n     ECHO\n\n'*' = area is active";
  await box.toss("NETMAIL", { address: "2:999/2", subject: "Areafix reply: list request", text });
  assert.equal(offerIn(box).standings.ECHO, "stopped");
});

Deno.test("an echolist describes the echoes that the robot does not", async () => {
  using box = memoryBox(`${ALIAS}\nAreafile Echolist net.na`);
  box.write("net.na", "AA From the file\nBB Not needed\nZZ Not on offer");
  await box.toss("NETMAIL", sbbs("AA\nBB  2nd"));
  const { AA, BB, ZZ } = offerIn(box).descriptions;
  assert.deepEqual([AA, BB, ZZ], ["From the file", "2nd", undefined]);
});

Deno.test("a list file offers no command or pattern", () => {
  using box = memoryBox();
  box.write("list", "; note\n%PAUSE a\nRU.* b\n-ECHO c\nGOOD d");
  assert.deepEqual(readListFile(box.open(), { listFile: `${box.folder}/list` }), [
    { tag: "GOOD", description: "d" },
  ]);
});
