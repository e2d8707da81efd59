// Unless a test says otherwise, GoldED+ 1.1.5 gives the same for the same lines.

import assert from "node:assert/strict";
import DEFAULT_TEMPLATE from "../../../src/mail/templates/default_template.txt" with {
  type: "text",
};
import { isGoldedTemplate } from "../../../src/mail/templates/golded_template.ts";
import { draftOfChange, fillDraft } from "../../../src/mail/templates/draft_text.ts";
import { startDraft } from "../../../src/mail/drafts/new_drafts.ts";
import { answer, memoryBox, sourceOf, textOf } from "../support.ts";

const ORIGINAL = { from: "Anna Maria Berg", to: "Bob Stone", subject: "Modems", text: "Hi" };

async function boxWith(template, { original = {}, files = {}, lines = "" } = {}) {
  const box = memoryBox(`Template g.tpl\n${lines}`);
  for (const [name, text] of Object.entries({ "g.tpl": template, ...files })) box.write(name, text);
  await box.toss("ECHO", { ...ORIGINAL, ...original });
  return box;
}

/** The draft, its lines above the footer, and the warnings. */
async function filled(template, purpose = { kind: "reply" }, { into = "ECHO", ...more } = {}) {
  using box = await boxWith(template, more);
  const system = box.open();
  const warnings = [];
  using _diverted = system.warnings.divertTo((text) => warnings.push(text));
  const source = sourceOf(system, "ECHO");
  const draft = startDraft(system, system.area(into), purpose, source);
  fillDraft(system, draft, purpose, source);
  return { draft, warnings, text: draft.text.replace(/\n*--- msged[^]*/, "") };
}

Deno.test("a template's dialect is told by its content", () => {
  const golded = ["@Header x", "@new\nHi", "Hello @TFName!", "@oname wrote:", "  @Position"];
  const msged = [DEFAULT_TEMPLATE, "@nHi\n@m", "joe@origin.org", "; @quote", "@q%ofn @subject"];
  assert.deepEqual([...golded, ...msged].filter(isGoldedTemplate), golded);
});

Deno.test("conditions choose the lines", async () => {
  const names = "new reply quoted comment moved forward notforward changed net echo local " +
    "moderator quotebuf header write";
  const template = names.split(" ").map((name) => `@${name.toUpperCase()}${name}`).join("\n");
  const cases = [
    [{ kind: "new" }, "ECHO", "new notforward echo"],
    [{ kind: "reply" }, "NOTES", "reply moved notforward local"],
    [{ kind: "quote" }, "NETMAIL", "quoted moved notforward net"],
    [{ kind: "quote", isFollowup: true }, "ECHO", "comment notforward echo"],
    [{ kind: "forward" }, "OTHER", "forward echo Hi"],
  ];
  for (const [purpose, into, expected] of cases) {
    const { text } = await filled(template, purpose, { into });
    assert.equal(text.replace(/\n-\+-[^]*/, "").trim().replaceAll("\n", " "), expected);
  }
});

Deno.test("tokens", async () => {
  const cases = {
    "@cname|@cfname|@clname|@caddr|@cpseudo": "Joe Sysop|Joe|Sysop|2:999/1|Joe",
    "@OName|@ofname|@olname|@pseudo|@dname": "Anna Maria Berg|Anna|Berg|Anna|Bob Stone",
    "@oname{I}{you} @dname{me}{you}{all} @oname{I}": "you Bob Stone Anna Maria Berg",
    "@cdate @ctime|@cecho|@odesc|@subject": "01 Mar 26 12:00|ECHO|A test echo|Modems",
    "@origin|@msgno|@msgs|@attr|@ctzoffset": "Test system|2|2|Uns Loc|+0100",
    "a@align{10}b@align{20}{=}c@align{5}d": "a         b=========cd",
    "@@ @@new @onamex @unknown @cecho{@cfname}": "@ @new @onamex @unknown ECHO{Joe}",
    "@pad{.L8}{@cfname}|@pad{.R8}{@cfname}|@pad{.C8}{@cfname}|@pad{.L2}{@cfname}":
      "Joe.....|.....Joe|..Joe...|Jo",
    // GoldED+ 1.1.5 has lost these two, though its manual has them.
    "@_cname|@_caddr|": `${"Joe Sysop".padEnd(34)}|${"2:999/1".padEnd(19)}|`,
    "@pid|@longpid @version": "msged|msged/lnx 7.0.0",
  };
  const { text } = await filled(`@new\n${Object.keys(cases).join("\n")}`);
  assert.deepEqual(text.split("\n"), Object.values(cases));
});

Deno.test("actions insert files, change the dates and set the header", async () => {
  const template = [
    "@loadlanguage ru.cfg",
    "@cdate",
    "@include @cecho.txt",
    "@random",
    "@setsubj ignored",
    '@forceto "Mr @olname"',
    "@attrib Cra K/S",
    "@xlatexport cp866",
    "Dear @position@tname",
  ];
  const files = {
    "ru.cfg": 'MS_DateFmt "%A, %E %B %Y"\nMS_LMMARCH "марта"',
    "ECHO.txt": "for @tfname\n@new stays\n",
    "random.txt": "one\n+\ntwo\n\nthree\n",
  };
  const { text, draft } = await filled(template.join("\n"), undefined, { files });
  assert.equal(text, "Sunday, 1 марта 2026\nfor Anna\n@new stays\none\n\ntwo\nDear Mr Berg");
  assert.ok(draft.text.slice(draft.cursor).startsWith("Mr Berg"));
  assert.deepEqual(
    [draft.subject, draft.to, draft.attributes, draft.charset],
    ["Modems", "Mr Berg", ["Loc", "Cra", "K/s"], "cp866"],
  );
});

Deno.test("mail is never expanded, and chooses no file and no copies", async () => {
  const original = {
    from: "secret.txt",
    subject: "cc: @cname @include secret.txt",
    text: "@cname",
  };
  const template = "@subject\n@pad{.L9}{@subject}\n@include @oname\n@random @oname\n@quote";
  const files = { "secret.txt": "hidden" };
  const { text, warnings } = await filled(template, { kind: "quote" }, { original, files });
  assert.equal(text, " cc: @cname @include secret.txt\n cc: @cnam\n s> @cname");
  assert.equal(warnings.length, 3);
  assert.match(warnings[2], /has words from mail, so it makes no copy/);
  assert.match(warnings[0], /g\.tpl:3: @oname may come from mail, so it cannot choose a file/);
});

Deno.test("a missing file is a warning with the template's line", async () => {
  const { text, warnings } = await filled("Hi\n@include none.txt");
  assert.equal(text, "Hi");
  assert.match(warnings.join(), /g\.tpl:2: There is no file "none.txt"/);
});

Deno.test("the empty lines that end a template are stored", async () => {
  using box = await boxWith("Hi @tfname\n@position\n\n@cfname\n\n");
  const stored = textOf(await answer(box, "ECHO", { kind: "reply" }).save());
  assert.match(stored, /^Hi Anna\r\r\rJoe\r\r--- msged/);
});

Deno.test("a kludge in a template is stored as one, and one in a subject is not", async () => {
  using box = await boxWith("@subject\n\x01NOTE: by @cfname", {
    original: { subject: "\x01X: y" },
  });
  const { bytes } = await answer(box, "ECHO", { kind: "reply" }).save();
  assert.ok(bytes.includes("\x01NOTE: by Joe\r") && !bytes.includes("\x01X: y"));
});

Deno.test("a change of somebody else's mail gets the @changed lines, and keeps its text", async () => {
  const template = "Hello\n@changed* Changed by @cname\n@include g.tpl\n";
  for (const [from, start] of [["Anna", "* Changed by Joe Sysop\nHi"], ["Joe Sysop", "Hi"]]) {
    using box = await boxWith(template, { original: { from } });
    const system = box.open();
    const { text } = draftOfChange(system, sourceOf(system, "ECHO"));
    assert.equal(text.replace(/\n---[^]*/, ""), start);
  }
});

Deno.test("tear and origin lines take GoldED's tokens", async () => {
  const lines = "TearLine @longpid @version for @tfname\nOrigin @cdesc, @ofname";
  using box = await boxWith("@new", { lines, original: { from: "@cname" } });
  box.host.random = () => 0.9;
  const stored = textOf(await answer(box, "ECHO", { kind: "reply" }).save());
  assert.match(stored, /--- msged\/lnx 7.0.0 for @cname\r \* Origin: A test echo, @cname \(/);
});
