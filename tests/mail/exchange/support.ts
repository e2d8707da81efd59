import { ON_UNIX, Sandbox } from "../../support/sandbox.ts";
import { HAS_CRASHMAIL, setUpTosser } from "../../support/crashmail.ts";

export const WITH_CRASHMAIL = { ignore: ON_UNIX.ignore || !HAS_CRASHMAIL };

export const SCAN = "crashmail SETTINGS crashmail.prefs SCAN";
export const TOSS = "crashmail SETTINGS crashmail.prefs TOSS";
/** Stands in for a mailer that delivers all that waits. */
export const DELIVER = "rm -f out/*";

/** Stands in for a mailer that receives one echomail. */
export const fetch = (to, area = "TEST") =>
  `crashwrite DIR in FROMADDR 2:999/2 TOADDR 2:999/1 AREA ${area} TONAME '${to}' SUBJECT '${to}'`;

/** Prints a line as binkd does. */
export const binkdSays = (text) => `printf '%%30s\\r? 12:00 [77] ${text}\\n' >&2`;

export const stepLines = (steps) => steps.map((step) => `Exchange ${step}\n`).join("");

/** A node with the real CrashMail, whose areas are NETMAIL, BAD and TEST. */
export function crashMailBox(...steps) {
  const box = new Sandbox(stepLines(steps), "Areafile CrashMail Both crashmail.prefs\n");
  setUpTosser(box.folder);
  return box;
}

export function post(box, tag = "TEST", subject = "Mine", ...more) {
  return box.run(["post", tag, "--to", "Al", "--subject", subject, ...more], { input: "Text." });
}

export async function exchange(box) {
  const { code, json } = await box.run(["exchange", "--json"]);
  return { code, ...json()[0] };
}

export async function until(isDone) {
  for (let tries = 0; !await isDone(); tries++) {
    if (tries > 3000) throw new Error(`Waited in vain for ${isDone}`);
    await new Promise((resolve) => setTimeout(resolve, 10));
  }
}
