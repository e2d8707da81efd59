import assert from "node:assert/strict";
import fc from "fast-check";
import { compileQuery, searchArea } from "../../../src/mail/search/search.ts";
import { EVERY_AREA, FORMATS, memoryBox, rawText } from "../support.ts";

function idsFound(area, matcher) {
  return searchArea(area, matcher).flatMap(({ hits }) => hits).map(({ id }) => id).toArray();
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
