import assert from "node:assert/strict";
import { Sandbox } from "../../support/sandbox.ts";

Deno.test("an area that is closed cannot be used or closed again", async () => {
  using box = new Sandbox();
  await box.toss("ECHO", {});
  const area = box.open().area("ECHO");
  const open = area.open();
  open[Symbol.dispose]();
  for (const use of [() => open.ids(), () => open.read(1), () => open.lastread]) {
    assert.throws(use, /ECHO is used after it was closed/);
  }
  assert.throws(() => area.peek((view) => view).ids(), /used after it was closed/);
  assert.throws(() => open[Symbol.dispose](), /ECHO is closed twice/);
  using again = area.open();
  assert.deepEqual([area.isOpen, again.ids().length], [true, 1]);
});

Deno.test("giving up a kept index twice leaves another holder's alone", async () => {
  using box = new Sandbox();
  await box.toss("ECHO", {});
  const area = box.open().area("ECHO");
  using _other = area.keepIndex();
  const kept = area.keepIndex();
  const ids = area.peek((view) => view.ids());
  kept[Symbol.dispose]();
  kept[Symbol.dispose]();
  assert.equal(area.peek((view) => view).ids().length, ids.length);
});
