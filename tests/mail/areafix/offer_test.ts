import assert from "node:assert/strict";
import { cpSync } from "node:fs";
import { parseListAnswer, parseListFile } from "../../../src/mail/areafix/echo_lists.ts";
import { offerOf, readListFile } from "../../../src/mail/areafix/offer.ts";
import { RobotMail } from "../../../src/mail/areafix/robot_mail.ts";
import { uplinksOf } from "../../../src/mail/areafix/uplinks.ts";
import { AREAS, ROOT, Sandbox } from "../../support/sandbox.ts";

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

Deno.test("no command or pattern passes for a tag", () => {
  const words = ["%PAUSE", "*", "RU.*", "~ECHO", "-ECHO", "---", "A\x1b[2JB", "A\x01B", "GOOD"];
  const rows = words.map((word) => `     ${word} ... text`).join("\n");
  const { echoes } = parseListAnswer([`Available areas for 2:999/1\n\n${rows}`]);
  assert.deepEqual(echoes.map(({ tag }) => tag), ["GOOD"]);
  assert.deepEqual(parseListFile(["; note", ...words].join(" text\n")).map(({ tag }) => tag), [
    "GOOD",
  ]);
});

Deno.test("of an unknown robot's list, prose is left out", () => {
  const text = "Here are the areas.\nI hope it helps\n-----\n* ONE   The first\nTWO.2\n  3 areas";
  assert.deepEqual(parseListAnswer([text]).echoes.map(Object.values), [
    ["ONE", "The first", true],
    ["TWO.2", "", false],
  ]);
});

Deno.test("the last echo that was left can be asked for again", async () => {
  using box = new Sandbox(ALIAS);
  const text = "Available areas for 2:999/1\n\n     ECHO\n\n'*' = area is active";
  await box.toss("NETMAIL", { address: "2:999/2", subject: "Areafix reply: list request", text });
  assert.equal(offerIn(box).standings.ECHO, "stopped");
});
