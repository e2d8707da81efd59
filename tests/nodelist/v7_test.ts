import assert from "node:assert/strict";
import { toByteString } from "../../bases/io/bytes.ts";
import { openDirectory, V7, V7_FILES } from "./open_directory.ts";

function openPatched(name, offset, ...bytes) {
  const copy = V7_FILES[`/n/${name}`].slice();
  copy.set(bytes, offset);
  return openDirectory([V7], { ...V7_FILES, [`/n/${name}`]: copy });
}

Deno.test("packed text gets capitals, and a name is spelled as in the index", async () => {
  const { at } = openDirectory([V7], V7_FILES);
  assert.equal(await at("1:110/3"), "1:110/3 | Finn O'Quarrel | Paddy's Half-Way Inn | Gullstead");
  assert.equal(await at("3:700/2"), "3:700/2 | Rory McTavrish | R D Bbs 2 V1 5 | Dunmarrow");
});

Deno.test("a name with a letter beyond ASCII is found, wherever it is sorted", async () => {
  const offset = toByteString(V7_FILES["/n/sysop.ndx"]).indexOf("Ashbrisk, Pavla");
  const { named } = openPatched("sysop.ndx", offset, 0x8e);
  assert.match((await named("pavla äshbrisk")).join(), /^2:2400\/106 \| Pavla Äshbrisk/);
});

Deno.test("a record that the name index lacks is found under its packed name", async () => {
  const { named, warnings } = openPatched("sysop.ndx", 10, 0, 0, 0, 0);
  assert.match((await named("Rory McTavrish")).join(), /^3:700\/2 \| Rory Mctavrish/);
  assert.deepEqual(warnings, []);
});

Deno.test("damage is reported with file and place, and gives no answers", async () => {
  const cases = [
    [["nodex.ndx", 0, 0, 0], "/n/nodex.ndx: Is not a Version 7 index"],
    [["nodex.ndx", 512 + 8, 1], "/n/nodex.ndx: Block 1 is linked in a loop"],
    [["nodex.ndx", 512 + 8, 99], "/n/nodex.ndx: Block 99 lies beyond the end of the file"],
    [["nodex.ndx", 512, 3], "/n/nodex.ndx: Block 1 is linked as a leaf, but has children"],
    [["sysop.ndx", 512 + 12, 0xff], "/n/sysop.ndx: Block 1 has too many keys"],
    [["sysop.ndx", 512 + 17, 9], "/n/sysop.ndx: Block 1 has a key that does not fit"],
    [["sysop.ndx", 512 + 20, 0, 0, 1], "/n/nodex.dat: The record at byte 65536 is cut off"],
    [
      ["sysop.ndx", 512 + 20, 1, 0],
      "/n/sysop.ndx: Does not match /n/nodex.dat at byte 1; compile the nodelist again",
    ],
    [
      ["nodex.dat", 0, 7],
      "/n/nodex.ndx: Does not match /n/nodex.dat at byte 0; compile the nodelist again",
    ],
  ];
  for (const [patch, warning] of cases) {
    const { at, warnings } = openPatched(...patch);
    assert.deepEqual([await at("1:1/1"), warnings], [undefined, [warning]]);
  }
});
