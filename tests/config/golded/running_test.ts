// What a user sees and sends under a golded.cfg.

import assert from "node:assert/strict";
import { builtInCharset } from "../../../maps/charsets.ts";
import { isTwit } from "../../../src/mail/correspondents.ts";
import { fillDraft } from "../../../src/mail/templates/draft_text.ts";
import { startDraft } from "../../../src/mail/drafts/new_drafts.ts";
import { openUrl } from "../../../src/screens/files/programs.ts";
import { start } from "../../support/emulator.ts";
import { AREAS, BASICS, goldedBox, loadGolded } from "./setup.ts";

const bytesOf = (box, name) => [...Deno.readFileSync(`${box.folder}/${name}`)];

async function post(box, tag, to) {
  const { json, stderr } = await box.run(["post", tag, "--to", to, "--subject", "", "--json"], {
    input: "Hi",
  });
  assert.equal(stderr, "");
  return (await box.run(["read", tag, String(json()[0].number), "--json"])).json()[0];
}

function quoteOf(box, tag, id = 1) {
  const system = box.open();
  const area = system.area(tag);
  const source = { area, message: area.open().wholeMessage(id) };
  const draft = startDraft(system, area, { kind: "quote" }, source);
  fillDraft(system, draft, { kind: "quote" }, source);
  return draft.text;
}

Deno.test("subcommands run from it without a word, and write only to the bases", async () => {
  using box = goldedBox("FGHIUrl Yes\nXLATPATH /nowhere\nORIGIN 'My place'\nTEARLINE mine");
  const before = Object.keys(box.snapshot());
  assert.match(
    (await post(box, "echo", "All")).body,
    /--- mine\n \* Origin: My place \(2:999\/1\)/,
  );
  const added = Object.keys(box.snapshot()).filter((path) => !before.includes(path));
  assert.deepEqual(added.filter((path) => !/\/(?:state\/|echo\.sq)/.test(path)), []);
  assert.match(
    (await box.run(["check"])).stdout,
    /Unknown to msged:\n {2}FGHIURL\n\nSkipped, .*: 1 keyword;.*\n\n3 areas, 0 problems/,
  );
});

Deno.test("SEMAPHORE names the toss log and the flag files", async () => {
  using box = goldedBox(`SEMAPHORE EXPORTLIST toss.log\nSEMAPHORE ECHOSCAN echo.now
SEMAPHORE NETSCAN net.now\nAREAPATH flags`);
  box.write("flags/echo.now", "kept");
  await post(box, "echo", "All");
  assert.deepEqual([box.read("flags/toss.log"), box.read("flags/echo.now")], ["ECHO\n", "kept"]);
  assert.throws(() => box.read("flags/net.now"));
  await post(box, "netmail", "2:999/2");
  assert.equal(box.read("flags/net.now"), "");
});

Deno.test("ADDRESSMACRO fills the header, and its attributes add to the area's", async () => {
  using box = goldedBox(
    'ADDRESSMACRO af, AreaFix, 2:999/2, "a,b", K/S\nADDRESSMACRO ff,FileFix,.7,pw, Cra',
    'AREADEF NETMAIL "" 0 Net JAM net . (Pvt Hld)',
  );
  const headerOf = ({ to, toAddress, subject, flags }) =>
    [to, toAddress, subject, ...flags.toSorted()].join("|");
  assert.equal(headerOf(await post(box, "netmail", "af")), "AreaFix|2:999/2|a,b|Hld|K/s|Loc|Pvt");
  assert.equal(headerOf(await post(box, "netmail", "ff")), "FileFix|2:999/1.7|pw, Cra|Hld|Loc|Pvt");
});

Deno.test("init offers the set-up that GoldED+ would use", async () => {
  using box = goldedBox();
  delete box.env.MSGED_CONFIG;
  box.write("fido/etc/golded.cfg", `${BASICS}AREADEF SECOND "" 0 Echo JAM a`);
  box.write("fido/etc/golded.conf", `${BASICS}INCLUDE areas`);
  box.write("fido/etc/areas", 'AREADEF FIRST "" 0 Echo JAM a');
  const declined = await box.run(["init", "-c", "own.cfg"], { input: "n\nJoe\n2:999/1\n" });
  assert.match(declined.stdout, /GoldED\+ set-up, \S+\/fido\/etc\/golded\.conf\?.*Your name/s);
  await box.run(["init"], { input: "\n" });
  assert.deepEqual((await box.run(["areas", "--json"])).json().map(({ tag }) => tag), ["FIRST"]);
  box.env.GOLDED = box.folder;
  await box.run(["init", "-c", "env.cfg"], { input: "y\n" });
  assert.equal((await box.run(["areas", "--json", "-c", "env.cfg"])).json().length, 3);
});

Deno.test("AREASEP is a divider that the cursor skips", async () => {
  using box = goldedBox('AREASEP !E "The echoes" 0 Echo');
  await box.toss("ECHO", { text: "in the echo" });
  await using msged = await start(box);
  msged.sees(/Netmail.*\n.*─ The echoes ─.*\n.*A test echo/);
  (await msged.press("Down Enter")).sees("in the echo");
});

Deno.test("quotes and templates follow the group and the correspondent's address", async () => {
  using box = goldedBox(`TEMPLATEPATH tpl\nTEMPLATE usual.t "Usual"\nTEMPLATE far.t "Far" 1:*/*
TEMPLATEMATCH Yes\nGROUP OTHER\nQUOTESTRING "L.M.F>"\nTEMPLATEMATCH No\nENDGROUP`);
  box.write("tpl/usual.t", "Usual\n@quote");
  box.write("tpl/far.t", "Far\n@quote");
  const from = "Ann Bea Cole";
  const far = { from, address: "1:2/3", text: "Hi\n * Origin: x (1:2/3)" };
  await box.toss("ECHO", far, { from, text: "Hi\n * Origin: x (2:2/3)" });
  await box.toss("OTHER", far);
  assert.match(quoteOf(box, "ECHO"), /^Far\n/);
  assert.match(quoteOf(box, "ECHO", 2), /^Usual\n/);
  assert.match(quoteOf(box, "OTHER"), /^Usual\n/);
  box.write("tpl/usual.t", "@q");
  assert.match(quoteOf(box, "ECHO", 2), /\n AC> Hi\n/);
  assert.match(quoteOf(box, "OTHER"), /\nC\.B\.A> Hi\n/);
});

Deno.test("a twit is known by name, address, both or subject, unless the group shows all", async () => {
  using box = goldedBox(`TWITNAME Bad*\nTWITNAME Ann Ash 2:999/5.*\nTWITSUBJ flame\nTWITTO Yes
TWITMODE Kill\nGROUP OTHER\nTWITMODE Show\nENDGROUP`);
  const by = (from, address) => ({ from, text: ` * Origin: x (${address})` });
  const mail = [
    ...[{ from: "Bad Boy" }, { to: "Bad Boy" }, by("Ann Ash", "2:999/5"), { subject: "A Flame!" }],
    ...[by("Ann Ash", "2:999/6"), by("Bob", "2:999/5"), { from: "Flame", subject: "Bad" }],
  ];
  const twitsIn = async (tag) => {
    await box.toss(tag, ...mail);
    const area = box.open().area(tag);
    return [...area.open().ids()].filter((id) => isTwit(area.open().header(id), area.open()));
  };
  assert.deepEqual([await twitsIn("ECHO"), await twitsIn("OTHER")], [[1, 2, 3, 4], []]);
});

const ALL_FORMATS = `${AREAS}AREADEF MSG "" 0 Local Opus msg\nAREADEF HMB "" 0 Echo Hudson 2`;

async function readFirst(box, tag) {
  await box.toss(tag, {}, {});
  const area = box.open().area(tag);
  using open = area.open();
  open.lastread.mark([open.referenceAt(open.ids()[0])]);
  await open.lastread.save();
  assert.equal(box.open().area(tag).scan().unread, 1);
}

Deno.test("each format has its own user number", async () => {
  using box = goldedBox(
    "SQUISHUSERNO 2\nFIDOUSERNO 3\nHUDSONUSERNO 1\nFIDOLASTREAD mine",
    ALL_FORMATS,
  );
  box.write("msg/mine", new Uint8Array([9, 0]));
  for (const tag of ["ECHO", "MSG", "HMB"]) await readFirst(box, tag);
  assert.deepEqual(bytesOf(box, "echo.sql"), [0, 0, 0, 0, 0, 0, 0, 0, 1, 0, 0, 0]);
  assert.deepEqual(bytesOf(box, "msg/mine"), [9, 0, 0, 0, 0, 0, 2, 0]);
  assert.equal(bytesOf(box, "lastread.bbs").indexOf(1), 400 + 2);
});

Deno.test("JAM knows every name by the bytes of the first", async () => {
  // The CRCs are those that GoldED+ 1.1.5 stored for these files.
  for (const [charset, crc] of [["KOI8-R", "fbe13bc8"], ["UTF-8", "0df5a4aa"]]) {
    using box = goldedBox();
    const text = `USERNAME Иван Petrov\nXLATLOCALSET ${charset}\nXLATEXPORT CP866
${BASICS}${AREAS}GROUP OTHER\nUSERNAME Moderator\nENDGROUP`;
    box.write("golded.cfg", builtInCharset(charset).encode(text));
    await readFirst(box, "OTHER");
    assert.equal(new Uint8Array(bytesOf(box, "other.jlr")).toHex().slice(0, 16), crc + crc);
  }
});

Deno.test("a user number of -1 is looked up, or is the one that GoldED+ would give", () => {
  const records = (size, fill, ...names) => {
    const bytes = new Uint8Array(size * names.length);
    names.forEach((name, at) =>
      fill(bytes.subarray(at * size), new TextEncoder().encode(name), at)
    );
    return bytes;
  };
  const maximus = (record, name, at) => (record.set(name), record[108] = 5 + at, record[161] = 12);
  const pascal = (record, name) => record.set([name.length, ...name]);
  const numbers = (size, ...names) =>
    loadGolded("SQUISHUSERNO -1\nFIDOUSERNO -1\nHUDSONUSERNO -1\nSQUISHUSERPATH max", {
      files: {
        "max/USER.BBS": records(240, maximus, ...names),
        "users.bbs": records(size, pascal, ...names),
      },
    }).userNumbers;
  assert.deepEqual(numbers(158, "A", "JOE SYSOP", "B"), { squish: 6, msg: 6, hudson: 1 });
  assert.deepEqual(numbers(1016, "A", "B", "Joe Sysop"), { squish: 7, msg: 7, hudson: 2 });
  assert.deepEqual(numbers(158, "A"), { squish: 6, msg: 6, hudson: 1 });
  assert.deepEqual(numbers(158), { squish: 1, msg: 1, hudson: 0 });
});

/** Lines, and the settings that they change. */
const EFFECTS = [
  ["AREASCAN *", { scansAtStart: true }],
  ["CONFIRMRESPONSE No\nADDRESSBOOKADD Always\nZONEGATING No", {
    receipts: "never",
    learnsAddresses: "always",
    gate: "none",
  }],
  ["NODELIST nodelist.999\nNODELIST pnt.lst 2:5020/0\nNODEPATH nl", {
    nodelists: [
      { kind: "raw", path: "/here/nl/nodelist.999" },
      { kind: "raw", path: "/here/nl/pnt.lst", zone: 2 },
    ],
  }],
  ["XLATCHARSETALIAS CP866 alt1 Alt2", {
    charsetAliases: new Map([["ALT1", "CP866"], ["ALT2", "CP866"]]),
  }],
  ["EDITSOFTCRXLAT H", {}],
  ["DISPSOFTCR No", { softCrReplacement: 0 }],
  ["OUTPUTFILE out.txt\nUUDECODEPATH ~/uue", {
    outFile: "/here/out.txt",
    decodeFolder: "/here/uue",
  }],
  ['URLHANDLER -NoPause -NoCls lynx "@url"', { urlHandler: 'lynx "@url"' }],
  ["EXTERNUTIL 2 -Pause gpg @tmpfile", {
    utilities: new Map([[2, { command: "gpg @file", pauses: true }]]),
  }],
  ["EDITOR vim +@line @file", {}],
  ["EDITOR vim +@line @file\nEDITINTERNAL No", { editor: "vim" }],
  ["COLOR Reader Window Yellow on Blue\nCOLOR READER QUOTE2 9\nCOLOR Brag Window Pink", {
    colors: { MainNorm: 0x1e, MainTagline: 0x1e, MainQuote2: 0x19 },
  }],
];

Deno.test("each keyword changes its settings and no others", () => {
  const usual = loadGolded("").settings;
  for (const [text, changes] of EFFECTS) {
    const { settings, problems } = loadGolded(text);
    assert.deepEqual([settings, problems], [{ ...usual, ...changes }, []], text);
  }
  const { switches, footers, globalProfile, spareTaglines } = loadGolded(
    `VIEWKLUDGE\nDISPHDRLOCATION No\nQUOTECTRL No\nCTRLINFONET Tearline, Origin\nCTRLINFOECHO Origin
TAGLINE @tags\nTAGLINE Spare\nORIGIN @origins`,
    { files: { origins: "One\n\nTwo" } },
  );
  assert.deepEqual([switches.ShowNotes, switches.ShowLocation, switches.QuoteFooter], [
    true,
    false,
    false,
  ]);
  assert.deepEqual([footers.netmail.hasOriginLine, footers.echo.hasTearLine], [true, false]);
  assert.deepEqual([globalProfile.taglines, spareTaglines, globalProfile.origins], [
    [{ file: "/here/tags" }],
    [{ text: "Spare" }],
    ["One", "Two"],
  ]);
  assert.deepEqual(loadGolded("TAGLINE a\nTAGLINESUPPORT No").globalProfile.taglines, []);
});

Deno.test("URLHANDLER gets the link as data", async () => {
  using box = goldedBox("URLHANDLER -NoPause lynx '@url'");
  await using msged = await start(box);
  await openUrl(msged.app.session, "http://example.org/a;b");
  const [{ command, variables }] = msged.screen.programs;
  assert.match(command, /^lynx '*"\$MSGED_URL"'*$/);
  assert.equal(variables.MSGED_URL, "http://example.org/a;b");
});
