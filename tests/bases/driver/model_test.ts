import assert from "node:assert/strict";
import fc from "fast-check";
import { assertInvariants } from "../invariants.ts";
import {
  area,
  FORMATS,
  mail,
  memoryFiles,
  openArea,
  problemsOf,
  readAll,
  summary,
} from "../support.ts";

const byte = fc.integer({ min: 32, max: 255 }).map((code) => String.fromCharCode(code));
const step = fc.record({
  action: fc.constantFrom(
    "append",
    "append",
    "reply",
    "reply",
    "rewrite",
    "flags",
    "delete",
    "delete",
  ),
  pick: fc.nat(),
  writer: fc.nat(1),
  to: fc.string({ unit: byte, maxLength: 35 }),
  body: fc.tuple(fc.string({ unit: byte, maxLength: 8 }), fc.nat(150)).map(([text, count]) =>
    text.repeat(count)
  ),
  flags: fc.subarray(["Loc", "Snt", "Rcv", "Pvt", "Cra"]),
});

/** Each parent lists its children, as many as the format holds; a deleted one is not listed. */
function assertLinks(format, base, model) {
  base.refresh();
  for (const { id, parent } of model) {
    const { replyTo, replies } = base.read(id);
    const children = model.filter((entry) =>
      entry.parent?.id === id && model.includes(entry.parent)
    );
    const ids = children.map((child) => child.id);
    if (model.includes(parent)) assert.equal(replyTo, parent.id);
    else if (format === "jam" || !parent) assert.equal(replyTo, 0);
    if (format === "jam") assert.deepEqual(replies, ids);
    else assert.deepEqual(replies, ids.filter((child) => replies.includes(child)));
  }
}

for (const format of FORMATS) {
  Deno.test(`${format}: random changes by two writers match a model and keep the invariants`, async () => {
    const run = async (steps) => {
      const files = memoryFiles();
      const bases = [openArea(format, files), openArea(format, files)];
      const model = [];
      await bases[0].create();
      for (const [number, { action, pick, writer, ...content }] of steps.entries()) {
        const base = bases[writer];
        base.refresh();
        const entry = model[pick % model.length];
        const message = mail(`m${number}`, content);
        if (!entry || action === "append" || action === "reply") {
          const parent = action === "reply" ? entry : undefined;
          const id = await base.append({ ...message, replyTo: parent?.id ?? 0 });
          assert(id > (model.at(-1)?.id ?? 0));
          model.push({ id, parent, message });
        } else if (action === "rewrite") {
          await base.rewrite(base.read(entry.id), entry.message = message);
        } else if (action === "flags") {
          await base.changeAttributes(base.read(entry.id), { set: content.flags, clear: ["Cra"] });
          const flags = [...entry.message.attributes, ...content.flags].filter((flag) =>
            flag !== "Cra"
          );
          entry.message = { ...entry.message, attributes: new Set(flags) };
        } else {
          await base.delete(base.read(entry.id));
          model.splice(model.indexOf(entry), 1);
        }
        assertInvariants(format, files);
      }
      const expected = model.map(({ id, message }) => ({ id, ...summary(message) }));
      assert.deepEqual(readAll(area(format, files)), expected);
      assertLinks(format, bases[0], model);
      assert.deepEqual(await problemsOf(area(format, files)), []);
      for (const base of bases) base.close();
      assert.equal(files.openCount, 0);
    };
    const steps = fc.array(step, { maxLength: 50, size: "max" });
    await fc.assert(fc.asyncProperty(steps, run), { seed: 1984, numRuns: 60 });
  });
}
