// Unlabelled and mixed mail, from reading to the answer.

import assert from "node:assert/strict";
import { cpSync } from "node:fs";
import { toByteString } from "../../../bases/io/bytes.ts";
import { builtInCharset } from "../../../maps/charsets.ts";
import { bodyOf } from "../../../src/mail/message/message_lines.ts";
import { start } from "../../support/emulator.ts";
import { ROOT, Sandbox } from "../../support/sandbox.ts";
import { answer, memoryBox, post, rawText, utf8 } from "../support.ts";

const bytesIn = (name, text) => toByteString(builtInCharset(name).encode(text));
const chrsOf = ({ kludgeValues }) => kludgeValues.get("CHRS");
const RUSSIAN = { charset: "CP866", kludges: [], text: "Новый нодлист вышел." };

async function runCase(name, ...args) {
  using box = new Sandbox();
  cpSync(`${ROOT}fixtures/cases/${name}`, box.folder, { recursive: true });
  return await box.run(args);
}

Deno.test("CP866 reads alike with its name, with none, and as IBMPC", async () => {
  const bodies = [];
  for (const number of ["1", "2", "3"]) {
    bodies.push((await runCase("cp866-unnamed", "read", "T", number, "--json")).json()[0].body);
  }
  assert.match(bodies[0], /Н[а-я]+/);
  assert.deepEqual(bodies, [bodies[0], bodies[0], bodies[0]]);
});

Deno.test("soft returns vanish from IBMPC mail", async () => {
  const { stdout } = await runCase("soft-cr-ibmpc", "read", "T", "1");
  assert.match(stdout, /wrapped by the sender, and then once more/);
});

Deno.test("search finds a word that is written with a Latin H", async () => {
  const found = await runCase("latin-h-search", "search", "новая", "--json");
  assert.deepEqual(found.json().map(({ number }) => number), [1, 2]);
});

Deno.test("search folds lookalikes only in Cyrillic words, in every charset", async () => {
  using box = new Sandbox();
  const texts = ["Hy, пpивет, ещё", "Ну, привет, еще", "Hyper python"];
  for (const charset of ["CP866", "UTF-8"]) {
    await box.toss("ECHO", ...texts.map((text) => ({ charset, text })));
  }
  const patterns = [["ну"], ["привет"], ["пpивет"], ["еще"], ["ЕЩЁ"]];
  const regexes = ["^ну\\b", "п[р-т]ив", "(?<имя>еще)$"].map((regex) => [regex, "--regex"]);
  for (const args of [...patterns, ...regexes]) {
    const found = (await box.run(["search", ...args, "--json"])).json();
    assert.deepEqual(found.map(({ number }) => number), [1, 2, 4, 5], args[0]);
  }
  assert.equal((await box.run(["search", "ру", "--json"])).stdout, "");
});

Deno.test("UTF-8 lines inside 8-bit mail are readable, even if cut in a letter", async () => {
  for (const label of ["", "\x01CHRS: CP866 2\r", "\x01CHRS: IBMPC 2\r"]) {
    using box = memoryBox();
    const own = (text) => bytesIn("CP866", text);
    const quotes = `${own(" ИП> ")}${utf8("Это так?")}\r AB> ${utf8("Вопрос").slice(0, -1)}\r`;
    await box.toss("ECHO", rawText(`${label}${quotes}${own(" AB> так\rДа, конечно.")}\r`));
    const expected = " ИП> Это так?\n AB> Вопро\n AB> так\nДа, конечно.";
    assert.equal(bodyOf(box.messages("ECHO")[0].lines), expected);
  }
});

Deno.test("the area's labelled mail settles a doubt, whichever is read first", async () => {
  using box = memoryBox();
  await box.toss("ECHO", { charset: "CP850", kludges: [], text: "5 ø" });
  const first = () => box.messages("ECHO")[0].decoding.charset.name;
  assert.notEqual(first(), "CP850");
  await box.toss("ECHO", { charset: "CP850" });
  assert.equal(first(), "CP850");
});

Deno.test("an answer takes the first charset of its readers that holds it", async () => {
  const koi = { ...RUSSIAN, charset: "KOI8-R" };
  for (
    const [config, last, text, chrs] of [
      ["", RUSSIAN, "Да", "CP866 2"],
      ["", koi, "Да", "KOI8-R 2"],
      ["", { charset: "UTF-8" }, "Да", "UTF-8 4"],
      ["", { kludges: [] }, "Да", "CP866 2"],
      ["", { charset: "LATIN-1" }, "Да", "CP866 2"],
      ["", RUSSIAN, "Да 日本", "UTF-8 4"],
      ["OutputCharset CP1251", koi, "Да", "CP1251 2"],
      ["OutputCharset CP1251\nInArea E* OutputCharset CP866", koi, "Да", "CP866 2"],
    ]
  ) {
    using box = memoryBox(config);
    await box.toss("ECHO", RUSSIAN, RUSSIAN, last);
    const { draft, save } = answer(box, "ECHO", { kind: "quote" });
    draft.text += text;
    assert.equal(chrsOf(await save()), chrs, `${config} ${JSON.stringify(last)}`);
  }
});

Deno.test("a picked charset spells what it lacks, and refuses what it cannot", async () => {
  using box = memoryBox();
  const saved = await post(box, "ECHO", { charset: "CP866", text: "«Да»" });
  assert.deepEqual([chrsOf(saved), bodyOf(saved.lines).split("\n")[0]], ["CP866 2", '"Да"']);
  await assert.rejects(post(box, "ECHO", { charset: "CP866", text: "\ue000" }), /U\+E000.*CP866/);
});

Deno.test("the reader tells of a guess, and the composer changes the charset", async () => {
  using box = new Sandbox();
  await box.toss("ECHO", RUSSIAN);
  await using msged = await start(box, "Down Enter");
  msged.sees("CP866 (guessed)", "Новый нодлист");
  await msged.press("q Enter Enter Enter Alt-M");
  await msged.type("KOI8-R");
  (await msged.press("Enter")).sees("KOI8-R");
  await msged.type("Да.");
  await msged.press("Ctrl-S");
  assert.equal(chrsOf(box.messages("ECHO")[1]), "KOI8-R 2");
});

Deno.test("InArea overrides InGroup, which overrides the global line, keyword by keyword", () => {
  using box = memoryBox(
    `InArea A,X* AssumeCharset KOI8-R\nInGroup "r u" AssumeCharset CP866
InGroup "R U" OutputCharset CP866\nInArea B Origin One\nInArea b Origin "Two"
AssumeCharset CP850\nGroup "R U" A B\nInGroup None Origin x\nInArea A Scan now`,
    "Jam e8 A a A\nJam e8 B b B\nJam e8 C c C",
  );
  const { areas, config } = box.open();
  assert.deepEqual(
    areas.map(({ profile }) => [profile.assumeCharset, profile.outputCharset, profile.origins]),
    [
      ["KOI8-R", "CP866", ["Test system"]],
      ["CP866", "CP866", ["One", "Two"]],
      ["CP850", undefined, ["Test system"]],
    ],
  );
  const causes = config.problems.map(({ cause }) => cause).join();
  assert.match(causes, /^Scan cannot differ by area; these can: .*,There is no group "None"$/);
});

Deno.test("init and the tossers' files read each in its own charset", async () => {
  for (
    const [charset, name, address, chrs] of [
      ["LATIN-1", "Jürgen Meier", "2:999/7", "UTF-8 4"],
      ["KOI8-R", "Иван Петров", "2:5020/9999.1", "CP866 2"],
    ]
  ) {
    using box = new Sandbox();
    Deno.removeSync(box.configPath);
    const text = `Sysop ${name}\nAddress ${address}\nEchoArea Talk talk -b jam\n`;
    box.env.FIDOCONFIG = box.write("husky", builtInCharset(charset).encode(text));
    await box.run(["-c", "msged.cfg", "init"], { input: "\n\ny\n" });
    box.write("areas.bbs", builtInCharset("CP866").encode("Ночная станция ! Ivan\n"));
    box.write("msged.cfg", `${box.read("msged.cfg")}Areafile AreasBBS areas.bbs\n`);
    const saved = await post(box, "Talk", {});
    assert.deepEqual([saved.from, chrsOf(saved), box.open().config.problems], [name, chrs, []]);
    assert.match(bodyOf(saved.lines), /Origin: Ночная станция/);
  }
});
