// A packer renumbers the area at the worst moment of a command.

import assert from "node:assert/strict";
import { exitCodeOf } from "../../src/cli/exit_code.ts";
import { openBase } from "../../bases/open_base.ts";
import { Trash } from "../../src/mail/filing/trash.ts";
import { FORMATS } from "../bases/support.ts";
import { eventually, start } from "../support/emulator.ts";
import { Node, range } from "../support/node.ts";
import { finish, runTo } from "../support/packer.ts";

const times = (count, key) => Array(count).fill(key).join(" ");

async function nodeWith(format, count, lines) {
  const node = new Node(format, lines);
  await node.toss(range(1, count));
  return node;
}

for (const format of FORMATS) {
  Deno.test(`${format}: the reader stays on its message, and new mail is unread`, async () => {
    using node = await nodeWith(format, 20);
    await using msged = await start(node.box, "Enter R End");
    await node.toss(range(21, 25));
    await node.pack(range(1, 15));
    (await msged.settle()).sees("5 of 10 · 5 unread", "text 20.");
  });

  Deno.test(`${format}: a pack behind a dialog or the editor moves no read mark`, async () => {
    for (const [open, close] of [["d", "n"], ["e Enter s Enter Enter", "Esc"]]) {
      using node = await nodeWith(format, 9);
      await using msged = await start(node.box, `Enter ${times(5, "Right")} ${open}`);
      await node.pack([1, 2, 3]);
      await node.toss([10, 11, 12]);
      await (await msged.press(close)).terminate();
      assert.deepEqual(node.unread(), range(7, 12));
    }
  });

  Deno.test(`${format}: after a purge of the shown message, Right skips nothing`, async () => {
    using node = await nodeWith(format, 9);
    await using msged = await start(node.box, "Enter Right Right");
    await node.pack([1, 2, 3, 4]);
    (await msged.settle()).sees("deleted by another program · 5 unread", "text 3.");
    (await msged.press("Right")).sees("text 5.");
    (await msged.press("Right")).sees("text 6.");
  });

  Deno.test(`${format}: of messages that differ only in text, the meant one goes, or none`, async () => {
    using node = await nodeWith(format, 5);
    await using msged = await start(node.box, "Enter Right d");
    await node.pack([1]);
    await msged.press("y d");
    await node.pack([3]);
    (await msged.press("y")).sees("no longer there");
    assert.deepEqual(node.numbers(), [4, 5]);
  });

  Deno.test(`${format}: between exact equals, a command refuses after a pack and not before`, async () => {
    using node = new Node(format);
    await node.toss([1, 7, 7, 7]);
    await using msged = await start(node.box, "Enter Right d y d");
    await node.pack([1]);
    (await msged.press("y")).sees("cannot tell which");
    assert.deepEqual(node.numbers(), [7, 7]);
    await msged.press("Enter d y");
    assert.deepEqual(node.numbers(), [7]);
  });

  Deno.test(`${format}: the list's cursor and tags stay on their messages`, async () => {
    using node = await nodeWith(format, 8);
    await using msged = await start(node.box, "Enter l Down Down Space Down Space");
    await node.pack([1, 2]);
    (await msged.press("d")).sees("2 tagged");
    (await msged.press("y Enter")).sees("text 6.");
    assert.deepEqual(node.numbers(), [4, 6, 7, 8]);
  });

  Deno.test(`${format}: a list key that was meant for a purged message does nothing`, async () => {
    for (const keys of ["Down", "Down Space"]) {
      using node = await nodeWith(format, 5);
      await using msged = await start(node.box, `Enter l ${keys}`);
      await node.pack([2]);
      // Not by `press`, which would give the list the time to show the change first.
      msged.screen.send("d");
      await msged.eventuallySees("look again");
      msged.lacks("Delete this");
    }
  });

  Deno.test(`${format}: only the changed version of unsent mail leaves`, async () => {
    using node = await nodeWith(format, 3);
    await node.post(4);
    await using msged = await start(node.box, "Enter End c Enter Enter Enter");
    await msged.paste("text 5.");
    await node.pack([1, 2]);
    (await msged.press("Ctrl-S")).sees("Saved", "2 of 2", "text 5.");
    assert.deepEqual([await node.scan(), node.unread()], [["MAIN 5"], [3]]);
  });

  Deno.test(`${format}: a move is undone after a pack and a restart`, async () => {
    using node = new Node(format);
    await node.toss([1, 2], "WRONG");
    await node.post(3);
    await (await start(node.box, "Enter m m w r o Enter y"))[Symbol.asyncDispose]();
    await node.pack([1], "WRONG");
    node.files.remove(`${node.box.folder}/echotoss.log`);
    await using msged = await start(node.box, "Enter u");
    assert.deepEqual([node.numbers(), node.numbers("WRONG")], [[3], [2]]);
    assert.deepEqual([node.box.read("echotoss.log"), exitCodeOf(msged.system.areas)], [
      "MAIN\n",
      2,
    ]);
    assert.deepEqual(await node.scan(), ["MAIN 3"]);
  });

  Deno.test(`${format}: marks beyond the pointer follow their messages while msged is closed`, async () => {
    using node = await nodeWith(format, 6);
    await (await start(node.box, "Enter 4 Enter End"))[Symbol.asyncDispose]();
    await node.pack([2, 6]);
    await node.toss([7, 8]);
    assert.deepEqual(node.unread(), [3, 5, 7, 8]);
  });

  Deno.test(`${format}: new mail is unread when a pack gives it the id of deleted mail`, async () => {
    const cases = [[2, "Right Esc Enter d y"], [1, "d y"], [1, "d y Esc Enter"]];
    for (const [count, keys] of cases) {
      using node = await nodeWith(format, count);
      await using msged = await start(node.box, `Enter ${keys}`);
      await node.pack([]);
      await node.toss([8, 9]);
      (await msged.settle()).sees("2 unread");
      await msged.terminate();
      assert.deepEqual(node.unread(), [8, 9]);
    }
  });

  Deno.test(`${format}: two msged keep what the other has read, also across a pack`, async () => {
    using node = await nodeWith(format, 9);
    await using first = await start(node.box, "Enter");
    await using second = await start(node.box, "Enter Right Right 6 Enter");
    await second.terminate();
    await node.pack([1]);
    await (await first.press("End")).terminate();
    assert.deepEqual(node.unread(), [5, 7, 8]);
  });

  Deno.test(`${format}: mail that one msged marks as unread stays so when another ends`, async () => {
    using node = await nodeWith(format, 5);
    await (await start(node.box, "Enter R"))[Symbol.asyncDispose]();
    await using first = await start(node.box, "Enter");
    await (await start(node.box, "Enter End N Left N"))[Symbol.asyncDispose]();
    await first.terminate();
    assert.deepEqual(node.unread(), [4, 5]);
  });

  Deno.test(`${format}: a read-only msged follows a pack and changes no file`, async () => {
    using node = await nodeWith(format, 9);
    await using msged = await start(node.box, "Enter Right Right Right", { isReadOnly: true });
    await node.pack([1, 2]);
    const before = structuredClone(node.files.contents());
    (await msged.press("Right")).sees("text 5.", "4 unread");
    await msged.terminate();
    assert.deepEqual(node.files.contents(), before);
  });
}

Deno.test("undo refuses when the moved copy was changed, and the trash asks", async () => {
  using node = new Node("jam");
  await node.post(1);
  await using msged = await start(
    node.box,
    "Enter m m w r o Enter y + c Enter Enter Enter x Ctrl-S u",
  );
  msged.sees("could send it twice", "Nothing was changed");
  assert.deepEqual([node.numbers(), node.numbers("WRONG")], [[], [1]]);
  await msged.press("Enter U Enter s");
  assert.deepEqual([node.numbers(), await node.scan()], [[1], ["WRONG 1"]]);
});

Deno.test("a packer that leaves the *.MSG pointer alone hides no mail", async () => {
  using node = await nodeWith("msg", 8);
  await (await start(node.box, "Enter Right Right Right"))[Symbol.asyncDispose]();
  await node.pack([1, 2, 4], "MAIN", { correctsPointers: false });
  assert.deepEqual(node.unread(), [5, 6, 7, 8]);
});

Deno.test("the place survives an emptied .jlr, as hptutil leaves it", async () => {
  using node = await nodeWith("jam", 4);
  await (await start(node.box, "Enter Right"))[Symbol.asyncDispose]();
  node.box.write("main.jlr", "");
  assert.deepEqual(node.unread(), [3, 4]);
});

Deno.test("unread mail that is sorted in place is noticed, though the last message stays", async () => {
  using node = await nodeWith("jam", 4);
  await using msged = await start(node.box, "Enter 3 Enter d");
  const places = new Uint32Array(
    node.files.contents()[`${node.box.folder}/main.jdx`].slice().buffer,
  );
  node.files.edit(`${node.box.folder}/main.jdx`, (bytes) => {
    bytes.set([...bytes.slice(16, 24), ...bytes.slice(8, 16)], 8);
  });
  node.files.edit(`${node.box.folder}/main.jhr`, (_, view) => {
    view.setUint32(places[3] + 48, 3, true);
    view.setUint32(places[5] + 48, 2, true);
  });
  await msged.press("y");
  assert.deepEqual(node.numbers(), [1, 2, 4]);
});

Deno.test("search results stay on their messages", async () => {
  using node = new Node("squish");
  await node.toss([1, 20, 3, 21, 22]);
  await using msged = await start(node.box, "/");
  await msged.type("text 2\r");
  await node.pack([1, 20]);
  (await msged.settle()).sees("2 messages");
  (await msged.press("Enter")).sees("text 21.");
});

Deno.test("a move is complete when a packer purges the original in the middle of it", async () => {
  using node = await nodeWith("squish", 3);
  await using msged = await start(node.box, "Enter m m w r o");
  const steps = node.packSteps([1]);
  await runTo(steps, "copied");
  const moved = msged.press("Enter");
  await eventually(() => node.numbers("WRONG").length > 0);
  await finish(steps);
  (await moved).sees("Moved 1", "text 2.");
  await msged.press("u");
  assert.deepEqual([node.numbers(), node.numbers("WRONG")], [[2, 3, 1], []]);
});

Deno.test("mail that is sent and killed in the middle of its move does not go out twice", async () => {
  using node = new Node("jam");
  await node.post(1);
  await using msged = await start(node.box, "Enter m m w r o Enter");
  const tosser = openBase(node.locations.MAIN);
  const release = await tosser.hold();
  const moved = msged.press("y");
  await eventually(() => node.numbers("WRONG").length > 0);
  await tosser.delete(tosser.read(1));
  release();
  (await moved).sees("no longer there");
  assert.deepEqual(await node.scan(), []);
  await msged.press("Enter U Enter s");
  assert.deepEqual([node.numbers(), await node.scan()], [[1], []]);
});

Deno.test("new mail under the number of a deleted, read message is unread", async () => {
  using node = await nodeWith("msg", 4);
  await using msged = await start(node.box, "Enter End d y");
  await node.toss([5]);
  (await msged.settle()).sees("3 of 4 · 2 unread");
  await msged.terminate();
  assert.deepEqual(node.unread(), [2, 5]);
});

Deno.test("a pointer that a packer lowers without renumbering is stored again", async () => {
  using node = await nodeWith("jam", 4);
  await (await start(node.box, "Enter Right Right"))[Symbol.asyncDispose]();
  await using msged = await start(node.box, "Enter Esc Enter");
  node.files.edit(`${node.box.folder}/main.jlr`, (_, view) => {
    for (const at of [8, 12]) view.setUint32(at, 1, true);
  });
  await msged.terminate();
  assert.deepEqual(node.unread(), []);
});

Deno.test("new mail that fills a gap before a deleted last *.MSG file is unread", async () => {
  using node = await nodeWith("msg", 3);
  node.files.remove(`${node.box.folder}/main/3.msg`);
  await using msged = await start(node.box, "Enter Right Esc Enter d y");
  await node.toss([4]);
  (await msged.settle()).sees("1 of 2 · 1 unread");
});

Deno.test("a deletion that a packer forestalls leaves nothing to undo", async () => {
  using node = await nodeWith("squish", 3);
  await using msged = await start(node.box, "Enter d y d");
  const steps = node.packSteps([2]);
  await runTo(steps, "copied");
  const deleted = msged.press("y");
  await eventually(() => [...new Trash(msged.system).entries()].length === 2);
  await finish(steps);
  (await deleted).sees("no longer there");
  await msged.press("Enter u");
  assert.deepEqual(node.numbers(), [3, 1]);
});
