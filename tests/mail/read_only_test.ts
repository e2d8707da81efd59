import assert from "node:assert/strict";
import { Filing } from "../../src/mail/filing/filing.ts";
import { undoLatest } from "../../src/mail/filing/undo.ts";
import { start } from "../support/emulator.ts";
import { AREAS, BASICS, Sandbox } from "../support/sandbox.ts";

const REFUSAL = /ECHO is read-only/;

async function guardedBox(lines = "InArea ECHO ReadOnly On", areas = AREAS) {
  const box = new Sandbox();
  await box.toss("ECHO", { to: "Joe Sysop", text: "Rules" }, { attributes: ["Loc"] });
  await box.toss("OTHER", { subject: "Elsewhere" });
  box.write("msged.cfg", `${BASICS}${lines}\n${areas}`);
  return box;
}

/** All mail, without lastread pointers and msged's own files. */
function mailOf(box) {
  return Object.entries(box.snapshot()).filter(([path]) => /\.(?:sq[di]|jhr|jd[tx])$/.test(path));
}

Deno.test("the flag and the keyword stop post, crossposts and delete", async () => {
  for (const config of [[], ["", AREAS.replace("Squish e8", "Squish e8r")]]) {
    using box = await guardedBox(...config);
    const before = mailOf(box);
    for (
      const [args, input] of [
        [["post", "echo", "--to", "All", "--subject", "Hi"], "Hi"],
        [["delete", "echo", "1"]],
      ]
    ) {
      const { code, stderr } = await box.run(args, { input });
      assert.deepEqual([code, REFUSAL.test(stderr)], [1, true]);
    }
    const crosspost = await box.run(["post", "other", "--to", "All", "--subject", "Hi"], {
      input: "xc: ECHO\nHi",
    });
    assert.match(crosspost.stderr, REFUSAL);
    assert.deepEqual(mailOf(box), before);
  }
});

Deno.test("nothing is copied into it or moved either way, but copying out works", async () => {
  using box = await guardedBox();
  const system = box.open();
  const [echo, other] = [system.area("ECHO"), system.area("OTHER")];
  const first = (area) => ({ area, message: area.open().wholeMessage(1) });
  const filing = new Filing(system);
  const before = mailOf(box);
  await assert.rejects(filing.copy(first(other), echo), REFUSAL);
  await assert.rejects(filing.move(first(other), echo), REFUSAL);
  await assert.rejects(filing.move(first(echo), other), REFUSAL);
  assert.deepEqual(mailOf(box), before);
  await filing.copy(first(echo), other);
  assert.equal(box.messages("OTHER").length, 2);
});

Deno.test("undo leaves an area alone that has become read-only", async () => {
  using box = await guardedBox("");
  const system = box.open();
  const area = system.area("OTHER");
  await new Filing(system).move(
    { area, message: area.open().wholeMessage(1) },
    system.area("ECHO"),
  );
  box.write("msged.cfg", `${BASICS}InArea ECHO ReadOnly On\n${AREAS}`);
  const before = mailOf(box);
  await assert.rejects(undoLatest(box.open()), REFUSAL);
  assert.deepEqual(mailOf(box), before);
});

Deno.test("the reader refuses before anything is typed, and keeps the lastread", async () => {
  using box = await guardedBox();
  const before = mailOf(box);
  {
    await using msged = await start(box, "Down Enter");
    msged.sees("Rules");
    msged.lacks("Rcv is not set");
    for (const key of ["Alt-E", "Alt-C", "Alt-D"]) {
      (await msged.press(key)).sees(REFUSAL);
      if (msged.has("OK")) await msged.press("Enter");
    }
    (await msged.press("Alt-Q")).sees("Reply in");
  }
  assert.deepEqual(mailOf(box), before);
  assert.equal(box.open().area("ECHO").scan().unread, 1);
});
