import assert from "node:assert/strict";
import { parseCommandLine } from "../../src/cli/command_line.ts";
import { SUBCOMMANDS } from "../../src/cli/subcommands.ts";
import { VERSION } from "../../src/version.ts";
import { Sandbox } from "../support/sandbox.ts";

const parse = (line) => parseCommandLine(line.split(" ").filter(Boolean));

Deno.test("the configuration is named before or after the subcommand, attached or not", async () => {
  for (const option of ["-c /f", "-c/f", "--config /f", "--config=/f"]) {
    for (const line of [`${option} read A 1`, `read ${option} A 1`, `read A 1 ${option}`]) {
      assert.deepEqual(await parse(line), {
        action: "read",
        operands: ["A", "1"],
        options: { config: "/f" },
      }, line);
    }
  }
});

Deno.test("the options of MsgEd TE take any case, a slash, and more letters", async () => {
  const LINES = {
    "": ["screen", {}],
    "/Cmy.cfg -Aareas.bbs --read-only": ["screen", {
      config: "my.cfg",
      areafile: "areas.bbs",
      "read-only": true,
    }],
    "-info": ["info", {}],
    "/K": ["keys", {}],
    "-k -i": ["keys", {}],
    "-HC /in /kout": ["compile-help", {}, "/in", "/kout"],
    "-hi /cfile": ["show-help", {}, "/cfile"],
    "-?": ["screen", { help: true }],
    "/help": ["screen", { help: true }],
    "-hc -h": ["compile-help", { help: true }],
    "read -?": ["read", { help: true }],
    "help read": ["read", { help: true }],
    "--version read": ["read", { version: true }],
    "--json areas": ["areas", { json: true }],
  };
  for (const [line, [action, options, ...operands]] of Object.entries(LINES)) {
    assert.deepEqual(await parse(line), { action, options, operands }, line);
  }
});

Deno.test("a value, or an operand after --, may start with a dash", async () => {
  assert.deepEqual((await parse("post A --subject -q --to=--json")).options, {
    subject: "-q",
    to: "--json",
  });
  assert.deepEqual((await parse("search -- --- ")).operands, ["---"]);
});

Deno.test("wrong usage exits 2, and says what is wrong", async () => {
  using box = new Sandbox();
  const MISTAKES = {
    "lsit": 'Unknown subcommand "lsit"; did you mean "list"?',
    "toString": 'Unknown subcommand "toString"',
    "--readonly": 'Unknown option "--readonly"; did you mean "--read-only"?',
    "-c": "-c needs a file",
    "-hc a": "-hc needs TARGET",
    "-i areas": '-i does not take "areas"',
    "list": "list needs AREA",
    "list ECHO 1": 'list does not take "1"',
    "list ECHO --unraed": 'list has no option "--unraed"; did you mean "--unread"?',
    "list ECHO --json=yes": "--json takes no value",
    "search -foo": 'search has no option "-foo"; an operand like this goes after --',
    "search x --area A --area B": "--area is given twice",
    "search ( --regex": 'Invalid regular expression "(": Unterminated group',
    "read ECHO first": 'Invalid message number "first": expected 1 or more',
    "export ECHO": "export needs --format jsonl, mbox or text",
    "export ECHO --format": "--format needs jsonl|mbox|text",
    "post ECHO --to All": "post needs --to and --subject, unless it has --reply-to",
    "post ECHO --to All --subject --json": "--subject needs TEXT",
    "post ECHO --to= --subject x": "--to needs NAME",
    "post ECHO --to All --subject x --flags Kfss": 'Unknown flag "Kfss"; did you mean "Kfs"?',
    "post NETMAIL --to Bob --subject x --address 2:":
      'Invalid address "2:": expected one such as 2:999/1.5',
    "lookup": "lookup needs NAME|ADDRESS",
  };
  const before = box.snapshot();
  for (const [line, cause] of Object.entries(MISTAKES)) {
    const { code, stdout, stderr } = await box.run(line.split(" "));
    assert.deepEqual([code, stdout, stderr.split("\n")[0]], [2, "", `msged: ${cause}`]);
    assert.match(stderr, /\nSee msged (\w+ )?--help\.\n$/);
  }
  assert.deepEqual(box.snapshot(), before);
});

Deno.test("help and version need no configuration", async () => {
  using box = new Sandbox();
  Deno.removeSync(box.configPath);
  assert.equal((await box.run(["--version"])).stdout, `msged ${VERSION}\n`);
  const overview = await box.run(["-?"]);
  for (const [name, { summary, options = [] }] of Object.entries(SUBCOMMANDS)) {
    assert.ok(overview.stdout.includes(summary));
    const { code, stdout } = await box.run([name, "--help"]);
    assert.deepEqual([code, stdout.startsWith(`msged ${name}`)], [0, true]);
    for (const option of options) assert.ok(stdout.includes(option.summary));
  }
});
