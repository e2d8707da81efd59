import assert from "node:assert/strict";
import { adaptiveCase } from "../../bases/adaptive_case.ts";
import { verifyBase } from "../../bases/verify/verify.ts";
import { area, filledArea, FORMATS, mail, memoryFiles, openArea, USER } from "./support.ts";

const upper = (name) => name.toUpperCase();
const SPELLINGS = {
  "upper case": upper,
  "mixed case": (name) => name.replace(/\b[a-z]/g, upper),
  "only the lastread file in upper case": (name) =>
    /sql|jlr|lastread/.test(name) ? upper(name) : name,
};

function respelled(files, spell) {
  const entries = Object.entries(files.contents());
  return memoryFiles(
    Object.fromEntries(entries.map(([path, bytes]) => [path.replace(/[^/]*$/, spell), bytes])),
  );
}

function twinsIn(files) {
  const paths = Object.keys(files.contents()).map(upper);
  return paths.filter((path, at) => paths.indexOf(path) !== at);
}

for (const format of FORMATS) {
  Deno.test(`${format}: a base in another letter case is read, written and verified`, async () => {
    const filled = await filledArea(format, 3);
    await filled.base.setLastRead(USER, filled.base.ids()[1]);
    for (const [name, spell] of Object.entries(SPELLINGS)) {
      const files = respelled(filled.files, spell);
      const base = openArea(format, files);
      assert.deepEqual([base.ids().length, base.lastRead(USER)], [3, base.ids()[1]], name);
      await base.setLastRead(USER, await base.append(mail("new")));
      assert.equal(openArea(format, files).lastRead(USER), base.ids()[3], name);
      assert.deepEqual(twinsIn(files), [], name);
      const { messages, problems } = await verifyBase(area(format, files));
      assert.deepEqual([messages, problems], [4, []], name);
    }
  });
}

Deno.test("a new lastread file is spelled like its base", async () => {
  const files = respelled((await filledArea("squish", 1)).files, upper);
  await openArea("squish", files).setLastRead(USER, 1);
  assert.deepEqual(files.list("/mail").sort(), ["AREA.SQD", "AREA.SQI", "AREA.SQL"]);
});

Deno.test("a packer's copies are seen in either case, and its swap is finished without a twin", async () => {
  for (const [data, index] of [["AREA.TMD", "AREA.TMI"], ["AREA.tmd", "AREA.tmi"]]) {
    const files = respelled((await filledArea("squish", 3)).files, upper);
    const base = openArea("squish", files);
    assert(!base.isBeingPacked());
    files.replace("/mail/AREA.SQD", `/mail/${data}`);
    files.replace("/mail/AREA.SQI", `/mail/${index}`);
    assert(base.isBeingPacked());
    await base.append(mail("new"));
    assert.equal(base.ids().length, 4);
    assert.deepEqual(files.list("/mail").map((name) => name.slice(0, 5)), ["AREA.", "AREA."]);
  }
});

Deno.test("a base that appears in upper case is noticed", async () => {
  const files = memoryFiles({ "/mail/other": new Uint8Array() });
  const base = openArea("jam", files);
  base.refresh();
  assert.equal(base.ids().length, 0);
  for (const [path, bytes] of Object.entries((await filledArea("jam", 2)).files.contents())) {
    files.openToWrite(path.replace(/[^/]*$/, upper)).write(0, bytes);
  }
  assert(base.refresh());
  assert.equal(base.ids().length, 2);
});

Deno.test("verify names a twin, and a repair keeps the spelling in its backup", async () => {
  const files = respelled((await filledArea("squish", 2)).files, upper);
  files.edit("/mail/AREA.SQI", (bytes) => bytes.slice(0, 12));
  const { backup, remaining } = await verifyBase(area("squish", files, { repair: true }));
  assert.deepEqual([files.list(backup).sort(), remaining], [["AREA.SQD", "AREA.SQI"], []]);
  await openArea("squish", files, { isCaseExact: true }).append(mail("twin"));
  const { problems } = await verifyBase(area("squish", files));
  assert.deepEqual(problems.map(({ path }) => path), ["/mail/AREA.SQD", "/mail/AREA.SQI"]);
});

Deno.test("counting areas that lack mail or a lastread file reads their folder only once", async () => {
  const contents = {};
  for (const format of ["squish", "jam", "msg"]) {
    for (const [path, bytes] of Object.entries((await filledArea(format, 1)).files.contents())) {
      for (let at = 0; at < 50; at++) contents[path.replace("area", `${format}${at}`)] = bytes;
    }
  }
  const callsOf = (isCaseExact) => {
    const [plain, counted] = [memoryFiles(contents), {}];
    let calls = 0;
    for (const name of ["openToRead", "info", "list"]) {
      counted[name] = (path) => (calls++, plain[name](path));
    }
    const files = isCaseExact ? counted : adaptiveCase(counted);
    for (const format of ["squish", "jam", "msg"]) {
      for (let at = 0; at < 100; at++) {
        const base = openArea(format, files, { path: `/mail/${format}${at}`, isCaseExact });
        assert.deepEqual([base.ids().length, base.lastRead(USER)], [+(at < 50), 0]);
      }
    }
    return calls;
  };
  assert.equal(callsOf(false), callsOf(true) + 1);
});
