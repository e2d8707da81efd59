// Random keys on the screens, with a packer and a tosser between any two of them.

import assert from "node:assert/strict";
import { pause } from "../../bases/io/locking.ts";
import { FORMATS, seededRandom } from "../bases/support.ts";
import { start } from "../support/emulator.ts";
import { Node, numberIn, numberOf, range } from "../support/node.ts";
import { packSteps } from "../support/packer.ts";

const SEEDS = Number(Deno.env.get("MSGED_SEEDS") ?? 4);
const ACTIONS = 45;
/** A key that takes longer than this is probably waiting for the packer. */
const BLOCKED_MS = 35;

class Model {
  /** The area that each message must be in. */
  homes = new Map();
  shown = new Set();
  /** sqpack overwrites a *.MSG pointer that is stored while it runs. */
  mayBeUnread = new Set();
  unsent = new Set();
  mustBeSent = [];
  /** What `u` takes back, the latest last. */
  filed = [];
  log = [];
  #count = 0;
  #packing;
  lines = "";
  enterKeys = "Enter";

  constructor(format, seed) {
    this.format = format;
    this.seed = seed;
    this.random = seededRandom(seed);
  }

  get isPacking() {
    return this.#packing !== undefined;
  }

  mailFor(number) {
    return { text: `text ${number}.` };
  }

  async begin() {
    this.node = new Node(this.format, this.lines, { isWindows: this.seed % 2 === 0 });
    await this.toss(8);
    await this.node.box.open().area("WRONG").open().base.create();
    this.msged = await start(this.node.box);
    await this.press(this.enterKeys);
  }

  get current() {
    const { screen } = this.msged;
    if (screen.line(1).startsWith(" From  ")) return numberIn(screen.text) || undefined;
    return numberIn(screen.lines.find((line) => line.startsWith("▌text")) ?? "") || undefined;
  }

  /** The messages whose text is on the screen, alone or on a conversation's page. */
  get visible() {
    const { lines } = this.msged.screen;
    const isPage = lines.some((line) => line.startsWith("▌"));
    if (isPage) return lines.filter((line) => /^[▌ ]text \d+\./.test(line)).map(numberIn);
    return this.current ? [this.current] : [];
  }

  pick(choices) {
    return choices[this.random(choices.length)];
  }

  async toss(count) {
    const numbers = range(this.#count + 1, this.#count += count);
    for (const number of numbers) this.homes.set(number, "MAIN");
    await this.node.box.toss("MAIN", ...numbers.map((number) => this.mailFor(number)));
  }

  async scan() {
    await this.node.scan();
    for (const number of this.unsent) {
      if (!this.homes.has(number)) continue;
      this.mustBeSent.push(`${this.homes.get(number)} ${number}`);
      this.unsent.delete(number);
    }
  }

  async stepPacker(count) {
    for (; this.#packing && count > 0; count--) {
      const { done, value } = await this.#packing.next();
      this.log.push(`(${value ?? "packed"})`);
      if (done) this.#packing = undefined;
    }
  }

  /** Tosser and packer keep out of each other's way, as Husky's lock file makes them. */
  async others({ scans = true } = {}) {
    const choice = this.random(8);
    if (!this.#packing && choice < 4) {
      const doomed = [...this.homes.keys()].filter((_, at) => this.random(at < 2 ? 2 : 12) === 0);
      const tag = this.pick(["MAIN", "MAIN", "WRONG"]);
      this.log.push(`(pack ${tag} ${doomed})`);
      this.#packing = packSteps(
        this.node.locations[tag],
        (message) => doomed.includes(numberOf(message)) && this.homes.delete(numberOf(message)),
      );
    }
    await this.stepPacker(this.pick([1, 2, 3, 5, Infinity, Infinity]));
    if (this.#packing) return;
    if (this.random(2)) await this.toss(1 + this.random(2));
    if (scans && this.random(4) === 0) await this.scan();
  }

  async until(done) {
    const isDone = done.then(() => true);
    while (!await Promise.race([isDone, this.#packing ? pause(BLOCKED_MS) : isDone])) {
      await this.stepPacker(3);
    }
  }

  async press(keys) {
    for (const key of keys.split(" ")) {
      this.log.push(key);
      await this.until(this.msged.press(key));
      for (const number of this.visible) this.shown.add(number);
    }
  }

  /** Tells whether the command was carried out. It may refuse only if its message is gone. */
  async outcome(success, isExcused) {
    if (this.msged.has(success)) return true;
    assert.ok(isExcused() && this.msged.has("[ OK ]"), this.msged.screen.text);
    await this.press("Enter");
    return false;
  }

  async file(before, after, to) {
    const number = this.current;
    const from = this.homes.get(number);
    if (!from || from === to) return;
    await this.press(before);
    await this.others();
    await this.press(after);
    if (this.msged.has("to be sent?")) await this.press("y");
    if (await this.outcome(/Deleted 1|Moved 1/, () => !this.homes.has(number))) {
      if (to) this.homes.set(number, to);
      else this.homes.delete(number);
      this.filed.push({ number, from, to, wasUnsent: this.unsent.has(number) });
    }
    if (before.startsWith("l")) await this.press("Esc");
    // A command that was refused leaves its tag.
    this.msged.app.session.tags.clear();
  }

  async write(keys, old) {
    const number = ++this.#count;
    const tag = this.msged.screen.line(0).trim().split(" ")[0];
    await this.press(keys);
    await this.msged.paste(`text ${number}.`);
    this.shown.add(number);
    await this.others({ scans: !old });
    await this.press("Ctrl-S");
    this.msged.sees("Saved");
    this.homes.delete(old);
    this.unsent.delete(old);
    this.homes.set(number, tag);
    this.unsent.add(number);
  }

  async undo() {
    const { number, from, to, wasUnsent } = this.filed.at(-1) ?? {};
    if (!number) return;
    await this.press("u");
    const isLost = () => to && wasUnsent && this.homes.get(number) !== to;
    if (!await this.outcome("Brought back 1", isLost)) return;
    this.homes.set(number, from);
    this.filed.pop();
  }

  async restart() {
    this.log.push("restart");
    await this.until(this.msged[Symbol.asyncDispose]());
    await this.others();
    this.msged = await start(this.node.box);
    await this.press(this.enterKeys);
  }

  noteUnsafePointer() {
    if (this.format === "msg" && this.#packing) {
      this.mayBeUnread = this.mayBeUnread.union(this.shown);
    }
  }

  async act() {
    this.noteUnsafePointer();
    await this.pick([
      ...["Right", "Right", "Space", "Left", "End", "Home", "Backspace", "Esc Enter"]
        .map((keys) => () => this.press(keys)),
      () => this.others(),
      () => this.others(),
      () => this.file("d", "y"),
      () => this.file("l Space d", "y"),
      () => this.file("' d m", "y"),
      () => this.file("m m", "w r o Enter", "WRONG"),
      () => this.write("e Enter s Enter Enter"),
      () => this.unsent.has(this.current) && this.write("c Enter Enter Enter", this.current),
      () => this.undo(),
      () => this.restart(),
    ])();
  }

  async end() {
    await this.stepPacker(Infinity);
    await this.msged[Symbol.asyncDispose]();
    await this.scan();
    const sorted = (list) => list.toSorted((a, b) => a - b);
    for (const tag of ["MAIN", "WRONG"]) {
      const meant = [...this.homes].filter(([, home]) => home === tag).map(([number]) => number);
      assert.deepEqual(sorted(this.node.numbers(tag)), sorted(meant), `the mail of ${tag}`);
      assert.deepEqual(
        sorted(this.node.unread(tag).filter((number) => !this.mayBeUnread.has(number))),
        sorted(meant.filter((number) => !this.shown.has(number))),
        `the unread mail of ${tag}`,
      );
    }
    assert.deepEqual(this.node.sent.toSorted(), this.mustBeSent.toSorted(), "the sent mail");
  }
}

/** Reads by conversation. The mail has no MSGID, so its subjects make the topics. */
class ConversationModel extends Model {
  lines = "Switch Conversations On";
  enterKeys = "Enter Enter";

  mailFor(number) {
    return { text: `text ${number}.`, subject: `Re: ${"ABC"[number * number % 7 % 3]}` };
  }

  /** Mail that appears on the page by itself becomes read with the next key. */
  async press(keys) {
    for (const key of keys.split(" ")) {
      for (const number of this.visible) this.shown.add(number);
      await super.press(key);
    }
  }

  async others(options) {
    const before = this.current;
    await super.others(options);
    if (options || this.msged.hasEnded || this.msged.has("[ ")) return;
    await this.until(this.msged.settle());
    if (this.homes.has(before) && !this.isPacking) assert.equal(this.current, before, "the focus");
  }

  async act() {
    this.noteUnsafePointer();
    const isOnPage = this.msged.screen.text.includes("▌");
    const moves = isOnPage
      ? ["Right", "Left", "Space", "Down", "End", "Home", "Enter Esc", "Esc", "Esc Right Down"]
      : ["Enter", "Space", "Down Enter", "Up Right Down Enter", "Left"];
    await this.pick([
      ...moves.map((keys) => () => this.press(keys)),
      () => this.others(),
      () => this.others(),
      () => this.others(),
      () => isOnPage && this.file("d", "y"),
      () => isOnPage && this.file("m m", "w r o Enter", "WRONG"),
      () => this.restart(),
    ])();
    if (this.msged.has("Ctrl-U unread  / search")) await this.press("Enter");
  }
}

const MODELS = { "one at a time": Model, "by conversation": ConversationModel };

for (const [way, format] of Object.keys(MODELS).flatMap((way) => FORMATS.map((it) => [way, it]))) {
  Deno.test(`${format}, ${way}: exactly the meant mail is filed and sent, and the unshown unread`, async () => {
    for (let seed = 1; seed <= SEEDS; seed++) {
      const model = new MODELS[way](format, seed);
      using _node = { [Symbol.dispose]: () => model.node[Symbol.dispose]() };
      try {
        await model.begin();
        for (let count = 0; count < ACTIONS; count++) await model.act();
        await model.end();
      } catch (error) {
        await model.stepPacker(Infinity);
        await model.msged.terminate();
        throw new Error(`Seed ${seed}: ${model.log.join(" ")}`, { cause: error });
      }
    }
  });
}
