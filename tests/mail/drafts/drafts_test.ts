import assert from "node:assert/strict";
import { FileError } from "../../../bases/io/errors.ts";
import { DraftStore } from "../../../src/mail/drafts/draft_store.ts";
import { UNATTENDED } from "../../../src/mail/drafts/questions.ts";
import { saveDraft } from "../../../src/mail/saving/saving.ts";
import { faultyFiles, memoryFiles } from "../../bases/support.ts";
import { Sandbox } from "../../support/sandbox.ts";
import { memoryBox, newDraft } from "../support.ts";

const textsIn = (system) => new DraftStore(system).list().map(({ draft }) => draft.text);

Deno.test("drafts are for the user's eyes only", { ignore: Deno.build.os === "windows" }, () => {
  using box = new Sandbox();
  const system = box.open();
  const [store, draft] = [new DraftStore(system), newDraft(system, "ECHO")];
  store.save(draft);
  store.release(draft);
  const modeOf = (name) => Deno.statSync(`${box.folder}/state/msged/${name}`).mode & 0o777;
  assert.deepEqual(["", "drafts", `drafts/${draft.id}.json`].map(modeOf), [0o700, 0o700, 0o600]);
});

Deno.test("a fault while a draft is stored leaves its old text or its new", () => {
  using box = memoryBox();
  const draft = newDraft(box.open(), "ECHO", { text: "old" });
  new DraftStore(box.open()).save(draft);
  const contents = box.host.files.contents();
  const outcomes = new Set();
  for (const fault of ["crash", "full"]) {
    for (let at = 0, isStruck = true; isStruck; at++) {
      const files = memoryFiles(contents);
      const faulty = box.host.files = faultyFiles(files, { at, fault });
      try {
        new DraftStore(box.open()).save({ ...draft, text: "new" });
      } catch (error) {
        assert.ok(error instanceof FileError);
      }
      isStruck = faulty.struck;
      for (const left of [files.contents(), ...files.afterPowerCuts()]) {
        box.host.files = memoryFiles(left);
        outcomes.add(textsIn(box.open()).join());
      }
    }
  }
  assert.deepEqual([...outcomes], ["old", "new"]);
});

Deno.test("a damaged draft, or one of a later version, is reported and left alone", () => {
  using box = memoryBox();
  const [system, warnings] = [box.open(), []];
  system.warnings.divertTo((text) => warnings.push(text.replace(/.*\//, "")));
  new DraftStore(system).save(newDraft(system, "ECHO"));
  for (const [name, json] of [["a", "{"], ["b", '{"version":3}'], ["c", '{"version":1}']]) {
    box.write(`state/msged/drafts/${name}.json`, json);
  }
  assert.deepEqual(textsIn(system), ["Text."]);
  assert.deepEqual(warnings, [
    "a.json: The file is damaged",
    "b.json: Its format version is 3, not 2",
    "c.json: Invalid draft: expected an id, an area, a header and a text",
  ]);
  assert.equal(box.read("state/msged/drafts/b.json"), '{"version":3}');
});

Deno.test("a draft that another msged has sent meanwhile cannot be resumed", () => {
  using box = memoryBox();
  const [mine, theirs] = [box.open(), box.open()].map((system) => new DraftStore(system));
  const draft = newDraft(box.open(), "ECHO");
  theirs.save(draft);
  const [listed] = mine.list();
  assert.equal(mine.claim(listed.draft), false);
  theirs.remove(draft);
  assert.equal(mine.claim(listed.draft), false);
});

Deno.test("MSGIDs differ while the clock stands still, and without a state folder", async () => {
  using box = new Sandbox();
  const save = () => {
    const system = box.open();
    return saveDraft(system, newDraft(system, "ECHO"), UNATTENDED);
  };
  await Promise.all([save(), save(), save()]);
  box.env.XDG_STATE_HOME = box.configPath;
  await Promise.all([save(), save()]);
  assert.equal(
    new Set(box.messages("ECHO").map(({ kludgeValues }) => kludgeValues.get("MSGID"))).size,
    5,
  );
});
