import assert from "node:assert/strict";
import { cpSync } from "node:fs";
import { start } from "../../support/emulator.ts";
import { AREAS, ON_UNIX, ROOT, Sandbox } from "../../support/sandbox.ts";
import { WriteGuard } from "../../../src/mail/export/write_guard.ts";

const HELP = "*Begin\nOne\n*End\n";
const uue = (name) => `begin 644 ${name}\n#0V%T\n\`\nend\n`;

/** Mail in all four formats, in areas that are named, excluded and unknown, and a wide set-up. */
async function fullBox() {
  const areas =
    `${AREAS}QuickBBS hudson\nQuick e8 H 1 H\nJam e8 NEW later/new NEW\nFido l EMPTY empty\n`;
  const box = new Sandbox("", `${areas}Jam e8 X far/x X\nFido l Y far/y Y\n`);
  for (const tag of ["ECHO", "OTHER", "NOTES", "H", "X", "Y"]) await box.toss(tag, {});
  box.write(
    "msged.cfg",
    `Name "Joe Sysop"\nAddress 2:999/1\nLastread joe.lr\nInclude more.inc\nInclude missing.inc
Template mail.tpl\nRawNodelist lists/nodelist\nUserlist users.lst\nHelpFile help.dat\nOutfile out.txt
AreaExcl X Y GONE\nAreafile Fidoconfig Areas husky/config\n${areas}
Jam e8 X far/x X\nFido l Y far/y Y\nSquish e8 GONE gone GONE\n`,
  );
  for (const name of ["more.inc", "mail.tpl", "users.lst", "lists/nodelist.001", "husky/links"]) {
    box.write(name, "\n");
  }
  for (const name of ["elsewhere/golded.cfg", "words/ru.dic", "words/ru.aff"]) box.write(name, "x");
  box.write("husky/config", "include links\n");
  box.write("state/msged/stars.json", '{"version":1,"stars":[]}');
  box.write("help.src", HELP);
  return box;
}

/** Those of the names that the guard refuses, with its reasons. */
async function refusals(box, names, config = box.open().config) {
  const guard = await WriteGuard.open(box.host, config);
  return new Map(names.flatMap((name) => {
    try {
      guard.check(`${box.folder}/${name}`);
      return [];
    } catch (error) {
      assert.equal(error.name, "ProtectedFileError");
      return [[name, error.reason]];
    }
  }));
}

async function assertRefused(box, reason, names, config) {
  const refused = await refusals(box, names.split(/\s+/), config);
  assert.deepEqual([...refused.keys()], names.split(/\s+/));
  for (const [name, text] of refused) assert.match(text, reason, name);
}

Deno.test("the guard refuses every file of a base, a configuration or the state", async () => {
  using box = await fullBox();
  await assertRefused(
    box,
    /area ECHO/,
    "echo.sqd echo.sqi echo.sql echo.tmd ECHO.SQL echo.sqd. echo.sql/a",
  );
  await assertRefused(
    box,
    /area OTHER/,
    "other.jhr other.jdt other.jdx other.jlr Other.JDT other.tmt",
  );
  await assertRefused(
    box,
    /area NOTES/,
    "notes/1.msg notes/7.msg NOTES/7-1.MSG notes/lastread notes/joe.lr",
  );
  await assertRefused(box, /area H\b/, "hudson/msgtxt.bbs hudson/LASTREAD.BBS hudson/msghdr.$$$");
  await assertRefused(box, /area (NEW|EMPTY)/, "later/new.jdt empty/1.msg");
  await assertRefused(
    box,
    /a message base/,
    `echo_tmp.sqd other.cmtemp.jhr gone.sqd far/x.jdt far/x.jlr
    far/y/9.msg hudson/echomail.bbs netmail.jam`,
  );
  await assertRefused(box, /a folder/, "later empty");
  await assertRefused(
    box,
    /configuration/,
    `msged.cfg MSGED.CFG .msged more.inc missing.inc mail.tpl
    users.lst lists/nodelist.001 lists/NODELIST.008 husky/config husky/links help.dat echotoss.log
    elsewhere/golded.cfg words/ru.dic`,
  );
  await assertRefused(
    box,
    /drafts/,
    "state/msged state/msged/stars.json state/msged/drafts/new.json",
  );
});

Deno.test("the guard lets other files be, also beside the bases", async () => {
  using box = await fullBox();
  box.write("saved/6.msg", "An export. ".repeat(30));
  const names = `out.txt echo echo.txt dump.sql 7.msg saved/7.msg notes/readme.txt hudson/files.bbs
    lists/notes.txt saved/x.jhr saved/golded.cfg state/msged.txt words/my.dic new/folder/a.txt`;
  assert.deepEqual(await refusals(box, names.split(/\s+/)), new Map());
});

Deno.test("the guard sees through symbolic and hard links, either way", ON_UNIX, async () => {
  using box = await fullBox();
  const at = (name) => `${box.folder}/${name}`;
  const targets = [
    "other.jdt",
    "notes/2.msg",
    "far/../hudson/msgtxt.bbs",
    "more.inc",
    "lists/nodelist.001",
    "state/msged/stars.json",
  ];
  targets.forEach((target, number) => {
    Deno.symlinkSync(at(target), at(`soft${number}`));
    Deno.linkSync(at(target), at(`hard${number}`));
  });
  await assertRefused(
    box,
    /./,
    targets.map((_, number) => `soft${number} hard${number}`).join(" "),
  );
  Deno.symlinkSync("echo.sql", at("dangling"));
  Deno.symlinkSync("notes", at("shortcut"));
  Deno.renameSync(at("echo.sqd"), at("far/moved"));
  Deno.symlinkSync("far/moved", at("echo.sqd"));
  Deno.removeSync(at("other.jlr"));
  Deno.symlinkSync("far/pointer", at("other.jlr"));
  await assertRefused(box, /area/, "dangling shortcut/7.msg far/moved echo.sqd far/pointer");
});

Deno.test("the guard knows what GoldED's templates read, and areas added since the start", async () => {
  using box = new Sandbox();
  box.configPath = box.write("ged/golded.cfg", "USERNAME Joe\nADDRESS 2:999/1\nTEMPLATE my.tpl\n");
  box.write("ged/my.tpl", "@include sign.txt\n@random\n");
  const { config } = box.open();
  box.write("ged/golded.cfg", `${box.read("ged/golded.cfg")}AREADEF N "N" 0 Echo Opus n . (Loc)\n`);
  await assertRefused(
    box,
    /configuration|area N/,
    "ged/my.tpl ged/sign.txt ged/random.txt ged/n/1.msg",
    config,
  );
});

Deno.test("every export refuses a file of a base, and takes another name", async () => {
  using box = new Sandbox();
  await box.toss("OTHER", {});
  await box.toss("ECHO", {});
  const before = box.read("other.jdt");
  const ways = [
    ["Down Enter w w", "Enter"],
    ["Down Enter Alt-B", ""],
    ["Down Enter l w w", "Enter"],
    ["Down Enter q Ctrl-S Alt-W w", ""],
  ];
  for (const [number, [keys, form]] of ways.entries()) {
    await using msged = await start(box, keys);
    (await msged.type("other.jdt\r")).sees("Choose another name", "belongs to the area OTHER");
    await msged.type(`\r${number}.txt\r`);
    if (form) await msged.press(form);
    msged.sees("Written to");
    assert.notEqual(box.read(`${number}.txt`), "");
  }
  assert.equal(box.read("other.jdt"), before);
});

Deno.test("an attachment never becomes a message, a lastread file or a state file", async () => {
  using box = new Sandbox();
  await box.toss("NOTES", {});
  await box.toss("ECHO", { text: uue("a.txt") + uue("2.msg") }, { text: uue("echo.sql") });
  const before = box.snapshot();
  for (
    const [number, folder] of [["1", "notes"], ["2", "."], ["1", "state/msged/drafts"], [
      "1",
      "echo.sql",
    ]]
  ) {
    const { code, stderr } = await box.run(["attachments", "ECHO", number, "--out", folder]);
    assert.match(stderr, /This name belongs to the area|msged keeps its drafts/);
    assert.equal(code, 1);
  }
  assert.deepEqual(box.snapshot(), before);
  await using msged = await start(box, "Down Enter Ctrl-D");
  (await msged.type("notes\r")).sees("belongs to the area NOTES");
  (await msged.type("\rfiles\r")).sees("Saved a.txt, 2.msg");
  assert.deepEqual([box.read("files/2.msg"), box.messages("NOTES").length], ["Cat", 1]);
});

Deno.test("the compilers and init are safe with a configuration, a broken one and none", async () => {
  using box = await fullBox();
  box.write("in.chs", `0\n0\n2\nMINE\nCP437\n${"\\0 \\x81\n".repeat(128)}END\n`);
  const broken = box.write("broken.cfg", "Include more.inc\n");
  const at = (name) => `${box.folder}/${name}`;
  const before = box.snapshot();
  box.env.HOME = box.host.workingFolder = at("far");
  for (const options of [[], ["-c", box.configPath], ["-c", broken]]) {
    const lines = [
      ..."other.jdt echo.sql notes/7.msg hudson/msgtxt.bbs msged.cfg more.inc help.src state/msged/a"
        .split(" ").map((name) => ["compile-help", at("help.src"), at(name)]),
      ..."state/msged other.jlr".split(" ").map((
        name,
      ) => ["compile-maps", "CP437", at("in.chs"), "--out", at(name)]),
    ];
    for (const line of lines) {
      const { code, stderr } = await box.run([...options, ...line]);
      assert.match(
        stderr,
        /name belongs|keeps its drafts|not a compiled help file/,
        line.join(" "),
      );
      assert.equal(code, 1);
    }
  }
  for (const name of ["echo.sql", "notes/7.msg", "state/msged/read.json"]) {
    assert.equal((await box.run(["init", "-c", at(name)], { input: "Joe\n2:999/1\n" })).code, 1);
  }
  assert.deepEqual(box.snapshot(), before);
  const compile = ["-c", box.configPath, "compile-help", at("help.src"), at("help.dat")];
  assert.deepEqual([(await box.run(compile)).code, (await box.run(compile)).code], [0, 0]);
});

Deno.test("no file of a base that another program wrote is taken for a free name", async () => {
  for (const { name } of Deno.readDirSync(`${ROOT}fixtures/bases`)) {
    if (!/^(?:hpt|golded|crashmail)-/.test(name)) continue;
    using box = new Sandbox();
    cpSync(`${ROOT}fixtures/bases/${name}`, `${box.folder}/other`, { recursive: true });
    const names = Object.keys(box.snapshot(`${box.folder}/other`))
      .map((path) => path.slice(box.folder.length + 1)).filter((path) => !path.endsWith(".json"));
    await assertRefused(box, /message base|configuration/, names.join(" "));
  }
});

Deno.test("saving many attachments of one name takes work in proportion", async () => {
  const workFor = async (count) => {
    using box = new Sandbox("Switch AdaptiveCase On");
    await box.toss("ECHO", { text: uue("a.txt").repeat(count) });
    let work = 0;
    const counting = (call) => (...args) => {
      const result = call(...args);
      work += 1 + (Array.isArray(result) ? result.length : 0);
      return result;
    };
    box.host.files = Object.fromEntries(
      Object.entries(box.host.files).map((
        [name, call],
      ) => [name, typeof call === "function" ? counting(call) : call]),
    );
    await box.run(["attachments", "ECHO", "1", "--out", "out"]);
    await using msged = await start(box, "Down Enter Ctrl-D");
    await msged.type("out\r");
    assert.equal(box.read(`out/a-${2 * count - 1}.txt`), "Cat");
    return work;
  };
  const [few, many] = [await workFor(15), await workFor(75)];
  assert.ok(many < 5 * few, `${few} and ${many} calls and listed names`);
});
