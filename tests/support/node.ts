// A node in memory with a tosser and a packer, whose mail is told apart only by its text.

import { isUnsent } from "../../bases/ftn/attributes.ts";
import { toByteString } from "../../bases/io/bytes.ts";
import { openBase } from "../../bases/open_base.ts";
import { memoryBox } from "../mail/support.ts";
import { finish, packSteps } from "./packer.ts";

const KEYWORDS = { squish: "Squish", jam: "Jam", msg: "Fido", hudson: "Quick" };

export const numberIn = (text) => Number(/text (\d+)\./.exec(text)?.[1]);
export const numberOf = ({ text }) => numberIn(toByteString(text));
export const range = (first, last) =>
  Array.from({ length: last - first + 1 }, (_, at) => first + at);

/** The echo MAIN is in `format`, and so is WRONG, except that Hudson gets a Squish neighbour. */
export class Node {
  /** `area number` for each message that the tosser has sent. */
  sent = [];

  constructor(format, lines = "", fileOptions = {}) {
    const areas = format === "hudson"
      ? "QuickBBS hudson\nQuick e8 MAIN 1 MAIN\nSquish e8 WRONG wrong WRONG"
      : `${KEYWORDS[format]} e8 MAIN main MAIN\n${KEYWORDS[format]} e8 WRONG wrong WRONG`;
    this.box = memoryBox(`Switch MSGIDs Off\n${lines}`, areas, fileOptions);
    this.files = this.box.host.files;
    const system = this.box.open();
    this.locations = Object.fromEntries(
      system.areas.map(({ tag, definition }) => [tag, { ...definition, files: this.files }]),
    );
  }

  /** Mail with no MSGID, and one sender, subject and second. */
  toss(numbers, tag = "MAIN") {
    return this.box.toss(tag, ...numbers.map((number) => ({ text: `text ${number}.` })));
  }

  post(number, tag = "MAIN") {
    return this.box.run(["post", tag, "--to", "All", "--subject", "Mine"], {
      input: `text ${number}.`,
    });
  }

  async scan() {
    for (const [tag, location] of Object.entries(this.locations)) {
      const base = openBase(location);
      for (const message of Array.from(base.ids(), (id) => base.read(id))) {
        if (!isUnsent(message.attributes)) continue;
        this.sent.push(`${tag} ${numberOf(message)}`);
        await base.changeAttributes(message, { set: ["Snt"] });
      }
      base.close();
    }
    return this.sent;
  }

  packSteps(purged, tag = "MAIN", options = {}) {
    return packSteps(this.locations[tag], (message) => purged.includes(numberOf(message)), options);
  }

  pack(...args) {
    return finish(this.packSteps(...args));
  }

  numbers(tag = "MAIN") {
    return this.box.messages(tag).map(({ stored }) => numberOf(stored));
  }

  /** As a newly started msged sees it. */
  unread(tag = "MAIN") {
    const area = this.box.open().area(tag);
    using open = area.open();
    return Array.from(open.ids()).filter((id) => !open.lastread.isRead(id))
      .map((id) => numberOf(open.read(id).stored));
  }

  [Symbol.dispose]() {
    this.box[Symbol.dispose]();
  }
}
