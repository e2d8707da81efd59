import assert from "node:assert/strict";
import { dirname, join, relative } from "node:path/posix";
import { FORMATS } from "../bases/formats.ts";
import { ROOT } from "./support/sandbox.ts";

const FORMAT_NAMES = Object.keys(FORMATS);

/** Each part may import those of lower levels. Those of one level keep apart. */
const LEVELS = [
  ["bases"],
  ["maps"],
  ["src/host.ts", "src/version.ts", "src/text"],
  ["src/nodelist", "src/help", "src/editor", "src/terminal"],
  ["src/config"],
  ["src/mail"],
  ["src/screens"],
  ["src/cli", "src/library"],
];

/** The leaves know no mail. */
const ONLY = { "src/editor": ["src/text"], "src/terminal": ["src/text", "maps"] };

/** Within a part, each folder may import those before it. Its own files are open to all. */
const FOLDERS = {
  "bases": ["ftn", "io", "driver", FORMAT_NAMES.join(" "), "verify"],
  "src/mail": [
    "mime",
    "message",
    "identity",
    "reading threads",
    "areas",
    "export search",
    "attachments inbox outbox",
    "drafts exchange",
    "copies",
    "templates",
    "areafix saving spelling",
    "filing",
  ],
  "src/screens": [
    "keys watch",
    "drawing",
    "dialogs pane",
    "files exchange header",
    "composer",
    "actions",
    "lists areas subscriptions",
    "reader",
  ],
};
const MOST_FILES = 22;
const ONE_FILE_PER_SUBCOMMAND = "src/cli/commands";

function sourcesIn(folder) {
  return [...Deno.readDirSync(join(ROOT, folder))].flatMap(({ name, isDirectory }) =>
    isDirectory ? sourcesIn(join(folder, name)) : name.endsWith(".ts") ? [join(folder, name)] : []
  );
}

const IMPORTS = new Map(
  ["bases", "maps", "src"].flatMap(sourcesIn).map((file) => [
    file,
    Array.from(
      Deno.readTextFileSync(join(ROOT, file)).matchAll(/(?:from |import\()"(\.[^"]*\.ts)"/g),
      ([, path]) => join(dirname(file), path),
    ),
  ]),
);

const partOf = (file) => LEVELS.flat().find((part) => file.startsWith(part));
const levelOf = (part) => LEVELS.findIndex((parts) => parts.includes(part));

Deno.test("imports point one way", () => {
  const wrong = [...IMPORTS].flatMap(([file, imports]) =>
    imports.filter((imported) => {
      const [own, other] = [partOf(file), partOf(imported)];
      if (!own || !other) return true;
      return own !== other &&
        (ONLY[own] ? !ONLY[own].includes(other) : levelOf(other) >= levelOf(own));
    }).map((imported) => `${file} -> ${imported}`)
  );
  assert.ok(IMPORTS.size > 100);
  assert.deepEqual(wrong, []);
});

Deno.test("the folders of a part import each other one way", () => {
  for (const [part, levels] of Object.entries(FOLDERS)) {
    const folderOf = (file) => file.startsWith(`${part}/`) && dirname(relative(part, file));
    const rankOf = (folder) => levels.findIndex((names) => names.split(" ").includes(folder));
    for (const [file, imports] of IMPORTS) {
      const own = folderOf(file);
      if (!own || own === ".") continue;
      assert.ok(rankOf(own) >= 0, `${file} is in a folder that this test does not know`);
      const wrong = imports.filter((imported) => {
        const other = folderOf(imported);
        return other && other !== "." && other !== own && rankOf(other) >= rankOf(own);
      });
      assert.deepEqual(wrong, [], file);
    }
  }
});

Deno.test("no folder holds more than about twenty source files", () => {
  const crowded = [...Map.groupBy(IMPORTS.keys(), dirname)]
    .filter(([folder, files]) => files.length > MOST_FILES && folder !== ONE_FILE_PER_SUBCOMMAND);
  assert.deepEqual(crowded.map(([folder]) => folder), []);
});

/** The lines of code below `folder` that match, with their places. */
function linesMatching(folder, pattern) {
  return sourcesIn(folder).flatMap((file) =>
    Deno.readTextFileSync(join(ROOT, file)).split("\n").flatMap((line, at) =>
      !/^\s*(\/\/|\/?\*)/.test(line) && pattern.test(line) ? [`${file}:${at + 1}: ${line}`] : []
    )
  );
}

Deno.test("no two types have the same name", () => {
  const declaration = /^(?:export )?(?:interface|type|(?:abstract )?class) (\w+)/;
  const declared = ["bases", "maps", "src"].flatMap((folder) => linesMatching(folder, declaration));
  const byName = Map.groupBy(declared, (line) => line.split(/:\d+: /)[1].match(declaration)[1]);
  assert.ok(byName.size > 100);
  assert.deepEqual([...byName.values()].filter((lines) => lines.length > 1), []);
});

Deno.test("mail and screens ask for capabilities, never for a format's name", () => {
  const any = FORMAT_NAMES.join("|");
  const name = new RegExp(`["'\`](${any})["'\`]|\\b(${any}):|FORMATS\\.(${any})`);
  assert.notDeepEqual(linesMatching("bases", name), []);
  assert.deepEqual(linesMatching("src/mail", name), []);
  assert.deepEqual(linesMatching("src/screens", name), []);
});

Deno.test("no screen touches an area's base", () => {
  const base = /\.base\b|\{ (\w+, )*base\b[^{}()]*\}( =|:)/;
  assert.notDeepEqual(linesMatching("src/mail", base), []);
  assert.deepEqual(linesMatching("src/screens", base), []);
});

Deno.test("the reader of golded.cfg is loaded on demand, and nothing else imports its parts", () => {
  const importers = linesMatching("src", /from "[^"]*\/golded\//);
  assert.deepEqual(importers, []);
  assert.equal(linesMatching("src", /import\("\.\/golded\//).length, 1);
});

Deno.test("each format's checker is loaded on demand, and its repair only with it", () => {
  const importers = (pattern) => linesMatching("bases", pattern).map((line) => line.split(":")[0]);
  const ofEachFormat = (file) => FORMAT_NAMES.map((name) => `bases/${name}/${file}`).sort();
  assert.deepEqual(importers(/import\("\.\/check\.ts"/).sort(), ofEachFormat("format.ts"));
  assert.deepEqual(importers(/from "[^"]*\/check\.ts"/), []);
  const others = importers(/\/repair\.ts"/).filter((file) => !file.endsWith("/check.ts"));
  assert.deepEqual(others, []);
});

Deno.test("no imports form a cycle", () => {
  const cleared = new Set();
  const visit = (file, path) => {
    assert.ok(!path.includes(file), [...path.slice(path.indexOf(file)), file].join(" -> "));
    if (!cleared.has(file)) { for (const next of IMPORTS.get(file)) visit(next, [...path, file]); }
    cleared.add(file);
  };
  for (const file of IMPORTS.keys()) visit(file, []);
});

Deno.test("the launcher for npm knows every package that the program imports", () => {
  const packages = [...IMPORTS.keys()].flatMap((file) =>
    Deno.readTextFileSync(join(ROOT, file)).match(
      /(?<=(?:\} from |^import \w+ from |import\(|resolve\()")(?!node:)[a-z][^"]*/gm,
    ) ??
      []
  );
  const [known] = Deno.readTextFileSync(`${ROOT}scripts/first_start.mjs`).match(
    /(?<=PACKAGES = )[^;]*/,
  );
  assert.deepEqual([...new Set(packages)].sort(), known.match(/(?<=")[a-z][^"]*/g));
});
