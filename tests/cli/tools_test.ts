// lookup, keys and the two compilers.

import assert from "node:assert/strict";
import { Emulator } from "../support/emulator.ts";
import { Sandbox } from "../support/sandbox.ts";

const NODELIST = `Zone,2,Europe,Here,Zoe_Zone,-Unpublished-,300
Host,999,Net,Town,Hal_Host,-Unpublished-,300
,5,Sunrise_BBS,Bay,Bob_Baker,-Unpublished-,300
,6,Sunset\x1b[2J,Bay,Bob_Baker,-Unpublished-,300
`;

Deno.test("lookup finds every node of a name, and a whole or partial address", async () => {
  using box = new Sandbox("Address 21:1/100\nRawNodelist nodelist\nUserList users");
  box.write("nodelist.001", NODELIST);
  box.write("users", "Point, Pia 2:999/5.1\nOther, Otto 21:1/101");
  const found = async (...words) => (await box.run(["lookup", ...words, "--json"])).json();
  const sunrise = {
    address: "2:999/5",
    sysop: "Bob Baker",
    system: "Sunrise BBS",
    location: "Bay",
  };
  for (const typed of ["2:999/5", "5", "/5"]) assert.deepEqual(await found(typed), [sunrise]);
  assert.equal((await found("/5.1"))[0].sysop, "Pia Point");
  assert.equal((await found("/101"))[0].address, "21:1/101");
  assert.deepEqual((await found("bob", "baker")).map(({ address }) => address), [
    "2:999/5",
    "2:999/6",
  ]);
  assert.deepEqual(await found("poi"), [{
    address: "2:999/5.1",
    sysop: "Pia Point",
    system: null,
    location: null,
  }]);
  assert.match(
    (await box.run(["lookup", "6"])).stdout,
    /^2:999\/6 +Bob Baker, Sunset[^\x1b]+, Bay\n$/,
  );
  const { code, stderr } = await box.run(["lookup", "Nobody"]);
  assert.deepEqual([code, stderr], [1, 'msged: "Nobody" is not in any nodelist\n']);
  assert.equal((await box.run(["lookup", " "])).code, 2);
});

Deno.test("lookup says so if no list is named, or a list is missing", async () => {
  using box = new Sandbox();
  assert.match((await box.run(["lookup", "x"])).stderr, /names no nodelist; add a line/);
  using other = new Sandbox("UserList none");
  assert.match((await other.run(["lookup", "x"])).stderr, /none: No such file/);
});

Deno.test("-k prints the code and name of each key until q", async () => {
  using box = new Sandbox();
  const terminal = new Emulator();
  terminal.send("\x1bf\x1b[1;5C q");
  const { code, stdout } = await box.run(["-k"], { terminal });
  assert.deepEqual(stdout.split("\n").slice(1), [
    "Key: 0x2100 Alt-F",
    "Key: 0x7400 Ctrl-Right",
    "Key: 0x0020 Space",
    "Key: 0x0071 (q)",
    "",
  ]);
  assert.deepEqual([code, terminal.isRaw], [0, false]);
});

Deno.test("compile-help and -hc write the same file, which -hi prints", async () => {
  using box = new Sandbox();
  const source = box.write("help.src", "*Begin\nOne\n\n*Page\nTwo\n*End\n");
  await box.run(["compile-help", "help.src", "a.dat"]);
  await box.run(["-hc", source, `${box.folder}/b.dat`]);
  assert.equal(box.read("a.dat"), box.read("b.dat"));
  assert.equal((await box.run(["-hi", `${box.folder}/a.dat`])).stdout, "One\nTwo\n");
  for (
    const line of [
      "-hc none c.dat",
      "-hc msged.cfg c.dat",
      "-hi help.src",
      "--read-only -hc help.src c.dat",
    ]
  ) {
    const { code, stderr } = await box.run(line.split(" "));
    assert.deepEqual([code, stderr.startsWith(`msged: ${box.folder}`)], [1, true], line);
  }
  assert.throws(() => box.read("c.dat"));
});

Deno.test("the maps of compile-maps add a charset that mail is then read in", async () => {
  using box = new Sandbox("Readmap maps/readmaps.437\nWritemap maps/writmaps.437");
  const table = (from, to) => `0\n0\n2\n${from}\n${to}\n${"\\0 \\x81\n".repeat(128)}END\n`;
  box.write("in.chs", table("MINE", "CP437"));
  box.write("out.chs", table("CP437", "MINE"));
  box.write("other.chs", table("CP850", "CP866"));
  const { code, stdout } = await box.run([
    "compile-maps",
    "CP437",
    "in.chs",
    "out.chs",
    "other.chs",
    "--out",
    "maps",
  ]);
  assert.equal(code, 0);
  assert.match(stdout, /readmaps.437: 1 table\n.*writmaps.437: 1 table\n1 file for other charsets/);
  await box.toss("ECHO", { charset: "LATIN-1", kludges: ["CHRS: MINE 2"], text: "Gr¤n" });
  const { json, stderr } = await box.run(["read", "ECHO", "1", "--json"]);
  assert.deepEqual([json()[0].body, stderr], ["Grün", ""]);
  assert.equal((await box.run(["compile-maps", "KOI8-R", "other.chs"])).code, 1);
});
