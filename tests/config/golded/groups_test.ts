import assert from "node:assert/strict";
import { isDeepStrictEqual } from "node:util";
import { formatAddress } from "../../../bases/ftn/address.ts";
import { KEYWORDS } from "../../../src/config/golded/golded_reader.ts";
import { KEYWORDS as OWN_KEYWORDS } from "../../../src/config/keywords/keywords.ts";
import { resolveProfile } from "../../../src/config/profile.ts";
import { load } from "../load.ts";
import { post } from "../../mail/support.ts";
import { AREAS, goldedBox, loadGolded } from "./setup.ts";

const group = (id, lines) => `GROUP ${id}\n${lines}\nENDGROUP\n`;

/** Each keyword gets all of these, so that one at least is a value that it takes. */
const VALUES = [
  ...["Yes", "No", "Always", "Show", "42", "CP866", "file", "@file", "Gate,2:999/9", "2:* 2:999/1"],
  ...['file "Title" 2:*', "OTHER renamed", "x,Name,2:5/6", "1 cat", "NETSCAN file", "2:999/1.5"],
  "Reader Window Yellow",
];
const FILES = { file: "file" };

/** All that holds outside ECHO. */
function outside({ settings }) {
  const { groupProfiles: _groups, scopedProfiles: _scopes, areas, addresses, ...rest } = settings;
  const others = areas.filter(({ tag }) => tag !== "ECHO")
    .map((area) => ({ ...area, profile: resolveProfile(settings, area) }));
  // An address is the user's in every area, wherever it is named.
  return { ...rest, others, main: addresses[0] };
}

Deno.test("no line inside a GROUP changes anything outside it", () => {
  const context = "EDITSOFTCRXLAT H\nEDITOR vi\nTEMPLATEMATCH Yes\nTWITNAME Twit\nTAGLINE one\n";
  const loadWith = (keyword) => {
    const groups = VALUES.map((value) => group("ECHO", `${keyword} ${value}`)).join("");
    return outside(loadGolded(context + groups + AREAS + groups, { files: FILES }));
  };
  const usual = loadWith("REM");
  const structural = /^(?:GROUP|MEMBER|ENDGROUP|AREA|AREADEF|AREASEP|AREAFILE)$/;
  const keywords = Object.keys(KEYWORDS).filter((keyword) => !structural.test(keyword));
  assert.ok(keywords.length > 100);
  assert.deepEqual(keywords.filter((keyword) => !isDeepStrictEqual(loadWith(keyword), usual)), []);
});

Deno.test("no InArea line changes anything outside its areas", () => {
  const areas = "Squish m8 NETMAIL netmail\nSquish e8 ECHO echo ECHO\nJam e8 OTHER other OTHER\n";
  const loadWith = (lines) => {
    // Like an address, a name is the user's everywhere, and a template has its title everywhere.
    const { users, templateTitles: _titles, ...rest } = outside(
      load(areas + lines, { files: FILES }),
    );
    return { ...rest, user: users[0] };
  };
  const lines = Object.values(OWN_KEYWORDS).flat()
    .flatMap(({ name }) => [...VALUES, "On"].map((value) => `InArea ECHO ${name} ${value}`));
  assert.deepEqual(loadWith(lines.join("\n")), loadWith(""));
});

Deno.test("a line that a group cannot have is reported, and an area's line counts", () => {
  const lines = 'ZONEGATING No\nVIEWKLUDGE\nAREAFREQTO X\nAREADEF NEW "" 0 Echo Squish new .';
  const { problems, ignored, tags } = loadGolded(group("ECHO", lines));
  assert.deepEqual(problems, [
    "msged.cfg:4: ZONEGATING is for all areas, so it is skipped in a GROUP; move it out of the group",
  ]);
  assert.deepEqual([...ignored.notSupported], ["VIEWKLUDGE in a GROUP", "AREAFREQTO in a GROUP"]);
  assert.deepEqual(tags, ["NEW"]);
});

Deno.test("after a GROUP without ENDGROUP, lines for all areas count as in GoldED+", () => {
  const { gate, problems, profileOf } = loadGolded(`GROUP ECHO\nWHOTO Us\nZONEGATING No\n${AREAS}`);
  assert.deepEqual([gate, problems], ["none", []]);
  assert.deepEqual([profileOf("ECHO").recipient, profileOf("OTHER").recipient], ["Us", undefined]);
});

Deno.test("a group's AKA does not become the main address", () => {
  const text = `${group("X", "AKA 77:1/5\nAKA 77:1/6")}USERNAME Joe\nADDRESS 2:999/1\n${AREAS}`;
  const { addresses } = load(text, { isWhole: true });
  assert.deepEqual(addresses.map(formatAddress), ["2:999/1", "77:1/5", "77:1/6"]);
});

Deno.test("e-mail goes to the INTERNETGATE of the area's group, and else to the global one", async () => {
  const areas = `${AREAS}AREADEF MAIL "" 0 Net Squish mail .\nAREADEF NEWS "" 0 News Squish news .`;
  const ofGroup = group("MAIL", "MEMBER NEWS\nINTERNETGATE Relay,2:8/8");
  const routes = async (box, ...tags) => {
    const found = [];
    for (const tag of tags) {
      await box.run(["post", tag, "--to", "jo@a.example", "--subject", "s"], { input: "Hi" });
      const { to, stored } = box.messages(tag).at(-1);
      found.push(`${to} ${formatAddress(stored.destination)}`);
    }
    return found;
  };
  using box = goldedBox(`INTERNETGATE Gate,2:9/9\n${ofGroup}`, areas);
  assert.deepEqual(await routes(box, "NETMAIL", "MAIL", "NEWS"), [
    "Gate 2:9/9",
    "Relay 2:8/8",
    "All 2:8/8",
  ]);
  using only = goldedBox(ofGroup, areas);
  assert.deepEqual(await routes(only, "MAIL"), ["Relay 2:8/8"]);
  assert.equal(only.open().area("NETMAIL").hasGateway, false);
});

Deno.test("Н becomes H only where USESOFTCRXLAT is on", async () => {
  const subjects = async (lines) => {
    using box = goldedBox(`XLATEXPORT CP866\nEDITSOFTCRXLAT H\n${lines}`);
    const found = [];
    for (const tag of ["ECHO", "OTHER"]) {
      found.push((await post(box, tag, { subject: "Н" })).stored.subject[0]);
    }
    return found;
  };
  assert.deepEqual(await subjects(""), [0x8d, 0x8d]);
  assert.deepEqual(await subjects(group("ECHO", "USESOFTCRXLAT Yes")), [0x48, 0x8d]);
  assert.deepEqual(await subjects(`USESOFTCRXLAT\n${group("ECHO", "USESOFTCRXLAT No")}`), [
    0x8d,
    0x48,
  ]);
});

Deno.test("byte 0x8D is a letter unless DISPSOFTCR is off", async () => {
  for (const [line, text] of [["", "cos ì x"], ["DISPSOFTCR No", "cos  x"]]) {
    using box = goldedBox(line);
    await box.toss("ECHO", { charset: "CP437", text: "cos ì x" });
    assert.match((await box.run(["read", "ECHO", "1"])).stdout, new RegExp(text));
  }
});

Deno.test("a group's @file stands for one of its lines, from GOLDPATH", () => {
  const lines = "USERNAME @names.txt\nWHOTO @to.txt\nTEMPLATE @forms.txt\nTEARLINE @tears.txt\n" +
    "ORIGIN @origins.txt\nTAGLINE @tags.txt";
  const files = {
    "home/names.txt": '\n"Jo Handle, 2:999/1.7"\nOther',
    "home/to.txt": "Everybody",
    "home/forms.txt": "my form.tpl",
    "home/tpl/my form.tpl": "",
    "home/tears.txt": "@pid rules",
    "home/origins.txt": '"Here"',
    "home/tags.txt": "",
  };
  const { problems, profileOf } = loadGolded(
    `${group("ECHO", lines)}GOLDPATH home\nTEMPLATEPATH tpl\nCOOKIEPATH jar\n${AREAS}`,
    { files },
  );
  const { user, address, recipient, template, tearLine, origins, taglines } = profileOf("ECHO");
  assert.deepEqual(problems, []);
  assert.deepEqual([user.name, user.lastreadOwner.name], ["Jo Handle", "Joe Sysop"]);
  assert.deepEqual([address, recipient, template, tearLine, origins, taglines], [
    "2:999/1.7",
    "Everybody",
    "/here/home/tpl/my form.tpl",
    "@pid rules",
    ["Here"],
    [{ file: "/here/home/tags.txt" }],
  ]);
});

Deno.test("a missing or empty @file is a warning, and its name is never sent", () => {
  const lines = "USERNAME @names.txt\nWHOTO @empty\nTEARLINE @tears.txt";
  const { problems, profileOf } = loadGolded(`TEARLINE @pid/lnx\n${group("ECHO", lines)}${AREAS}`, {
    files: { empty: "\n" },
  });
  assert.deepEqual(problems, [
    "msged.cfg:5: names.txt: There is no such file",
    "msged.cfg:6: empty: The file has no text",
    "msged.cfg:7: tears.txt: There is no such file",
  ]);
  const { user, recipient, tearLine } = profileOf("ECHO");
  assert.deepEqual([user.name, recipient, tearLine], ["Joe Sysop", undefined, "@pid/lnx"]);
});
