import assert from "node:assert/strict";
import fc from "fast-check";
import { compileQuery } from "../../../src/mail/search/query.ts";
import { searchArea } from "../../../src/mail/search/search.ts";
import { EVERY_AREA, FORMATS, memoryBox, rawText } from "../support.ts";

function idsFound(area, matcher) {
  return searchArea(area.open(), matcher).flatMap(({ hits }) => hits).map(({ header }) => header.id)
    .toArray();
}

async function search(box, request, timeLimitMs) {
  const system = box.open();
  const query = await compileQuery(request, system.config.charsets.all(), timeLimitMs);
  return idsFound(system.area("ECHO"), query);
}

Deno.test("a word is found in any case and charset, but not in kludges or SEEN-BY", async () => {
  using box = memoryBox();
  await box.toss(
    "ECHO",
    ...["CP866", "KOI8-R", "CP1251", "UTF-8"].map((charset) => ({ charset, text: "НОВЫЙ год" })),
    { subject: "новый" },
    { kludges: ["X: новый"], text: "a\nSEEN-BY: 77/88" },
    rawText("night\x8d\ningale"),
  );
  assert.deepEqual(await search(box, { pattern: "Новый" }), [1, 2, 3, 4, 5]);
  assert.deepEqual(await search(box, { pattern: "Новый", isHeadersOnly: true }), [5]);
  assert.deepEqual(await search(box, { pattern: "^нов.й г", isRegex: true }), [1, 2, 3, 4]);
  assert.deepEqual(await search(box, { pattern: "77/88" }), []);
  assert.deepEqual(await search(box, { pattern: "nightingale" }), [7]);
});

Deno.test("sifting raw bytes finds exactly what decoding everything finds", async () => {
  const text = (maxLength) =>
    fc.string({ unit: fc.constantFrom(..."aAbНнэЭ #"), minLength: 1, maxLength });
  const charset = fc.constantFrom("CP866", "KOI8-R", "CP1251", "UTF-8");
  const mail = fc.record({ charset, from: text(4), subject: text(6), text: text(30) });
  let hits = 0;
  for (const format of FORMATS) {
    using box = memoryBox("", EVERY_AREA);
    const tag = `${format}.echo`;
    await box.toss(tag, ...fc.sample(mail, { seed: 1, numRuns: 60 }));
    const system = box.open();
    for (const pattern of fc.sample(text(5).filter((it) => it.trim()), { seed: 2, numRuns: 40 })) {
      const query = await compileQuery({ pattern }, system.config.charsets.all());
      const decoded = idsFound(system.area(tag), { filter: query.filter });
      assert.deepEqual(idsFound(system.area(tag), query), decoded, `${format}: ${pattern}`);
      if (query.find) hits += decoded.length;
    }
  }
  assert.ok(hits > 200, `${hits}`);
});

Deno.test("a pattern that is too long, or would run for ever, is refused", async () => {
  using box = memoryBox();
  await box.toss("ECHO", { text: `${"a".repeat(60)}!` });
  await assert.rejects(search(box, { pattern: "x".repeat(1001) }), /more than 1000/);
  await assert.rejects(search(box, { pattern: "^(a+)+$", isRegex: true }, 50), /took over/);
});

Deno.test("\\w and \\b know the letters of every script", async () => {
  using box = memoryBox();
  await box.toss("ECHO", { text: "Наша Нода." }, { text: "Нодалист" }, { text: "Grüße \\w" });
  for (
    const [pattern, ids] of Object.entries({
      "\\bнода\\b": [1],
      "нода\\B": [2],
      "Gr\\w+e\\W": [3],
      "^[\\w]{8}$": [2],
      "\\\\w": [3],
    })
  ) {
    assert.deepEqual(await search(box, { pattern, isRegex: true }), ids, pattern);
  }
});

Deno.test("a regular expression finds exactly what decoding everything finds", async () => {
  const string = (letters, minLength, maxLength) =>
    fc.string({ unit: fc.constantFrom(...letters), minLength, maxLength, size: "max" });
  const pages = fc.constantFrom("CP866", "KOI8-R", "CP1251", "UTF-8");
  const mime = (text) => {
    const base64 = new TextEncoder().encode(text).toBase64();
    return {
      subject: `=?utf-8?B?${base64}?=`,
      text:
        `MIME-Version: 1.0\nContent-Type: text/plain; charset=utf-8\nContent-Transfer-Encoding: base64\n\n${base64}`,
    };
  };
  const mail = fc.oneof(
    string("skнр1", 1, 12).map(mime),
    fc.record({
      charset: pages,
      subject: string("skНр1", 1, 6),
      text: string("sSkkНнHpрёЕ1 \n", 1, 60),
    }),
    fc.record({ charset: fc.constant("UTF-8"), text: string("sſkK𐐀𐐨😀нр1\n", 1, 40) }),
    string(["s", "k", "1", "\x8d", "\x8d\n", "\xff", "\xd0", "\r\x01X\r"], 1, 40).map((it) =>
      rawText(it)
    ),
  );
  const atoms = String
    .raw`s s k k н р е 1 𐐀 ss kk sk нр \d \w \W \s \S . [sk] [^s\n] [н-р] \p{Lu} \n`;
  const { sequence } = fc.letrec((tie) => ({
    atom: fc.oneof(
      { maxDepth: 2 },
      { weight: 6, arbitrary: fc.constantFrom(...atoms.split(" ")) },
      fc.tuple(fc.constantFrom("(", "(?:", "(?-i:", "(?s:"), tie("sequence"), tie("sequence"))
        .map(([open, a, b]) => `${open}${a}|${b})`),
    ),
    element: fc.oneof(
      {
        weight: 12,
        arbitrary: fc.tuple(
          tie("atom"),
          fc.constantFrom("", "", "", "", "?", "*", "+", "{2}", "{2,3}"),
        ) // A group that repeats without limit can take for ever.
          .map(([atom, count]) => atom + (atom[0] === "(" && /[*+,]/.test(count) ? "{2}" : count)),
      },
      fc.constantFrom("^", "$", "\\b", "(?!s)", "(?<=k)", "(s)\\1", "\\-?"),
    ),
    sequence: fc.array(tie("element"), { minLength: 1, maxLength: 4 }).map((it) => it.join("")),
  }));
  using box = memoryBox("", EVERY_AREA);
  for (const [seed, format] of FORMATS.entries()) {
    await box.toss(`${format}.echo`, ...fc.sample(mail, { seed, numRuns: 60 }));
  }
  const system = box.open();
  const patterns = [
    "s{4}",
    "skk+s",
    "kssk|нр1s",
    ...fc.sample(sequence, { seed: 3, numRuns: 120 }),
  ];
  let hits = 0;
  for (const [at, pattern] of patterns.entries()) {
    const query = await compileQuery({ pattern, isRegex: true }, system.config.charsets.all());
    if (!query.find) continue;
    const area = system.area(`${FORMATS[at % FORMATS.length]}.echo`);
    const decoded = idsFound(area, { filter: query.filter });
    assert.deepEqual(idsFound(area, query), decoded, pattern);
    hits += decoded.length;
  }
  assert.ok(hits > 500, `${hits}`);
});

Deno.test("a regular expression has only the messages decoded that have its letters", async () => {
  using box = memoryBox();
  await box.toss("ECHO", {}, {
    text: "Zyzzyva 555-0199 антидисестаблишментарианизм",
    charset: "CP866",
  }, {});
  const system = box.open();
  for (const pattern of ["zyz+yva", "(?:foo|zyzz)yva", "\\d{3}-\\d{4}", "[а-я]{20}", "\\w{25}"]) {
    const { find } = await compileQuery({ pattern, isRegex: true }, system.config.charsets.all());
    const filter = (_area, ids) => ids.map((id) => ({ header: { id } }));
    assert.deepEqual(idsFound(system.area("ECHO"), { find, filter }), [2], pattern);
  }
});

Deno.test("keys, words, phrases and their negations combine", async () => {
  using box = memoryBox();
  const day = (text) => ({ raw: { written: Date.parse(`${text}Z`) / 1000 } });
  await box.toss(
    "ECHO",
    { from: "Hина Новикова", charset: "CP866", text: "red fox", ...day("2026-01-31T23:59:58") },
    { to: "Bob Baker", text: "fox, red area://X", ...day("2026-02-01T00:00:00") },
    { subject: "Red hens", text: "from:nobody -x", ...day("2026-02-02T00:00:00") },
  );
  for (
    const [pattern, ids] of Object.entries({
      "fox red": [1, 2],
      '"red fox"': [1],
      'red -"red fox': [2, 3],
      "-fox": [3],
      "FROM:нина": [1],
      'red to:"bob b"': [2],
      "-to:bob -subject:hens": [1],
      "after:2026-02-01": [2, 3],
      "before:2026-02-01": [1],
      "after:2026-02-01 before:2026-02-02 is:unread": [2],
      "is:read": [],
      '"from:nobody" "-x"': [3],
      "area://x": [2],
    })
  ) assert.deepEqual(await search(box, { pattern }), ids, pattern);
  assert.deepEqual(await search(box, { pattern: "-to:bob ^red f.x", isRegex: true }), [1]);
  await assert.rejects(search(box, { pattern: "after:2026-02-30" }), /Invalid date "2026-02-30"/);
  await assert.rejects(search(box, { pattern: "from: bob" }), /from: needs a value/);
  await assert.rejects(search(box, { pattern: "is:new" }), /expected is:unread/);
});

Deno.test("colour codes neither hide a word nor count as words", async () => {
  using box = memoryBox("", EVERY_AREA);
  for (const tag of FORMATS.map((format) => `${format}.echo`)) {
    await box.toss(
      tag,
      { text: "the \x1b[1;33mRain\x1b[36mbow\x1b[0m box" },
      { text: "the |12R|04ain|14bow|07 box" },
      { text: "rain|12|bow|07|a table" },
      { text: "\x1b[31mР\x1b[32mадуга", charset: "CP866" },
    );
    const system = box.open();
    const found = async (pattern, isRegex) =>
      idsFound(
        system.area(tag),
        await compileQuery({ pattern, isRegex }, system.config.charsets.all()),
      ).map((id) => system.area(tag).open().ids().indexOf(id) + 1);
    assert.deepEqual(await found("rainbow"), [1, 2], tag);
    assert.deepEqual(await found("rainb.w box", true), [1, 2], tag);
    assert.deepEqual(await found("радуга"), [4], tag);
    assert.deepEqual(await found("33m"), [], tag);
    assert.deepEqual(await found("rain|12"), [3], tag);
  }
});
