import assert from "node:assert/strict";
import { zipSync } from "fflate/browser";
import { localFiles } from "../../../bases/io/local_files.ts";
import { Exchange } from "../../../src/mail/exchange/exchange.ts";
import { Outbox } from "../../../src/mail/outbox/outbox.ts";
import { ON_UNIX, Sandbox } from "../../support/sandbox.ts";
import {
  binkdSays,
  crashMailBox,
  DELIVER,
  exchange,
  fetch,
  post,
  SCAN,
  stepLines,
  TOSS,
  until,
  WITH_CRASHMAIL,
} from "./support.ts";

const has = (box, name) => localFiles.info(`${box.folder}/${name}`) !== undefined;
const pick = (result, ...fields) => fields.map((field) => result[field]);

function setSteps(box, ...steps) {
  box.write("msged.cfg", box.read("msged.cfg").replace(/^Exchange .*\n/gm, "") + stepLines(steps));
}

function begin(box) {
  const system = box.open();
  const running = new Exchange(system, new Outbox(system));
  return { running, result: running.run() };
}

Deno.test("says how many left, came and are for the user", WITH_CRASHMAIL, async () => {
  using box = crashMailBox(SCAN, DELIVER, fetch("Joe Sysop"), TOSS, fetch("All"), TOSS);
  await post(box);
  await post(box, "NETMAIL", "Private", "--address", "2:999/2");
  const { code, stdout, stderr } = await box.run(["exchange"]);
  assert.deepEqual([code, stderr], [0, ""]);
  assert.equal(stdout, "2 messages were sent. 2 messages came, 1 for you.\n");
  assert.equal((await box.run(["outbox"])).stdout, "");
});

Deno.test(
  "mail in the outbound has not left, and counts when it does",
  WITH_CRASHMAIL,
  async () => {
    using box = crashMailBox(SCAN);
    await post(box);
    const fields = ["code", "sent", "unsent", "waiting"];
    assert.deepEqual(pick(await exchange(box), ...fields), [1, 0, 0, 1]);
    const [list] = localFiles.list(`${box.folder}/out`).filter((name) => name.endsWith("lo"));
    const packet = Deno.readFileSync(box.read(`out/${list}`).trim().slice(1));
    box.write(`out/${list}`, `#${box.write("out/00000001.mo0", zipSync({ "1.pkt": packet }))}\n`);
    assert.deepEqual(pick(await exchange(box), ...fields), [1, 0, 0, 1]);
    setSteps(box, DELIVER);
    assert.deepEqual(pick(await exchange(box), ...fields), [0, 1, 0, 0]);
  },
);

Deno.test("mail that cannot be followed is not called sent", WITH_CRASHMAIL, async () => {
  using box = crashMailBox(`${SCAN} && ${DELIVER}`);
  box.write("out.015/00010064.out", "an archive of another kind");
  await post(box);
  const result = await exchange(box);
  assert.deepEqual(pick(result, "code", "sent", "unconfirmed"), [1, 0, 1]);
  assert.match(result.problems[0], /cannot look into .*00010064.out/);
});

Deno.test("without an outbound, only binkd's word confirms", WITH_CRASHMAIL, async () => {
  using box = new Sandbox(stepLines([SCAN]), "Fido e8 TEST area TEST\n");
  using other = crashMailBox();
  box.write(
    "crashmail.prefs",
    other.read("crashmail.prefs").replace(`${other.folder}/area`, "area"),
  );
  await post(box);
  assert.match((await exchange(box)).problems[0], /may not have left. Add an Outbound line/);
  await post(box, "TEST", "Second");
  setSteps(box, SCAN, binkdSays("done (to 2:999/2@fidonet, OK, S/R: 1/0 (9/0 bytes))"));
  assert.deepEqual(pick(await exchange(box), "code", "sent"), [0, 1]);
});

Deno.test("notices mail that the tosser passes over or drops", WITH_CRASHMAIL, async () => {
  using box = crashMailBox("true");
  await post(box);
  assert.match((await exchange(box)).problems[0], /passed over 1 message in TEST/);
  setSteps(box, SCAN);
  box.write("crashmail.prefs", box.read("crashmail.prefs").replace(/^(EXPORT|ROUTE).*/gm, ""));
  assert.match((await exchange(box)).problems[0], /in TEST is marked as sent, but was not packed/);
  await post(box, "NETMAIL", "Private", "--address", "3:1/2");
  const result = await exchange(box);
  assert.deepEqual([result.code, result.sent, result.failure.cause], [1, 0, "noRoute"]);
});

Deno.test("notices mail that came but is not in its area", WITH_CRASHMAIL, async () => {
  using box = crashMailBox(fetch("All", "UNKNOWN"));
  assert.match((await exchange(box)).problems[0], /not unpacked yet/);
  setSteps(box, TOSS);
  const result = await exchange(box);
  assert.deepEqual(pick(result, "code", "received"), [1, 0]);
  assert.deepEqual(result.problems, ["The tosser put 1 message in its area for bad mail."]);
});

Deno.test("counts new mail that takes the number of mail that left", WITH_CRASHMAIL, async () => {
  using box = crashMailBox(SCAN, "rm area/3.msg", DELIVER, fetch("All"), TOSS);
  await box.toss("TEST", {});
  await post(box);
  assert.deepEqual(pick(await exchange(box), "code", "sent", "received"), [0, 1, 1]);
});

Deno.test("counts the mail of an area that the tosser creates", WITH_CRASHMAIL, async () => {
  using box = crashMailBox("mkdir new", "cat more >>crashmail.prefs", fetch("All", "NEW"), TOSS);
  box.write("more", `AREA "NEW" 2:999/1 MSG "${box.folder}/new"\nEXPORT 2:999/2\n`);
  assert.deepEqual(pick(await exchange(box), "code", "received", "newAreas"), [0, 1, ["NEW"]]);
});

Deno.test("does not wait for ever for CrashMail's stale lock", WITH_CRASHMAIL, async () => {
  using box = crashMailBox(TOSS);
  Deno.utimeSync(box.write("crashmail.prefs.busy", ""), 0, 0);
  assert.equal((await exchange(box)).failure.cause, "tosserLocked");
});

Deno.test("a step fails by what it says or leaves, and stops the rest", ON_UNIX, async () => {
  const poll = "touch out/03e70002.dlo";
  const down = binkdSays("connection to 2:999/2@fidonet failed: Connection refused");
  const cases = [
    [binkdSays("rerror: Bad password"), "password"],
    [binkdSays("got M_BSY: Too many servers"), "busy"],
    [binkdSays("rerror: Bad source IP"), "refused"],
    [binkdSays("recv: connection closed by foreign host"), "brokenOff"],
    [down, "unreachable"],
    [`${down} && ${poll} && : binkd -p -P 2:999/2`, "unreachable"],
    [`${poll} && : binkd -p -P 2:999/2`, "notCalled"],
    ["no-such-program", "notFound"],
    ["exit 3", "exitCode"],
    // The host's second address has answered.
    [`${down} && : binkd -p -P 2:999/2`, undefined],
    ["echo Subject: rerror: Bad password", undefined],
  ];
  for (const [step, cause] of cases) {
    using box = new Sandbox(`Outbound out\n${stepLines(["mkdir out", step, "touch after"])}`);
    const { code, failure } = await exchange(box);
    assert.deepEqual(
      [failure?.cause, code, has(box, "after")],
      [cause, cause ? 1 : 0, !cause],
      step,
    );
  }
  using box = new Sandbox(`Outbound out\n${stepLines(["mkdir out", poll])}`);
  assert.equal((await exchange(box)).failure.cause, "notCalled");
});

Deno.test("a failure shows its last lines, without codes or passwords", ON_UNIX, async () => {
  const step = "seq 20 && printf '\\033[31mred\\033]0\\007 swordfish' && false";
  using box = new Sandbox(`Alias af AreaFix 2:999/2 p swordfish\n${stepLines([step])}`);
  const { code, stderr } = await box.run(["exchange"]);
  assert.equal(code, 1);
  assert.match(stderr, /Step 1 failed with code 1\.\n.*\n  14\n[^]*  20\n  red␛\]0␇ \*{9}\n$/);
  assert.doesNotMatch(stderr, /swordfish/);
});

Deno.test("only `exchange` runs the steps, and not under --read-only", ON_UNIX, async () => {
  using box = new Sandbox("Exchange touch ran");
  for (const command of ["check", "areas", "outbox"]) await box.run([command]);
  const { code, stderr } = await box.run(["exchange", "--read-only"]);
  assert.deepEqual([code, has(box, "ran")], [1, false]);
  assert.match(stderr, /--read-only/);
  box.host.workingFolder = "/";
  await box.run(["exchange", "-c", box.configPath]);
  assert.ok(has(box, "ran"));
});

Deno.test("a golded.cfg names the steps after APP msged", ON_UNIX, async () => {
  using box = new Sandbox();
  const basics = "USERNAME Joe Sysop\nADDRESS 2:999/1\n";
  const args = ["exchange", "-c", box.write("golded.cfg", basics)];
  assert.match((await box.run(args)).stderr, /"APP msged Exchange COMMAND"/);
  box.write("golded.cfg", `${basics}APP msged Exchange touch ran\n`);
  assert.deepEqual([(await box.run(args)).code, has(box, "ran")], [0, true]);
});

Deno.test("one runs at a time, and a cancel ends its children and no others", ON_UNIX, async () => {
  using box = new Sandbox(stepLines(["sh step.sh", "touch after"]));
  box.write("step.sh", `sh -c 'trap "touch tidy; exit" INT; touch ready; sleep 600'`);
  await using other = new Deno.Command("sleep", { args: ["600"] }).spawn();
  const { running, result } = begin(box);
  await until(() => has(box, "ready"));
  assert.match((await box.run(["exchange"])).stderr, /Another msged is sending/);
  running.cancel();
  running.cancel();
  assert.equal((await result).wasCancelled, true);
  assert.deepEqual([has(box, "tidy"), has(box, "after")], [true, false]);
  other.kill("SIGUSR1");
  assert.equal((await other.status).signal, "SIGUSR1");
});

Deno.test("a cancel lets a tosser finish its step", ON_UNIX, async () => {
  using box = new Sandbox(stepLines(["./hpt scan", "touch after"]));
  const script =
    "#!/bin/sh\ntouch ready\nuntil [ -e go ]; do sleep 0.02; done\nsleep 0.3\ntouch whole";
  Deno.chmodSync(box.write("hpt", script), 0o755);
  const { running, result } = begin(box);
  await until(() => has(box, "ready"));
  running.cancel();
  box.write("go", "");
  await result;
  assert.deepEqual([has(box, "whole"), has(box, "after")], [true, false]);
});
