import assert from "node:assert/strict";
import { answer, textOf } from "../../mail/support.ts";
import { start } from "../../support/emulator.ts";
import { goldedBox } from "./setup.ts";

async function boxWith(keys, lines = "") {
  const box = goldedBox(lines);
  if (keys) box.write("goldkeys.cfg", keys);
  await box.toss("ECHO", { text: "the first" }, { text: "the second" }, { text: "the third" });
  return box;
}

const OPEN_ECHO = "e c h o Enter";

Deno.test("GoldED's keys are the default, and KeySet takes them back", async () => {
  for (const [lines, isAtLast] of [["", true], ["APP msged KeySet msged", false]]) {
    using box = await boxWith("", lines);
    await using msged = await start(box, `${OPEN_ECHO} >`);
    assert.equal(msged.has("the third"), isAtLast);
  }
});

Deno.test("goldkeys.cfg goes on top, in either letter case, and Ctrl-J leaves Enter alone", async () => {
  using box = await boxWith(
    "; mine\ny  READgotolastmsg ; why\n> readUndefine\n^J READgotolastmsg\n@Y READgotofirstmsg",
  );
  await using msged = await start(box, OPEN_ECHO);
  (await msged.press(">")).sees("the first");
  (await msged.press("Enter")).sees("the second");
  (await msged.press("Y")).sees("the third");
  (await msged.press("Alt-Y")).sees("the first");
});

Deno.test("macros run functions, keys and text across screens, and cannot loop", async () => {
  using box = await boxWith(
    'F5 READmacro READnewmsg Enter "Hi" ^Enter "a \\"b\\"" EDITnewline F3 EDITsavemsg\n' +
      'F3 EDITmacro ":-)"\nF2 READmacro F2',
  );
  await using msged = await start(box, `${OPEN_ECHO} F5`);
  assert.match(textOf(box.messages("ECHO").at(-1)), /a "b"\r:-\)\r/);
  (await msged.press(": m a c r o")).sees("READnewmsg Enter");
  (await msged.press("Esc F2")).sees("The macro on F2 was stopped");
});

Deno.test("check tells wrong lines of goldkeys.cfg from those that are not supported", async () => {
  using box = await boxWith(
    "^R READfidorenumber\n@Foo READnewmsg\nF3 READnewmgs\nF4\nF5 ExternUtil02",
  );
  const { stdout } = await box.run(["check", "--all"]);
  assert.match(stdout, /msged's meaning:\n.*\^R=READfidorenumber/);
  assert.match(stdout, /F5=ExternUtil02/);
  assert.match(stdout, /goldkeys.cfg:2: Unknown key "@Foo"/);
  assert.match(stdout, /goldkeys.cfg:3: Unknown function "READnewmgs"; did you mean "READnewMsg"/);
  assert.match(stdout, /goldkeys.cfg:4: Too few values/);
  assert.match(stdout, /3 problems/);
});

Deno.test("goldlang.cfg and a group's language give the dates, and quotes wrap as in GoldED+", async () => {
  using box = goldedBox("TEMPLATE g.tpl\nGROUP ECHO\nLOADLANGUAGE ru.cfg\nENDGROUP");
  box.write("g.tpl", "@cdate\n@quote");
  box.write("goldlang.cfg", 'MS_DATEFMT "%E %B"');
  box.write("ru.cfg", 'MS_LMMARCH "marta"');
  const rows = [
    "Yes, it is. This paragraph is long enough that it has to be wrapped",
    "when somebody quotes it, and it goes on for a while, so that it takes",
    "three lines in all.",
  ];
  await box.toss("ECHO", { from: "Anna Maria Berg", text: rows.join(" ") });
  const textIn = (into) => answer(box, "ECHO", { kind: "quote" }, { into }).draft.text.split("\n");
  assert.deepEqual(textIn("ECHO").slice(0, 4), ["1 marta", ...rows.map((row) => ` AB> ${row}`)]);
  assert.equal(textIn("OTHER")[0], "1 March");
});
