// msged's own state follows a base through links and moves, and never goes to another base.

import assert from "node:assert/strict";
import { cpSync } from "node:fs";
import { DraftStore } from "../../../src/mail/drafts/draft_store.ts";
import { start } from "../../support/emulator.ts";
import { ON_UNIX, ROOT, Sandbox } from "../../support/sandbox.ts";
import { mail } from "../inbox/support.ts";
import { memoryBox, newDraft } from "../support.ts";
import { configFor, stateOf, TAGS, tossAll } from "./support.ts";

const ALL = TAGS.map(() => "mark star muted watched draft trash");
const NONE = TAGS.map(() => "");

async function visit(box, keys) {
  await using _msged = await start(box, keys);
}

/** The fixture is what `makeState` stored in /mail with the last release that had no bases.json. */
class Home extends Sandbox {
  constructor() {
    super();
    cpSync(`${ROOT}fixtures/state/unlisted-bases`, this.folder, { recursive: true });
    for (const path of Object.keys(this.snapshot(`${this.folder}/state`))) {
      Deno.writeTextFileSync(path, Deno.readTextFileSync(path).replaceAll("/mail", this.folder));
    }
    this.use("home");
  }

  /** Goes on with the configuration in `folder`, which `paths` replace as in `configFor`. */
  use(folder, ...paths) {
    this.configPath = this.env.MSGED_CONFIG = `${this.folder}/${folder}/msged.cfg`;
    if (paths.length > 0) this.write(`${folder}/msged.cfg`, configFor(...paths));
    return this;
  }

  move(from, to) {
    Deno.renameSync(`${this.folder}/${from}`, `${this.folder}/${to}`);
    return this;
  }

  copy(from, to) {
    cpSync(`${this.folder}/${from}`, `${this.folder}/${to}`, { recursive: true });
    return this;
  }

  link(target, name) {
    Deno.symlinkSync(`${this.folder}/${target}`, `${this.folder}/${name}`);
    return this;
  }

  /** Both before and after the full-screen program has stored what it found out. */
  async has(expected) {
    assert.deepEqual(stateOf(this), expected);
    await visit(this);
    assert.deepEqual(stateOf(this), expected);
  }
}

const CASES = {
  async "a link to the folder, under a second configuration"(box) {
    await box.link("home/bases", "link").use("second", "../link").has(ALL);
    await visit(box, "s q u Enter Home =");
    assert.match(stateOf(box.use("home"))[0], /^star star /);
  },
  async "a link to the configuration's folder"(box) {
    await box.link("home", "link").use("link").has(ALL);
    await box.use("home").has(ALL);
  },
  async "links of other names to single files and folders"(box) {
    Deno.mkdirSync(`${box.folder}/links`);
    for (const { name } of Deno.readDirSync(`${box.folder}/home/bases`)) {
      box.link(`home/bases/${name}`, `links/${name.replace("notes", "alias")}`);
    }
    await box.use("home", "../links", "../links/alias").has(ALL);
  },
  async "a move that leaves a link behind"(box) {
    await box.move("home/bases", "disk").link("disk", "home/bases").use("new", "../disk").has(ALL);
  },
  async "a move of the folder alone, and back"(box) {
    await box.move("home/bases", "disk").use("home", "../disk").has(ALL);
    await box.move("disk", "home/bases").use("home", "bases").has(ALL);
  },
  async "a move with the configuration, twice"(box) {
    await box.move("home", "second").use("second").has(ALL);
    await box.move("second", "third").use("third").has(ALL);
  },
  async "a start between the move and the change of the configuration"(box) {
    await visit(box.move("home/bases", "disk"));
    await box.use("home", "../disk").has(ALL);
  },
  async "a folder of *.MSG that gets another name"(box) {
    await box.move("home/bases/notes", "renamed").use("home", "bases", "../renamed").has(ALL);
  },
  async "not to a copy beside the original, even while that is away"(box) {
    await box.copy("home", "copy").use("copy").has(NONE);
    await box.move("home", "away").has(NONE);
    await box.move("away", "home").use("home").has(ALL);
  },
  async "not to other bases with the same tags, even while the first are away"(box) {
    box.use("second", "bases").env.XDG_STATE_HOME += "-of-the-tosser";
    await tossAll(box, "Somebody Else");
    box.env.XDG_STATE_HOME = `${box.folder}/state`;
    await box.move("home", "away").has(NONE);
    await box.move("away", "home").use("home").has(ALL);
  },
  async "not to new bases at the place that the old ones have left"(box) {
    await box.move("home", "second").use("second").has(ALL);
    await tossAll(box.use("home", "bases"));
    await box.has(NONE);
    await box.use("second").has(ALL);
  },
};

for (const [name, check] of Object.entries(CASES)) {
  for (const isListed of [false, true]) {
    const title = `state ${
      isListed ? "of listed bases" : "of an earlier release"
    } follows: ${name}`;
    Deno.test(title, name.includes("link") ? ON_UNIX : {}, async () => {
      using box = new Home();
      if (isListed) await box.has(ALL);
      await check(box);
    });
  }
}

Deno.test("a configuration that still exists keeps its state while its bases are away", async () => {
  using box = new Home();
  await visit(box);
  await box.copy("home", "copy").move("home/bases", "away").use("copy").has(NONE);
});

Deno.test("a copy gets only the drafts of its tags, and the rest once it is the only one", async () => {
  using box = new Home();
  await visit(box);
  await box.copy("home/bases", "disk").use("home", "../disk").has(TAGS.map(() => "draft-alone"));
  Deno.removeSync(`${box.folder}/home/bases`, { recursive: true });
  await box.has(ALL);
});

Deno.test("state that an earlier release split between two paths is united", ON_UNIX, async () => {
  using box = new Home().link("home/bases", "link");
  const stars = "state/msged/stars.json";
  box.write(stars, box.read(stars).replaceAll("home/bases", "link"));
  await box.has(ALL);
  await box.use("second", "../link").has(ALL);
});

Deno.test("after a move, undo and a draft reach their own areas", async () => {
  using box = new Home().move("home", "second").use("second");
  await visit(box, "Ctrl-D s q u i Enter h i Ctrl-S");
  await visit(box, "m s g Enter u");
  assert.deepEqual(TAGS.map((tag) => box.messages(tag).length), [7, 6, 6, 7]);
  assert.equal(box.messages("SQUISH").at(-1).stored.replyTo, 1);
});

Deno.test("when two bases swap their places, each keeps its state", async () => {
  using box = new Home();
  await visit(box);
  box.move("home/bases/notes", "home/bases/echo");
  for (const end of ["sqd", "sqi", "sql"]) {
    box.move(`home/bases/echo.${end}`, `home/bases/notes.${end}`);
  }
  box.write("home/msged.cfg", configFor("bases", "bases/echo").replace("/echo S", "/notes S"));
  await box.has(ALL);
});

Deno.test("a base keeps its state under a new tag, but another base at its place does not", async () => {
  for (const isReused of [false, true]) {
    using box = new Home();
    await visit(box);
    box.write("home/msged.cfg", configFor("bases").replaceAll("HUDSON", "RENAMED"));
    if (isReused) {
      Deno.removeSync(`${box.folder}/home/bases/hudson`, { recursive: true });
      await box.toss("RENAMED", mail("another echo"));
    }
    await box.has(ALL.with(2, isReused ? "" : ALL[2]));
  }
});

Deno.test("a draft for a base that was never created goes to no namesake, and is reported", () => {
  using box = memoryBox();
  const first = box.open();
  new DraftStore(first).save(newDraft(first, "ECHO"));
  box.write("second/msged.cfg", box.read("msged.cfg"));
  box.configPath = `${box.folder}/second/msged.cfg`;
  const warnings = [];
  assert.deepEqual(new DraftStore(box.open({ onWarning: (w) => warnings.push(w) })).list(), []);
  assert.match(warnings.join(), /another base than ECHO has now; it is in .*\.json$/);
});

Deno.test("version 1 of the known bases is read", async () => {
  using box = new Home().move("home", "second").use("second");
  const stored = Deno.readTextFileSync(`${ROOT}fixtures/state/bases-version-1.json`);
  box.write("state/msged/bases.json", stored.replaceAll("/mail", box.folder));
  // With bases at the old place again, only the file can tell that they have moved.
  await box.copy("second", "home").has(ALL);
});

Deno.test("a start with known areas asks the disk nothing about their places", async () => {
  using box = new Home();
  await visit(box);
  await visit(box.copy("home", "copy").use("copy"));
  const { files } = box.host;
  const system = Object.assign(box, { host: { ...box.host, files: { ...files } } }).open();
  const paths = [];
  for (const call of ["info", "realPath", "list", "openToRead"]) {
    box.host.files[call] = (path) => (paths.push(path.replace(box.folder, "")), files[call](path));
  }
  assert.equal(new Set(system.areas.map(({ key }) => key)).size, TAGS.length);
  assert.deepEqual([...new Set(paths)], ["/state/msged/bases.json"]);
});
