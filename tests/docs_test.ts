import assert from "node:assert/strict";
import { PAGES, pathOf, refreshed } from "../scripts/generate_docs.ts";
import { manPage } from "../scripts/man_page.ts";
import { ROOT, Sandbox } from "./support/sandbox.ts";

const read = (page) => Deno.readTextFileSync(pathOf(page));

/** The text without what `deno fmt` decides: line breaks, and the padding of tables. */
const unformatted = (text) => text.replace(/-{3,}/g, "---").replace(/\s+/g, " ").split(" | | ");

for (const page of Object.keys(PAGES)) {
  Deno.test(`docs/${page} is in step with the tables; if not, run deno task generate`, () => {
    assert.deepEqual(unformatted(read(page)), unformatted(refreshed(page, read(page))));
  });
}

Deno.test("a changed default or a lost marker puts a page out of step", () => {
  const page = "configuration.md";
  const changed = read(page).replace("| Off ", "| On  ");
  assert.notDeepEqual(unformatted(changed), unformatted(refreshed(page, changed)));
  assert.throws(() => refreshed(page, changed.replace("generated: switches", "")), /lacks/);
});

Deno.test("the examples of docs/configuration.md load without a warning", () => {
  const examples = [...read("configuration.md").matchAll(/```cfg\n([^]*?)```/g)];
  assert.ok(examples.length > 0);
  for (const [, example] of examples) {
    using box = new Sandbox(example, "");
    assert.deepEqual(box.open().config.problems, [], example);
  }
});

Deno.test("docs/scripting.md names every JSON field", async () => {
  using box = new Sandbox("UserList users\nQuickBBS .\nQuick e A 1 A\nJam e B b B");
  box.write("b.jhr", "This is no JAM base");
  box.write("users", "Baker, Bob 2:999/5");
  await box.toss("ECHO", {});
  const fields = [];
  for (const line of ["areas", "read ECHO 1", "lookup 5"]) {
    fields.push(...(await box.run([...line.split(" "), "--json"])).json().flatMap(Object.keys));
  }
  assert.ok(["board", "error", "body", "sysop"].every((name) => fields.includes(name)));
  assert.deepEqual(fields.filter((name) => !read("scripting.md").includes(`\`${name}\``)), []);
});

Deno.test("the man page is in step with the subcommands; if not, run deno task generate", () => {
  assert.equal(read("msged.1"), manPage());
});

Deno.test("every link between the pages leads to a file, and to a heading in it", () => {
  const pages = [...Deno.readDirSync(`${ROOT}docs`)].map(({ name }) => name)
    .filter((name) => name.endsWith(".md")).concat("../README.md");
  const anchorOf = (heading) => heading.toLowerCase().replace(/[^\w -]/g, "").replaceAll(" ", "-");
  let count = 0;
  for (const page of pages) {
    for (const [link, file, anchor] of read(page).matchAll(/\]\(([\w./]*)(?:#([\w-]+))?\)/g)) {
      const text = Deno.readTextFileSync(new URL(file, pathOf(page)));
      const anchors = Array.from(text.matchAll(/^#+ (.*)/gm), ([, heading]) => anchorOf(heading));
      assert.ok(!anchor || anchors.includes(anchor), `${page}: ${link}`);
      count++;
    }
  }
  assert.ok(count > 20);
});
