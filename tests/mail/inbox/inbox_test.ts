import assert from "node:assert/strict";
import { AreaInbox } from "../../../src/mail/inbox/area_inbox.ts";
import { Reasons } from "../../../src/mail/inbox/reasons.ts";
import { start } from "../../support/emulator.ts";
import { Node, range } from "../../support/node.ts";
import { finish, packSteps } from "../../support/packer.ts";
import { ROOT } from "../../support/sandbox.ts";
import { FORMATS, memoryBox } from "../support.ts";
import { inbox, mail, readElsewhere, TO_ME, unread } from "./support.ts";

async function pressAndQuit(box, keys) {
  await using _msged = await start(box, keys);
}

function purge(box, tag, count) {
  const area = box.open().area(tag);
  const last = area.open().ids()[count - 1];
  return finish(packSteps({ ...area.definition, files: box.host.files }, ({ id }) => id <= last));
}

for (const format of FORMATS) {
  Deno.test(`${format}: the inbox has unread mail to me, and answers to this address`, async () => {
    using node = new Node(format, `Name "Joseph S"\nAddress 3:4/5.6`);
    const { box } = node;
    await box.toss(
      "MAIN",
      mail("read", "", TO_ME),
      mail("unspaced", "", { to: "JoeSysop" }),
      mail("a", "", { to: "JOE SYSOP" }),
      mail("b", "", { to: "Joseph S" }),
      mail("c", "2:999/1 purged"),
      mail("d", "2:999/1.0@fidonet purged"),
      mail("e", "3:4/5.6 purged", { to: "Bob" }),
      mail("neighbour", "2:999/10 1"),
      mail("point", "2:999/1.1 1"),
      mail("grandchild", "c"),
      mail("own", "2:999/1 1", { from: "Joe Sysop", attributes: ["Loc"] }),
      mail("2:999/1 caller", "", { from: "A Caller" }),
      mail("to_caller", "2:999/1 caller"),
    );
    await readElsewhere(box, "MAIN", 1);
    assert.equal(await inbox(box), "a:to b:to c:reply d:reply e:reply");
  });

  Deno.test(`${format}: a muted thread stays muted as it grows, and after a pack`, async () => {
    using node = new Node(format);
    const { box } = node;
    await box.toss("MAIN", mail("a"), mail("b", "a"), mail("x"));
    await pressAndQuit(box, "Enter Z");
    // `d` overtakes its parent, and `e` is to me.
    await box.toss("MAIN", mail("d", "c"), mail("c", "b"), mail("y", "x"), mail("e", "d", TO_ME));
    assert.equal(await unread(box, "MAIN"), "x y");
    assert.equal((await box.run(["areas", "--json"])).json()[0].unread, 2);
    assert.equal(await inbox(box), "");
    await pressAndQuit(box, "");
    await purge(box, "MAIN", 7);
    await box.toss("MAIN", mail("f", "e"), mail("z", "y"));
    assert.doesNotMatch(await unread(box, "MAIN"), /f/);
    assert.equal(box.messages("MAIN").length, 2);
  });

  Deno.test(`${format}: a watched thread grows through mail that was read elsewhere`, async () => {
    using node = new Node(format);
    const { box } = node;
    await box.toss("MAIN", mail("old"), mail("a"));
    await pressAndQuit(box, "Enter Right &");
    await box.toss("MAIN", mail("b", "a"), mail("c", "b"), mail("x"));
    await readElsewhere(box, "MAIN", 5);
    await purge(box, "MAIN", 1);
    await box.toss("MAIN", mail("d", "c"), mail("y", "x"));
    assert.equal(await inbox(box), "d:watched");
  });
}

Deno.test("a name is found in any charset, and in a UCSTO kludge", async () => {
  using box = memoryBox(`Name "Иван Петров"`);
  const to = "Иван Петров";
  const chrs = (charset) => ({ to, subject: charset, charset });
  const misread = { ...chrs("CP866"), subject: "misread", kludges: ["CHRS: CP437 2"] };
  const spelled = {
    to: "Ivan Petrov",
    subject: "UCSTO",
    kludges: ["MSGID: 1:2/3 4", "REPLY: 1:2/3 3", "CHRS: UTF-8 4", `UCSTO: ${to}`],
  };
  for (const tag of ["ECHO", "OTHER"]) {
    await box.toss(tag, misread, chrs("CP866"), chrs("KOI8-R"), { to: "Ivan Petrov" }, spelled);
  }
  assert.equal(await inbox(box), "CP866:to KOI8-R:to UCSTO:to CP866:to KOI8-R:to UCSTO:to");
});

Deno.test("inbox prints the fields of list and a reason, and exits 1 when it is empty", async () => {
  using box = memoryBox("Twit Troll");
  await box.toss("ECHO", {}, { ...TO_ME, from: "Troll" });
  assert.deepEqual((({ code, stdout }) => [code, stdout])(await box.run(["inbox"])), [1, ""]);
  await box.toss("OTHER", TO_ME);
  const before = box.host.files.contents();
  const { code, json } = await box.run(["inbox", "--json"]);
  const [listed] = (await box.run(["list", "OTHER", "--json"])).json();
  assert.deepEqual([code, json()], [0, [{ ...listed, reason: "to" }]]);
  assert.match((await box.run(["inbox"])).stdout, /^to +OTHER +1 .*Alice Archer.*Hello\n$/);
  assert.deepEqual(box.host.files.contents(), before);
});

Deno.test("a damaged area is reported, and hides no other's mail", async () => {
  using box = memoryBox();
  box.write("echo.sqd", "x".repeat(500));
  await box.toss("OTHER", TO_ME);
  const { code, stdout, stderr } = await box.run(["inbox"]);
  assert.equal(code, 0);
  assert.match(stdout + stderr, /Hello\n.*ECHO was not looked at/);
});

Deno.test("the pointer passes muted mail, so that other editors agree on what is read", async () => {
  using box = memoryBox();
  await box.toss("ECHO", mail("a"), mail("b", "a"), mail("x"), mail("c", "b"));
  await pressAndQuit(box, "Down Enter Z Space");
  assert.equal(box.open().area("ECHO").open().lastread.readUpTo, 3);
  await pressAndQuit(box, "Down Enter End Home Z");
  assert.equal(await unread(box, "ECHO"), "");
  await box.toss("ECHO", mail("d", "c"));
  assert.equal(await unread(box, "ECHO"), "d");
});

for (const name of ["threads", "stars", "read"]) {
  const file = `state/msged/${name}.json`;
  const contents = [
    "{",
    '{"areas":{}}',
    ...name === "read" ? [] : ['{"version":1,"areas":{"a":1}}'],
  ];

  Deno.test(`a damaged ${name}.json is set aside and reported`, async () => {
    using box = memoryBox();
    await box.toss("ECHO", mail("a"));
    for (const [at, content] of contents.entries()) {
      box.write(file, content);
      await using msged = await start(box, "Down Enter Z =");
      const kept = `${file}.damaged-${at + 1}`;
      assert.equal(box.read(kept), content);
      assert.ok(msged.app.session.notices.warnings.some((warning) => warning.endsWith(kept)));
    }
  });

  Deno.test(`a ${name}.json of a later version is left alone`, async () => {
    using box = memoryBox();
    await box.toss("ECHO", mail("a"), mail("b"));
    box.write(file, '{"version":9}');
    await pressAndQuit(box, "Down Enter End Z Esc Enter =");
    assert.equal(box.read(file), '{"version":9}');
  });
}

Deno.test("version 1 of the threads and the stars is read", async () => {
  using box = memoryBox();
  await box.toss("ECHO", mail("a"), mail("b", "a"), mail("m"), mail("n", "m"), mail("x"));
  for (const name of ["threads.json", "stars.json"]) {
    const stored = Deno.readTextFileSync(`${ROOT}fixtures/state/version-1/state/msged/${name}`);
    box.write(`state/msged/${name}`, stored.replaceAll("/mail/echo", `${box.folder}/echo`));
  }
  assert.equal(await inbox(box), "a:watched b:watched");
  assert.equal(await unread(box, "ECHO"), "a b x");
  await using msged = await start(box, "s t a r Enter");
  msged.sees("1 message", /★• ECHO +5 /);
});

Deno.test("work in the smallest slices finds the same, and a pack in between loses none", async () => {
  using box = memoryBox();
  const names = range(1, 300).map((number) => mail(`m${number}`, "", number % 100 ? {} : TO_ME));
  await box.toss("ECHO", ...names);
  const system = box.open();
  const area = system.area("ECHO");
  const finder = new AreaInbox(area, new Reasons(system));
  const slice = () =>
    finder.look(
      0,
      (hits) => hits?.map(({ reference }) => area.open().header(reference.id).subject),
    );
  assert.equal(slice(), undefined);
  await purge(box, "ECHO", 20);
  const found = range(1, 300).values().map(slice).find(Boolean);
  assert.deepEqual(found, ["m100", "m200", "m300"]);
});
