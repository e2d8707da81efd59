// A boss on a loopback port, made of the real binkd and a real tosser.

import assert from "node:assert/strict";
import { localHost } from "../../src/host.ts";
import { findProgram } from "../../src/cli/init/programs.ts";
import { Sandbox } from "./sandbox.ts";

export const POINT = "2:999/1.5";

export const PROGRAMS = Object.fromEntries(
  ["binkd", "crashmail", "hpt", "zip", "unzip", "flock"].map((
    name,
  ) => [name, findProgram(localHost(), name)]),
);

/** Declares a test, which is skipped with the reason in its name if a program is missing. */
export function testWith(programs, name, fn) {
  const missing = [...new Set(programs)].filter((program) => !PROGRAMS[program]);
  const reason = missing.length > 0 ? ` (needs ${missing.join(", ")})` : "";
  // Debian has every program but hpt.
  const isRequired = Deno.env.has("MSGED_NEEDS_POINT") && !missing.includes("hpt");
  const ignore = (missing.length > 0 && !isRequired) || Deno.build.os === "windows";
  Deno.test(name + reason, { ignore }, fn);
}

/** Waits for a state that must come. The limit only keeps a fault from hanging the run. */
export async function eventually(what, isThere) {
  for (let tries = 0; !await isThere(); tries++) {
    assert.ok(tries < 3000, `Waited in vain until ${what}`);
    await new Promise((resolve) => setTimeout(resolve, 20));
  }
}

const TOSSERS = {
  crashmail: {
    type: "CrashMail",
    scan: ["SETTINGS", "tosser.cfg", "SCAN"],
    toss: ["SETTINGS", "tosser.cfg", "TOSS"],
    text: (at, password, packetPassword) =>
      `SYSOP "Bea Boss"
AKA 2:999/1
DEFAULTZONE 2
LOGFILE "${at}/tosser.log"
DUPEFILE "${at}/dupes" 100
DUPEMODE IGNORE
STATSFILE "${at}/stats"
INBOUND "${at}/in"
OUTBOUND "${at}/out"
PACKETDIR "${at}/out"
TEMPDIR "${at}/tmp"
CREATEPKTDIR "${at}/tmp"
PACKER "ZIP" "zip -qj %a %f" "unzip -j %a" "PK"
AREAFIXNAME "AreaFix"
NODE ${POINT} "ZIP" "${packetPassword}" HOLD
AREAFIXINFO "${password}" "A" "" ""
ROUTE "${POINT}" "${POINT}" 2:999/1
NETMAIL "NETMAIL" 2:999/1 MSG "${at}/netmail"
AREA "BAD" 2:999/1 MSG "${at}/bad"
AREA "TEA.TALK" 2:999/1 MSG "${at}/tea"
DESCRIPTION "All about tea"
GROUP A
`,
  },
  hpt: {
    type: "Fidoconfig",
    scan: ["-c", "tosser.cfg", "scan", "pack"],
    toss: ["-c", "tosser.cfg", "toss", "pack"],
    text: (at, password, packetPassword) =>
      `Name Boss
Sysop Bea Boss
Address 2:999/1
ProtInbound ${at}/in
Outbound ${at}/out
TempInbound ${at}/tmp
TempOutbound ${at}/packing
LogFileDir ${at}
DupeHistoryDir ${at}
MsgBaseDir ${at}
Pack zip zip -qj $a $f
AreafixFromPkt on
Robot AreaFix
RobotNames AreaFix
Link Point
Aka ${POINT}
AreafixPwd ${password}
${packetPassword && `PktPwd ${packetPassword}`}
Packer zip
EchoMailFlavour hold
Route hold ${POINT} ${POINT}
NetmailArea NETMAIL ${at}/netmail -b squish
BadArea BAD ${at}/bad -b squish
DupeArea DUPE ${at}/dupe -b squish
EchoArea TEA.TALK ${at}/tea -b squish -dupecheck off -d "All about tea"
`,
  },
};

function freePort() {
  using listener = Deno.listen({ hostname: "127.0.0.1", port: 0 });
  return listener.addr.port;
}

/** It has the echo TEA.TALK, zips its echomail, and keeps duplicates so that tests can see them. */
export class Boss {
  box = new Sandbox();
  port = freePort();
  #tosser;
  #mailer;

  constructor(tosser, password, { packetPassword = password.slice(0, 8), known = POINT } = {}) {
    const { box, box: { folder } } = this;
    this.#tosser = { ...TOSSERS[tosser], program: PROGRAMS[tosser] };
    for (const name of ["in", "out", "tmp", "packing", "partial", "unsecure"]) {
      Deno.mkdirSync(`${folder}/${name}`);
    }
    box.write("tosser.cfg", this.#tosser.text(folder, password, packetPassword));
    box.write("msged.cfg", `AreaFileFlags 8\nAreafile ${this.#tosser.type} Both tosser.cfg`);
    box.write(
      "binkd.cfg",
      `domain fidonet ${folder}/out 2
address 2:999/1@fidonet
sysop Boss
sysname Boss
location Here
nodeinfo TCP
listen 127.0.0.1:${this.port}
inbound ${folder}/in
inbound-nonsecure ${folder}/unsecure
temp-inbound ${folder}/partial
log ${folder}/binkd.log
loglevel 4
node ${known}@fidonet -nd - "${password}"
`,
    );
  }

  get log() {
    return this.box.read("binkd.log");
  }

  /** Without encryption, a test can tell what passes through the line. */
  async start() {
    this.box.write("binkd.log", "");
    const args = ["-s", "-r", "-q", "binkd.cfg"];
    const options = { args, cwd: this.box.folder, stdin: "null", stdout: "null", stderr: "null" };
    this.#mailer = new Deno.Command(PROGRAMS.binkd, options).spawn();
    await eventually("the boss listens", () => this.log.includes("listen on 127.0.0.1"));
    return this;
  }

  async stop() {
    this.#mailer?.kill();
    await this.#mailer?.status;
    this.#mailer = undefined;
  }

  /** Waits for the calls to end, and then tosses and scans. */
  async work() {
    const count = (pattern) => this.log.match(pattern)?.length ?? 0;
    await eventually(
      "the calls end",
      () => count(/incoming session/g) === count(/session closed/g),
    );
    for (const args of [this.#tosser.toss, this.#tosser.scan]) {
      const { success, stdout, stderr } = await new Deno.Command(this.#tosser.program, {
        args,
        cwd: this.box.folder,
      }).output();
      assert.ok(success, new TextDecoder().decode(Uint8Array.of(...stdout, ...stderr)));
    }
  }

  async [Symbol.asyncDispose]() {
    await this.stop();
    this.box[Symbol.dispose]();
  }
}
