import assert from "node:assert/strict";
import { cpSync } from "node:fs";
import fc from "fast-check";
import { encodeUtf8 } from "../../../maps/charset.ts";
import { decodeWords } from "../../../src/mail/mime/encodings.ts";
import { htmlToText } from "../../../src/mail/mime/html_text.ts";
import { orEncoded } from "../../../src/mail/search/encoded_mail.ts";
import { uuencode } from "../../../src/text/uuencode.ts";
import { start } from "../../support/emulator.ts";
import { AREAS, ROOT, Sandbox } from "../../support/sandbox.ts";

const DATA = Uint8Array.from({ length: 600 }, (_, at) => at * 7);
const base64 = (text) => encodeUtf8(text).toBase64();
const bytesIn = (box, name) => Deno.readFileSync(`${box.folder}/${name}`);
const json = async (box, ...args) => (await box.run([...args.map(String), "--json"])).json();
const bodies = async (box, tag) =>
  (await box.run(["export", tag, "--format", "jsonl"])).json()
    .map(({ body }) => body.replace(/\n--- [^]*/, ""));

function withFixture(name) {
  const box = new Sandbox("", `${AREAS}Fido e8 GATED gated GATED`);
  cpSync(`${ROOT}fixtures/gated/${name}`, `${box.folder}/gated`, { recursive: true });
  return box;
}

function mixed(text = "Gr=C3=BC=C3=9Fe", encoding = "quoted-printable", name = "data.bin") {
  return {
    kludges: ["CHRS: UTF-8 4", 'RFC-Content-Type: multipart/mixed; boundary="b"'],
    text:
      `--b\nContent-Type: text/plain; charset=utf-8\nContent-Transfer-Encoding: ${encoding}\n\n` +
      `${text}\n--b\nContent-Type: application/x-data; name="${name}"\n` +
      `Content-Transfer-Encoding: base64\n\n${DATA.toBase64().replace(/.{76}/g, "$&\n")}\n--b--`,
  };
}

Deno.test("what ifmail leaves at each level is read as text", async () => {
  using box = withFixture("ifmail");
  const texts = (await bodies(box, "GATED")).map((body) => body.replace(/^[^]*?\n\n/, ""));
  const html = "Café ménu\n\n* Soup\n* Bread\nMore <https://example.org/menu>";
  assert.match(texts[0], /^Grüße aus Köln\. Der Dampf/);
  assert.deepEqual(texts.slice(1, 8), [
    "Привет из шлюза.",
    html,
    html,
    ...Array(3).fill("Простой текст."),
    "The data is attached.\n\n[Attachment: data.bin, 600 bytes]",
  ]);
  await box.run(["attachments", "GATED", "8", "--out", "new/folder"]);
  assert.deepEqual(bytesIn(box, "new/folder/data.bin"), DATA);
  // ifmail has cut this one in two, and its Content-MD5 proves the join.
  for (const number of [9, 10]) {
    const [{ name, problem }] = await json(box, "attachments", "GATED", number);
    assert.deepEqual([name, problem], ["big.bin", undefined]);
  }
});

Deno.test("mail that talks about MIME, or that a gate has decoded, stays as it is", async () => {
  using box = new Sandbox();
  const messages = [
    { text: "Try this:\nContent-Transfer-Encoding: base64\n\nSGVsbG8gdGhlcmU=" },
    { text: "Content-Type: text/html\n\nis what <b>you</b> need" },
    { text: "Content-Transfer-Encoding: quoted-printable\n\nturns = into =3D" },
    { text: `Mine looks so:\n${mixed().text}` },
    { kludges: ["RFC-Content-Transfer-Encoding: base64"], text: "Hello there, all.\nBye" },
    { kludges: ["RFC-Content-Transfer-Encoding: quoted-printable"], text: "x?id=42&q=no" },
    { kludges: ["RFC-Content-Type: multipart/mixed; boundary=b"], text: "Only the text" },
  ];
  await box.toss("ECHO", ...messages);
  assert.deepEqual(await bodies(box, "ECHO"), messages.map(({ text }) => text));
});

Deno.test("encoded words are joined, may be cut off, and make no new line", () => {
  const cases = {
    "Re: =?cp437?Q?Gr=81=E1e_du?= !": "Re: Grüße du !",
    "=?utf-8?B?0J/R?= =?utf-8?B?gNC4?=": "При",
    "=?utf-8?B?0J/RgNC40": "При",
    "=?utf-8?Q?a?= =?ut": "a",
    "=?utf-8?Q?a=0D=0Ab?=": "a b",
    "=?nonesuch?Q?a?= 1=?": "=?nonesuch?Q?a?= 1=?",
  };
  assert.deepEqual(Object.keys(cases).map(decodeWords), Object.values(cases));
});

Deno.test("HTML keeps its quotes, lists and preformatted text, at any depth", () => {
  assert.equal(
    htmlToText(
      "<script>a<b</script>A\n b<br><br>c<blockquote>q</blockquote><ol><li>x<li>y</ol><pre>1  2\n3",
    ),
    "A b\n\nc\n\n> q\n\n1. x\n2. y\n\n1  2\n3",
  );
  assert.equal(htmlToText(`${"<div>".repeat(20_000)}x`), "x");
});

Deno.test("search finds encoded text in each format", async () => {
  using box = new Sandbox();
  for (const tag of ["ECHO", "OTHER", "NOTES"]) {
    await box.toss(
      tag,
      { subject: `=?UTF-8?B?${base64("Шлюзовой")}?=` },
      {},
      mixed(base64("Это шлюзовой текст"), "base64"),
      mixed("=D1=88=D0=BB=D1=8E=\n=D0=B7=D0=BE=D0=B2=D0=BE=D0=B9"),
    );
  }
  const hits = await json(box, "search", "шлюзовой");
  assert.equal(hits.map(({ number }) => number).join(""), "134134134");
});

Deno.test("the prefilter finds the signs of MIME at any offset", () => {
  const find = orEncoded(() => []);
  const signs = fc.constantFrom("=?", "Content-Type", "CONTENT-TRANSFER");
  fc.assert(
    fc.property(fc.nat(40), signs, fc.nat(20), (before, sign, after) => {
      const text = `${"=".repeat(before + after)}${sign}${"t".repeat(after)}`;
      assert.deepEqual(find(encodeUtf8(text).subarray(after)), [before]);
    }),
    { seed: 1 },
  );
});

Deno.test("beyond the limits, the text stays and attachments refuses", async () => {
  using box = new Sandbox();
  const nested = Array.from(
    { length: 22 },
    (_, at) => `Content-Type: multipart/mixed; boundary=b${at}\n\n--b${at}\n`,
  ).join("");
  await box.toss("ECHO", { text: nested }, { ...mixed(), text: "--b\n\nx\n".repeat(501) }, {
    text: "begin 644 a\n#0V%T\n`\nend\n".repeat(501),
  });
  for (const [at, limit] of [/20 deep/, /500 MIME parts/, /500 UUE blocks/].entries()) {
    const { code, stderr } = await box.run(["attachments", "ECHO", `${at + 1}`]);
    assert.match(stderr, limit);
    assert.notEqual(code, 0);
  }
  assert.equal((await bodies(box, "ECHO"))[0], nested);
});

Deno.test("a saved file has a plain name, and overwrites nothing", async () => {
  using box = new Sandbox();
  const named = mixed();
  named.text = named.text.replace('name="data.bin"', "name*0*=utf-8''%D1%84; name*1=.txt");
  await box.toss("ECHO", mixed("", "7bit", "../../con.txt"), named);
  for (const number of "112") await box.run(["attachments", "ECHO", number, "--out", "out"]);
  for (const name of ["_con.txt", "_con-1.txt", "ф.txt"]) {
    assert.deepEqual(bytesIn(box, `out/${name}`), DATA);
  }
  assert.deepEqual(await json(box, "attachments", "ECHO", 1), [
    { name: "_con.txt", size: 600, type: "application/x-data" },
  ]);
});

Deno.test("a file attach finds its files only in the inbound", async () => {
  using box = new Sandbox("Inbound in");
  box.write("in/maps.zip", "zip");
  const subject = "C:\\OUT\\MAPS.ZIP ../msged.cfg msged.cfg ..";
  await box.toss("NETMAIL", { subject, attributes: ["Att"] }, {
    from: "Joe Sysop",
    subject: box.configPath,
    attributes: ["Att", "Loc"],
  });
  const sizes = async (number) =>
    (await json(box, "attachments", "NETMAIL", number, "--out", "out")).map(({ size }) => size);
  assert.deepEqual([await sizes(1), await sizes(2)], [[3, null, null, null], [null]]);
  assert.deepEqual(box.host.files.list(`${box.folder}/out`), ["MAPS.ZIP"]);
});

Deno.test("the sections that hpt wrote are joined in any order, and checked", async () => {
  using box = withFixture("hpt");
  const [one, two, three] = (await bodies(box, "GATED")).map((text) => ({ text }));
  const damaged = { text: two.text.replace(/\nM./, "\nM!") };
  await box.toss("ECHO", three, {}, one, { ...two, from: "Somebody Else" });
  const problem = async () => (await json(box, "attachments", "ECHO", 1))[0].problem;
  assert.equal(await problem(), "missing section 2 of 3");
  await box.toss("ECHO", damaged);
  assert.equal(await problem(), "wrong checksum in section 2");
  assert.equal((await box.run(["attachments", "ECHO", "1", "--out", "out"])).code, 1);
  await box.toss("ECHO", two);
  await box.run(["attachments", "ECHO", "1", "--out", "out"]);
  assert.deepEqual(bytesIn(box, "out/data.bin"), DATA);
  const sums = (texts) => texts.join("\n").match(/size \d+\/\d+/g);
  assert.deepEqual(sums(uuencode("data.bin", DATA, 5)), sums([one.text, two.text, three.text]));
});

Deno.test("sections without a heading are joined by their subjects", async () => {
  using box = new Sandbox();
  const parts = uuencode("data.bin", DATA, 5).map((text, at) => ({
    subject: `Some data (${at + 1}/3)`,
    text: text.replace(/^(?:section|sum).*/gm, ""),
  }));
  await box.toss("ECHO", ...parts.reverse());
  await box.run(["attachments", "ECHO", "2", "--out", "out"]);
  assert.deepEqual(bytesIn(box, "out/data.bin"), DATA);
});

Deno.test("the reader folds files, unfolds them, and opens no program", async () => {
  using box = new Sandbox();
  const uue = uuencode("run.exe", DATA)[0];
  await box.toss("ECHO", mixed(undefined, undefined, "a $x.png"), { text: `Hi\n${uue}\nBye` });
  await using msged = await start(box, "Down Enter");
  msged.sees("Grüße", "[Attachment: a $x.png, 600 bytes]", "X files");
  msged.lacks("Content-Type");
  (await msged.press("V")).sees("Content-Type", "Gr=C3=BC");
  await msged.press("X o");
  const [{ command, variables }] = msged.screen.programs;
  assert.equal(command, 'xdg-open "$MSGED_FILE"');
  assert.deepEqual(Deno.readFileSync(variables.MSGED_FILE), DATA);
  (await msged.press("Right")).sees("Hi", "[Attachment: run.exe, 600 bytes]", "Bye");
  msged.lacks("begin");
  (await msged.press("X")).sees(/│ run.exe +600 bytes/);
  (await msged.press("o")).sees("run.exe is not opened");
  assert.equal(msged.screen.programs.length, 1);
});

for (const [kind, message] of [["encoded", mixed()], ["8-bit", mixed("Grüße", "8bit")]]) {
  Deno.test(`quote, forward, change and mbox keep what ${kind} MIME mail holds`, async () => {
    using box = new Sandbox("Switch Confirm Off");
    await box.toss("ECHO", { ...message, from: "Joe Sysop", attributes: ["Loc"] });
    const { stdout } = await box.run(["export", "ECHO", "--format", "mbox"]);
    assert.ok(stdout.replaceAll("\n", "").includes(DATA.toBase64()));
    await using msged = await start(box, "Down Enter");
    (await msged.press("q Ctrl-S")).sees("JS> Grüße");
    msged.lacks("Content-");
    (await msged.press("Esc f Enter Ctrl-S Ctrl-S")).sees("Saved in ECHO");
    (await msged.press("c Ctrl-S Ctrl-S")).sees("Saved in ECHO");
    for (const number of "12") {
      await box.run(["attachments", "ECHO", number, "--out", number]);
      assert.deepEqual(bytesIn(box, `${number}/data.bin`), DATA);
      assert.match((await json(box, "read", "ECHO", number))[0].body, /Grüße/);
    }
  });
}

Deno.test("a large file goes out as one message for each section", async () => {
  using box = new Sandbox("MaxMessageSize 12000");
  const bytes = Uint8Array.from({ length: 45 * 200 * 2 + 1 }, (_, at) => at % 251);
  box.write("big.bin", bytes);
  await using msged = await start(box, "Down Enter e Ctrl-S Alt-F");
  await msged.type("big.bin\r");
  (await msged.press("Ctrl-S s")).sees("Saved 3 messages");
  const messages = box.messages("ECHO");
  assert.deepEqual(messages.map(({ subject }) => subject), ["[1/3]", "[2/3]", "[3/3]"]);
  assert.ok(messages.every(({ lines }) => lines.origin));
  await box.run(["attachments", "ECHO", "2", "--out", "out"]);
  assert.deepEqual(bytesIn(box, "out/big.bin"), bytes);
});

Deno.test("a picked file makes netmail a file attach, and the subject's words stay", async () => {
  using box = new Sandbox();
  const path = box.write("a.zip", "zip");
  await box.toss("NETMAIL", { to: "Joe Sysop", subject: "The maps" });
  await using msged = await start(box, "Enter r Ctrl-S Alt-J");
  await msged.type("a.zip\r");
  await msged.press("Ctrl-S");
  const { subject, attributes, bytes } = box.messages("NETMAIL")[1];
  assert.deepEqual([subject, attributes.has("Att"), bytes.includes("The maps")], [
    path,
    true,
    true,
  ]);
});

Deno.test("too much HTML is a file", async () => {
  using box = new Sandbox();
  await box.toss("ECHO", {
    kludges: ["RFC-Content-Type: text/html"],
    text: "<p>a".repeat(600_000),
  });
  assert.deepEqual(await bodies(box, "ECHO"), ["[Attachment: attachment.html, 2.3 MB]"]);
});

Deno.test("GoldED's folders for arriving and for decoded files apply", async () => {
  using box = new Sandbox();
  box.configPath = box.write(
    "golded.cfg",
    "USERNAME Joe Sysop\nADDRESS 2:999/1\nINBOUNDPATH in\nUUDECODEPATH uue\n" +
      'AREADEF NETMAIL "Netmail" 0 Net Squish netmail . (Loc)\n',
  );
  box.write("in/maps.zip", "zip");
  await box.toss("NETMAIL", { subject: "maps.zip", attributes: ["Att"] });
  await using msged = await start(box, "End Enter Ctrl-X Enter");
  msged.sees("[Attachment: maps.zip, 3 bytes]");
  assert.equal(box.read("uue/maps.zip"), "zip");
});
