import assert from "node:assert/strict";
import { Threads } from "../../../src/mail/threads/threads.ts";
import { memoryBox } from "../support.ts";

/** `b>a` is a message with the MSGID b that answers a. */
function toss(box, words) {
  return box.toss(
    "ECHO",
    ...words.split(" ").map((word) => {
      const [subject, parent] = word.split(">");
      const kludges = [`MSGID: 1:2/3 ${subject}`, ...parent ? [`REPLY: 1:2/3 ${parent}`] : []];
      return { subject, kludges };
    }),
  );
}

/** The tree, with a dot for each level. */
function outline(area, threads = new Threads(area.open().base)) {
  area.open().base.refresh();
  Array.from(threads.update());
  const { ids, parents } = threads.tree();
  const depth = (row) => parents[row] < 0 ? "" : `.${depth(parents[row])}`;
  return Array.from(ids, (id, row) => depth(row) + area.open().header(id).subject).join(" ");
}

Deno.test("threads hold whatever order the mail came in, and whatever it claims", async () => {
  for (
    const [mail, tree] of [
      ["a b c>a d>c e>a", "a .c ..d .e b"],
      ["b>a a", "a .b"],
      ["b>gone c d>gone", "b .d c"],
      ["a>a", "a"],
      ["a>b b>a c>b", "a .b ..c"],
      ["a a b>a", "a .b a"],
    ]
  ) {
    using box = memoryBox();
    await toss(box, mail);
    assert.equal(outline(box.open().area("ECHO")), tree, mail);
  }
});

Deno.test("threads follow mail that arrives and goes, and take the base's own links", async () => {
  using box = memoryBox();
  await toss(box, "a b>a c>b");
  const area = box.open().area("ECHO");
  const threads = new Threads(area.open().base);
  assert.equal(outline(area, threads), "a .b ..c");
  await toss(box, "d>a");
  await box.toss("ECHO", { subject: "e", raw: { replyTo: 4 } });
  assert.equal(outline(area, threads), "a .b ..c .d ..e");
  await area.open().base.delete(area.open().base.read(2));
  assert.equal(outline(area, threads), "a .d ..e c");
  assert.deepEqual(threads.threadOf(5), [1, 4, 5]);
});
