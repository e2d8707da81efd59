import assert from "node:assert/strict";
import { Buffer } from "node:buffer";
import { fromByteString } from "../../../bases/io/bytes.ts";
import { WINDOW_SIZE } from "../../../bases/io/file_window.ts";
import { localFiles } from "../../../bases/io/local_files.ts";
import {
  filledArea,
  fixtureFiles,
  FORMATS,
  inTempFolder,
  mail,
  memoryFiles,
  openArea,
  poke,
  seededRandom,
} from "../support.ts";

/** Gives the offsets backwards, since no order is promised. */
const finder = (word) => (chunk) => {
  const [bytes, offsets] = [Buffer.from(chunk.buffer, chunk.byteOffset, chunk.length), []];
  for (let at = -1; (at = bytes.indexOf(word, at + 1, "latin1")) >= 0;) offsets.push(at);
  return offsets.reverse();
};

function sieved(base, word) {
  const steps = [...base.sieve(finder(word), word.length)];
  const progress = steps.map(({ done }) => done);
  assert.deepEqual(progress, progress.toSorted((a, b) => a - b));
  assert.equal(progress.at(-1), 1);
  return steps.flatMap(({ found }) => found);
}

function decoded(base, word) {
  return [...base.ids()].filter((id) => {
    const { from, to, subject, text } = base.read(id);
    return [from, to, subject, text].some((part) => finder(word)(part).length > 0);
  });
}

for (const format of FORMATS) {
  Deno.test(`${format}: the sieve finds what reading finds, in a base that was much changed`, async () => {
    const random = seededRandom(7);
    const base = openArea(format, memoryFiles());
    const message = () =>
      mail(`s${random(9)}.`, {
        to: `t${random(9)}.`,
        body: `${"-".repeat(random(600))}w${random(9)}.`,
      });
    for (let step = 0; step < 250; step++) {
      const old = base.read(base.ids()[random(base.ids().length)] ?? 0);
      if (!old || step % 4 < 2) await base.append(message());
      else await (step % 4 === 2 ? base.rewrite(old, message()) : base.delete(old));
    }
    for (const word of ["w3.", "t4.", "s5.", "Archer", "MSGID: 2:999/1 s6", "SEEN-BY", "PATH: 9"]) {
      assert.notDeepEqual(decoded(base, word), []);
      assert.deepEqual(sieved(base, word), decoded(base, word), word);
    }
    assert.deepEqual(sieved(base, "absent"), []);
  });

  Deno.test(`${format}: the sieve finds a word that lies across two chunks`, () =>
    inTempFolder(async (folder) => {
      const base = openArea(format, localFiles, { path: `${folder}/area` });
      // The word moves over the chunk's end, behind the text alone or behind a Squish header too.
      for (const before of [3, 3 + 238 + 1]) {
        const text = fromByteString(`${"-".repeat(WINDOW_SIZE - before)}needle${"-".repeat(999)}`);
        await base.append(mail("long", { text }));
        await base.append(mail("short"));
      }
      const [first, , third] = base.ids();
      assert.deepEqual(sieved(base, "needle"), [first, third]);
      base.close();
    }));

  Deno.test(`${format}: the sieve goes on after a write between two steps`, async () => {
    const { base } = await filledArea(format, 60);
    const [ids, found] = [base.ids(), []];
    for (const step of base.sieve(finder("Text"), 4)) {
      if (found.length === 0) await base.delete(base.read(ids[59]));
      found.push(...step.found);
    }
    assert.deepEqual(found, [...ids.subarray(0, 59)]);
  });

  Deno.test(`${format}: the sieve of an empty area ends at once`, () => {
    assert.deepEqual([...openArea(format, memoryFiles()).sieve(finder("x"), 1)], [{
      found: [],
      done: 1,
    }]);
  });
}

Deno.test("the sieve passes on a message that has moved or cannot be read", async () => {
  for (const [format, path, first] of [["squish", "sqd", 256], ["jam", "jhr", 1024]]) {
    const { files, base } = await filledArea(format, 3);
    base.ids();
    await openArea(format, files).rewrite(base.read(3), mail("needle"));
    poke(files, `/mail/area.${path}`, first, 0);
    assert.deepEqual(sieved(base, "needle"), [1, 3]);
  }
});

Deno.test("the sieve sees the INTL line that JAM does not store", () => {
  const base = openArea("jam", fixtureFiles("hpt-jam"), { path: "/mail/netmail", kind: "netmail" });
  assert.deepEqual(sieved(base, "INTL 2:999/1 1:123/456"), [1]);
});
