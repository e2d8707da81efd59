import assert from "node:assert/strict";
import { readFidoconfig } from "../../../src/config/tossers/fidoconfig.ts";
import { runReader, table } from "./run_reader.ts";

// Each Sysop line that gets through the preprocessor shows in `names`.
function read(lines, { files, ...options } = {}) {
  const contents = { "/f/config": lines.join("\n"), ...files };
  return runReader(readFidoconfig, "/f/config", contents, options);
}

Deno.test("a comment starts a line, or has a blank on both sides", () => {
  const { names, warnings } = read([
    "  #Sysop no",
    "Sysop a # comment",
    "Sysop b #1 c# d",
    "Sysop e\t#",
    "CommentChar ;",
    ";Sysop no",
    "Sysop f # g ; comment",
    "CommentChar ;",
    "CommentChar $",
    "Sysop h $ comment",
    "CommentChar x",
  ]);
  assert.deepEqual(names, ["a", "b #1 c# d", "e", "f # g", "h"]);
  assert.deepEqual(warnings, ["/f/config:11: CommentChar needs one of ! # $ % ;"]);
});

Deno.test("a blank and a backslash continue a line; a DOS folder does not", () => {
  const setup = read(["EchoArea A \\", " /m/a \\", "-b Jam", "EchoArea B c:\\b\\", "Sysop x \\"]);
  assert.deepEqual(table(setup, "tag format path"), ["A | jam | /m/a", "B | squish | /b"]);
  assert.deepEqual(setup.areas.map(({ place }) => place.line), [1, 4]);
});

Deno.test("variables come from set, from Husky and from the environment", () => {
  const { names, warnings } = read([
    'set Base = "/a b"',
    "SET sub=[BASE]/c=d",
    "Sysop [sub] [HOME] %HOME% 5%",
    "set HOME=mine",
    "Sysop [HOME]",
    "set HOME=",
    "Sysop [HOME]",
    "Sysop [os] [module] [configdir]x",
    'Sysop [[]base] [#] ["] [`]a[`] [unclosed',
    "Sysop x[nothing]y",
    "Password a[b]c",
    "set nonsense",
  ], { env: { HOME: "/h" } });
  assert.deepEqual(names.slice(0, 4), ["/a b/c=d /h /h 5%", "mine", "/h", "UNIX msged /f/x"]);
  assert.deepEqual(names.slice(4), ['[base] # " `a` [unclosed', "xy"]);
  assert.deepEqual(warnings, [
    "/f/config:10: The variable [nothing] is not set",
    '/f/config:12: Expected "set NAME = value"',
  ]);
  assert.deepEqual(read(["Sysop [OS]"], { os: "windows" }).names, ["WIN"]);
});

Deno.test("conditions compare texts and patterns in any case", () => {
  const cases = {
    "if [module] == MsgEd": true,
    "if [module]==hpt": false,
    'if "[module]" != "hpt"': true,
    "IF NOT [module] == hpt": true,
    "if not a != b": false,
    "if [module] =~ M*d": true,
    "if [module] =~ h?t": false,
    "if [module] !~ h*": true,
    'if "a==b" == "A==B"': true,
    "if [nothing] == ": true,
    "ifdef MODULE": true,
    "ifdef TERM": true,
    "ifdef EMPTY": false,
    "ifndef nothing": true,
    "ifndef module": false,
  };
  for (const [condition, holds] of Object.entries(cases)) {
    const lines = [condition, "Sysop yes", "else", "Sysop no", "endif"];
    const { names, warnings } = read(lines, { env: { TERM: "xterm", EMPTY: "" } });
    assert.deepEqual([names, warnings], [[holds ? "yes" : "no"], []], condition);
  }
});

Deno.test("one branch of a block is taken, and nothing acts in the others", () => {
  const { names, warnings } = read([
    "if a == b",
    "  set x = wrong",
    "  include missing",
    "  if `date` == c\n  else\n    Sysop inner\n  endif",
    "elseif a == c\n  Sysop second",
    "elif a == a\n  Sysop third",
    "  ifndef x\n    Sysop nested\n  endif",
    "elseif b == b\n  Sysop fourth",
    "else\n  Sysop last",
    "endif # done",
    "Sysop after",
  ]);
  assert.deepEqual([names, warnings], [["third", "nested", "after"], []]);
});

Deno.test("misplaced conditionals are reported by line", () => {
  assert.deepEqual(read(["endif", "else", "if x", "else", "elseif a == a"]).warnings, [
    '/f/config:1: "endif" without "if"',
    '/f/config:2: "else" without "if"',
    "/f/config:3: The condition has no ==, !=, =~ or !~",
    '/f/config:5: "elseif" after "else"',
    '/f/config:3: "if" without "endif"',
  ]);
});

Deno.test("includes nest, share variables and defaults, and keep their own places", () => {
  const setup = read(["set m=/mail", "include [configdir]sub/areas", "EchoArea C [last]"], {
    files: {
      "/f/sub/areas": 'EchoAreaDefaults -b Jam\r\nINCLUDE "more areas"\r\nEchoArea B [m]/b\r\n\x1a',
      "/f/sub/more areas": "\ufeffEchoArea A [m]/a\nset last=[m]/c",
    },
  });
  assert.deepEqual(table(setup, "path format"), ["a", "b", "c"].map((x) => `/mail/${x} | jam`));
  assert.deepEqual(setup.areas.map(({ place }) => `${place.file}:${place.line}`), [
    "/f/sub/more areas:1",
    "/f/sub/areas:3",
    "/f/config:3",
  ]);
});

Deno.test("an include that is missing or loops is a warning", () => {
  const { names, warnings } = read(["include gone", "include other", "include", "Sysop main"], {
    files: { "/f/other": "include ./config\nSysop other" },
  });
  assert.deepEqual(names, ["other", "main"]);
  assert.deepEqual(warnings, [
    "/f/config:1: Cannot include /f/gone: No such file",
    "/f/other:1: Cannot include /f/config: The includes form a loop",
    '/f/config:3: "include" needs a file name',
  ]);
});

Deno.test("includes end even when links give a file ever new names", () => {
  const deep = read([], { readText: () => "Sysop x\ninclude link/config" });
  assert.equal(deep.names.length, 33);
  assert.match(deep.warnings.join(), /nested more than 32 deep$/);
  const wide = read([], { readText: () => "Sysop x\ninclude a/config\ninclude b/config" });
  assert.equal(wide.names.length, 1001);
  assert.match(wide.warnings.at(-1), /more than 1000 includes$/);
});

Deno.test("a variable that doubles itself stops growing", () => {
  const { names, warnings } = read(["set a=x", ...Array(60).fill("set a=[a][a]"), "Sysop [a]"]);
  assert.equal(names[0].length, 4096);
  assert.equal(warnings[0], "/f/config:14: Variables add more than 4096 characters to the line");
});

Deno.test("backticks are reported, and nothing that depends on them is used", () => {
  const setup = read([
    "Sysop `whoami`",
    "set base=`pwd -P`",
    "EchoArea A [base]/a",
    "EchoArea B `dirname -z x`/b",
    'EchoArea C /m/c -d "`date`"',
    'EchoArea D /m/d -d "Bob`s"',
  ]);
  assert.deepEqual(setup.names, []);
  assert.deepEqual(table(setup, "tag description"), ["C | `…`", "D | Bob`s"]);
  assert.deepEqual(setup.warnings, [
    "/f/config:1: A command in backticks is never run",
    "/f/config:2: A command in backticks is never run",
    "/f/config:3: Area A is left out: its path depends on a command",
    "/f/config:4: A command in backticks is never run",
    "/f/config:4: Area B is left out: its path depends on a command",
    "/f/config:5: A command in backticks is never run",
  ]);
});
