import assert from "node:assert/strict";
import { withValues } from "../../../src/screens/files/command_values.ts";
import { openUrl } from "../../../src/screens/files/programs.ts";
import { LocalTerminal } from "../../../src/terminal/local_terminal.ts";
import { start } from "../../support/emulator.ts";
import { Sandbox } from "../../support/sandbox.ts";

const ODD = `it's "5" $HOME; (a|b) & \`c\` *`;
const ignore = Deno.build.os === "windows";

Deno.test("a value arrives as it is, however its name is quoted", { ignore }, async () => {
  using box = new Sandbox();
  const command = `printf '%s\\n' @url "@url" '@URL' --to="<@url>" me@url.org > ${box.folder}/out`;
  await new LocalTerminal().run(withValues(command, { url: ODD }, "linux"));
  assert.equal(box.read("out"), `${ODD}\n${ODD}\n${ODD}\n--to=<${ODD}>\nme@url.org\n`);
});

Deno.test("a value is refused where a second shell would read it", () => {
  assert.throws(() => withValues(`sh -c "open @url"`, { url: "x" }, "linux"), /of its own/);
});

Deno.test("on Windows a value stays between its quotes", () => {
  assert.deepEqual(withValues(`start "" "@url" @url`, { url: `a"&b` }, "windows"), {
    command: `start "" "%MSGED_URL%" "%MSGED_URL%"`,
    variables: { MSGED_URL: "a'&b" },
  });
});

Deno.test("a utility gets the message on its input, or in a file that goes again", async () => {
  using box = new Sandbox("Utility F5 log @subject\nUtility Ctrl-G Quiet view @file");
  await box.toss("NETMAIL", { subject: ODD, text: "The \x1b[2J text" });
  await using msged = await start(box, "Enter F5 x");
  const [piped] = msged.screen.programs;
  assert.deepEqual([piped.command, piped.variables.MSGED_SUBJECT], ['log "$MSGED_SUBJECT"', ODD]);
  assert.match(piped.text, /^Date: [^\x1b]*text\n$/);
  let content;
  msged.screen.onRun = ({ variables }) =>
    void (content = Deno.readTextFileSync(variables.MSGED_FILE));
  (await msged.press("Ctrl-G")).sees("Subj");
  assert.equal(content, piped.text);
  assert.throws(() => Deno.statSync(msged.screen.programs[1].variables.MSGED_FILE));
});

Deno.test("a link opens with the UrlHandler or the system's opener", async () => {
  const cases = {
    "": 'xdg-open "$MSGED_URL"',
    "UrlHandler lynx -dump": 'lynx -dump "$MSGED_URL"',
    "UrlHandler firefox &": 'firefox "$MSGED_URL" &',
  };
  for (const [line, command] of Object.entries(cases)) {
    using box = new Sandbox(line);
    await using msged = await start(box);
    const { session } = msged.app;
    await openUrl(session, 'www.example.org/?a=1&b="2"');
    for (const url of ["file:///notes.txt", "--help"]) {
      await assert.rejects(openUrl(session, url), /Cannot open/);
    }
    assert.deepEqual(msged.screen.programs.map((run) => [run.command, run.variables.MSGED_URL]), [
      [command, "http://www.example.org/?a=1&b=%222%22"],
    ]);
  }
});

Deno.test("the list exports all tagged messages as one text", async () => {
  using box = new Sandbox();
  await box.toss("NETMAIL", { text: "one" }, { text: "two" }, { text: "three" });
  await using msged = await start(box, "Enter l Home Space Down Space w");
  msged.sees("Export 2 messages");
  await msged.press("w Enter b");
  assert.equal(box.read("msged.txt"), "one\n\nthree\n");
});

Deno.test("xc: takes wildcards, for echoes only, and asks first", async () => {
  using box = new Sandbox();
  await using msged = await start(box, "Down Enter e Ctrl-S Ctrl-Home");
  await msged.type("xc: n*\r");
  (await msged.press("Ctrl-S")).sees('No echo area matches "n*"');
  (await msged.press("Enter Up End Left Backspace Ctrl-S")).sees("goes to 2 areas: ECHO, OTHER");
  await msged.press("y");
  const counts = ["ECHO", "OTHER", "NOTES", "NETMAIL"].map((tag) => box.messages(tag).length);
  assert.deepEqual(counts, [1, 1, 0, 0]);
});
