import assert from "node:assert/strict";
import { describeSource, filesOf, PARTIAL_MATCH_LIMIT } from "../../src/nodelist/directory.ts";
import { memoryFiles } from "../config/tossers/memory_files.ts";
import { openDirectory, raw, userList, V7, V7_FILES } from "./open_directory.ts";

const FILES = {
  "/n/fido": "Zone,2,Fido,Here,Ann_Smith\n,1,One,Here,Annabel_Smith\n,2,Two,Here,Jo_van_Smithers",
  "/n/other": "Zone,2,Other,There,Bob_Baker\n,7,Seven,There,Ann_Smith",
  "/n/users": "Smith, Ann 2:2/0\nUser, Some 2:2/1\nOnly, Here 2:2/9",
};
const [FIDO, OTHER] = [raw("/n/fido", "fidonet"), raw("/n/other", "othernet")];
const USERS = userList("/n/users");

Deno.test("exact matches of all sources hide partial ones, and the richest is kept", async () => {
  const { named } = openDirectory([USERS, FIDO, OTHER], FILES);
  const expected = ["2:2/0 | Ann Smith | Fido | Here", "2:2/7 | Ann Smith | Seven | There"];
  for (const name of ["Ann Smith", " ann   SMITH ", "smith,ann", "Ann_Smith"]) {
    assert.deepEqual(await named(name), expected, name);
  }
  assert.deepEqual(await named("van Smithers, Jo"), ["2:2/2 | Jo van Smithers | Two | Here"]);
});

Deno.test("without an exact match, the start of the surname-first form counts", async () => {
  const { directory } = openDirectory([FIDO], FILES);
  const sysops = async (text) => (await directory.byName(text)).map(({ sysop }) => sysop);
  assert.deepEqual(await sysops("smi"), ["Ann Smith", "Annabel Smith", "Jo van Smithers"]);
  assert.deepEqual(await sysops("Smith,"), ["Ann Smith", "Annabel Smith"]);
  assert.deepEqual(await sysops("Smith, Anna"), ["Annabel Smith"]);
  assert.deepEqual(await sysops("Anna Smith"), ["Annabel Smith"]);
  for (const text of ["Annabelle Smith", "Ann", "", " , "]) {
    assert.deepEqual(await sysops(text), []);
  }
});

Deno.test("partial matches are bounded, exact ones are not", async () => {
  const list = (name) => Array.from({ length: 300 }, (_, at) => `${name(at)} 1:1/${at}`).join("\n");
  const { named } = openDirectory([userList("/a"), userList("/b")], {
    "/a": list((at) => `Smith, No${at}`),
    "/b": list(() => "Smith, John"),
  });
  assert.equal((await named("smith")).length, PARTIAL_MATCH_LIMIT);
  assert.equal((await named("john smith")).length, 300);
});

Deno.test("an address is sought in its domain, then in the preferred list", async () => {
  const choices = {};
  const { at, named } = openDirectory([FIDO, OTHER], FILES, { preferred: () => choices.nodelist });
  assert.match(await at("2:2/0"), /Fido/);
  assert.match(await at("2:2/0@OtherNet"), /Other/);
  assert.match(await at("2:2/1@othernet"), /One/);
  choices.nodelist = OTHER;
  assert.match(await at("2:2/0"), /Other/);
  assert.match(await at("2:2/0@fidonet.org"), /Fido/);
  assert.match((await named("Ann Smith"))[0], /Seven/);
  assert.equal(await at("2:2/1.1"), undefined);
  assert.equal(await at("3:2/1"), undefined);
});

Deno.test("a user list answers for an address last, unless it is preferred", async () => {
  const choices = {};
  const { at } = openDirectory([USERS, FIDO], FILES, { preferred: () => choices.nodelist });
  assert.equal(await at("2:2/1"), "2:2/1 | Annabel Smith | One | Here");
  assert.equal(await at("2:2/9"), "2:2/9 | Here Only");
  choices.nodelist = USERS;
  assert.equal(await at("2:2/1"), "2:2/1 | Some User");
  assert.equal(await at("2:2/0"), "2:2/0 | Ann Smith | Fido | Here");
});

Deno.test("a list is read when it is first needed, and only then", async () => {
  const { files, at, named } = openDirectory([FIDO, OTHER], FILES);
  assert.deepEqual(files.calls, []);
  await at("2:2/1");
  assert.deepEqual([...new Set(files.calls)], ["/n/fido"]);
  await named("nobody");
  files.openToRead = (path) => assert.fail(`${path} was read again`);
  await Promise.all([at("2:2/7"), at("9:9/9"), named("Smith")]);
});

Deno.test("each missing source is reported once, and the others answer", async () => {
  const sources = [V7, raw("/n/nodelist.*"), userList("/n/gone"), userList("/n"), OTHER];
  const { at, named, warnings } = openDirectory(sources, FILES);
  const [entry, entries] = await Promise.all([at("2:2/7"), named("Bob Baker"), at("9:9/9")]);
  assert.match(entry, /Seven/);
  assert.equal(entries.length, 1);
  assert.deepEqual(warnings.sort(), [
    "/n/gone: No such file",
    "/n/nodelist.*: No such file",
    "/n/nodex.dat: No such file",
    "/n: Is a folder, not a file",
  ]);
});

Deno.test("filesOf gives the files as spelled on disk, or none if one is missing", () => {
  const upper = Object.fromEntries(Object.keys(V7_FILES).map((path) => [path.toUpperCase(), ""]));
  assert.deepEqual(filesOf(V7, memoryFiles(upper)), Object.keys(upper));
  assert.deepEqual(filesOf({ ...V7, sysopIndex: "nodex.sdx" }, memoryFiles(upper)), []);
  assert.deepEqual(filesOf(USERS, memoryFiles(FILES)), ["/n/users"]);
  assert.deepEqual(filesOf(USERS, memoryFiles({})), []);
});

Deno.test("a source is described by its form, place and domain", () => {
  assert.deepEqual([V7, FIDO, raw("/n/x.*"), USERS].map(describeSource), [
    "Version 7 nodelist /n/nodex (fidonet)",
    "Nodelist /n/fido (fidonet)",
    "Nodelist /n/x.*",
    "User list /n/users",
  ]);
});
