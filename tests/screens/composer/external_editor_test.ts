import assert from "node:assert/strict";
import { DraftStore } from "../../../src/mail/drafts/draft_store.ts";
import { bodyOf } from "../../../src/mail/message/message_lines.ts";
import { answer } from "../../mail/support.ts";
import { start } from "../../support/emulator.ts";
import { Sandbox } from "../../support/sandbox.ts";

const WRAPPED = `${"long ".repeat(12)}line\ngoes on\n`;
const bodies = (box) => box.messages("NOTES").map(({ lines }) => bodyOf(lines));

async function writeWith(box, onRun) {
  const msged = await start(box, "End Enter e");
  msged.screen.onRun = onRun;
  return await msged.press("Ctrl-S");
}

Deno.test("the Editor gets a private file, and its lines are joined unless ExtFormat is off", async () => {
  for (const [position, wanted] of [["On", WRAPPED.replace("\n", " ")], ["Off", WRAPPED]]) {
    using box = new Sandbox(`Editor vi -n\nSwitch ExtFormat ${position}`);
    await using msged = await writeWith(box, ({ command, file }) => {
      assert.equal(command, "vi -n");
      if (Deno.build.os !== "windows") assert.equal(Deno.statSync(file).mode & 0o777, 0o600);
      assert.match(Deno.readTextFileSync(file), /^Hello All!/);
      Deno.writeTextFileSync(file, WRAPPED);
    });
    (await msged.press("y")).sees("Saved in NOTES");
    assert.deepEqual(bodies(box), [wanted.trimEnd()]);
    assert.deepEqual([...Deno.readDirSync(`${box.folder}/state/msged/drafts`)], []);
  }
});

Deno.test("an untouched or emptied file saves nothing", async () => {
  for (const onRun of [() => {}, ({ file }) => Deno.writeTextFileSync(file, "")]) {
    using box = new Sandbox("Editor vi");
    await using msged = await writeWith(box, onRun);
    msged.sees("nothing is saved");
    assert.deepEqual(bodies(box), []);
  }
});

Deno.test("if the editor fails, the built-in one has the text", async () => {
  using box = new Sandbox("Editor vi");
  await using msged = await writeWith(
    box,
    ({ file }) => (Deno.writeTextFileSync(file, "so far\n"), 1),
  );
  msged.sees("ended with code 1");
  (await msged.press("Enter")).sees("so far");
  assert.deepEqual(bodies(box), []);
});

Deno.test("keys typed ahead are left for the editor", async () => {
  using box = new Sandbox("Editor vi");
  await using msged = await start(box, "End Enter e");
  let left;
  msged.screen.onRun = async () => void (left = await msged.screen.read(100));
  await msged.type("\x13ihello");
  assert.equal(new TextDecoder().decode(left), "ihello");
});

const EMPTYINGS = {
  "blank lines": (file) => Deno.writeTextFileSync(file, "\n \t\r\n\n"),
  "a byte order mark": (file) => Deno.writeTextFileSync(file, "\ufeff\r\n"),
  "a mark of ExtFormat": (file) => Deno.writeTextFileSync(file, "<<\n"),
  "no file": (file) => Deno.removeSync(file),
  "the footer": (file) =>
    Deno.writeTextFileSync(file, Deno.readTextFileSync(file).replace(/^.*(?=\n--- )/s, "")),
};

for (const [name, empty] of Object.entries(EMPTYINGS)) {
  Deno.test(`an editor that leaves ${name} sends nothing, and a resumed draft stays`, async () => {
    using box = new Sandbox("Editor vi", "Squish e8 Echo echo ECHO");
    await box.toss("ECHO", {});
    const system = box.open();
    const { draft } = answer(box, "ECHO", { kind: "quote" });
    const drafts = new DraftStore(system);
    drafts.save(draft, { isPostponed: true });
    drafts.release(draft);
    await using msged = await start(box, "Enter");
    msged.screen.onRun = ({ file }) => {
      empty(file);
      if (system.files.info(file)) Deno.utimeSync(file, 1, 1);
    };
    (await msged.press("q Ctrl-S")).sees("is empty, so nothing is saved");
    (await msged.press("D Enter")).sees("is empty, so the draft stays as it was");
    assert.equal(box.messages("ECHO").length, 1);
    assert.deepEqual(drafts.list().map(({ draft }) => draft.text), [draft.text]);
  });
}

/** Types a line in the built-in editor, and presses F4. */
async function lendTo(box, onRun) {
  const msged = await start(box, "End Enter e Ctrl-S Ctrl-A");
  await msged.type("mine");
  msged.screen.onRun = onRun;
  return await msged.press("F4");
}

Deno.test("F4 lends the text to $VISUAL, else $EDITOR, and takes it back", async () => {
  for (const [VISUAL, wanted] of [["vim", "vim"], [" ", "nano"]]) {
    using box = new Sandbox();
    Object.assign(box.env, { VISUAL, EDITOR: "nano" });
    await using msged = await lendTo(box, ({ command, file }) => {
      const given = Deno.readTextFileSync(file).trim();
      Deno.writeTextFileSync(file, `${given}\tand\x1b ${command}'s\r\n`);
    });
    await msged.type("!");
    (await msged.press("Ctrl-S")).sees("Saved in NOTES");
    assert.deepEqual(bodies(box), [`mine    and  ${wanted}'s!`]);
  }
});

Deno.test("F4 prefers Editor to the environment", async () => {
  using box = new Sandbox("Editor joe");
  box.env.VISUAL = "vim";
  const commands = [];
  await using msged = await writeWith(box, ({ command }) => commands.push(command));
  (await msged.press("Enter F4")).sees('"joe" ended with code 2');
  assert.deepEqual(commands, ["joe", "joe"]);
});

Deno.test("after F4, undo puts back the line breaks, and then the earlier text", async () => {
  using box = new Sandbox();
  box.env.EDITOR = "vi";
  await using msged = await lendTo(box, ({ file }) => Deno.writeTextFileSync(file, WRAPPED));
  msged.sees("line goes on", "Ctrl-B puts the breaks back");
  (await msged.press("Ctrl-B")).sees("goes on");
  msged.lacks("line goes on");
  (await msged.press("Ctrl-B")).sees("mine");
  msged.lacks("goes on");
});

Deno.test("F4 keeps the text if there is no editor, or it fails or empties the file", async () => {
  const cases = [
    [undefined, () => {}, "No editor is set"],
    ["nope", () => 127, '"nope" ended with code 127'],
    ["vi", ({ file }) => Deno.removeSync(file), "came back empty"],
    ["vi", () => {}, "was not changed"],
  ];
  for (const [EDITOR, onRun, notice] of cases) {
    using box = new Sandbox();
    box.env.EDITOR = EDITOR;
    await using msged = await lendTo(box, onRun);
    msged.sees("mine", notice);
  }
});
