// What init finds, says and writes. point_test.ts runs the programs of a point.

import assert from "node:assert/strict";
import { localFiles } from "../../bases/io/local_files.ts";
import { FileError } from "../../bases/io/errors.ts";
import { roleOf } from "../../src/mail/exchange/step_signs.ts";
import { start } from "../support/emulator.ts";
import { ON_UNIX, Sandbox } from "../support/sandbox.ts";

const FIDOCONFIG = `Sysop Hal Husky
Address 2:999/7
Address 21:1/107
Link Up
Aka 2:999/1
Link Other
Aka 21:1/100
BadArea BAD ../mail/bad
DupeArea DUPE ../mail/dupe
EchoArea FSX_GEN ../mail/gen -a 21:1/107 -d "General chat"
EchoArea TEA ../mail/tea -d "All about tea"
EchoArea COFFEE ../mail/coffee -d "Strong opinions"
NetmailArea NETMAIL ../mail/net
`;
const BINKD = `address 2:999/7@fidonet 21:1/107@fsxnet # mine
include links.inc
node 2:999/7.1 point.invalid secret
#node 2:999/3 gone.invalid secret
`;
const LINKS = `NODE 2:999/1@fidonet -md up.invalid "secret"
node 21:1/100@fsxnet -bw 10k other.invalid:24555 secret
node 2:999/9@fidonet no-link.invalid secret
node 2:999/2@fidonet - secret
`;
const PREFS = (format) =>
  `SYSOP "Cleo Crash"\nAKA 2:999/8\nNETMAIL "NETMAIL" 2:999/8 MSG "net"
AREA "DEFAULT" 2:999/8 ${format} "%a"\n`;
const POINT = ["init", "--point", "--name=Pia Point", "--address=2:999/1.5", "--host=boss.invalid"];

/** No configuration, and empty files in place of the programs. */
function newcomer(...programs) {
  const box = new Sandbox();
  Deno.removeSync(box.configPath);
  box.env.PATH = `${box.folder}/usr/bin`;
  for (const name of programs) box.write(`usr/${name === "binkd" ? "sbin" : "bin"}/${name}`, "");
  return box;
}

const pointMaker = () => newcomer("binkd", "crashmail", "unzip");

function settingsOf(box, name = ".msged") {
  box.configPath = `${box.folder}/${name}`;
  const { settings, config } = box.open();
  assert.deepEqual([config.problems, settings.switches.Conversations], [[], true]);
  return settings;
}

function huskyBox() {
  const box = newcomer("binkd", "hpt");
  box.write("ftn/etc/config", FIDOCONFIG);
  box.write("etc/binkd/binkd.cfg", BINKD);
  box.write("etc/binkd/links.inc", LINKS);
  return box;
}

Deno.test("without a tosser, init says so, and an older script still gets its file", async () => {
  for (const more of ["", "\n\n", "y\ny\n"]) {
    using box = pointMaker();
    const { code, stdout, stderr } = await box.run(["init"], { input: `Joe\n2:999/1.5\n${more}` });
    assert.match(stdout, /No tosser was found[^]*Your choice/);
    assert.match(stderr, /your mail cannot leave/);
    assert.deepEqual([code, settingsOf(box).areas.map(({ tag }) => tag)], [0, ["NETMAIL"]]);
  }
});

Deno.test("without a tosser, Enter makes a point of a point address", ON_UNIX, async () => {
  using box = pointMaker();
  const input = "Pia\n2:999/1.5\nx\n\nboss.invalid\nsecrex\x7ft\r";
  const { stdout } = await box.run(["init"], { input, isTyped: true });
  assert.match(stdout, /Type 1, 2 or 3[^]*from your boss: \*{6}[^]*Your point is set up/);
  assert.doesNotMatch(stdout, /secre/);
  assert.equal(settingsOf(box).links[0].password, "secret");
});

Deno.test("a tosser's file can be named, and is known by its content", async () => {
  using box = newcomer();
  box.write("far/away.txt", PREFS("MSG"));
  box.write("far/notes", "Address book");
  const input = "Joe\n2:999/8\n\nnone\nfar/notes\nfar/away.txt\n";
  const { stdout } = await box.run(["init"], { input, isTyped: true });
  assert.match(stdout, /none is not a file[^]*notes has no address[^]*crashmail was not found/);
  assert.equal(settingsOf(box).areas[0].path, `${box.folder}/far/net`);
});

Deno.test("init looks in the usual places, and passes over another program's config", async () => {
  const places = [
    "ftn/config",
    "fido/hpt/config",
    "etc/husky/fidoconfig",
    "ftn/etc/CrashMail.prefs",
  ];
  for (const place of places) {
    using box = newcomer();
    box.write("fido/config", "[core]\nAddress 2:999/1");
    box.write(place, place.endsWith("prefs") ? PREFS("MSG") : FIDOCONFIG);
    const { stdout } = await box.run(["init"], { input: "\n\n\n" });
    assert.deepEqual(stdout.match(/(?<=Take the areas from ).*(?=\?)/g), [
      `${box.folder}/${place}`,
    ]);
  }
});

Deno.test("init offers to call the tosser's links that binkd has a host for", ON_UNIX, async () => {
  using box = huskyBox();
  await box.run(["init"], { input: "\n\n\n\n" });
  assert.deepEqual(settingsOf(box).exchangeSteps.map((step) => step.replaceAll(box.folder, "")), [
    "cd /ftn/etc && /usr/bin/hpt -c /ftn/etc/config scan pack",
    "cd /etc/binkd && /usr/sbin/binkd -p -P 2:999/1@fidonet -P 21:1/100@fsxnet /etc/binkd/binkd.cfg",
    "cd /ftn/etc && /usr/bin/hpt -c /ftn/etc/config toss",
  ]);
});

Deno.test(
  "Exchange lines stay comments if they are declined or would not work",
  ON_UNIX,
  async () => {
    const cases = [
      [() => {}, "n\n", /Let msged run them/],
      [() => {}, "", /Let msged run them/],
      [
        (box) => box.write("etc/binkd/binkd.cfg", "address 2:5047/999"),
        "\n",
        /No configuration of binkd/,
      ],
      [(box) => box.write("etc/binkd/links.inc", ""), "\n", /no node line with a host/],
      [
        (box) => Deno.removeSync(`${box.folder}/etc/binkd/links.inc`),
        "\n",
        /cannot read \S+links.inc/,
      ],
      [(box) => Deno.removeSync(`${box.folder}/usr/sbin/binkd`), "\n", /binkd was not found/],
    ];
    for (const [change, answer, said] of cases) {
      using box = huskyBox();
      change(box);
      assert.match((await box.run(["init"], { input: `\n\n\n${answer}` })).stdout, said);
      assert.deepEqual(settingsOf(box).exchangeSteps, []);
      assert.equal(box.read(".msged").match(/^;Exchange cd /gm).length, 3);
    }
  },
);

Deno.test("after init, the area list has descriptions, networks, and bad mail last", async () => {
  using box = huskyBox();
  await box.run(["init", "-cmsged.cfg"], { input: "\n\n\n" });
  await using msged = await start(box);
  msged.sees(
    /NETMAIL[^]*FidoNet.*\n.*Strong opinions +COFFEE.*\n.*All about tea +TEA.*\n.*fsxNet.*\n.*General chat +FSX_GEN.*\n.*Set aside.*\n.*BAD.*\n.*DUPE/,
  );
});

Deno.test("init and check warn of CrashMail with JAM, and other subcommands do not", async () => {
  for (const [format, count] of [["jam", 1], ["MSG", 0]]) {
    using box = newcomer();
    box.write("crashmail.prefs", PREFS(format));
    const said = [
      (await box.run(["init"], { input: "\n\n\n" })).stderr,
      (await box.run(["check"])).stdout,
      (await box.run(["areas"])).stderr,
    ].map((text) => text.match(/crashmail\.prefs:4: CrashMail 1\.7.*JAM/g)?.length ?? 0);
    assert.deepEqual(said, [count, count, 0]);
  }
});

Deno.test("the nodelists of two networks are found and used, but no nodediff", async () => {
  const cases = [
    ["", "ftn/nodelist"],
    ["NodelistDir ../lists", "ftn/lists"],
    ["NodelistDir ../lists\nNodelist nodelist", "ftn/lists"],
    ["NodelistDir ../lists", "fido/nodelist"],
  ];
  for (const [lines, secondFolder] of cases) {
    using box = huskyBox();
    box.write("ftn/etc/config", FIDOCONFIG + lines);
    const folder = lines ? "ftn/lists" : "ftn/nodelist";
    box.write(`${folder}/NODELIST.058`, ";A list\nZone,2,Europe,Here,Zoe_Zone,-Unpublished-,300\n");
    box.write(`${secondFolder}/FSXNET.051`, "Zone,21,Fsx,There,Old_Name,-Unpublished-,300\n");
    box.write(`${secondFolder}/FSXNET.058`, "Zone,21,Fsx,There,Fay_Fsx,-Unpublished-,300\n");
    box.write(`${folder}/FSX_D.058`, ";A list\r\nD1\r\nA1\r\n");
    box.write(`${folder}/README.001`, "Read me");
    await box.run(["init"], { input: "\n\n\n" });
    const sysops = [];
    for (const address of ["2:2/0", "21:21/0"]) {
      sysops.push((await box.run(["lookup", address, "--json"])).json()[0]?.sysop);
    }
    assert.deepEqual([sysops, settingsOf(box).nodelists.length], [["Zoe Zone", "Fay Fsx"], 2]);
  }
});

Deno.test("at a terminal, init offers to start again and keeps each backup", async () => {
  using box = newcomer();
  const again = (input, isTyped = true) => box.run(["init"], { input, isTyped });
  await again("One\n2:999/1\n3\n");
  const first = box.snapshot();
  for (const [input, isTyped] of [["\n"], ["Yuri\n"], ["y\nTwo\n"], ["y\nTwo\n2:999/1\n", false]]) {
    assert.equal((await again(input, isTyped)).code, 1);
    assert.deepEqual(box.snapshot(), first);
  }
  await again("y\nTwo\n2:999/1\n3\n");
  assert.match((await again("y\nThree\n2:999/1\n3\n")).stdout, /is now \S+\.msged\.old-2/);
  const names = [".msged.old-1", ".msged.old-2", ".msged"].map((name) =>
    settingsOf(box, name).users[0].name
  );
  assert.deepEqual(names, ["One", "Two", "Three"]);
  box.write(".msged", 'Name "By hand"');
  assert.doesNotMatch((await again("y\n")).stdout, /Start again/);
});

Deno.test(
  "init --point prefers hpt, and only the user can read what it writes",
  ON_UNIX,
  async () => {
    for (const [tosser, file] of [["hpt", "fidoconfig"], ["crashmail", "crashmail.prefs"]]) {
      using box = newcomer("binkd", "crashmail", "unzip", tosser);
      const input =
        "Pia; 100%\n2:999/1\n21:1/100.5\nbad host\nbinkp://[::1]:24555\nlong#pass;word\n";
      const { code, stdout, stderr } = await box.run(["init", "--point"], { input });
      assert.deepEqual([code, stderr], [0, ""]);
      assert.match(stdout, /ends in a dot[^]*A host looks like[^]*Now run: msged\n$/);
      assert.match(
        box.read("fido/binkd.cfg"),
        /^node 21:1\/100@fsxnet -nd \[::1\]:24555 "long#pass;word"$/m,
      );
      const modes = ["", "binkd.cfg", file, "outbound"].map((name) =>
        (Deno.statSync(`${box.folder}/fido/${name}`).mode & 0o777).toString(8)
      );
      assert.deepEqual(modes, ["700", "600", "600", "700"]);
      const { users, links, exchangeSteps } = settingsOf(box);
      assert.deepEqual([users[0].name, links[0].password, exchangeSteps.length], [
        "Pia; 100%",
        "long#pass;word",
        3,
      ]);
      assert.match((await box.run(["check"])).stdout, /, 0 problems/);
    }
  },
);

Deno.test(
  "no answer can add a line, a command or a variable to a point's files",
  ON_UNIX,
  async () => {
    using box = newcomer("binkd", "hpt", "unzip");
    const before = box.snapshot();
    const options = [
      "--name=A\nExchange x",
      "--name=A\rB",
      '--name=A" B',
      "--address=2:999/1.5\nx",
      "--address=99:1/2.5",
      "--host=a\nexec x",
      "--host=a -pipe x",
      "--host=-pipe",
      "--host=a;b",
      "--host=*",
      "--host=a:65536",
      "--folder=a\nExchange x",
      '--folder=a"b',
      "--folder=",
    ];
    for (const option of options) {
      const others = POINT.filter((word) => word.split("=")[0] !== option.split("=")[0]);
      assert.equal((await box.run([...others, option], { input: "secret\n" })).code, 2, option);
    }
    for (
      const password of [
        "",
        "a\rexec",
        "a b",
        'a"',
        "a,b",
        "`id`",
        "[HOME]",
        "%HOME%",
        "-pipe",
        "ä",
        "x".repeat(41),
      ]
    ) {
      const { code, stderr } = await box.run(POINT, { input: `${password}\ngood\n` });
      assert.deepEqual([code, /password/.test(stderr)], [1, true], password);
    }
    assert.deepEqual(box.snapshot(), before);
    await box.run(["init", "--point", "--name=`id` [HOME] %HOME% # \\", ...POINT.slice(3)], {
      input: "secret",
    });
    assert.match(box.read("fido/fidoconfig"), /^Sysop id HOME HOME$/m);
    assert.match(box.read("fido/binkd.cfg"), /^sysop "id HOME HOME"$/m);
  },
);

Deno.test(
  "init --point overwrites nothing, and leaves the usual configuration alone",
  ON_UNIX,
  async () => {
    const input = "secret\n";
    for (
      const name of [
        "fido",
        "fido/binkd.cfg",
        "fido/crashmail.prefs",
        "fido/outbound/1.pkt",
        "named",
      ]
    ) {
      using box = pointMaker();
      const path = box.write(name, "mine");
      const before = box.snapshot();
      const { code, stderr } = await box.run([...POINT, "-cnamed"], { input });
      assert.deepEqual([code, box.snapshot()], [1, before]);
      assert.ok(stderr.includes(path.replace("/1.pkt", "")), stderr);
    }
    using box = pointMaker();
    box.write(".msged", "mine");
    assert.match(
      (await box.run(POINT, { input })).stdout,
      /Now run: msged -c \S+\/fido\/msged\.cfg/,
    );
    assert.equal(box.read(".msged"), "mine");
    await box.run([...POINT, "--folder=p", "-cp/msged.cfg"], { input });
    assert.equal(settingsOf(box, "p/msged.cfg").exchangeSteps.length, 3);
  },
);

Deno.test(
  "a point that cannot be written whole is taken back, and the next try works",
  ON_UNIX,
  async () => {
    using box = pointMaker();
    const before = box.snapshot();
    const moveIfFree = (from, to) => {
      if (to.endsWith("/.msged")) throw new FileError(to, "No space left on device");
      return localFiles.moveIfFree(from, to);
    };
    box.host.files = { ...localFiles, moveIfFree };
    assert.match((await box.run(POINT, { input: "secret" })).stderr, /No space/);
    box.host.files = localFiles;
    assert.equal((await box.run([...POINT, "--read-only"], { input: "secret" })).code, 1);
    assert.deepEqual(box.snapshot(), before);
    assert.equal((await box.run(POINT, { input: "secret" })).code, 0);
  },
);

Deno.test("init --point names the missing packages before it asks anything", ON_UNIX, async () => {
  const cases = [[[], "binkd crashmail unzip"], [["hpt", "unzip"], "binkd"], [
    ["binkd", "unzip"],
    "crashmail",
  ]];
  for (const [programs, packages] of cases) {
    using box = newcomer(...programs);
    const { code, stdout, stderr } = await box.run(["init", "--point"]);
    assert.deepEqual([code, stdout, stderr.split("apt install ")[1]], [1, "", `${packages}\n`]);
  }
  using box = newcomer("binkd", "crashmail");
  assert.match((await box.run(POINT, { input: "secret" })).stderr, /Install the package unzip/);
  assert.equal((await box.run(["init", "--host=a"])).code, 2);
});

Deno.test(
  "a signal does not stop a tosser of the point, and msged knows each step",
  ON_UNIX,
  async () => {
    using box = huskyBox();
    await box.run([...POINT, "--folder=my point", "-cpoint.cfg"], { input: "secret" });
    await box.run(["init"], { input: "\n\n\n\n" });
    for (const name of ["point.cfg", ".msged"]) {
      assert.deepEqual(settingsOf(box, name).exchangeSteps.map(roleOf), [
        "tosser",
        "mailer",
        "tosser",
      ]);
    }
    const args = [
      `${box.folder}/my point/run.sh`,
      "sh",
      "-c",
      "kill -TERM $$; kill -HUP $$; exit 7",
    ];
    assert.equal((await new Deno.Command("sh", { args }).output()).code, 7);
  },
);

Deno.test("a configuration that runs from GoldED+ opens on topics too", async () => {
  using box = newcomer();
  box.write(
    "ftn/etc/golded.cfg",
    'USERNAME Gil\nADDRESS 2:999/3\nAREADEF NET "Net" 0 Net Squish net .',
  );
  await box.run(["init"], { input: "\n" });
  assert.equal(settingsOf(box).users[0].name, "Gil");
});

Deno.test("a plain init leads back to a point that exists", ON_UNIX, async () => {
  using box = pointMaker();
  await box.run(POINT, { input: "secret" });
  const { exchangeSteps } = settingsOf(box);
  Deno.removeSync(box.configPath);
  assert.match((await box.run(["init"], { input: "\n" })).stdout, /^Use your point in/);
  assert.deepEqual(settingsOf(box).exchangeSteps, exchangeSteps);
});
