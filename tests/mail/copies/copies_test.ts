import assert from "node:assert/strict";
import { formatAddress } from "../../../bases/ftn/address.ts";
import { announcedFiles, fileRequests } from "../../../src/mail/drafts/file_request.ts";
import { UNATTENDED } from "../../../src/mail/drafts/questions.ts";
import { saveDraft } from "../../../src/mail/saving/saving.ts";
import { flagsOf, memoryBox, newDraft, post, textOf } from "../support.ts";

const CONFIG = 'Switch NetmailVia Off\nAlias dan "Dan Draper" 21:1/4\nAddress 21:1/1\n';

async function copiesOf(text, config = "Switch SaveCC Off") {
  using box = memoryBox(CONFIG + config);
  box.write("friends", "; my list\r\nCarol!2:9/8\r\ndan ; by alias\r\n");
  await post(box, "NETMAIL", { address: "2:9/9", text, reply: "2:9/9 1" });
  return box.messages("NETMAIL");
}

Deno.test("each recipient gets a copy with its own MSGID, from the address that suits it", async () => {
  for (const list of ["cc: Carol!2:9/8, dan", "CC:Carol!9/8\ncc: DAN, dan", "cc: ~friends"]) {
    const copies = await copiesOf(`${list}\nText.`);
    assert.deepEqual(
      copies.map(({ fromAddress, to, toAddress, kludgeValues }) =>
        [formatAddress(fromAddress), to, formatAddress(toAddress), kludgeValues.has("REPLY")].join()
      ),
      [
        "2:999/1,Bob Baker,2:9/9,true",
        "2:999/1,Carol,2:9/8,false",
        "21:1/1,Dan Draper,21:1/4,false",
      ],
    );
    assert.equal(
      new Set(copies.map(({ kludgeValues }) => kludgeValues.get("MSGID").slice(-8))).size,
      3,
    );
  }
});

Deno.test("the first prefix decides what the copies tell of each other", async () => {
  for (
    const [prefix, note] of [
      ["cc", "* Original to:   Bob Baker\r* Carbon Copies: Dan Draper\r\r"],
      ["vc", "* Carbon Copies to:\r     Dan Draper at 21:1/4\r     Bob Baker at 2:9/9\r\r"],
      ["bc", ""],
      ["hc", ""],
    ]
  ) {
    const copies = await copiesOf(`${prefix}: dan\nText.`);
    assert.deepEqual(copies.map(textOf), [`${note}Text.\r`, `${note}Text.\r`]);
  }
});

Deno.test("copy lines count only at the very top, and need no text after them", async () => {
  for (const text of ["\ncc: dan", " cc: dan", "bcc: dan", "xc: ECHO"]) {
    assert.deepEqual((await copiesOf(text)).map(textOf), [`${text.replace("\n", "\r")}\r`]);
  }
  assert.deepEqual((await copiesOf("bc: dan")).map(textOf), ["", ""]);
});

Deno.test("SaveCC and RawCC decide which copy stays in the base", async () => {
  const flags = async (config) => (await copiesOf("bc: dan\nText.", config)).map(flagsOf);
  assert.deepEqual(await flags("Switch SaveCC Off"), ["Loc Pvt", "Loc Pvt"]);
  assert.deepEqual(await flags("Switch RawCC Off"), ["Loc Pvt", "K/s Loc Pvt"]);
  assert.deepEqual(await flags(""), ["Loc Pvt Snt", "K/s Loc Pvt", "K/s Loc Pvt"]);
  assert.equal(textOf((await copiesOf("bc: dan\nText.", ""))[0]), "bc: dan\rText.\r");
});

Deno.test("a crosspost has each area's address and charset", async () => {
  const areas = "Squish e8 A a A\nJam e B b B 21:1/1";
  using box = memoryBox("TossLog log", areas);
  await post(box, "A", { text: "xc: b, A\nGrüße" });
  const [[a], [b]] = ["A", "B"].map((tag) => box.messages(tag));
  assert.match(textOf(a), /^ \* Crossposted in area A, B\rGr\xc3\xbc.*\(2:999\/1\)\r$/s);
  assert.match(textOf(b), /^ \* Crossposted in area A, B\rGruesse.*\(21:1\/1\)\r$/s);
  assert.match(b.kludgeValues.get("MSGID"), /^21:1\/1 /);
  assert.equal(box.read("log"), "A\nB\n");
});

Deno.test("one copy that cannot be made stops them all", async () => {
  using box = memoryBox();
  for (
    const [tag, text, cause] of [
      ["ECHO", "xc: OTHER, ECHI", /no area "ECHI".*ECHO/],
      ["ECHO", "xc: NOTES", /NOTES is not an echo area/],
      ["NETMAIL", "cc: Carol!2:9/8, Nobody", /"Nobody".*needs an address/],
      ["NETMAIL", "cc: Carol!2:0/8", /Invalid address/],
      ["NETMAIL", "cc: ~missing", /Recipient list not found/],
      ["NETMAIL", `cc: ${"x,".repeat(5000)}`, /more than 5000 copies/],
    ]
  ) await assert.rejects(post(box, tag, { text, address: "2:9/9" }), cause);
  assert.deepEqual(["ECHO", "OTHER", "NETMAIL"].flatMap((tag) => box.messages(tag)), []);
});

Deno.test("after a locked base, saving again writes only the copies that are missing", async () => {
  using box = memoryBox();
  await box.toss("OTHER", {});
  const system = box.open({ lockTimeoutMs: 1 });
  const draft = newDraft(system, "ECHO", { text: "xc: OTHER\nText." });
  const release = await box.open().area("OTHER").open().base.hold();
  await assert.rejects(saveDraft(system, draft, UNATTENDED), /other/);
  release();
  await saveDraft(system, draft, UNATTENDED);
  assert.deepEqual(["ECHO", "OTHER"].map((tag) => box.messages(tag).length), [1, 2]);
});

Deno.test("a file request asks for announced files, in subjects that fit", async () => {
  using box = memoryBox("FreqFlags CRA");
  const names = Array.from({ length: 7 }, (_, at) => `ARCHIVE${at}.ZIP`);
  const text = [...names.map((name) => ` ${name} 12k`), "The end.", "--- v1.0", "So...be.it"];
  await box.toss("ECHO", { text: text.join("\n") });
  const [message] = box.messages("ECHO");
  assert.deepEqual(announcedFiles(message), [...names, "FILES"]);
  const system = box.open();
  for (const draft of fileRequests(system, message, names)) {
    await saveDraft(system, draft, UNATTENDED);
  }
  assert.deepEqual(
    box.messages("NETMAIL").map((request) => [request.subject, flagsOf(request)]),
    [names.slice(0, 5), names.slice(5)].map((part) => [part.join(" "), "Cra Frq Loc Pvt"]),
  );
});

Deno.test("a bc: recipient is named in no copy, even below a cc: line", async () => {
  const copies = await copiesOf("cc: Al!2:9/12\nbc: Sam!2:9/13\nText.");
  assert.deepEqual(copies.map(({ to }) => to), ["Bob Baker", "Al", "Sam"]);
  for (const copy of copies) assert.match(textOf(copy), /\* Carbon Copies: Al\r\rText/);
});

Deno.test("what is typed after a save that failed midway is not lost", async () => {
  using box = memoryBox("", "Squish e A a A\nSquish e B b B");
  const [system, warnings] = [box.open({ lockTimeoutMs: 0 }), []];
  const draft = newDraft(system, "A", { text: "xc: B\nText." });
  const release = await box.open().area("B").open().base.hold();
  await assert.rejects(saveDraft(system, draft, UNATTENDED), /b\.sqd/);
  release();
  draft.text = "More text.";
  await saveDraft(system, draft, { ...UNATTENDED, saveAnyway: (some) => warnings.push(...some) });
  assert.deepEqual(warnings, [{ kind: "savedCopiesOutdated" }]);
  assert.match(textOf(box.messages("A")[1]), /^More text/);
});
