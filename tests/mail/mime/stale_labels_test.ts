import assert from "node:assert/strict";
import { cpSync } from "node:fs";
import { encodeUtf8 } from "../../../maps/charset.ts";
import { builtInCharset } from "../../../maps/charsets.ts";
import { start } from "../../support/emulator.ts";
import { AREAS, ROOT, Sandbox } from "../../support/sandbox.ts";

const RUSSIAN = "Итоги\n=======\nПривет, всё работает: http://example.org/?id=42&x=AB\nЦена=20\n" +
  "конец строки =\nПоследняя строка.";
const KEY = Uint8Array.from({ length: 171 }, (_, at) => at * 37).toBase64()
  .replace(/.{76}(?=.)/g, "$&\n");

const bodies = async (box, tag) =>
  (await box.run(["export", tag, "--format", "jsonl"])).json()
    .map(({ body }) => body.replace(/^From: .*\n\n|\n*--- [^]*/g, ""));

function labelled(encoding, label, text, charset = "CP866", chrs = [`CHRS: ${charset} 2`]) {
  const kludges = [
    ...chrs,
    `RFC-Content-Type: text/plain; charset=${label}`,
    `RFC-Content-Transfer-Encoding: ${encoding}`,
  ];
  return { kludges, text, charset };
}

/** Each case is a message, and how it reads if that is not as it is stored. */
async function assertReadings(cases) {
  using box = new Sandbox();
  await box.toss("ECHO", ...cases.map(([message]) => message));
  assert.deepEqual(await bodies(box, "ECHO"), cases.map(([{ text }, shown = text]) => shown));
}

Deno.test("what FIDOGATE leaves at each level is read, found and quoted as it was sent", async () => {
  using box = new Sandbox("", `${AREAS}Fido e8 GATED gated GATED`);
  cpSync(`${ROOT}fixtures/gated/fidogate`, `${box.folder}/gated`, { recursive: true });
  assert.deepEqual(await bodies(box, "GATED"), [
    ...Array(4).fill(RUSSIAN),
    "Grüße aus Köln\n=======\nSiehe http://example.org/?id=42 und size=80.",
    "Open http://example.org/?id=42 now.",
    "Thanks\nAnna\n\nOK",
    "Content-Type: text/html\nContent-Transfer-Encoding: base64\n\nPGI+SGk8L2I+",
    "In mail, = is written =3D and u is =C3=BC.",
    "One long line that goes on.\n  indented",
  ]);
  const hits = (await box.run(["search", "id=42", "--json"])).json();
  assert.equal(hits.map(({ number }) => number).join(""), "123456");
  await using msged = await start(box, "End Enter Right Right");
  (await msged.press("q Ctrl-S")).sees("> Привет, всё работает: http://example.org/?id=42&x=AB");
});

Deno.test("decoded text under a quoted-printable label stays", () =>
  assertReadings([
    ...[
      "Results\n=======\nAll well.",
      "x=\ny",
      "color=FF0000 key=DEADBEEF",
      "Set size=80 and speed=9600",
      "width=20\nheight=10",
      "http://example.org/?a=BE&b=ef",
      "Пишите =3D вместо знака равенства.",
    ].flatMap((text) =>
      ["utf-8", "koi8-r"].map((label) => [labelled("quoted-printable", label, text)])
    ),
    [labelled("quoted-printable", 'koi8-r; name="a.txt"', RUSSIAN)],
  ]));

Deno.test("text that is still quoted-printable is decoded, though it is not quite clean", () =>
  assertReadings([
    ["utf-8", "a=3Db", "a=b"],
    ["utf-8", "A word is bro=\nken.", "A word is broken."],
    ["utf-8", "Bye\n--=20\nAnn", "Bye\n-- \nAnn"],
    ["utf-8", "Gr=c3=bc=c3=9fe", "Grüße"],
    ["utf-8", "Gr=C3=BC=C3=9Fe\n=====\nx?a=b", "Grüße\n=====\nx?a=b"],
    ["utf-8", "Gr=C3=BC=C3=9Fe\nРеклама", "Grüße\n\nРеклама"],
    ["iso-8859-1", "K=F6ln", "Köln"],
    ["iso-8859-1", "Un caf=E9", "Un café"],
    ["windows-1252", "It=92s 5 =80", "It’s 5 €"],
    ["koi8-r", "=E4=C1", "Да"],
  ].map(([label, text, shown]) => [labelled("quoted-printable", label, text), shown])));

Deno.test("a Base64 label counts only if what it gives is text", () =>
  assertReadings([
    ...[
      "Test",
      "Idea",
      "Thanks\nAnna\n\nOK",
      `The sum is\n${"0123456789abcdef".repeat(4)}\nBye`,
      `My key:\n${KEY}\nBye`,
      KEY,
      "The password:\nq83v7zRWeJA=",
      "What does this mean?\nSGVsbG8=",
    ].flatMap((text) => ["utf-8", "koi8-r"].map((label) => [labelled("base64", label, text)])),
    [labelled("base64", "utf-8", "SGkK"), "Hi"],
    [labelled("base64", "koi8-r", "5ME="), "Да"],
    [labelled("base64", "utf-16le", "SABpAA=="), "Hi"],
  ]));

Deno.test("CHRS, or else the text, wins over a stale charset", () => {
  const text = "Здесь написано несколько обычных русских слов.";
  const in1251 = builtInCharset("CP1251").encode(text).toBase64();
  return assertReadings([
    [labelled("8bit", "utf-8", "так")],
    [labelled("base64", "utf-16", "Plain words.")],
    [labelled("8bit", "koi8-r", text, "CP866", [])],
    [labelled("8bit", "koi8-r", text, "UTF-8", [])],
    [labelled("8bit", "koi8-r", text, "KOI8-R", [])],
    [labelled("8bit", "utf-8", "Grüße", "UTF-8", ["CHRS: LATIN-1 2"])],
    [labelled("base64", "utf-8", in1251), text],
    [labelled("base64", "utf-8", encodeUtf8(text).toBase64()), text],
  ]);
});
