import assert from "node:assert/strict";
import { strToU8, zipSync } from "fflate";
import { viewOf } from "../../bases/io/bytes.ts";
import { filesOf } from "../../src/nodelist/directory.ts";
import { memoryFiles, MODIFIED } from "../config/tossers/memory_files.ts";
import { fixture, openDirectory, raw } from "./open_directory.ts";

const DAY_MS = 86_400_000;
const zipOf = (name) => zipSync({ [name]: strToU8("Zone,1,a,b,c") });

/** The name picked from `{ name: content }`, or from names of empty files; `ages` are in days. */
function pick(wanted, names, ages = {}) {
  const pairs = Array.isArray(names) ? names.map((name) => [name, ""]) : Object.entries(names);
  const files = memoryFiles(
    Object.fromEntries(pairs.map(([name, content]) => [`/n/${name}`, content])),
    Object.fromEntries(
      pairs.map(([name]) => [`/n/${name}`, MODIFIED - (ages[name] ?? 0) * DAY_MS]),
    ),
  );
  return filesOf(raw(`/n/${wanted}`), files)[0]?.slice(3);
}

Deno.test("a stem or a pattern stands for the highest day number, in any case", () => {
  const names = "nodelist.093 NODELIST.107 nodelist.100 nodediff.114 nodelist.bak nodelist.500";
  for (const wanted of ["nodelist", "nodelist.*", "NodeList.999", "nodelist.???", "*list.1*"]) {
    assert.equal(pick(wanted, names.split(" ")), "NODELIST.107", wanted);
  }
});

Deno.test("an exact name is taken as it is, or is missing", () => {
  assert.equal(pick("NODELIST.093", ["nodelist.093", "nodelist.100"]), "nodelist.093");
  assert.equal(pick("nodelist.086", ["nodelist.093"]), undefined);
});

Deno.test("January follows December, even if December's file was written last", () => {
  assert.equal(pick("n", ["n.351", "n.358", "n.365", "n.006"], { "n.006": 3 }), "n.006");
  assert.equal(pick("n", ["n.001", "n.200"]), "n.200");
});

Deno.test("in a weekly archive of several years, the last list is picked on any day", () => {
  for (const today of [3, 60, 119, 125, 183, 300, 364]) {
    const ages = {};
    for (let age = 700; age >= 0; age -= 7) {
      ages[`n.${String((today - age + 729) % 365 + 1).padStart(3, "0")}`] = age;
    }
    assert.equal(ages[pick("n", Object.keys(ages), ages)], 0, `day ${today}`);
  }
});

Deno.test("the year in the first line outweighs day numbers and file times", () => {
  const list = (year, day) => `;A Nodelist for Friday, May 1, ${year} -- Day number ${day} : 1\r\n`;
  const names = { "n.200": list(2019, 200), "n.100": list(2026, 100) };
  assert.equal(pick("n", names, { "n.100": 300 }), "n.100");
});

Deno.test("an archive counts with the day of the list in it, and yields to the same list", () => {
  assert.equal(
    pick("n", { "n.z99": zipOf("N.199"), "n.Z06": zipOf("N.206"), "n.192": "" }),
    "n.Z06",
  );
  assert.equal(pick("n", { "n.zip": zipOf("n.100"), "n.107": "" }), "n.107");
  assert.equal(pick("n", { "N.ZIP": zipOf("n.107"), "n.107": "" }), "n.107");
  assert.equal(pick("n", { "n.z58": zipOf("list"), "n.351": "" }), "n.z58");
  assert.equal(pick("n", { "n.z58": zipOf("list"), "n.006": "" }), "n.006");
});

Deno.test("without day numbers the latest file is picked, but never an index", () => {
  const ages = { "p.old": 9, "p.lst": 2 };
  assert.equal(pick("p", ["p.old", "p.lst", "p.ndx", "p.dat", "p.a55"], ages), "p.lst");
});

async function lookUp(name, content) {
  const { at, warnings } = openDirectory([raw("/n/nodelist")], { [`/n/${name}`]: content });
  return [await at("3:700/2"), ...warnings].join("");
}

const LIST = fixture("nodelist.001");

Deno.test("a zipped list is read, packed or stored, with notes beside it", async () => {
  for (const level of [0, 6]) {
    const archive = zipSync({ "readme": new Uint8Array(30_000), "NODELIST.001": LIST }, { level });
    assert.equal(
      await lookUp("NODELIST.Z01", archive),
      "3:700/2 | Rory McTavrish | R&D BBS #2 (v1.5) | Dunmarrow",
    );
  }
});

Deno.test("an archive that cannot be read is reported with the cause", async () => {
  const archive = zipSync({ "nodelist.001": LIST });
  const directory = viewOf(archive).getUint32(archive.length - 6, true);
  const patched = (offset, ...bytes) => {
    const copy = archive.slice();
    copy.set(bytes, offset);
    return copy;
  };
  const cases = [
    [archive.slice(0, 2000), /zip archive is cut short/],
    [zipSync({}), /zip archive is empty/],
    [patched(directory, 0), /zip directory is damaged/],
    [patched(directory + 8, 1), /is encrypted/],
    [patched(directory + 10, 6), /Uses zip method 6/],
    [patched(directory + 16, 0, 0), /fails its CRC check/],
    [patched(directory + 24, 0, 0, 0, 0x40), /1073741824 bytes, more than the limit/],
    [patched(directory + 24, 100, 0), /more than the 100 bytes it states/],
    [patched(42, 0xff), /packed data is damaged/],
  ];
  for (const [bytes, cause] of cases) {
    const answer = await lookUp("nodelist.z01", bytes);
    assert.match(answer, /^\/n\/nodelist\.z01: /);
    assert.match(answer, cause);
  }
  assert.match(await lookUp("nodelist.j01", "ARJ"), /nodelist\.j01: Only zip archives can be read/);
});
