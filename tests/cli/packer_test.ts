// A packer renumbers the area while a subcommand runs.

import assert from "node:assert/strict";
import { readEach } from "../../src/mail/areas/passes.ts";
import { FORMATS } from "../bases/support.ts";
import { Node, numberOf, range } from "../support/node.ts";
import { finish, runTo } from "../support/packer.ts";

for (const format of FORMATS) {
  Deno.test(`${format}: a pass has every message once, or fails in words`, async () => {
    using node = new Node(format);
    await node.toss(range(1, 9));
    using open = node.box.open().area("MAIN").open();
    const pass = readEach(
      open,
      (id) => numberOf(open.read(id)?.stored ?? { text: [] }),
    );
    assert.deepEqual([pass.next().value, pass.next().value, pass.next().value], [1, 2, 3]);
    await node.pack([1, 2]);
    if (open.area.capabilities.isPackedInPlace) assert.throws(() => pass.next(), /was renumbered/);
    else assert.deepEqual([...pass], range(4, 9));
  });

  Deno.test(`${format}: a pass goes on beside a tosser`, async () => {
    using node = new Node(format);
    await node.toss(range(1, 3));
    using open = node.box.open().area("MAIN").open();
    const pass = readEach(open, (id) => numberOf(open.read(id).stored));
    pass.next();
    await node.toss([4]);
    assert.deepEqual([...pass], [2, 3]);
  });
}

for (const args of [["list", "MAIN"], ["export", "MAIN", "--format", "text"], ["search", "text"]]) {
  Deno.test(`${args[0]} fails if *.MSG files are renamed while it reads them`, async () => {
    using node = new Node("msg");
    await node.toss(range(1, 6));
    const { files, box: { folder } } = node;
    let isPacked = false;
    node.box.host.files = {
      ...files,
      openToRead(path) {
        if (path.endsWith("/4.msg") && !isPacked) {
          isPacked = true;
          for (const id of range(3, 7)) {
            files.replace(`${folder}/main/${id}.msg`, `${folder}/main/${id - 1}.msg`);
          }
        }
        return files.openToRead(path);
      },
    };
    const { code, stderr } = await node.box.run(args);
    assert.equal(code, 1);
    assert.match(stderr, /was renumbered/);
  });
}

for (const format of ["squish", "jam"]) {
  Deno.test(`${format}: delete and a reply wait for a pack, and keep to their message`, async () => {
    using node = new Node(format);
    await node.toss(range(1, 6));
    const steps = node.packSteps([1, 2]);
    await runTo(steps, "copied");
    const runs = [];
    for (const args of [["delete", "MAIN", "3"], ["post", "MAIN", "--reply-to", "5"]]) {
      // A write begins by making the base's folder, and by then the message has been read.
      const { promise: isWriting, resolve } = Promise.withResolvers();
      const makeFolder = (path, ...rest) => {
        if (path === node.box.folder) resolve();
        node.files.makeFolder(path, ...rest);
      };
      const host = { ...node.box.host, files: { ...node.files, makeFolder } };
      runs.push(node.box.run.call({ host }, args, { input: "text 7." }));
      await isWriting;
    }
    await finish(steps);
    assert.deepEqual((await Promise.all(runs)).map(({ stderr }) => stderr), ["", ""]);
    assert.deepEqual(node.numbers(), [4, 5, 6, 7]);
    const [, parent, , reply] = node.box.messages("MAIN");
    assert.equal(reply.stored.replyTo, parent.id);
  });
}
