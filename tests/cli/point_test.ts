// A point that init made, with the real programs, against a boss on a loopback port.

import assert from "node:assert/strict";
import { toByteString } from "../../bases/io/bytes.ts";
import { unlessFailing } from "../../bases/io/errors.ts";
import { bodyOf } from "../../src/mail/message/message_lines.ts";
import { Boss, eventually, POINT, PROGRAMS, testWith } from "../support/boss.ts";
import { Sandbox } from "../support/sandbox.ts";
import { spawnMsged } from "./spawn_msged.ts";

/** It is longer than a packet's password, and has what a shell or a configuration may misread. */
const PASSWORD = "s3#c;r$e't&!";
/** CrashMail would cut its paths short here, and a shell would split them. */
const FOLDER = `my $point; 100% ${"long".repeat(15)}`;
const BASICS = ["binkd", "zip", "unzip"];

async function succeed(box, args, input = "") {
  const { code, stdout, stderr, json } = await box.run(args, { input });
  assert.deepEqual([code, stderr], [0, ""], stdout);
  return json;
}

async function makePoint(tosser, port, password = PASSWORD) {
  const box = new Sandbox();
  Deno.removeSync(box.configPath);
  box.configPath = `${box.folder}/.msged`;
  Deno.mkdirSync(`${box.folder}/bin`);
  for (const name of ["binkd", "unzip", tosser]) {
    Deno.symlinkSync(PROGRAMS[name], `${box.folder}/bin/${name}`);
  }
  const answers = ["--name", "Pia Pünkt", "--address", POINT, "--host", `127.0.0.1:${port}`];
  await succeed(box, ["init", "--point", ...answers, "--folder", FOLDER], `${password}\n`);
  return box;
}

async function exchange(box) {
  const { code, json } = await box.run(["exchange", "--json"]);
  const [result] = json();
  assert.equal(code, result.problems.length > 0 ? 1 : 0);
  return result;
}

async function exchangeWell(box) {
  const { problems, sent, received, newAreas } = await exchange(box);
  assert.deepEqual(problems, []);
  return { sent, received, newAreas };
}

const post = (box, tag, subject, ...more) =>
  succeed(box, ["post", tag, "--subject", subject, ...more], `Grüße: ${subject}`);
const subjects = (box, tag) => box.messages(tag).map(({ subject }) => subject);

/** Subscribes, and fetches the echo's first message. */
async function join(box, boss) {
  await succeed(box, ["areafix", "--add", "TEA.TALK"]);
  assert.equal((await exchangeWell(box)).sent, 1);
  await boss.work();
  await post(boss.box, "TEA.TALK", "Welcome", "--to=All");
  await boss.work();
  assert.deepEqual((await exchangeWell(box)).newAreas, ["TEA.TALK"]);
}

const PAIRS = [
  ["crashmail", "crashmail", {}],
  ["crashmail", "hpt", { packetPassword: "" }],
  ["hpt", "crashmail", { packetPassword: "" }],
  ["hpt", "hpt", {}],
];

for (const [tosser, bossTosser, options] of PAIRS) {
  const name =
    `a point with ${tosser} subscribes, fetches and answers through a boss with ${bossTosser}`;
  testWith([...BASICS, tosser, bossTosser], name, async () => {
    await using boss = await new Boss(bossTosser, PASSWORD, options).start();
    using box = await makePoint(tosser, boss.port);
    await join(box, boss);
    assert.match(bodyOf(box.messages("TEA.TALK")[0].lines), /Grüße: Welcome/);
    assert.ok(
      box.messages("NETMAIL").some(({ to, lines }) =>
        /^Pia|^Sysop/i.test(to) && /TEA\.TALK/i.test(bodyOf(lines))
      ),
    );

    await post(box, "TEA.TALK", "Thanks", "--reply-to=1");
    await post(box, "NETMAIL", "Private", "--to=Bea Boss", "--address=2:999/1");
    assert.deepEqual(await exchangeWell(box), { sent: 2, received: 0, newAreas: [] });
    assert.deepEqual(await exchangeWell(box), { sent: 0, received: 0, newAreas: [] });
    await boss.work();
    assert.deepEqual(subjects(boss.box, "TEA.TALK"), ["Welcome", "Thanks"]);
    assert.deepEqual(subjects(boss.box, "NETMAIL").filter((one) => one === "Private"), ["Private"]);
    const [welcome, { from, fromAddress, lines, kludgeValues }] = boss.box.messages("TEA.TALK");
    assert.deepEqual([from, fromAddress.point, kludgeValues.get("REPLY")], [
      "Pia Pünkt",
      5,
      welcome.kludgeValues.get("MSGID"),
    ]);
    assert.match(bodyOf(lines), /Grüße: Thanks/);
    // The tosser has written its configuration anew.
    const file = `${box.folder}/${FOLDER}/${tosser === "hpt" ? "fidoconfig" : "crashmail.prefs"}`;
    assert.equal(Deno.statSync(file).mode & 0o777, 0o600);
  });
}

/** Passes calls on to the boss. Once `cutAfter` has gone one way, nothing comes back the other. */
class Line {
  #listener = Deno.listen({ hostname: "127.0.0.1", port: 0 });
  #calls = [];
  port = this.#listener.addr.port;
  cutAfter;
  isCut = false;

  constructor(bossPort) {
    this.#calls.push((async () => {
      for await (const point of this.#listener) this.#calls.push(this.#connect(point, bossPort));
    })());
  }

  async #connect(point, port) {
    const boss = await Deno.connect({ hostname: "127.0.0.1", port });
    const { cutAfter } = this;
    const heard = new Map([[point, ""], [boss, ""]]);
    const pass = async (from, to) => {
      const buffer = new Uint8Array(1024);
      try {
        for (let count; (count = await from.read(buffer)) !== null;) {
          const bytes = buffer.subarray(0, count);
          heard.set(from, heard.get(from) + toByteString(bytes));
          if (cutAfter && heard.get(to).includes(cutAfter)) this.isCut = true;
          else await to.write(bytes);
        }
      } catch {
        // A killed mailer resets its connection.
      }
      for (const end of [from, to]) unlessFailing(() => end.close());
    };
    await Promise.all([pass(point, boss), pass(boss, point)]);
  }

  async [Symbol.asyncDispose]() {
    this.#listener.close();
    await Promise.all(this.#calls);
  }
}

/** Has a message wait on each side, lets `fail` spoil an exchange, and then exchanges again. */
async function survives(tosser, fail) {
  await using boss = await new Boss("crashmail", PASSWORD).start();
  await using line = new Line(boss.port);
  using box = await makePoint(tosser, line.port);
  await post(box, "NETMAIL", "Outgoing", "--to=Bea Boss", "--address=2:999/1");
  await post(boss.box, "NETMAIL", "Incoming", "--to=Pia", `--address=${POINT}`);
  await boss.work();
  await fail({ box, boss, line });
  await boss.work();
  await exchangeWell(box);
  assert.deepEqual(await exchangeWell(box), { sent: 0, received: 0, newAreas: [] });
  await boss.work();
  for (const side of [box, boss.box]) {
    assert.deepEqual(subjects(side, "NETMAIL").sort(), ["Incoming", "Outgoing"]);
  }
}

/** Changes binkd's configuration for the time of one exchange, and returns its problems. */
async function problemsWith(box, from, to) {
  const name = `${FOLDER}/binkd.cfg`;
  const text = box.read(name);
  box.write(name, text.replace(from, to));
  const { sent, waiting, problems } = await exchange(box);
  box.write(name, text);
  assert.deepEqual([sent, waiting], [0, 1]);
  return problems.join("\n");
}

/** Starts `msged exchange`, and waits until a message has arrived but its sender cannot know. */
async function stalledExchange(box, line, subject) {
  line.cutAfter = subject;
  const child = spawnMsged(box, ["exchange"]);
  await eventually("the answer to the mail is held back", () => line.isCut);
  line.cutAfter = undefined;
  return child;
}

/** The processes of the point's binkd, which only this test has started. */
function mailerIds(box) {
  return new Set(box.read(`${FOLDER}/logs/binkd.log`).match(/(?<=:\d\d \[)\d+(?=\])/g).map(Number));
}

const FAILURES = {
  "a wrong password": async ({ box }) => {
    assert.match(
      await problemsWith(box, PASSWORD, "wrong"),
      /refused your password[^]*has not left/,
    );
  },
  "a boss that is down": async ({ box, boss, line }) => {
    await boss.stop();
    const problems = await problemsWith(box, `:${line.port}`, `:${boss.port}`);
    assert.match(problems, /could not be reached[^]*has not left/);
    await boss.start();
  },
  "a kill of msged while mail leaves": async ({ box, line }) => {
    const child = await stalledExchange(box, line, "Outgoing");
    child.kill("SIGTERM");
    const { code, stderr } = await child.output();
    assert.match(toByteString(stderr), /was cancelled[^]*has not left/);
    assert.equal(code, 1);
  },
  "a kill -9 of binkd while mail comes": async ({ box, line }) => {
    const child = await stalledExchange(box, line, "Incoming");
    for (const id of mailerIds(box)) Deno.kill(id, "SIGKILL");
    const { code, stderr } = await child.output();
    assert.match(toByteString(stderr), /Step 2 was: .*binkd/);
    assert.equal(code, 1);
    // This is what a power cut leaves of CrashMail.
    box.write(`${FOLDER}/crashmail.prefs.busy`, "");
  },
};

for (const tosser of ["crashmail", "hpt"]) {
  for (const [name, fail] of Object.entries(FAILURES)) {
    const programs = [...BASICS, "crashmail", tosser, ...name.includes("-9") ? ["flock"] : []];
    testWith(
      programs,
      `${tosser}: ${name} is told, and loses and doubles nothing`,
      () => survives(tosser, fail),
    );
  }
}

testWith(
  [...BASICS, "crashmail"],
  "a call to a boss that does not know the point fails",
  async () => {
    await using boss = await new Boss("crashmail", PASSWORD, { known: "2:999/1.6" }).start();
    using box = await makePoint("crashmail", boss.port);
    assert.match((await exchange(box)).problems.join(), /no password for your address/);
  },
);

testWith(
  [...BASICS, "crashmail", "flock"],
  "mail that CrashMail packed before it failed still leaves",
  () =>
    survives("crashmail", async ({ box }) => {
      const name = `${FOLDER}/crashmail.prefs`;
      const text = box.read(name);
      box.write(name, `${text}AREA "BROKEN" ${POINT} MSG "no/such/folder"\nEXPORT 2:999/1\n`);
      assert.notDeepEqual((await exchange(box)).problems, []);
      box.write(name, text);
    }),
);
