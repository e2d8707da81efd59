import assert from "node:assert/strict";
import { loadGolded } from "./setup.ts";

/** A file of records of one size. `fill` gets each record and the values of its user. */
function fileOf(size, fill, users) {
  const bytes = new Uint8Array(size * users.length);
  for (const [at, [name, ...values]] of users.entries()) {
    fill(bytes.subarray(at * size), new TextEncoder().encode(name), ...values);
  }
  return bytes;
}

Deno.test("a deleted Maximus user gives neither their own number nor the next free one", () => {
  const fill = (record, name, number, isDeleted) => {
    record.set(name);
    [record[108], record[164]] = [number, Number(isDeleted)];
  };
  const numberIn = (...users) =>
    loadGolded("SQUISHUSERNO -1\nSQUISHUSERPATH max", {
      files: { "max/user.bbs": fileOf(180, fill, users) },
    }).userNumbers.squish;
  assert.equal(numberIn(["Joe Sysop", 3, true], ["Joe Sysop", 7, false]), 7);
  assert.equal(numberIn(["Ann", 2, false], ["Bob", 9, true]), 3);
});

Deno.test("a deleted QuickBBS or RemoteAccess user does not give their number", () => {
  for (const [size, deletedAt] of [[158, 119], [1016, 434]]) {
    const fill = (record, name, isDeleted) => {
      record.set([name.length, ...name]);
      record[deletedAt] = Number(isDeleted);
    };
    const files = { "users.bbs": fileOf(size, fill, [["Joe Sysop", true], ["Joe Sysop", false]]) };
    assert.equal(loadGolded("HUDSONUSERNO -1", { files }).userNumbers.hudson, 1);
  }
});
