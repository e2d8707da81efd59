import assert from "node:assert/strict";
import { parseAddress as address } from "../../bases/ftn/address.ts";
import { COLOR_ITEMS } from "../../src/config/colors.ts";
import { KEYWORDS } from "../../src/config/keywords/keywords.ts";
import { SWITCH_NAMES, SWITCHES } from "../../src/config/switches.ts";
import { load } from "./load.ts";

const JOE = { name: "Joe Sysop" };
const ALL_KEYWORDS = Object.values(KEYWORDS).flat();
const files = { "a.tpl": "", "help.dat": "", "nl/nodelist.001": "" };
const userList = (name) => ({ kind: "userlist", path: `/here/${name}` });

/** Lines, and the settings that they change. */
const EFFECTS = [
  ["SpellDictionary ru_RU\nSpellDictionary None", { globalProfile: { dictionaries: [] } }],
  ['Tearline ""\nTagline a\nTagline b', {
    globalProfile: { tearLine: "", taglines: [{ text: "a" }, { text: "b" }] },
  }],
  ["Footer Origin\nNetmailFooter Tearline, Origin\nLocalFooter tearline", {
    footers: {
      echo: { hasTearLine: false, hasOriginLine: true },
      netmail: { hasTearLine: true, hasOriginLine: true },
      local: { hasTearLine: true, hasOriginLine: false },
    },
  }],
  ["MaxMessageSize 16k", { globalProfile: { maxMessageSize: 16384 } }],
  ["MaxMessageSize None", { globalProfile: { maxMessageSize: Infinity } }],
  ["ExportTemplate a.tpl\nReceiptTemplate a.tpl", {
    globalProfile: { exportTemplate: "/here/a.tpl", receiptTemplate: "/here/a.tpl" },
  }],
  ['Answer f5 a.tpl "The Moderator" qa', {
    answerKeys: ["F5"],
    readerKeys: [{ key: "f5", command: "answer1" }],
    messageListKeys: [{ key: "f5", command: "answer1" }],
    globalProfile: {
      answers: [{
        kind: "quote",
        isFollowup: false,
        asksForArea: true,
        key: "F5",
        template: "/here/a.tpl",
        name: "The Moderator",
      }],
    },
  }],
  ['ImportBegin " < @file"\nImportEnd ""', {
    globalProfile: { importBegin: " < @file", importEnd: "" },
  }],
  ["CarbonText * An %s\nCarbonCopyList visible", {
    globalProfile: { carbonText: "* An %s", carbonList: "Visible" },
  }],
  ["CrosspostText * In %s\nCrosspostHomeText * Aus %s\nCrosspostList Raw", {
    globalProfile: {
      crosspostText: "* In %s",
      crosspostHomeText: "* Aus %s",
      crosspostList: "Raw",
    },
  }],
  ["HeaderKey F5 cra", { headerKeys: [{ key: "F5", command: "cra" }] }],
  ['PartText "(@part)"\nAttachmentText <@file>\nDamageText ?\nRedirectTemplate a.tpl', {
    globalProfile: {
      partText: "(@part)",
      attachmentText: "<@file>",
      damageText: "?",
      redirectTemplate: "/here/a.tpl",
    },
  }],
  ["Receipts Never", { receipts: "never" }],
  ["LearnAddresses Always", { learnsAddresses: "always" }],
  ['UrlHandler firefox "@url" &', { urlHandler: 'firefox "@url" &' }],
  ['Name "Jane Sysop" lr_jane 1', {
    users: [JOE, { name: "Jane Sysop", lastreadFile: "lr_jane", offset: 1 }],
  }],
  ["Name Jane van Dyke", { users: [JOE, { name: "Jane van Dyke" }] }],
  ["Name Jane Sysop lr 2", { users: [JOE, { name: "Jane Sysop", lastreadFile: "lr", offset: 2 }] }],
  ["Name Jane Sysop lastread", { users: [JOE, { name: "Jane Sysop", lastreadFile: "lastread" }] }],
  ["Address 9:8/7.6@x.org\nAddress .3", {
    addresses: ["2:999/1", "9:8/7.6@x.org", "2:999/1.3"].map((text) => address(text)),
  }],
  ["AkaMatch 21: 2:999/1", { akaRules: [{ pattern: "21:*", address: address("2:999/1") }] }],
  ["Lastread mine\nUserOffset 3", {
    lastreadFile: "mine",
    userNumbers: { squish: 3, hudson: 3, msg: 0 },
  }],
  ['Alias af "Area Fix" 5/6 pK "my word"\nAlias m "a@b.c" uucp\nAlias x X 7 n', {
    aliases: [
      {
        alias: "af",
        name: "Area Fix",
        address: address("2:5/6"),
        attributes: ["Pvt", "K/s"],
        subject: "my word",
      },
      { alias: "m", name: "a@b.c" },
      { alias: "x", name: "X", address: address("2:999/7"), attributes: [] },
    ],
  }],
  ["Origin a\nOrigin b", { globalProfile: { origins: ["a", "b"] } }],
  ["DateLanguage a.tpl", { globalProfile: { languageFiles: ["/here/a.tpl"] } }],
  ["Template a.tpl\nHelpFile help.dat", { templates: ["/here/a.tpl"], helpFile: "/here/help.dat" }],
  ['RobotName Allfix\nRobotName "Vote Mgr"', { robots: ["Allfix", "Vote Mgr"] }],
  ["Quote ^*>_\nQuoteRight 70", { quote: "^*>_", quoteRight: 70 }],
  ["AlterFunc ReplyQuote r\nAlterFunc NA replyextra", {
    replies: {
      quote: { kind: "reply", isFollowup: false, asksForArea: false },
      repoth: { kind: "quote", isFollowup: false, asksForArea: true },
      followup: { kind: "quote", isFollowup: true, asksForArea: false },
      repext: { kind: "new", isFollowup: false, asksForArea: true },
    },
  }],
  ["FreqArea My Mail\nFreqFlags cra k/s", { freqArea: "My Mail", freqFlags: ["CRA", "K/S"] }],
  ["Gate zone", { gate: "zones" }],
  ['Gate "Domains"', { gate: "domains" }],
  ["Gate B", { gate: "both" }],
  ["Gate Off", { gate: "none" }],
  ["Domain 8:1/2@rbbs\nPrivateNet 12345", {
    domainGates: [address("8:1/2@rbbs")],
    privateNet: 12345,
  }],
  ["UUCP 242:1/9\nUucpName *\nUucpReplyTo a@b.c (Joe)", {
    uucpGate: address("242:1/9"),
    uucpName: "*",
    uucpReplyTo: "a@b.c (Joe)",
  }],
  ["NodePath nl", { nodelists: [{ kind: "raw", path: "/here/nl/nodelist" }] }],
  ["Nodelist fidonet nodex sysop.ndx\nRawNodelist pts.* othernet\nNodePath nl", {
    nodelists: [
      {
        kind: "v7",
        folder: "/here/nl",
        domain: "fidonet",
        baseName: "nodex",
        sysopIndex: "sysop.ndx",
      },
      { kind: "raw", path: "/here/nl/pts.*", domain: "othernet" },
    ],
  }],
  ['UserList a, b c,\nUserList "d,e"', { nodelists: ["a", "b c", "d,e"].map(userList) }],
  ['Group "A b"\nName B\nGroupSettings "a B" 1 0', {
    groups: ["A b"],
    users: [JOE, { name: "B" }],
    groupProfiles: [{ group: "a B", profile: { user: { name: "B" } } }],
  }],
  ["SortAreas gnd\nScan", { sortAreas: ["group", "kind", "description"], scansAtStart: true }],
  ["Exchange hpt scan\nExchange binkd -p 'my cfg'\nOutbound out", {
    exchangeSteps: ["hpt scan", "binkd -p 'my cfg'"],
    outbounds: ["/here/out"],
  }],
  ['Inbound in\nInbound "in 2"', { inbounds: ["/here/in", "/here/in 2"] }],
  ['TossLog "+my log"\nOutfile ?out.txt,t', { tossLog: "/here/my log", outFile: "/here/out.txt" }],
  ["OutputCharset CP866\nAssumeCharset CP850 2\nConfigCharset KOI8-R", {
    globalProfile: { outputCharset: "CP866", assumeCharset: "CP850" },
    configCharset: "KOI8-R",
  }],
  ["Group G\nInGroup G Origin a b\nInArea A,B* OutputCharset CP866", {
    groups: ["G"],
    scopedProfiles: [
      { group: "G", profile: { origins: ["a b"] } },
      { tagPatterns: ["A", "B*"], profile: { outputCharset: "CP866" } },
    ],
  }],
  ["CharsetAlias fido CP866\nCharsetAlias FIDO CP850", {
    charsetAliases: new Map([["FIDO", "CP866"]]),
  }],
  ["SoftCrXlat 0x48\nEnableSC", { softCrReplacement: 72, nationalCharacters: true }],
  ["SoftCrXlat 72\nSoftCrXlat 0x00\nEnableSC äö", { nationalCharacters: "äö" }],
  ["KeySet GoldED\nKeySet msged\nAreaKey F2 scan\nListKey F3 tag", {
    keySet: {},
    hasGoldedKeys: false,
    areaListKeys: [{ key: "F2", command: "scan" }],
    messageListKeys: [{ key: "F3", command: "tag" }],
  }],
  ["ReadKey 0x2500 view\nEditKey Ctrl-W quit", {
    readerKeys: [{ key: "0x2500", command: "view" }],
    editorKeys: [{ key: "Ctrl-W", command: "quit" }],
  }],
  ["Function 11 \\0x17a, b^M", { macros: new Map([[11, { keys: "\\0x17a, b^M" }]]) }],
  ["Color mainnorm Yellow _blue\nColour ListNorm Intense _Blink", {
    colors: { MainNorm: 0x1e, ListNorm: 0x88 },
  }],
  ["Right 79\nTabSize 8\nMaxX 80\nMaxY 25", { right: 79, tabSize: 8, maxColumns: 80, maxRows: 25 }],
  ["CurStart 0\nCurEnd 7", { cursorStart: 0, cursorEnd: 7 }],
  ["TwitMode skip", { globalProfile: { twitMode: "skip" } }],
  ["Twit Spam *", { globalProfile: { twits: [{ from: "Spam *" }, { subject: "Spam *" }] } }],
  ["ReadOnly On\nDefaultTo Alle", { globalProfile: { isReadOnly: true, recipient: "Alle" } }],
  ["ExportLists JAM /lists", { exportFolders: { jam: "/lists" } }],
  ["FlagFile Echo /flags/scan", { flagFiles: { echo: "/flags/scan" } }],
  ['Editor "my ed" -x\nPrinter -Plj', { editor: '"my ed" -x', printer: "-Plj" }],
  ["SwapPath c:\\msged.swp", {}],
];

Deno.test("each keyword changes its settings and no others", () => {
  const usual = load("").settings;
  for (const [text, changes] of EFFECTS) {
    const { settings, problems } = load(text, { files });
    assert.deepEqual([settings, problems], [{ ...usual, ...changes }, []], text);
  }
});

Deno.test("the defaults that the reference states are the real ones", () => {
  const names = "Lastread UserOffset Quote QuoteRight FreqFlags Gate UucpName TabSize TossLog"
    .split(" ");
  const lines = names.map((name) =>
    `${name} ${ALL_KEYWORDS.find((keyword) => keyword.name === name).default}`
  );
  const { settings, problems } = load(lines.join("\n"));
  assert.deepEqual([settings, problems], [load("").settings, []]);
});

Deno.test("every keyword occurs in the tests of the configuration", () => {
  const tests = [...Deno.readDirSync(import.meta.dirname)].filter(({ isFile }) => isFile)
    .map(({ name }) => Deno.readTextFileSync(`${import.meta.dirname}/${name}`)).join("\n");
  const isTested = (name) => new RegExp(`(?:^|\\\\n|["'\`])${name}\\b`, "m").test(tests);
  assert.deepEqual(ALL_KEYWORDS.map(({ name }) => name).filter((name) => !isTested(name)), []);
});

/** Lines that are dropped, and the warning for each. */
const MISTAKES = {
  "SpellDictionary": "Too few values: expected SpellDictionary NAME|PATH...",
  "ReplyArea A Always": 'Unknown word "Always": expected one of Direct',
  "CarbonText Copies": 'Invalid text "Copies": expected %s where the list goes',
  "CrosspostList Column": 'Unknown form "Column": expected one of Verbose Yes Raw None',
  "TaglineFile": "Too few values: expected TaglineFile FILE",
  "NetmailFooter Yes": 'Unknown line "Yes": expected one of Tearline Origin None',
  "MaxMessageSize 64": 'Invalid size "64": expected None, or 4000 bytes or more, such as 16K',
  "Answer F5 none": "none: There is no such file",
  "Answer Hyper-1 a": 'Unknown key "Hyper-1"; msged keys shows the names',
  "PartText @parts":
    'Invalid text "@parts": expected up to 30 characters, with @part for the number',
  "Receipts Yes": 'Unknown value "Yes": expected one of ask always never',
  "Utility F5": "Too few values: expected Utility KEY [Quiet] COMMAND",
  "Orign x": 'Unknown keyword "Orign"; did you mean "Origin"?',
  "ShowNotes On": 'Unknown keyword "ShowNotes"; did you mean "Switch ShowNotes On"?',
  "EchoArea A a":
    `Unknown keyword "EchoArea"; it belongs in a tosser's file, which an Areafile line can name`,
  "KeySet vi": 'Unknown key set "vi": expected one of msged GoldED',
  "constructor 1": 'Unknown keyword "constructor"',
  "Switch Shadow On": 'Unknown switch "Shadow"; did you mean "Shadows"?',
  "Switch Shadows": "Too few values: expected Switch NAME On|Off",
  "Address 2:999/70000": 'Invalid address "2:999/70000": expected one such as 2:999/1.5',
  'Name ""': "The name is empty",
  'Name "Jane" lr -1': 'Invalid number "-1": expected 0 to 65535',
  "Alias a A 1:2/3 x":
    "Invalid letters after the address: expected some of P C H K D N, and then the subject",
  "AkaMatch 2:* 2:5/6": "2:5/6 is not one of your addresses",
  "AkaMatch fido 2:999/1": 'Invalid pattern "fido": expected one such as 21:* or 2:999/*',
  "AlterFunc ReplyQoute Q": 'Unknown reply function "ReplyQoute"; did you mean "ReplyQuote"?',
  "FreqFlags CRASH":
    'Unknown flag "CRASH": expected one of PVT HLD CRA K/S A/S DIR ZON HUB FIL FRQ IMM KFS TFS LOK RRQ CFM SNT RCV',
  "Domain 8:1/2": 'No domain in "8:1/2": expected one as in 2:999/5@othernet',
  "SortAreas GX": 'Invalid letter "X": expected one of N T D G W U',
  "AreaDesc tga": 'Unknown AreaDesc word "tga"; did you mean "tag"?',
  "Color MainNrom Red _Black": 'Unknown colour item "MainNrom"; did you mean "MainNorm"?',
  "Color MainNorm Yelow _Black": 'Unknown colour "Yelow"; did you mean "Yellow"?',
  "Function 41 x": 'Invalid number "41": expected 0 to 40',
  "TabSize wide": 'Invalid number "wide": expected 1 to 80',
  "HelpFile none": "none: There is no such file",
  "Readmap none": "none: There is no such file",
  "Writemap none": "none: There is no such file",
  "NodePath none": "none: There is no such folder",
  'Outbound ""': "The path is empty",
  'Inbound ""': "The path is empty",
  "ExportLists Squish /lists": 'Unknown format "Squish": expected one of jam hudson',
  'TossLog ""': "The path is empty",
  'Group "" *': "The group's name is empty",
  'Squish e A "" A': "The path is empty",
  'Squish l "" a': "The area has neither a description nor a tag",
  "Areafile Echolist": "Name the echolist, as in: Areafile Echolist backbone.na",
  "Quick e A 1 A": "A QuickBBS line must name the Hudson folder first",
  "Areafile Squish none": "none: No such file",
  [`Origin ${"x".repeat(70_000)}`]: "The line has 70007 characters: expected at most 65536",
};

Deno.test("a bad line changes nothing, and gets a warning with its place and cause", () => {
  const { settings, problems } = load(Object.keys(MISTAKES).join("\n"));
  const expected = Object.values(MISTAKES).map((cause, at) => `msged.cfg:${at + 2}: ${cause}`);
  assert.deepEqual(problems.sort(), expected.sort());
  assert.deepEqual(settings, load("").settings);
});

Deno.test("no keyword crashes on a missing or empty value", () => {
  const values = ["", '""', '"" "" "" "" ""', ",", '"', "#"];
  const text = ALL_KEYWORDS.flatMap(({ name }) => values.map((value) => `${name} ${value}`));
  const { problems } = load(`${text.join("\n")}\nOrigin last`);
  const needy = ALL_KEYWORDS.filter(({ syntax }) => /^[^[]/.test(syntax));
  const isRefused = ({ name }) =>
    problems.some((text) => text.includes(`Too few values: expected ${name} `));
  assert.deepEqual(needy.filter(isRefused), needy);
});

Deno.test("what depends on other lines is checked once all are read", () => {
  const text =
    `OutputCharset MINE\nAssumeCharset CP8666\nGroupSettings Late 1 1\nGroupSettings Lafe 2 2
CharsetAlias MINE CP866\nGroup Late\nName B\nTemplate none\nTemplate a.tpl`;
  const { problems, templates } = load(text, { files });
  assert.deepEqual(templates, ["/here/none", "/here/a.tpl"]);
  assert.deepEqual(problems, [
    "msged.cfg:9: none: There is no such file",
    'msged.cfg:5: There is no group "Lafe"; did you mean "Late"?',
    "msged.cfg:5: Invalid Name number 2: expected 0 to 1",
    "msged.cfg:5: Invalid Template number 2: expected 0 to 1",
    'msged.cfg:3: Unknown charset "CP8666"; did you mean "CP866"?',
  ]);
});

Deno.test("every switch turns on and off, under each of its names", () => {
  const usual = load("").switches;
  for (const name of SWITCH_NAMES) {
    for (const spelling of [name, ...SWITCHES[name].aliases]) {
      const line = `switch ${spelling.toUpperCase()} ${usual[name] ? "oFF" : "oN"}`;
      const needed = name === "SOTEOT" ? { DomainOrigin: false } : {};
      const { switches } = load(`${line}\n${name === "SOTEOT" ? "Switch DomainOrigin Off" : ""}`);
      assert.deepEqual(switches, { ...usual, ...needed, [name]: !usual[name] });
    }
  }
});

Deno.test("the switches that are off by default", () => {
  const { switches } = load("");
  assert.equal(
    SWITCH_NAMES.filter((name) => !switches[name]).join(" "),
    "AdaptiveCase ArealistExactMatch Bell ChopQuote ClassicLastread Conversations DirectList DMore EditCROnly " +
      "LowerCase Notify OpusDate PlainPunctuation QuoteFooter RealMsgN " +
      "RightNextUnreadArea ShowCR ShowEOL ShowNotes ShowPasswords ShowSeenBys ShowTime SOTEOT SquishLock UsePID " +
      "XXLTearline",
  );
});

Deno.test("a switch takes the manual's spellings, and any word but On as Off", () => {
  const { switches, problems } = load("Switch Origins Off\nSwitch SEEN-BYs On\nSwitch Confirm Yes");
  assert.deepEqual([switches.OriginLines, switches.ShowSeenBys, switches.Confirm], [
    false,
    true,
    false,
  ]);
  assert.deepEqual(problems, ['msged.cfg:4: Invalid value "Yes": expected On or Off; using Off']);
});

Deno.test("every colour item can be set", () => {
  const items = Object.keys(COLOR_ITEMS);
  const { colors } = load(items.map((item) => `Color ${item} LGray _Red`).join("\n"));
  assert.deepEqual(colors, Object.fromEntries(items.map((item) => [item, 0x47])));
});
