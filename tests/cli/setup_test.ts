// Finding, checking and writing a configuration.

import assert from "node:assert/strict";
import { BASICS, ON_UNIX, Sandbox } from "../support/sandbox.ts";

const FIDOCONFIG = `Sysop Hal Husky\nAddress 2:999/7
NetmailArea Mail mail/net -b squish\nEchoArea Talk mail/talk -b jam\n`;

const tags = async (box, ...args) =>
  (await box.run([...args, "areas", "--json"])).json().map(({ tag }) => tag);

function emptySandbox() {
  const box = new Sandbox();
  Deno.removeSync(box.configPath);
  return box;
}

Deno.test("the configuration is looked for in order", async () => {
  using box = emptySandbox();
  const places = [
    ["husky", FIDOCONFIG, ["Mail", "Talk"], { FIDOCONFIG: "husky" }],
    ["msged.cfg", `${BASICS}Jam l HERE a`, ["HERE"]],
    [".msged", `${BASICS}Jam l HOME a`, ["HOME"]],
    ["named", `${BASICS}Jam l NAMED a`, ["NAMED"], { MSGED_CONFIG: "~/named" }],
  ];
  for (const [name, text, expected, env] of places) {
    box.write(name, text);
    Object.assign(box.env, env);
    assert.deepEqual(await tags(box), expected);
  }
  assert.deepEqual(await tags(box, "-cmsged.cfg"), ["HERE"]);
});

Deno.test("a named file that is missing is an error, not a reason to take another", async () => {
  using box = new Sandbox();
  const stderr = `msged: ${box.folder}/none: There is no such configuration file\n`;
  const outcome = async (...args) => {
    const { code, stderr } = await box.run(args);
    return { code, stderr };
  };
  assert.deepEqual(await outcome("check", "-c", "none"), { code: 1, stderr });
  assert.deepEqual(await outcome("-cnone"), { code: 255, stderr });
  box.env.MSGED_CONFIG = "none";
  assert.deepEqual(await outcome("areas"), { code: 1, stderr });
});

Deno.test("without a configuration or an area, msged says how to go on and exits 255", async () => {
  using box = emptySandbox();
  const first = await box.run([]);
  assert.match(first.stderr, /msged demo[^]*msged init/);
  box.write("msged.cfg", BASICS);
  const second = await box.run([]);
  assert.match(second.stderr, /There is no area/);
  assert.deepEqual([first.code, second.code], [255, 255]);
});

Deno.test("a fidoconfig alone is enough to write mail", async () => {
  using box = emptySandbox();
  box.env.FIDOCONFIG = box.write("etc/config", `${FIDOCONFIG}EchoTossLog toss.log`);
  await box.run(["post", "talk", "--to", "All", "--subject", "Hi"], { input: "Grüße" });
  const [{ from, fromAddress, body }] = (await box.run(["read", "talk", "1", "--json"])).json();
  assert.deepEqual([from, fromAddress, body.split("\n")[0]], ["Hal Husky", "2:999/7", "Grüße"]);
  assert.equal(box.read("etc/toss.log"), "Talk\n");
});

Deno.test("-a names the file of an Areafile line that has none", async () => {
  using box = new Sandbox("", "Areafile AreasBBS");
  box.write("areas.bbs", "$a USUAL");
  box.write("other.bbs", "$a OTHER");
  assert.deepEqual([await tags(box), await tags(box, "-aother.bbs")], [["USUAL"], ["OTHER"]]);
});

Deno.test("check and -i show what was understood", async () => {
  using box = new Sandbox(
    'Name "Jane" lr 1\nSwitch Confirm Off\nGroup Talk ECHO',
    "Fido e8 Echo . ECHO .5",
  );
  const { code, stdout, stderr } = await box.run(["check"]);
  assert.deepEqual([code, stderr], [0, ""]);
  for (
    const line of [
      "Names      Joe Sysop (lastread, offset 0)",
      "           Jane (lr, offset 1)",
      "Switches   Confirm Off",
      `ECHO: ${box.folder} (msg) echo, 2:999/1.5, flags e8, group Talk`,
      "1 area, 0 problems",
    ]
  ) assert.ok(stdout.split("\n").includes(line), line);
  assert.equal((await box.run(["-i"])).stdout, stdout);
});

Deno.test("check lists every problem in the order of the file", ON_UNIX, async () => {
  using box = new Sandbox(
    "",
    `Jam e A a ECHO\nOrign x\nReadKey 0x2500 veiw\nFido e B . echo\nSquish l C c:\\c
Fido l D msged.cfg/d\nUserList none\nTossLog logs/toss\nFreqArea ECHO`,
  );
  const { code, stdout } = await box.run(["check"]);
  assert.equal(code, 0);
  assert.deepEqual(
    stdout.replaceAll(`${box.folder}/`, "").trim().split("\n\n").slice(-2).join("\n").split("\n"),
    [
      'msged.cfg: FreqArea "ECHO" is not a netmail area',
      "msged.cfg: The folder of the toss log logs/toss is missing",
      'msged.cfg:6: Unknown keyword "Orign"; did you mean "Origin"?',
      'msged.cfg:7: Unknown function "veiw"; did you mean "view"?',
      "msged.cfg:8: echo is also the tag of a, which is the one that it finds",
      "msged.cfg:9: c:/c: There is no such drive here; MountDir or MAPPATH maps it to a folder",
      "msged.cfg:10: msged.cfg/d: Not a directory",
      "msged.cfg:11: User list none: Files are missing",
      "4 areas, 8 problems",
    ],
  );
});

Deno.test("other subcommands name the first problems on stderr, and go on", async () => {
  using box = new Sandbox("Oops\n".repeat(5));
  const { code, stderr, json } = await box.run(["areas", "--json"]);
  assert.deepEqual([code, json().length], [0, 4]);
  assert.match(
    stderr,
    /^(msged: \S+:\d: Unknown keyword "Oops"\n){3}msged: 2 more problems; see msged check\n$/,
  );
});

Deno.test("init asks until the answers are good, and writes a file that works", async () => {
  using box = emptySandbox();
  const { code, stdout } = await box.run(["init"], {
    input: "\nJürgen; 100%%HOME%\r\n999\n2:999/1.5\n",
  });
  assert.equal(code, 0);
  assert.match(stdout, /A name is needed[^]*An address looks like[^]*Written to \S+\/\.msged\./);
  const posted = await box.run(
    ["post", "netmail", "--to", "2:999/2", "--subject", "Hi", "--json"],
    { input: "Hi" },
  );
  assert.deepEqual([posted.json()[0].from, posted.stderr], ["Jürgen; 100%%HOME%", ""]);
  assert.match((await box.run(["check"])).stdout, /No tosser is named[^]*1 area, 1 problem/);
});

Deno.test("init offers what a fidoconfig knows, and each tosser that it finds", async () => {
  using box = emptySandbox();
  box.env.FIDOCONFIG = box.write("my husky/config", FIDOCONFIG);
  box.write("AREAS.BBS", "$a FROM.BBS");
  const { stdout } = await box.run(["init", "-c", "a.cfg"], { input: "\n\n\n" });
  assert.match(stdout, /Your name \[Hal Husky\][^]*\[2:999\/7\][^]*run: msged -c a\.cfg/);
  assert.deepEqual(await tags(box, "-ca.cfg"), ["Mail", "Talk"]);
  await box.run(["init", "-c", "new/b.cfg"], { input: "\n\nno\ny\n" });
  assert.deepEqual(await tags(box, "-cnew/b.cfg"), ["FROM.BBS"]);
});

Deno.test("init overwrites nothing, and writes nothing if it cannot finish", async () => {
  using box = new Sandbox();
  const before = box.snapshot();
  const input = "Joe\n2:999/1\n";
  const failures = [
    [await box.run(["init"], { input }), /msged\.cfg: It exists/],
    [await box.run(["init", "-cnew"], { input: "Joe\n" }), /The input ended/],
    [await box.run(["init", "-cnew", "--read-only"], { input }), /--read-only/],
  ];
  for (const [{ code, stderr }, cause] of failures) {
    assert.deepEqual([code, cause.test(stderr)], [1, true]);
  }
  assert.deepEqual(box.snapshot(), before);
});

Deno.test("init takes the working folder if ~/.msged is a folder", async () => {
  using box = emptySandbox();
  box.write(".msged/notes", "");
  await box.run(["init"], { input: "Joe\n2:999/1\n" });
  assert.deepEqual(await tags(box), ["NETMAIL"]);
});

Deno.test("check reads the lists, templates and help, and tells of a guessed charset", async () => {
  using box = new Sandbox(
    "NodePath lists\nRawNodelist nodelist\nUserList users\nTemplate t.tpl\nHelpFile t.tpl\nGate foo",
  );
  box.write("lists/nodelist.362", "");
  box.write("lists/users", Uint8Array.of(0x88, 0xa2, ...new TextEncoder().encode(" 2:9/9")));
  box.write("t.tpl", Uint8Array.of(0x8f, 0xe0));
  const { stdout } = await box.run(["check"]);
  for (
    const pattern of [
      /^Nodelists +Nodelist .*nodelist\.362$/m,
      /cfg:5: .*nodelist\.362: Has no entries/,
      /cfg:6: .*lists\/users: The text is not UTF-8.*ConfigCharset/,
      /t\.tpl: The text is not UTF-8/,
      /t\.tpl: .*help/,
      /cfg:9: Unknown Gate "foo": expected/,
    ]
  ) {
    assert.match(stdout, pattern);
  }
});
