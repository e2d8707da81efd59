import assert from "node:assert/strict";
import { localFiles } from "../../bases/io/local_files.ts";
import {
  crashMailBox,
  DELIVER,
  fetch,
  post,
  SCAN,
  stepLines,
  TOSS,
  WITH_CRASHMAIL,
} from "../mail/exchange/support.ts";
import { memoryBox } from "../mail/support.ts";
import { eventually, start } from "../support/emulator.ts";
import { ON_UNIX, Sandbox } from "../support/sandbox.ts";

const mine = (subject, ...attributes) => ({
  from: "Joe Sysop",
  subject,
  attributes: ["Loc", ...attributes],
});
const has = (box, name) => localFiles.info(`${box.folder}/${name}`) !== undefined;

/** A sandbox whose first step runs until the file `go` exists. */
function waitingBox(lines = "") {
  const box = new Sandbox(`${lines}\n${stepLines(["sh wait.sh", "touch after"])}`);
  box.write(
    "wait.sh",
    `echo calling\ntrap 'touch stopped; exit' INT\ntouch ready\nuntil [ -e go ]\ndo sleep 0.02\ndone\n`,
  );
  return box;
}

/** Does at once what the polls of the next few seconds would. */
async function poll(msged) {
  const { inbox, mailWatch } = msged.app.session;
  inbox.refresh();
  mailWatch.outbox.refresh();
  await msged.settle();
}

Deno.test("Unsent lists the mail of all areas, to change or delete it", async () => {
  using box = memoryBox();
  await box.toss("ECHO", mine("Gone", "Snt"), mine("First"));
  await box.toss("OTHER", mine("Second"));
  await using msged = await start(box);
  await msged.eventuallySees(/Unsent +2/);
  (await msged.press("Home Enter")).sees(/↑.*ECHO .*All +First/, /↑.*OTHER .*Second/);
  msged.lacks("Gone");
  (await msged.press("Enter")).sees("not sent yet");
  await msged.press("c Ctrl-S");
  await msged.type("Changed. ");
  (await msged.press("Ctrl-S")).sees("Changed.", "1 of 2", "It leaves when your tosser runs.");
  (await msged.press("Del")).sees("It is not sent yet, so nobody will get it.");
  (await msged.press("y")).sees("Second", "1 of 1");
  assert.deepEqual(box.messages("ECHO").map(({ subject }) => subject), ["Gone"]);
});

Deno.test("every view tells unsent mail from sent mail", async () => {
  using box = memoryBox();
  await box.toss("ECHO", mine("Gone", "Snt"), mine("Waiting"));
  await using msged = await start(box);
  await msged.type("ECHO\r");
  msged.lacks("not sent yet");
  (await msged.press("Del")).sees("It has gone out already");
  (await msged.press("n l")).sees(/↑.*Waiting/);
  assert.ok(!msged.has(/↑.*Gone/));
  (await msged.press("t")).sees("Started by", /↑.*Waiting/);
  assert.ok(!msged.has(/↑.*Gone/));
  (await msged.press("End Enter")).sees(/Joe Sysop +not sent yet/);
});

Deno.test("one key sends and fetches, and says what happened", WITH_CRASHMAIL, async () => {
  using box = crashMailBox(SCAN, DELIVER, fetch("Joe Sysop"), TOSS);
  await using msged = await start(box, "End Ctrl-E");
  await msged.type("All\rHello\x13Text.");
  (await msged.press("Ctrl-S")).sees("Saved in TEST. F9 sends it.", /Unsent +1/);
  await msged.press("F9");
  await msged.eventuallySees("1 message was sent. 1 message came, for you.");
  (await msged.press("Down")).sees(/For me +1/, "1 sent, 1 came", "1 for you");
  msged.lacks("Unsent");
});

Deno.test("a message on the screen stops saying that it is not sent", WITH_CRASHMAIL, async () => {
  using box = crashMailBox(SCAN, DELIVER);
  // CrashMail then changes no more than a bit inside the message's own file.
  box.write("crashmail.prefs", box.read("crashmail.prefs").replace("MSG_HIGHWATER", ""));
  await post(box);
  Deno.utimeSync(`${box.folder}/area`, 1, 1);
  await using msged = await start(box, "End Enter");
  msged.sees("not sent yet");
  await (await msged.press("F9")).eventuallySees("1 message was sent.");
  (await msged.settle()).lacks("not sent yet");
});

Deno.test("the user reads on, sees the output, and can stop it", ON_UNIX, async () => {
  using box = waitingBox();
  await box.toss("ECHO", { text: "one" }, { text: "two" });
  await using msged = await start(box, "Down Enter F9");
  await eventually(() => has(box, "ready"));
  (await msged.press("Right")).sees("two", "exchanging mail 1/2");
  await (await msged.press("F9")).eventuallySees(/Step 1 of 2[^]*calling/);
  await (await msged.press("Del Del")).eventuallySees("The exchange was cancelled.");
  assert.ok(!has(box, "after"));
});

Deno.test("a failure stays in the bottom line until it is looked at", ON_UNIX, async () => {
  using box = new Sandbox("Exchange test -e mended || (echo no carrier && false)");
  await using msged = await start(box, "F9");
  await msged.eventuallySees("F9 tells more: Step 1 failed with code 1.");
  (await msged.press("Down")).sees("exchange had problems");
  (await msged.press("F9")).sees(/│ no carrier/);
  box.write("mended", "");
  await (await msged.press("Enter")).eventuallySees(/│ There was nothing to send/);
  (await msged.press("Esc")).lacks("problems");
});

Deno.test("the key and the palette work on every screen but the editor", async () => {
  for (const [keySet, key] of [["msged", "F9"], ["GoldED", "Shift-F9"]]) {
    using box = memoryBox(`KeySet ${keySet}\nAlias af AreaFix 2:999/2 p secret`);
    await box.toss("ECHO", {});
    await using msged = await start(box);
    for (const keys of ["Ctrl-A", "Esc Down", "Enter", "l", "t", "Enter"]) {
      (await msged.press(`${keys} ${key}`)).sees("has not been told how to send and fetch");
      await msged.press("Enter");
    }
    for (const word of ["send", "fetch", "poll"]) {
      (await msged.type(`:${word}\r`)).sees("has not been told how to send and fetch");
      await msged.press("Enter");
    }
  }
});

Deno.test("SquishLock is lifted for an exchange, and taken again", ON_UNIX, async () => {
  using box = waitingBox("Switch SquishLock On");
  await box.toss("ECHO", {});
  const isFree = () => {
    const release = localFiles.tryLock(`${box.folder}/echo.sqd`, 0);
    release?.();
    return release !== undefined;
  };
  await using msged = await start(box, "Down Enter");
  assert.ok(!isFree());
  await msged.press("F9");
  assert.ok(isFree());
  box.write("go", "");
  await msged.eventuallySees("There was nothing to send.");
  await msged.settle();
  assert.ok(!isFree());
});

Deno.test("quitting offers once to send unsent mail", WITH_CRASHMAIL, async () => {
  using box = crashMailBox(SCAN, DELIVER);
  await post(box);
  await using first = await start(box, "Ctrl-Q");
  first.sees("1 message is not sent yet. Send it before quitting?");
  assert.ok((await first.press("c Ctrl-Q")).hasEnded);
  await using readOnly = await start(box, "F9", { isReadOnly: true });
  readOnly.sees("--read-only");
  assert.ok((await readOnly.press("Enter Ctrl-Q")).hasEnded);
  await using second = await start(box, "End Enter Ctrl-Q y");
  await second.ended;
  assert.deepEqual(second.app.session.notices.parting, ["1 message was sent. No new mail came."]);
});

Deno.test("mail that is packed but has not left is not forgotten", WITH_CRASHMAIL, async () => {
  using box = crashMailBox(SCAN);
  await post(box);
  await box.run(["exchange"]);
  await using msged = await start(box);
  await msged.eventuallySees("1 packed, not sent");
  (await msged.press("Ctrl-Q")).sees("1 message is not sent yet.");
});

Deno.test("msged stays if the exchange on quitting fails", ON_UNIX, async () => {
  using box = new Sandbox("Exchange false");
  await post(box, "ECHO");
  await using msged = await start(box, "Esc y");
  await msged.eventuallySees("1 message is still unsent.");
  assert.ok(!(await msged.press("Esc")).hasEnded);
});

Deno.test("the end of msged ends the step that it started", ON_UNIX, async () => {
  using box = waitingBox();
  await using msged = await start(box, "F9");
  await eventually(() => has(box, "ready"));
  (await msged.press("Ctrl-Q")).sees("Mail is still being sent and fetched.");
  const ended = msged.terminate();
  const { exchange } = msged.app.session.mailWatch.exchanges;
  await eventually(() => exchange.isCancelled);
  exchange.cancel();
  await ended;
  assert.deepEqual([has(box, "stopped"), has(box, "after")], [true, false]);
  assert.equal(msged.app.session.notices.parting[0], "The exchange was cancelled.");
});

Deno.test("every screen and the title count the mail for the user", async () => {
  using box = memoryBox();
  await box.toss("ECHO", {});
  await using msged = await start(box);
  const titles = [];
  msged.screen.xterm.onTitleChange((title) => titles.push(title));
  for (const [at, keys] of ["Down", "Enter", "l", "t", "Enter", "q Ctrl-S"].entries()) {
    await msged.press(keys);
    await box.toss("OTHER", { to: "Joe Sysop", subject: keys, text: `${at}` });
    await poll(msged);
    assert.match(msged.screen.line(-1), new RegExp(`${at + 1} for you`));
    assert.equal(titles.at(-1), `(${at + 1}) msged`);
  }
  await msged.terminate();
  const { output } = msged.screen;
  assert.deepEqual(output.match(/\x1b\[2[23];2t/g), ["\x1b[22;2t", "\x1b[23;2t"]);
  assert.ok(!output.includes("\x07"));
});

Deno.test("the count falls as the mail is read", async () => {
  using box = memoryBox("Switch WindowTitle Off");
  await box.toss("ECHO", ...["a", "b", "c"].map((text) => ({ to: "Joe Sysop", text })));
  await using msged = await start(box, "Down Enter");
  msged.sees("2 for you");
  (await msged.press("Right")).sees("1 for you");
  assert.ok(!msged.screen.output.includes("\x1b]2;"));
});

Deno.test("only mail that arrives rings and notifies", async () => {
  using box = memoryBox("Switch Bell On\nSwitch Notify On");
  await box.toss("ECHO", { to: "Joe Sysop" });
  await using msged = await start(box);
  await box.toss("ECHO", { text: "for all" });
  await poll(msged);
  assert.ok(!msged.screen.output.includes("\x07"));
  await box.toss("OTHER", { to: "Joe Sysop", text: "new" });
  await poll(msged);
  await poll(msged);
  assert.deepEqual(msged.screen.output.match(/(?:\x1b\]9;[^\x07]*)?\x07/g), [
    "\x07",
    "\x1b]9;msged: A message for you has arrived\x07",
  ]);
});

Deno.test("an area that the tosser creates appears by itself, and keeps its marks", async () => {
  using box = memoryBox("", "Areafile Fidoconfig Areas config\nSquish mp8 NETMAIL netmail");
  box.write("config", "EchoArea OLD old -b squish\n");
  await using msged = await start(box);
  box.write("config", "EchoArea OLD old -b squish\nEchoArea FRESH fresh -b jam\n");
  await box.toss("FRESH", { text: "skipped" }, { to: "Joe Sysop", text: "welcome" });
  await msged.eventuallySees(/For me +1[^]*FRESH +echo +2 +2 +1[^]*New in the area list: FRESH/);
  (await msged.press("F8 Enter")).sees("welcome");
  await msged.terminate();
  assert.deepEqual(
    (await box.run(["list", "FRESH", "--unread", "--json"])).json().map(({ number }) => number),
    [1],
  );
});
