// The recipes of docs/moderating.md, as they are printed there.

import assert from "node:assert/strict";
import { goldedBox } from "../../config/golded/setup.ts";
import { start } from "../../support/emulator.ts";
import { ON_UNIX, ROOT, Sandbox } from "../../support/sandbox.ts";

const PAGE = Deno.readTextFileSync(`${ROOT}docs/moderating.md`).replaceAll("TALK", "ECHO");
const blockOf = (language) => new RegExp(`\`\`\`${language}\n([^]*?)\`\`\``).exec(PAGE)[1];
const bodyOf = ({ lines }) => lines.join(["text"]).trim();

async function moderated(box) {
  for (const [name, sign] of [["star", "*"], ["plus", "+"], ["ban", "!"]]) {
    box.write(`${name}.tpl`, blockOf("tpl").replaceAll("[+]", `[${sign}]`));
  }
  const spam = { subject: "Cheap disks", text: "Buy now", kludges: ["MSGID: 2:999/77 1"] };
  for (const tag of ["ECHO", "OTHER"]) await box.toss(tag, spam);
  return box;
}

const BOXES = {
  "msged.cfg": () => new Sandbox(blockOf("cfg")),
  "golded.cfg": () =>
    goldedBox(blockOf("cfg").replace(/^InArea/gm, "APP msged $&").replace(/^Name/m, "USERNAME")),
};

for (const [name, make] of Object.entries(BOXES)) {
  Deno.test(`under a ${name}, each warning is a key, and the name holds for one message`, async () => {
    using box = await moderated(make());
    await using msged = await start(box, "e c h o Enter Alt-2 4 Ctrl-S");
    const warning = box.messages("ECHO")[1];
    assert.deepEqual(
      [warning.from, warning.to, warning.subject, warning.kludgeValues.get("REPLY")],
      ["Moderator of ECHO", "Alice Archer", "[+] Cheap disks", "2:999/77 1"],
    );
    assert.equal(
      bodyOf(warning),
      "Hello Alice!\n\n AA> Buy now\n\n[+] for Alice Archer, 2:999/77: this breaks rule 4\n\nModerator of ECHO",
    );
    await msged.press("1 Enter Alt-3 Enter Ctrl-S");
    const [ban] = box.messages("NETMAIL");
    assert.deepEqual([ban.subject, ban.toAddress.node], ["[!] Cheap disks", 77]);
    (await msged.press("l Home Alt-1")).sees("[*] Cheap disks");
    (await msged.press("Esc Esc q")).sees("Joe Sysop");
    msged.lacks("Moderator");
  });
}

Deno.test("an answer is refused in another echo, and when its template is gone", async () => {
  using box = await moderated(BOXES["msged.cfg"]());
  await using msged = await start(box, "o t h e r Enter Alt-1");
  msged.sees("Alt-1 has no answer in OTHER");
  Deno.removeSync(`${box.folder}/star.tpl`);
  (await msged.press("Esc e c h o Enter Alt-1")).sees("star.tpl: There is no such file");
});

Deno.test("a stock answer shows the header if netmail has no recipient, and %una is its name", async () => {
  using box = new Sandbox('Answer F5 own.tpl "Keeper" N');
  box.write("own.tpl", "Signed, %una");
  await using msged = await start(box, "Enter F5");
  msged.lacks("Signed");
  (await msged.press("Esc Esc Down Enter F5")).sees("Signed, Keeper");
});

Deno.test(
  "the monthly script posts the rules, and nothing from an empty file",
  ON_UNIX,
  async () => {
    using box = new Sandbox("OutputCharset UTF-8");
    // The shell only records how it would call msged, since a second process is slow to start.
    const script = `msged() { printf '%s\\n' "$@"; }\n${blockOf("sh")}`;
    const callFor = (rules) => {
      box.write("fido/rules.txt", rules);
      const shell = new Deno.Command("/bin/sh", {
        args: ["-c", script],
        env: { HOME: box.folder },
      });
      return new TextDecoder().decode(shell.outputSync().stdout).split("\n").filter(Boolean);
    };
    assert.deepEqual(callFor(""), []);
    const input = "Будьте вежливы.\n\n".repeat(2500);
    assert.equal((await box.run(callFor(input), { input })).stderr, "");
    const headers = box.messages("ECHO").map(({ from, subject }) => `${from}: ${subject}`);
    assert.equal(headers.length, 2);
    assert.match(headers[1], /^Moderator of ECHO: Rules of ECHO, \d{4}-\d\d \[2\/2\]$/);
  },
);
