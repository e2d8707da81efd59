import assert from "node:assert/strict";
import { toByteString } from "../../bases/io/bytes.ts";
import { localFiles } from "../../bases/io/local_files.ts";

export const HAS_CRASHMAIL = (Deno.env.get("PATH") ?? "").split(":")
  .some((folder) => localFiles.info(`${folder}/crashmail`));

function run(program, ...args) {
  const { success, stdout } = new Deno.Command(program, { args }).outputSync();
  assert(success, toByteString(stdout));
}

/** CrashMail II with the *.MSG areas `area` (TEST) and `net` below `folder`. */
export function setUpTosser(folder) {
  for (const name of ["in", "out", "tmp", "net", "bad", "area"]) {
    Deno.mkdirSync(`${folder}/${name}`);
  }
  const settings = `${folder}/crashmail.prefs`;
  Deno.writeTextFileSync(
    settings,
    `SYSOP "Joe Sysop"
LOGFILE "${folder}/log"
DUPEFILE "${folder}/dupes" 100
STATSFILE "${folder}/stats"
INBOUND "${folder}/in"
OUTBOUND "${folder}/out"
PACKETDIR "${folder}/out"
TEMPDIR "${folder}/tmp"
CREATEPKTDIR "${folder}/tmp"
DEFAULTZONE 2
AKA 2:999/1
NODE 2:999/2 "" ""
MSG_HIGHWATER
ROUTE "*:*/*.*" "2:999/2.0" 2:999/1
NETMAIL "NETMAIL" 2:999/1 MSG "${folder}/net"
AREA "BAD" 2:999/1 MSG "${folder}/bad"
AREA "TEST" 2:999/1 MSG "${folder}/area"
EXPORT 2:999/2
`,
  );
  return {
    toss(subject) {
      const route = ["FROMADDR", "2:999/2", "TOADDR", "2:999/1", "AREA", "TEST", "NOMSGID"];
      run("crashwrite", "DIR", `${folder}/in`, "SUBJECT", subject, ...route);
      run("crashmail", "SETTINGS", settings, "TOSS");
    },
    /** Returns every packet made so far. */
    scan() {
      run("crashmail", "SETTINGS", settings, "SCAN");
      return localFiles.list(`${folder}/out`)
        .map((name) => toByteString(Deno.readFileSync(`${folder}/out/${name}`))).join();
    },
  };
}
