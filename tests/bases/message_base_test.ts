// What the interface promises, in every format.

import assert from "node:assert/strict";
import { MessageGoneError } from "../../bases/io/errors.ts";
import { localFiles } from "../../bases/io/local_files.ts";
import { MAX_MESSAGE_BYTES } from "../../bases/message_base.ts";
import { openBase } from "../../bases/open_base.ts";
import { readOnly } from "../../bases/io/read_only.ts";
import { verifyBase } from "../../bases/verify/verify.ts";
import {
  area,
  filledArea,
  FORMATS,
  inTempFolder,
  mail,
  memoryFiles,
  openArea,
  readAll,
  USER,
} from "./support.ts";

for (const format of FORMATS) {
  Deno.test(`${format}: a missing base reads as empty and stays missing`, async () => {
    const files = memoryFiles();
    const base = openArea(format, files);
    assert.deepEqual([base.ids().length, base.lastRead(USER), base.read(1)], [
      0,
      0,
      undefined,
    ]);
    assert.deepEqual((await verifyBase({ ...area(format, files), repair: true })).problems, []);
    assert.deepEqual(files.contents(), {});
  });

  Deno.test(`${format}: a reply is linked both ways, until one of the two is deleted`, async () => {
    const { base } = await filledArea(format, 3);
    const [first, middle, last] = base.ids();
    await base.rewrite(base.read(middle), mail("changed"));
    const links = (id) => [base.read(id).replyTo, base.read(id).replies];
    assert.deepEqual([first, middle, last].map(links), [[0, [middle]], [first, [last]], [
      middle,
      [],
    ]]);
    await base.delete(base.read(middle));
    assert.deepEqual([first, last].map(links), [[0, []], [0, []]]);
  });

  Deno.test(`${format}: a reader follows what another writer does`, async () => {
    const { files, base: writer } = await filledArea(format, 3);
    const reader = openArea(format, files);
    reader.refresh();
    const [first, middle] = reader.ids();
    const gone = reader.read(first);
    assert.equal(reader.refresh(), false);
    await writer.rewrite(writer.read(middle), mail("changed", { body: "x".repeat(999) }));
    await writer.delete(gone);
    assert.deepEqual([reader.read(middle), reader.read(first)], [writer.read(middle), undefined]);
    await writer.append(mail("new"));
    assert.equal(reader.refresh(), true);
    assert.deepEqual(reader.ids(), writer.ids());
    await assert.rejects(reader.delete(gone), MessageGoneError);
    await assert.rejects(reader.rewrite({ ...gone, id: middle }, mail("wrong")), MessageGoneError);
  });

  Deno.test(`${format}: a long run of heads reads as single ones do, and keeps nothing`, async () => {
    const { files, base } = await filledArea(format, 30);
    const ids = [...base.ids()];
    const heads = ids.map((id) => base.readHeader(id));
    for (let round = 0; round < 10; round++) {
      assert.deepEqual(ids.map((id) => base.readHeader(id)), heads);
    }
    await openArea(format, files).changeAttributes(base.read(ids[25]), { set: ["Rcv"] });
    assert(base.readHeader(ids[25]).attributes.has("Rcv"));
  });

  Deno.test(`${format}: an oversized message is refused`, async () => {
    const text = new Uint8Array(MAX_MESSAGE_BYTES + 1);
    await assert.rejects(
      openArea(format, memoryFiles()).append(mail("big", { text })),
      /the limit is 33554432/,
    );
  });

  Deno.test(`${format}: read-only files can be read, and refuse every change`, async () => {
    const { files, options } = await filledArea(format, 2);
    const before = files.contents();
    const base = openArea(format, readOnly(files));
    const message = base.read(base.ids()[0]);
    assert.deepEqual(readAll(area(format, readOnly(files))), readAll(options));
    for (
      const change of [
        () => base.append(message),
        () => base.rewrite(message, message),
        () => base.changeAttributes(message, { set: ["Rcv"] }),
        () => base.delete(message),
        () => base.setLastRead(USER, 1),
      ]
    ) await assert.rejects(change, { name: "FileError", message: /started with --read-only/ });
    assert.deepEqual(files.contents(), before);
  });

  Deno.test({
    name: `${format}: netmail files are closed to other users`,
    ignore: Deno.build.os === "windows",
    fn: () =>
      inTempFolder(async (folder) => {
        const path = format === "hudson" || format === "msg" ? folder : `${folder}/area`;
        await openArea(format, localFiles, { path, kind: "netmail" }).append(mail("secret"));
        const modes = localFiles.list(folder).map((name) =>
          Deno.statSync(`${folder}/${name}`).mode & 7
        );
        assert.deepEqual([...new Set(modes)], [0]);
      }),
  });
}

for (const format of FORMATS) {
  Deno.test(`${format}: a resting base has no file open, and misses no change`, async () => {
    const { files, base: writer, options } = await filledArea(format, 2);
    writer.close();
    const base = openBase(options);
    base.refresh();
    const ids = base.ids();
    base.closeFiles();
    assert.equal(files.openCount, 0);
    assert.equal(base.ids(), ids);
    base.closeFiles();
    const id = await writer.append(mail("late"));
    assert.deepEqual([...base.ids()], [...ids, id]);
  });
}
