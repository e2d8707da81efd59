// The data files of a base go back to a shorter backup, while the pointer stays where it was.

import assert from "node:assert/strict";
import { start } from "../../support/emulator.ts";
import { Node, range } from "../../support/node.ts";
import { NOW } from "../../support/sandbox.ts";
import { mail, readElsewhere, TO_ME } from "../inbox/support.ts";
import { FORMATS } from "../support.ts";

const isData = (path) => !/msged\.cfg|\/state\/|\.sql$|\.jlr$|lastread/.test(path);
/** Message 1 arrives an hour before the sandbox's clock, and the others ten seconds apart. */
const arrivalOf = (number) => NOW / 1000 + number * 10;

class Restorable extends Node {
  hasArrivalTimes = false;

  toss(numbers) {
    return this.box.toss(
      "MAIN",
      ...numbers.map((number) => {
        const raw = { arrived: this.hasArrivalTimes ? arrivalOf(number) : 0 };
        return mail(String(number).padStart(3, "0"), "", { ...TO_ME, raw });
      }),
    );
  }

  /** Returns the function that restores the data files as they are now. */
  backUp() {
    const backup = Object.entries(this.files.contents()).filter(([path]) => isData(path));
    return () => {
      this.removeData();
      const pointer = `${this.locations.MAIN.path}/lastread`;
      if (this.files.info("/lastread.away")) this.files.replace("/lastread.away", pointer);
      for (const [path, bytes] of backup) {
        this.box.write(path.slice(this.box.folder.length + 1), bytes);
      }
    };
  }

  /** A *.MSG folder with nothing but its pointer would mean that all mail was deleted. */
  removeData() {
    for (const path of Object.keys(this.files.contents())) {
      if (isData(path)) this.files.remove(path);
      else if (path.endsWith("/lastread")) this.files.replace(path, "/lastread.away");
    }
  }

  /** The area is held, as it is while the reader is open. */
  async read(count, ...marked) {
    const area = this.box.open().area("MAIN");
    const open = area.open();
    open.lastread.movePointerTo(open.ids()[count - 1]);
    for (const number of marked) open.lastread.mark([open.referenceAt(open.ids()[number - 1])]);
    await open.lastread.save();
    return open;
  }

  async visit() {
    await using msged = await start(this.box);
    return msged.app.session.notices.warnings;
  }

  /** The count, the inbox and the open area must all agree. */
  async hasUnread(expected) {
    const inbox = (await this.box.run(["inbox", "--json"])).json();
    assert.deepEqual(inbox.map(({ subject }) => Number(subject)), expected);
    assert.equal(this.box.open().area("MAIN").scan().unread, expected.length);
    assert.deepEqual(this.unread(), expected);
  }
}

async function filled(format, kept, lost, hasArrivalTimes = false) {
  const node = Object.assign(new Restorable(format), { hasArrivalTimes });
  await node.toss(range(1, kept));
  node.restore = node.backUp();
  await node.toss(range(kept + 1, kept + lost));
  return node;
}

for (const format of FORMATS) {
  Deno.test(`${format}: after a restore, exactly the new mail is unread`, async () => {
    for (const count of [0, 1, 3, 5]) {
      for (const looksFirst of [false, true]) {
        using node = await filled(format, 4, 3);
        await node.read(7);
        node.restore();
        if (looksFirst) await node.visit();
        await node.toss(range(101, 100 + count));
        await node.hasUnread(range(101, 100 + count));
        await node.visit();
        await node.toss([200]);
        await node.hasUnread([...range(101, 100 + count), 200]);
      }
    }
  });

  Deno.test(`${format}: an open area finds its place and its marks after a restore`, async () => {
    for (const count of [1, 5]) {
      for (const looksAt of ["nothing", "the gap", "the backup"]) {
        using node = await filled(format, 4, 3);
        const open = await node.read(7);
        const look = () => (open.sync(), open.lastread.save());
        node.removeData();
        if (looksAt === "the gap") await look();
        node.restore();
        if (looksAt === "the backup") await look();
        await node.toss(range(101, 100 + count));
        open.sync();
        assert.equal(open.lastread.unreadCount(), count, `${count} after ${looksAt}`);
        await look();
        await node.hasUnread(range(101, 100 + count));
      }
    }
  });

  Deno.test(`${format}: marks stay on their messages, and pass to no new mail`, async () => {
    for (const opening of ["none", "before", "in the gap"]) {
      using node = await filled(format, 4, 3);
      let open = await node.read(1, 3, 6);
      node.removeData();
      if (opening === "in the gap") open = node.box.open().area("MAIN").open();
      const look = () => opening !== "none" && (open.sync(), open.lastread.save());
      await look();
      node.restore();
      await node.toss(range(101, 103));
      await look();
      await node.hasUnread([2, 4, 101, 102, 103]);
    }
  });

  Deno.test(`${format}: lost mail that is tossed again hides no new mail before it`, async () => {
    using node = await filled(format, 4, 3);
    await node.read(7);
    node.restore();
    await node.toss([101, 5, 6, 7]);
    await node.hasUnread([101, 5, 6, 7]);
  });

  Deno.test(`${format}: an old backup leaves most of its mail read, and no new mail`, async () => {
    const hasArrivalTimes = format !== "hudson";
    using node = await filled(format, 21, 45, hasArrivalTimes);
    await node.read(66);
    node.restore();
    await node.toss(range(101, 150));
    // Without times of arrival, only the sampled messages show what was read.
    await node.hasUnread([...hasArrivalTimes ? [] : range(2, 21), ...range(101, 150)]);
  });

  Deno.test(`${format}: the pointer of another editor is corrected before new mail passes it`, async () => {
    using node = await filled(format, 4, 3, true);
    await readElsewhere(node.box, "MAIN", 7);
    for (const path of Object.keys(node.files.contents()).filter((path) => !isData(path))) {
      node.files.touch(path, (arrivalOf(50) - 3600) * 1000);
    }
    node.restore();
    // Hudson has no time of arrival, by which the new mail could be told from the old.
    const early = format === "hudson" ? [] : [101];
    await node.toss(early);
    await node.hasUnread(early);
    const warnings = await node.visit();
    assert.equal(/pointer of MAIN does not fit/.test(warnings.join()), format !== "msg");
    await node.toss(range(102, 106));
    await node.hasUnread([...early, ...range(102, 106)]);
  });

  Deno.test(`${format}: deleting the last read messages makes none unread`, async () => {
    using node = await filled(format, 4, 3);
    const { base } = await node.read(7);
    for (const id of base.ids().slice(5)) await base.delete(base.read(id));
    await node.hasUnread([]);
    await node.toss([101]);
    await node.hasUnread([101]);
  });
}

for (const format of ["squish", "jam"]) {
  Deno.test(`${format}: a record without a stamp is checked once, and then counted quickly`, async () => {
    using node = await filled(format, 4, 3);
    await node.read(7);
    const opensDriver = () => {
      const area = node.box.open().area("MAIN");
      let isOpened = false;
      const { peek } = area;
      area.peek = (look) => (isOpened = true, peek.call(area, look));
      assert.deepEqual(area.scan(), { total: 7, unread: 0 });
      return isOpened;
    };
    assert.equal(opensDriver(), false);
    const file = "state/msged/read.json";
    node.box.write(file, node.box.read(file).replace(/,"trail".*"stamp":-?\d+/, ""));
    assert.equal(opensDriver(), true);
    await node.visit();
    assert.equal(opensDriver(), false);
    node.restore();
    await node.toss(range(101, 103));
    await node.hasUnread([...range(1, 4), ...range(101, 103)]);
  });
}
