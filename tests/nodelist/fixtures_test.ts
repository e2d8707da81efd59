import assert from "node:assert/strict";
import { fileURLToPath } from "node:url";
import { formatAddress, parseAddress } from "../../bases/ftn/address.ts";
import { localFiles } from "../../bases/io/local_files.ts";
import { CP437 } from "../../maps/charsets.ts";
import { Directory } from "../../src/nodelist/directory.ts";
import { fixture, line, raw, userList, V7 } from "./open_directory.ts";

const folder = fileURLToPath(new URL("../../fixtures/nodelist", import.meta.url));
const EXPECTED = JSON.parse(new TextDecoder().decode(fixture("expected.json")));

/** What is left of a text that Version 7 packed. */
const packable = (text) => text?.toLowerCase().replace(/[^a-z\d'-]+/g, " ").trim();

const FORMS = {
  "raw lists": {
    sources: [raw(`${folder}/nodelist`), raw(`${folder}/points.lst`)],
    hasDownNodes: true,
    details: ({ system, location }) => [system, location],
  },
  "Version 7": {
    sources: [{ ...V7, folder }],
    details: ({ system, location }) => [packable(system), packable(location)],
  },
  "the user list": { sources: [userList(`${folder}/fidouser.lst`)], details: () => [] },
};

const open = (sources) =>
  new Directory(sources, { files: localFiles, legacy: CP437, warn: assert.fail });

for (const [form, { sources, hasDownNodes, details }] of Object.entries(FORMS)) {
  Deno.test(`every sample entry resolves by address and by name in ${form}`, async () => {
    const directory = open(sources);
    const listed = EXPECTED.filter(({ keyword }) => hasDownNodes || keyword !== "Down");
    assert.equal(listed.length, hasDownNodes ? 300 : 296);
    for (const expected of EXPECTED) {
      const entry = await directory.byAddress(parseAddress(expected.address));
      if (!listed.includes(expected)) {
        assert.equal(entry, undefined);
        continue;
      }
      assert.deepEqual(
        [formatAddress(entry.address), entry.sysop, ...details(entry)],
        [expected.address, expected.sysop, ...details(expected)],
      );
      const namesakes = listed.filter(({ sysop }) => sysop === expected.sysop);
      const surnameFirst = expected.sysop.replace(/(.*) (\S+)$/, "$2, $1").toUpperCase();
      for (const name of [expected.sysop, surnameFirst]) {
        const found = await directory.byName(name);
        assert.deepEqual(
          found.map(({ address }) => formatAddress(address)).sort(),
          namesakes.map(({ address }) => address).sort(),
          name,
        );
      }
    }
  });
}

Deno.test("all three forms together give each entry once, as the raw list spells it", async () => {
  const directory = open(Object.values(FORMS).flatMap(({ sources }) => sources).reverse());
  for (const [sysop, entries] of Map.groupBy(EXPECTED, ({ sysop }) => sysop)) {
    const expected = entries.map((entry) =>
      line({ ...entry, address: parseAddress(entry.address) })
    );
    assert.deepEqual((await directory.byName(sysop)).map(line).sort(), expected.sort());
  }
});
