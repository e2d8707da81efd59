// A keyword that is accepted and then ignored misleads more than an unknown one.

import assert from "node:assert/strict";
import { COLOR_ITEMS } from "../../src/config/colors.ts";
import { SWITCH_NAMES } from "../../src/config/switches.ts";
import { ROOT } from "../support/sandbox.ts";

/** The files that declare, set or merely report settings. */
const NO_USE =
  /config\/(?:\w*keywords|settings|switches|colors)\.ts$|cli\/(?:check|setup_problems)\.ts$/;

function sourcesIn(folder) {
  return [...Deno.readDirSync(folder)].flatMap(({ name, isDirectory }) => {
    const path = `${folder}/${name}`;
    if (isDirectory) return sourcesIn(path);
    return name.endsWith(".ts") && !NO_USE.test(path) ? [Deno.readTextFileSync(path)] : [];
  });
}

const CODE = sourcesIn(`${ROOT}src`).join("\n").replace(/\/\*\*[^]*?\*\/|^\s*\/\/.*/gm, "");

/** The names that are read as `owner.name`, or taken apart from `owner`. */
function namesReadFrom(owner, code) {
  const patterns = [
    `\\b${owner}\\.(\\w+)\\b(?!\\s*(?:\\?\\?|\\|\\|)?=[^=]|\\.push\\()`,
    `\\{([^{}]*)\\}\\s*(?:=\\s*[\\w.]*\\b${owner}\\b(?!\\.)|:\\s*${owner}\\b)`,
    `\\b${owner}:\\s*\\{([^{}]*)\\}`,
  ];
  const found = patterns.flatMap((pattern) => [...code.matchAll(new RegExp(pattern, "gi"))]);
  return new Set(found.flatMap(([, names]) => names.match(/\w+/g) ?? []));
}

Deno.test("reading a setting is told from writing it", () => {
  const code =
    "settings.a = 1; settings.b ??= 2; settings.c.push(3); f(settings.d); const { e } = x.settings; y.g";
  assert.deepEqual([...namesReadFrom("settings", code)], ["d", "e"]);
});

Deno.test("every setting is read outside the keyword tables", () => {
  const source = Deno.readTextFileSync(`${ROOT}src/config/settings.ts`);
  const fields = /class MutableSettings \{([^]*?)\n\}/.exec(source)[1].match(/(?<=^ {2})\w+/gm);
  const read = namesReadFrom("settings", CODE);
  assert.ok(fields.includes("users") && fields.includes("outFile"));
  assert.deepEqual(fields.filter((name) => !read.has(name)), []);
});

Deno.test("every field of a profile is read from one", () => {
  const source = Deno.readTextFileSync(`${ROOT}src/config/profile.ts`);
  const fields = /interface AreaProfile \{([^]*?)\n\}/.exec(source)[1].match(
    /(?<=readonly )\w+(?=\??:)/g,
  );
  const read = namesReadFrom("profile", CODE);
  assert.ok(fields.includes("user") && fields.includes("outputCharset"));
  assert.deepEqual(fields.filter((name) => !read.has(name)), []);
});

Deno.test("every switch is read outside its table", () => {
  const read = namesReadFrom("switches", CODE);
  assert.deepEqual(SWITCH_NAMES.filter((name) => !read.has(name)), []);
});

Deno.test("every colour item is drawn with", () => {
  const read = namesReadFrom("theme", CODE);
  // `drawFrame` builds the name of a border's colour from the look that a dialog asks for.
  for (const [, look] of CODE.matchAll(/\blook: "(\w+)"/g)) read.add(`${look}Border`);
  assert.deepEqual(Object.keys(COLOR_ITEMS).filter((name) => !read.has(name)), []);
});
