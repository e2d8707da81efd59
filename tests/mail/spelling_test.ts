import assert from "node:assert/strict";
import { localFiles } from "../../bases/io/local_files.ts";
import { builtInCharset } from "../../maps/charsets.ts";
import { Spelling } from "../../src/mail/spelling/checker.ts";
import { readDictionary } from "../../src/mail/spelling/dictionary_files.ts";
import { findDictionaries } from "../../src/mail/spelling/dictionary_search.ts";
import { OwnWords } from "../../src/mail/spelling/own_words.ts";
import { isProse, wordsOf } from "../../src/mail/spelling/words.ts";
import { ROOT, Sandbox } from "../support/sandbox.ts";

const DEBIAN = ["en_US", "de_DE", "ru_RU"].map((name) => `/usr/share/hunspell/${name}`);
const WITH_DEBIAN = { ignore: DEBIAN.some((path) => !localFiles.info(`${path}.dic`)) };

function openSpelling(box) {
  const system = box.open({ onWarning: assert.fail });
  const spelling = new Spelling(system);
  const checkerOf = (tag) => spelling.checkerFor(system.area(tag));
  return {
    checkerOf,
    async mistakes(tag, text) {
      const words = wordsOf(text).map((word) => word.text);
      const checker = checkerOf(tag);
      await checker.check(words);
      return words.filter((word) => checker.isMistake(word)).join(" ");
    },
    [Symbol.dispose]: () => spelling.thread.close(),
  };
}

function install(box, path, affixes = "", words = "1\nword\n") {
  box.write(`${path}.aff`, affixes);
  box.write(`${path}.dic`, words);
}

Deno.test("Debian's dictionaries judge English, German and Russian", WITH_DEBIAN, async () => {
  const [english, german, russian] = DEBIAN;
  using box = new Sandbox(`SpellDictionary ${russian} ${english}
    InArea OTHER SpellDictionary ${german}\nInArea NOTES SpellDictionary ${russian}`);
  using spelling = openSpelling(box);
  const text = "Hy, пpивет! Hовая ёлка, елка, ещё еще за\u0301мок кто-нибудь mail-сервер don’t " +
    "превет мёсто recieve well-knwon кoт";
  assert.equal(await spelling.mistakes("ECHO", text), "превет мёсто recieve well-knwon кoт");
  assert.equal(await spelling.mistakes("NOTES", "превет, hello"), "превет");
  const compounds = "Haustürschlüssel, Straße usw. Strase привет";
  assert.equal(await spelling.mistakes("OTHER", compounds), "Strase");
  assert.ok((await spelling.checkerOf("ECHO").suggest("превет")).includes("привет"));
  assert.equal((await spelling.checkerOf("ECHO").suggest("recieve"))[0], "receive");
});

Deno.test("dictionaries in KOI8-R and ISO 8859 work, with flags beyond ASCII", async () => {
  using box = new Sandbox("SpellDictionary koi latin");
  const [koi, latin] = ["KOI8-R", "LATIN-1"].map((name) => builtInCharset(name).encode);
  install(box, "koi", koi("SET KOI8-R\nTRY о\nSFX ж Y 1\nSFX ж 0 ы .\n"), koi("2\nкот/ж\nелка\n"));
  install(box, "latin", "TRY e\n", latin("1\ngrün\n"));
  using spelling = openSpelling(box);
  assert.equal(await spelling.mistakes("ECHO", "Коты ёлка каты Grün grun żółw"), "каты grun żółw");
  assert.deepEqual(await spelling.checkerOf("ECHO").suggest("каты"), ["коты"]);
  assert.deepEqual(await spelling.checkerOf("ECHO").suggest("grüm"), ["grün"]);
});

Deno.test("only prose is checked", () => {
  const text = "(see) *this* and/or /that/ joe@exampel.org 2:999/1@fidonet www.exampel.org " +
    "ftp://host/pub /etc/fido/config C:\\fido --forse FTN GoldED mp3 a_b x it's";
  const words = wordsOf(text).map(({ from, to }) => text.slice(from, to));
  assert.deepEqual(words, ["see", "this", "and", "or", "that", "it's"]);
  const others = [" AA> a", "@MSGID: a", "cc: Bob", "... a", "--- a", " * Origin: a", "SEEN-BY: 1"];
  assert.deepEqual([...others, `M${"A".repeat(60)}`, "Mail: a"].filter(isProse), ["Mail: a"]);
});

Deno.test("names and the locale are looked up in the system and in LibreOffice", () => {
  using box = new Sandbox("InArea ECHO SpellDictionary de ru-ru.dic en-gb");
  const office = "opt/libreoffice7.6/share/extensions/dict-de";
  const own = ".config/libreoffice/4/user/uno_packages/cache/uno_packages/lu1.tmp_/a.oxt/en_GB";
  const paths = [`${office}/de_AT_frami`, `${office}/de_DE_frami`, own, "usr/share/hunspell/ru_RU"];
  for (const path of paths) install(box, path);
  const system = box.open();
  const found = (tag) =>
    findDictionaries(system, system.area(tag).profile).paths
      .map((path) => path.slice(box.folder.length + 1));
  assert.deepEqual(found("ECHO"), [paths[1], "ru-ru", own]);
  const locales = { "ru_UA.KOI8-U": [paths[3]], "de_AT@euro": [paths[0]], "C": [], "fr_FR": [] };
  for (const [locale, expected] of Object.entries(locales)) {
    box.env.LANG = locale;
    assert.deepEqual(found("OTHER"), expected, locale);
  }
});

Deno.test("check names the dictionaries, and those that are missing", async () => {
  using box = new Sandbox("InArea ECHO SpellDictionary xx");
  install(box, "usr/share/hunspell/en_US");
  box.env.LANG = "en_US.UTF-8";
  const { stdout } = await box.run(["check", "-c", box.configPath]);
  assert.match(stdout, /Spelling +\S+en_US.dic for the locale\n +no dictionary in ECHO\n/);
  assert.match(stdout, /4: The dictionary "xx" is not installed.*\n\n4 areas, 1 problem/);
});

Deno.test("a damaged dictionary is refused with the cause", () => {
  using box = new Sandbox();
  for (
    const [affixes, words, cause] of [
      ["", "", /d.dic: .*line 1/],
      ["", "50000\nword\n", /d.dic: .*has 1 of 50000/],
      ["\0", "1\nword\n", /d.aff: .*not text/],
      ["SET EBCDIC", "1\nword\n", /d.aff: Unknown charset "EBCDIC"/],
    ]
  ) {
    install(box, "d", affixes, words);
    assert.throws(() => readDictionary(localFiles, `${box.folder}/d`), cause);
  }
});

Deno.test("own words: version 1 opens, damage is set aside, a later version is kept", async () => {
  using box = new Sandbox();
  const file = "state/msged/words.json";
  const warnings = [];
  const words = new OwnWords(box.open({ onWarning: (text) => warnings.push(text) }).state);
  box.write(file, Deno.readFileSync(`${ROOT}fixtures/state/version-1/${file}`));
  await words.add("echo");
  assert.deepEqual(words.all(), ["Fidonet", "echo", "сисоп"]);

  box.write(file, '{"version":1,"words":["a",2]}');
  await words.add("new");
  assert.deepEqual(words.all(), ["new"]);
  assert.match(box.read(`${file}.damaged-1`), /"a",2/);
  assert.match(warnings.pop(), /damaged.*words.json.damaged-1/);

  box.write(file, '{"version":2}');
  await assert.rejects(words.add("new"), /version is 2/);
  assert.equal(box.read(file), '{"version":2}');
});

Deno.test("GoldED's SCHECKER keywords choose the dictionaries and the words", async () => {
  using box = new Sandbox();
  install(box, "my dicts/en_US");
  install(box, "my dicts/de_DE", "", "1\nWort\n");
  box.write("user.dic", "sysop\r\n");
  box.configPath = box.write(
    "golded.cfg",
    `USERNAME Joe\nADDRESS 2:999/1\nSCheckerEnabled Yes\nSCheckerDefLang 1033
    SCheckerDicPath "my dicts"\nSCheckerUserDic "user.dic"\nCOLOR SCHECKER ERROR Red on Black
    GROUP GER\nSCheckerDefLang de_DE\nENDGROUP
    AREADEF ENG "" 0 Echo Squish eng . (Loc)\nAREADEF GER "" 0 Echo Squish ger . (Loc)\n`,
  );
  const { switches, colors } = box.open().settings;
  assert.deepEqual([switches.SpellCheck, colors.MainSpell], [false, 4]);
  using spelling = openSpelling(box);
  assert.equal(await spelling.mistakes("ENG", "word Wort Sysop"), "Wort");
  assert.equal(await spelling.mistakes("GER", "word Wort Sysop"), "word");
});

const RUSSIAN = "3\nпривет\nпочта\nузел\n";
const inCharset = (name, text) => builtInCharset(name).encode(text);

Deno.test("check names each dictionary that is binary, mis-encoded or cut off", async () => {
  const rules = "SFX S Y 2\nSFX S 0 s .\n";
  const many = Array.from({ length: 1500 }, (_, at) => `w${at}\n`).join("");
  const cases = {
    binary: ["", "2\n\x01\x02\x7f\n\x1b\x03\n", "dic: .* not text"],
    koi_as_utf: ["SET UTF-8", inCharset("KOI8-R", RUSSIAN), "dic: .* not in .*utf-8"],
    utf_as_koi: ["SET KOI8-R", RUSSIAN, "dic: .* not in .*koi8-r"],
    utf_unnamed: ["", "2\nGrüße\nÄrger\n", "dic: .* not in "],
    win_as_koi: ["SET KOI8-R", inCharset("CP1251", RUSSIAN), "dic: .* not in .*koi8-r"],
    dos_as_koi: ["SET KOI8-R", inCharset("CP866", RUSSIAN), "dic: .* not in .*koi8-r"],
    koi_rules: [
      inCharset("KOI8-R", "SET UTF-8\nSFX S Y 1\nSFX S 0 ами ."),
      RUSSIAN,
      "aff: .* not in ",
    ],
    cut_in_word: ["", "3\nhello\nwor", "dic: .* has 2 of 3 words"],
    cut_at_line: ["", `2000\n${many}`, "dic: .* has 1500 of 2000 words"],
    cut_rules: [rules, "1\nword/S\n", "aff: .* line 1 .* 1 of 2 "],
    no_rules: ["", "1\nword/S\n", "aff: .* no rules"],
    web_page: ["<html>\n<body>Not found</body>\n", "1\nword/S\n", "aff: .* no rules"],
  };
  const sound = { koi: ["SET KOI8-R", inCharset("KOI8-R", RUSSIAN)], list: ["", "1\nword"] };
  const all = Object.entries({ ...cases, ...sound });
  using box = new Sandbox(`SpellDictionary ${all.map(([name]) => `./${name}.dic`).join(" ")}`);
  for (const [name, [affixes, words]] of all) install(box, name, affixes, words);
  const { stdout } = await box.run(["check"]);
  const unnamed = Object.entries(cases)
    .filter(([name, [, , cause]]) => !new RegExp(`cfg: .*/${name}\\.${cause}`).test(stdout));
  assert.deepEqual(unnamed.map(([name]) => name), [], stdout);
  assert.match(stdout, new RegExp(` ${Object.keys(cases).length} problems`));
});
