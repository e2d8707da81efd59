import assert from "node:assert/strict";
import { parseAddress } from "../../../bases/ftn/address.ts";
import { encodeUtf8 } from "../../../maps/charset.ts";
import { builtInCharset } from "../../../maps/charsets.ts";
import { misplacedCopyLines } from "../../../src/mail/drafts/copy_lines.ts";
import { blankDraft } from "../../../src/mail/drafts/draft.ts";
import { joinWrappedLines } from "../../../src/mail/drafts/external_format.ts";
import { UNATTENDED } from "../../../src/mail/drafts/questions.ts";
import { quoteLines, quoteString } from "../../../src/mail/drafts/quoting.ts";
import { saveDraft } from "../../../src/mail/saving/saving.ts";
import { OUTSIDE } from "../../support/sandbox.ts";
import { answer, memoryBox, PRODUCT, textOf, utf8 } from "../support.ts";

const PLAIN = "Template t.tpl\nSwitch EditTearLines Off\nSwitch EditOriginLines Off\n";
const FOOTER = `\r--- ${PRODUCT}\r * Origin: Test system (2:999/1)\r`;

async function filled(template, purpose, { config = "", tag = "ECHO", original, fields } = {}) {
  using box = memoryBox(PLAIN + config);
  box.write("t.tpl", template);
  await box.toss(tag, { to: "Carol Cook", ...original });
  return answer(box, tag, purpose, fields).draft.text;
}

function quoted(lines, config = "") {
  using box = memoryBox(config);
  return quoteLines(lines, "Alice Archer", box.open().settings);
}

Deno.test("each line prefix belongs to its kind of message", async () => {
  const template = ";no\nall\n@Nn\n@qq\n@ll\n@aa\n@ff\n@rr\n@@at\n@xx\n@m ignored\n";
  for (
    const [purpose, lines] of [
      [{ kind: "new" }, "all n @@at x"],
      [{ kind: "reply" }, "all n @@at x"],
      [{ kind: "quote" }, "all n q @@at x  AA> Some text."],
      [{ kind: "reply", isFollowup: true }, "all n l @@at x"],
      [
        { kind: "quote", isFollowup: true, asksForArea: true },
        "all n q l a @@at x  AA> Some text.",
      ],
      [{ kind: "forward" }, "all f @@at x Some text."],
      [{ kind: "redirect" }, "all r @@at x Some text."],
    ]
  ) assert.equal((await filled(template, purpose)).replaceAll("\n", " "), lines);
});

Deno.test("each token has its value", async () => {
  const cases = [
    ["%yms %cms %mms %dms %wms %tnm %ims", "26 2026 Feb 14 Sat 10:05 2026-02-14"],
    ["%yno %cno %mno %dno %wno %tnn %INO", "26 2026 Mar 01 Sun 12:00 2026-03-01"],
    ["%tam, %tan", "Sat Feb 14 2026 10:05:23, Sun Mar 01 2026 12:00:00"],
    ["%ofn|%off|%ooa|%osu", "Alice Archer|Alice|2:999/77|Hello"],
    ["%otn|%otf|%oda", "Carol Cook|Carol|2:999/1"],
    ["%fna|%ffn|%fad|%sub", "Pen Name|Pen|2:999/1|New"],
    ["%tna|%tfn|%tad", "Alice Archer|Alice|1:2/3.4@net"],
    ["%una|%ufn|%uad|%ceh|%oeh", "Joe Sysop|Joe|2:999/1|ECHO|NETMAIL"],
    ["100%%ab%_cd%xyz 5% off", "100%ab cd 5% off"],
    ["@wSo Mo Di Mi Do Fr Sa\n@oI II III IV V VI VII VIII IX X XI XII\n%wms %mno", "Sa III"],
    ["@wtoo few\n%wms", "Sat"],
  ];
  const toAddress = parseAddress("1:2/3.4@net");
  const text = await filled(cases.map(([tokens]) => tokens).join("\n"), { kind: "reply" }, {
    tag: "NETMAIL",
    fields: { into: "ECHO", from: "Pen Name", subject: "New", toAddress },
  });
  assert.deepEqual(text.split("\n"), cases.map(([, value]) => value));
});

Deno.test("a value from mail is neither a token nor a line", async () => {
  const original = { subject: "%una\r\x01X\n@m" };
  assert.equal(await filled("%osu", { kind: "reply" }, { original }), "%una X @m");
});

Deno.test("a template is read however it was saved", async () => {
  const text = "@nGrüße %tfn\r\n;x\r\n";
  for (
    const bytes of [
      encodeUtf8(text),
      encodeUtf8(`\ufeff${text}`),
      new Uint8Array(Uint16Array.from(`\ufeff${text}`, (letter) => letter.charCodeAt(0)).buffer),
      builtInCharset("CP850").encode(`${text}\x1a`),
    ]
  ) {
    const config = "ConfigCharset CP850";
    assert.equal(await filled(bytes, { kind: "reply" }, { config }), "Grüße Alice");
  }
});

Deno.test("a robot gets no template, and no template lets text through unquoted", async () => {
  const quote = { kind: "quote" };
  assert.equal(await filled("Hi", quote), "Hi\n AA> Some text.");
  assert.equal(await filled("Hi", quote, { original: { from: "areafix" } }), " a> Some text.");
  const config = 'RobotName "Alice Archer"';
  assert.equal(await filled("Hi", quote, { config }), " AA> Some text.");
});

Deno.test("a group has its own template and name", async () => {
  using box = memoryBox(
    `${PLAIN}Name "Pen Name"\nTemplate g.tpl\nGroup G OTHER\nGroupSettings G 1 1`,
  );
  box.write("t.tpl", "main %una");
  box.write("g.tpl", "group %una");
  await box.toss("ECHO", {});
  const textIn = (into) => answer(box, "ECHO", { kind: "reply" }, { into }).draft.text;
  assert.deepEqual(["ECHO", "OTHER"].map(textIn), ["main Joe Sysop", "group Pen Name"]);
});

Deno.test("the built-in template puts the cursor below the quote", async () => {
  using box = memoryBox();
  await box.toss("NOTES", {});
  const { text, cursor } = answer(box, "NOTES", { kind: "quote" }).draft;
  assert.equal(
    `${text.slice(0, cursor)}|${text.slice(cursor)}`,
    "Hello Alice!\n\nOn 14 Feb 2026 at 10:05, Alice Archer wrote to All:\n\n" +
      " AA> Some text.\n\n|\n\nJoe",
  );
});

Deno.test("the original's sample template works", { ignore: !OUTSIDE }, async () => {
  const template = Deno.readFileSync(`${OUTSIDE}/msged/sample.tpl`);
  const reply = await filled(template, { kind: "quote" });
  assert.match(
    reply,
    /^\w+ Alice!\n\n.*\n14 Feb 26 10:05, Alice.*Cook:\n\n AA> Some text.\n\n.*\nJoe$/,
  );
  const forward = await filled(template, { kind: "forward" });
  assert.match(forward, /^\* .* ECHO .*Joe Sysop \(2:999\/1\).*\nSome text.$/s);
  assert.doesNotMatch(reply + forward, /[%@;]/);
});

Deno.test("a forward is a new message that ends in our own tear and origin lines", async () => {
  for (const config of ["", "Switch DomainOrigin Off\nSwitch SOTEOT On"]) {
    using box = memoryBox(PLAIN + config);
    box.write("t.tpl", "@m");
    const text = "cc: ~secret\n--- theirs\n * Origin: Theirs (1:2/3)\nSEEN-BY: 2/3";
    await box.toss("ECHO", { text, kludges: ["MSGID: 1:2/3 1", "TZUTC: -0500"] });
    const message = await answer(box, "ECHO", { kind: "forward" }, { into: "OTHER" }).save();
    assert.equal(
      textOf(message).replace("\x01EOT:\r", ""),
      `\rcc: ~secret\r-+- theirs\r + Origin: Theirs (1:2/3)\r${FOOTER}`,
    );
    assert.match(message.bytes, /^\x01MSGID: 2:999\/1 \w+\r\x01TZUTC: 0100\r\x01CHRS/);
  }
});

Deno.test("quoted accents survive in an area that writes Cyrillic", async () => {
  using box = memoryBox(`${PLAIN}OutputCharset CP866`);
  box.write("t.tpl", "@m\nДа");
  await box.toss("ECHO", { charset: "LATIN-1", text: "déjà", subject: "s".repeat(71) });
  const message = await answer(box, "ECHO", { kind: "quote" }).save();
  assert.equal(textOf(message), utf8(` AA> déjà\rДа\r${FOOTER}`));
  assert.deepEqual([message.kludgeValues.get("CHRS"), message.subject], [
    "UTF-8 4",
    "s".repeat(71),
  ]);
});

Deno.test("the Quote setting is filled with initials", () => {
  assert.equal(quoteString("_&>_", "Ann-Marie van Dyke"), " AvD> ");
  assert.equal(quoteString("^.*>", '"Юрий" (x) --'), "Ю.x>");
});

Deno.test("quoting deepens quotes, keeps empty lines bare and spoils control lines", () => {
  const lines = ["  a\tb", "", " XY> c", "> d", "\x01K", "--- t", " * Origin: o", "SEEN-BY: 1"];
  assert.deepEqual(quoted(lines), [
    " AA>   a     b",
    "",
    " XY>> c",
    " >> d",
    " AA> @K",
    " AA> --- t",
    " AA>  + Origin: o",
    " AA> SEEN+BY: 1",
  ]);
  const config = "Switch QQuotes Off\nSwitch HardQuote Off";
  assert.deepEqual(quoted(["  a", " XY> c"], config), [" AA> a", " XY> c"]);
});

Deno.test("quotes wrap at the margin, and lose no letter", () => {
  assert.deepEqual(quoted([" B> one two three four", " B> five", "six"], "QuoteRight 20"), [
    " B>> one two three",
    " B>> four five",
    " AA> six",
  ]);
  for (const line of [`@${"k".repeat(400)}`, `a${" ".repeat(81)}b`, "日本語".repeat(40)]) {
    const lines = quoted([line]);
    assert.ok(lines.every((piece) => piece.startsWith(" AA>") && piece.length <= 75));
    assert.equal(lines.join("").replace(/ AA>| /g, ""), line.replaceAll(" ", ""));
  }
});

Deno.test("ExtFormat joins wrapped prose, and nothing else", () => {
  const long = "word ".repeat(11).trim();
  const joined = (...lines) => joinWrappedLines(lines.join("\n"), 80).split("\n");
  assert.deepEqual(joined(long, long, "end", "next"), [`${long} ${long} end`, "next"]);
  assert.deepEqual(joined(`${long}<<`, "a"), [long, "a"]);
  assert.deepEqual(joined("<<", long, "a", "<<", long, "b"), [long, "a", "", `${long} b`]);
  for (const lines of [[` AB> ${long}`, "a"], [`cc: ${long}`, "a"], [long, "--- t"], [long, ""]]) {
    assert.deepEqual(joined(...lines), lines);
  }
});

Deno.test("what hangs over from a quote never joins a line of another prefix", () => {
  for (const next of [" C> five", " B>> five", " B> C> five", "five"]) {
    assert.deepEqual(quoted([" B> one two three four", next], "QuoteRight 20"), [
      " B>> one two three",
      " B>> four",
      ...quoted([next]),
    ]);
  }
});

Deno.test("ExtFormat joins no quote to the line before or after it", () => {
  const long = "word ".repeat(11).trim();
  const text = [`A> ${long}`, `B> ${long}`, long, `A>> ${long}`].join("\n");
  assert.equal(joinWrappedLines(text, 80), text);
});

Deno.test("gated mail is answered to its author, and echomail has addresses", async () => {
  const config = "Squish mu8 GATED gated\nUUCP 2:999/9\n";
  for (
    const [line, names] of [["Ann Ash <a@x.org>", "Ann Ash|Ann"], ["a@x.org", "a@x.org|a@x.org"]]
  ) {
    const original = { from: "UUCP", text: `From: ${line}\n\nHi` };
    assert.equal(
      await filled("%ofn|%off", { kind: "reply" }, { config, tag: "GATED", original }),
      names,
    );
  }
  assert.equal(await filled("%oda %tad", { kind: "reply" }), "2:999/1 2:999/77");
  assert.equal(await filled("%tad", { kind: "new" }), "2:999/1");
});

Deno.test("a copy line typed below the top of a forward is noticed, and its author's is not", async () => {
  using box = memoryBox();
  await box.toss("ECHO", { text: "Hi\ncc: Somebody" });
  const { draft } = answer(box, "ECHO", { kind: "forward" });
  draft.text += "\nxc: OTHER";
  assert.deepEqual(misplacedCopyLines(draft, box.open().area("ECHO")), ["xc: OTHER"]);
});

Deno.test("ChopQuote spares the quotes that end a forwarded message", async () => {
  using box = memoryBox("Switch ChopQuote On\nTemplate t.tpl");
  box.write("t.tpl", "@m");
  await box.toss("ECHO", { text: "Hi\n BB> the end" });
  assert.match(textOf(await answer(box, "ECHO", { kind: "forward" }).save()), /BB> the end/);
});

Deno.test("a forward that an earlier release stored still makes no copies", async () => {
  using box = memoryBox();
  const system = box.open();
  const draft = { ...blankDraft(system.area("ECHO")), text: "xc: OTHER\nHi", isVerbatim: true };
  assert.equal((await saveDraft(system, draft, UNATTENDED)).length, 1);
});
