import assert from "node:assert/strict";
import { cpSync } from "node:fs";
import { ON_UNIX, ROOT, Sandbox } from "../support/sandbox.ts";

function withCase(name) {
  const box = new Sandbox();
  cpSync(`${ROOT}fixtures/cases/${name}`, box.folder, { recursive: true });
  return box;
}

const namesIn = (box, folder = "") => box.host.files.list(`${box.folder}/${folder}`).sort();
const post = (box, tag, ...more) =>
  box.run(["-c", box.configPath, "post", tag, "--to", "Ann Ash", "--subject", "x", ...more], {
    input: "hi",
  });

Deno.test("stray-folder: an unrelated folder does not draw a new base away", async () => {
  using box = withCase("stray-folder");
  box.host.workingFolder = `${box.folder}/elsewhere`;
  await post(box, "NETMAIL", "--address", "2:999/2");
  assert(namesIn(box).includes("netmail.sqd"));
  assert.deepEqual(namesIn(box, "elsewhere"), ["netmail"]);
});

Deno.test(
  "upper-case-base: the base is counted and checked, and gets no twin",
  ON_UNIX,
  async () => {
    using box = withCase("upper-case-base");
    assert.match((await box.run(["verify"])).stdout, /^T: 2 messages, no damage/);
    assert.match((await box.run(["check"])).stdout, /flags \w+\n\n1 area, 0 problems/);
    assert.equal((await post(box, "T")).stdout, "Saved as T 3\n");
    assert.deepEqual(namesIn(box).filter((name) => /^t\.j[^l]/i.test(name)), [
      "t.JDT",
      "t.JDX",
      "t.JHR",
    ]);
    box.write("t.jhr", "");
    assert.match((await box.run(["check"])).stdout, /t\.JHR: It is hidden by t\.jhr/);
  },
);

Deno.test("folders in another case are found in every format", ON_UNIX, async () => {
  const areas =
    "Squish e8 S mail/s S\nJam e8 J mail/j J\nFido e8 F mail/f F\nQuickBBS mail/h\nQuick e8 H 1 H";
  using box = new Sandbox("", areas);
  for (const tag of "SJFH") await post(box, tag);
  for (const [from, to] of [["mail/f", "mail/F"], ["mail/h", "mail/H"], ["mail", "Mail"]]) {
    Deno.renameSync(`${box.folder}/${from}`, `${box.folder}/${to}`);
  }
  for (const tag of "SJFH") assert.equal((await post(box, tag)).stdout, `Saved as ${tag} 2\n`);
  assert.deepEqual(namesIn(box).filter((name) => /^mail$/i.test(name)), ["Mail"]);
  assert.deepEqual(namesIn(box, "Mail").filter((name) => name.length === 1), ["F", "H"]);
  assert.equal((await box.run(["verify"])).stdout.match(/2 messages, no damage/g).length, 4);
});

Deno.test({
  name: "two areas whose paths differ only in case stay apart",
  ignore: Deno.build.os !== "linux",
  async fn() {
    using box = new Sandbox("", "Jam e8 A news A\nJam e8 B NEWS B");
    for (const tag of "AB") assert.equal((await post(box, tag)).stdout, `Saved as ${tag} 1\n`);
    assert.equal((await box.run(["verify"])).code, 0);
  },
});

Deno.test("only the very file or base draws a path to the working folder", () => {
  const cases = [
    ["Squish l A x", "x.jhr", "X.SQD"],
    ["Jam l A x", "x", "x.Jhr"],
    ["Fido l A x", "x/notes.txt", "X/2.MSG"],
    ["QuickBBS x\nQuick l A 1", "x/2.msg", "x/MSGHDR.BBS"],
    ["Areafile AreasBBS areas.bbs", "x/2.msg", "x.sqd"],
    ["TossLog x", "x/a", "x"],
    ["Outfile x", "x.sqd", "x"],
    ["RawNodelist x", "x/a", "X.123"],
  ];
  for (const [line, ...names] of cases) {
    const isDrawn = names.map((name) => {
      using box = new Sandbox("", line);
      box.write("areas.bbs", "Origin ! Joe\n$x A");
      box.write(`work/${name}`, "");
      box.host.workingFolder = `${box.folder}/work`;
      const { areas, tossLog, outFile, nodelists } = box.open().settings;
      return JSON.stringify([areas, tossLog, outFile, nodelists]).includes("/work/x");
    });
    assert.deepEqual(isDrawn, [false, true], line);
  }
});

Deno.test("an area without mail is no problem for check", async () => {
  using box = new Sandbox();
  box.host.os = Deno.build.os;
  assert.match((await box.run(["check"])).stdout, /no mail yet\n\n4 areas, 0 problems/);
});

Deno.test("a remark may follow a path", () => {
  using box = new Sandbox(
    'Include ~/a # one\nInclude "b # c" # two\nInclude d #three\nTossLog log # x',
  );
  for (const name of ["a", "b # c", "d"]) box.write(name, `Name "${name}"`);
  const { config, settings } = box.open();
  assert.deepEqual([config.problems, settings.users.slice(1).map(({ name }) => name)], [[], [
    "a",
    "b # c",
    "d",
  ]]);
  assert.equal(settings.tossLog, `${box.folder}/log`);
});

Deno.test("attached files are looked for, and get paths that a tosser can follow", async () => {
  using box = new Sandbox();
  const path = box.write("a.zip", "");
  const attach = async (subject) => {
    const args = ["post", "NETMAIL", "--to", "A", "--address", "2:9/9", "--flags", "Att"];
    const { stderr } = await box.run([...args, "--subject", subject], { input: "hi" });
    return { stderr, subject: box.messages("NETMAIL").at(-1).subject };
  };
  assert.deepEqual(await attach("~/a.zip"), { stderr: "", subject: path });
  assert.deepEqual(await attach("^a.zip"), { stderr: "", subject: `^${path}` });
  assert.match((await attach("a.zip /gone.zip")).stderr, /There is no file \/gone.zip/);
  assert.match((await attach(box.folder)).stderr, /is a folder/);
  assert.match((await attach("a.zip ".repeat(9))).stderr, /no room/);
});

Deno.test("the first list to arrive in NodePath is used", async () => {
  using box = new Sandbox("NodePath .");
  const { directory } = box.open();
  assert.deepEqual(await directory.byName("Ann Ash"), []);
  box.write("nodelist.001", "Zone,2,Z,Here,Ann_Ash\n");
  assert.equal((await directory.byName("Ann Ash")).length, 1);
});
