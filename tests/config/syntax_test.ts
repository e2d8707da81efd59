import assert from "node:assert/strict";
import { load } from "./load.ts";

const origins = (text, options) => load(text, options).origins;

Deno.test("keywords take any case and indentation, and comments are dropped", () => {
  const config = load("  oRiGiN\tone  two ; remark\n\t; Origin no\n# Origin no\n\nOrigin a#b;c");
  assert.deepEqual([config.origins, config.problems], [["one  two", "a#b"], []]);
});

Deno.test("quotes keep a semicolon, and come off only if they enclose the value", () => {
  assert.deepEqual(
    origins('Origin "a; b" ; c\nOrigin "a" or "b"\nOrigin 5" disk ; c'),
    ["a; b", '"a" or "b"', '5" disk'],
  );
});

Deno.test("words are split at blanks, tabs and commas", () => {
  assert.deepEqual(load('Name "Sysop, Jane",lr\t7').users[1], {
    name: "Sysop, Jane",
    lastreadFile: "lr",
    offset: 7,
  });
});

Deno.test("a # after the required words starts a remark", () => {
  const config = load(`Name "Jane" # my wife\nAlias b Bob 1:2/3 # a friend\nAreaExcl A # not *
FreqFlags CRA # quick\nReadKey # scan # hash\nSquish e B b B # mine`);
  assert.deepEqual(config.problems, []);
  assert.deepEqual(config.users[1], { name: "Jane" });
  assert.deepEqual([config.freqFlags, config.areas.length], [["CRA"], 1]);
  assert.deepEqual(config.readerKeys, [{ key: "#", command: "scan" }]);
});

Deno.test("variables are replaced once, anywhere in the line", () => {
  const env = { A: "%B%", B: "no", WORD: "Origin" };
  assert.deepEqual(origins("%WORD% %A%|%UNSET%|%a%|100%%|5% or 6%", { env }), [
    "%B%|||100%|5% or 6%",
  ]);
});

Deno.test("numbers may be hexadecimal or octal, but slots and boards are decimal", () => {
  const config = load(
    "TabSize 010\nRight 0x50\nUserOffset 010\nName J lr 010\nQuickBBS .\nQuick l A 010",
  );
  const { tabSize, right, userNumbers, users, areas } = config;
  assert.deepEqual([tabSize, right, userNumbers.squish, users[1].offset, areas[0].board], [
    8,
    80,
    10,
    10,
    10,
  ]);
});

Deno.test("Include nests, is found beside the file that names it, and may repeat", () => {
  const files = { "sub/a.cfg": "Origin a\nInclude b.cfg\nOrigin c", "sub/b.cfg": "Origin b\nOops" };
  const config = load('Include sub\\a.cfg\nInclude "sub/b.cfg"', { files });
  assert.deepEqual(config.origins, ["a", "b", "c", "b"]);
  assert.equal(config.problems[0], 'sub/b.cfg:2: Unknown keyword "Oops"');
});

Deno.test("an Include that cannot be read is a warning", () => {
  const config = load("Include none\nInclude sub\nInclude sub/base\nOrigin on", {
    files: { "sub/base": "\0\0\x01" },
  });
  assert.deepEqual(config.origins, ["on"]);
  assert.deepEqual(config.problems, [
    "msged.cfg:2: none: There is no such file",
    "msged.cfg:3: sub: Is a folder, not a file",
    "msged.cfg:4: sub/base: Is not a text file",
  ]);
});

Deno.test("an Include loop is an error that names its files", () => {
  assert.throws(() => load("Include a", { files: { a: "\nInclude ./msged.cfg" } }), {
    name: "ConfigError",
    message: "a:2: Include loop: msged.cfg includes a includes msged.cfg",
  });
});

Deno.test("includes that multiply or never end are cut short", () => {
  const chain = (count, times) =>
    Object.fromEntries(
      Array.from({ length: count }, (_, at) => [at, `Include ${at + 1}\n`.repeat(times)]),
    );
  assert.throws(() => load("Include 0", { files: chain(40, 1) }), /nested more than 32 deep/);
  assert.throws(() => load("Include 0", { files: chain(20, 2) }), /more than 2000 includes/);
  const files = { long: "\n".repeat(100_000) };
  assert.throws(() => load("Include long\n".repeat(11), { files }), /more than 1000000 lines/);
});

const CONDITIONS = "UNIX LINUX lnx BSD MacOS SUN W32 WNT OS2 OS/2 DOS DOS16 386 XTERM 0 1".split(
  " ",
);
const TRUE_ON = {
  linux: "UNIX LINUX lnx 1",
  darwin: "UNIX MacOS 1",
  freebsd: "UNIX BSD 1",
  netbsd: "UNIX BSD 1",
  solaris: "UNIX SUN 1",
  illumos: "UNIX SUN 1",
  aix: "UNIX 1",
  windows: "W32 WNT 1",
};

for (const [os, expected] of Object.entries(TRUE_ON)) {
  Deno.test(`the conditions that hold on ${os}`, () => {
    const text = CONDITIONS.map((word) => `IF ${word}\nOrigin ${word}\nENDIF`).join("\n");
    assert.equal(origins(text, { os }).join(" "), expected);
  });
}

Deno.test("the first true branch is taken, at any depth", () => {
  const text = `If W32\n IF 1\n Origin windows\n ELSE\n Origin never\n ENDIF
ElseIf LINUX\n Origin linux\nelif UNIX\n IF TERM=vt220\n Origin vt\n ELSE\n Origin unix\n ENDIF
ELSE\n Origin never\nendif\nOrigin all`;
  assert.deepEqual(origins(text, { os: "windows" }), ["windows", "all"]);
  assert.deepEqual(origins(text), ["linux", "all"]);
  assert.deepEqual(origins(text, { os: "darwin" }), ["unix", "all"]);
  assert.deepEqual(origins(text, { os: "darwin", env: { TERM: "VT220" } }), ["vt", "all"]);
});

Deno.test("an unset variable equals nothing", () => {
  const text = "IF A=\nOrigin unset\nELSE\nOrigin set\nENDIF";
  assert.deepEqual([origins(text), origins(text, { env: { A: "x" } })], [["unset"], ["set"]]);
});

Deno.test("a condition that cannot be meant is false, with a warning", () => {
  const config = load("IF A = x\nOrigin 1\nELIF\nOrigin 2\nELSE\nOrigin 3\nENDIF", {
    env: { A: "x" },
  });
  assert.deepEqual(config.origins, ["3"]);
  assert.deepEqual(config.problems, [
    'msged.cfg:2: Found a blank before "=": expected A=VALUE; using false',
    "msged.cfg:4: Missing condition: expected a platform or NAME=VALUE; using false",
  ]);
});

Deno.test("skipped lines are not checked, and a block may end in another file", () => {
  const config = load("Include a\nOops\nInclude none\nIF\nENDIF\nENDIF\nOrigin on", {
    files: { a: "IF 0" },
  });
  assert.deepEqual([config.origins, config.problems], [["on"], []]);
});

Deno.test("unbalanced blocks only warn", () => {
  const config = load("ELSE\nENDIF\nIF 1\nOrigin on");
  assert.deepEqual(config.origins, ["on"]);
  assert.deepEqual(config.problems, [
    "msged.cfg:2: ELSE has no IF",
    "msged.cfg:3: ENDIF has no IF",
    "msged.cfg:4: IF has no ENDIF",
  ]);
});

Deno.test("a configuration of no use is an error that says what to add", () => {
  const whole = (text) => () => load(text, { isWhole: true });
  assert.throws(whole('Nmae "Joe"\nAddress 2:999/1'), {
    message: 'msged.cfg:1: Unknown keyword "Nmae"; did you mean "Name"?\n' +
      'msged.cfg: There is no Name; add a line such as: Name "Your Name"',
  });
  assert.throws(whole("Name Joe"), /There is no Address/);
  assert.throws(whole("\x01\0\0\0\x02"), { message: "msged.cfg: Is not a text file" });
  assert.throws(() => load("Switch SOTEOT On"), /Switch DomainOrigin Off/);
  assert.ok(load("Switch SOTEOT On\nSwitch DomainOrigin Off").switches.SOTEOT);
});
