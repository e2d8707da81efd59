// The lists here are those that GoldED+ 1.1.5 stored for the same lines and keywords.

import assert from "node:assert/strict";
import { formatAddress } from "../../../bases/ftn/address.ts";
import { UNATTENDED } from "../../../src/mail/drafts/questions.ts";
import { saveDraft } from "../../../src/mail/saving/saving.ts";
import { answer, flagsOf, goldedMemoryBox, memoryBox, newDraft, post } from "../support.ts";

const whoGets = (box, tag = "NETMAIL") =>
  box.messages(tag).map(({ to, toAddress }) => `${to} ${formatAddress(toAddress)}`);

/** The text above the tear line. */
const bodyOf = ({ lines }) =>
  lines.text.replace(/\x01.*[\r\n]/g, "").split(/^---/m)[0].trimEnd().split(/[\r\n]/);

const toBob = (box, text) => post(box, "NETMAIL", { address: "2:999/2", text: `${text}\ntext` });

Deno.test("CC: takes partial addresses, hidden entries, names with addresses and files", async () => {
  for (
    const list of [
      "CC: 3, #2:999/4",
      "cc: Cleo Cooper, #999/4",
      "CC: Cleo Cooper 2:999/3\nCC: #4",
      "CC: @friends",
    ]
  ) {
    using box = goldedMemoryBox();
    box.write("friends", "2:999/3, #Dan Draper\r\n");
    await toBob(box, list);
    assert.deepEqual(whoGets(box), [
      "Bob Baker 2:999/2",
      "Cleo Cooper 2:999/3",
      "Dan Draper 2:999/4",
    ]);
    for (const message of box.messages("NETMAIL")) {
      assert.deepEqual(bodyOf(message), ["* Carbon copied to Bob Baker, Cleo Cooper", "text"]);
      assert.equal(flagsOf(message), "Loc Pvt");
    }
  }
});

Deno.test("CARBONCOPYLIST shapes the list, which never names a hidden entry", async () => {
  const lists = {
    Visible: ["* Carbon copied to Bob Baker  2:999/2", "* Carbon copied to Cleo Cooper  2:999/3"],
    Keep: ["CC: 3"],
    Remove: [],
    Hidden: [],
  };
  for (const [form, list] of Object.entries(lists)) {
    using box = goldedMemoryBox(`CARBONCOPYLIST ${form}\nATTRIBSCC K/S`);
    const last = await toBob(box, "CC: 3, #4");
    assert.deepEqual(bodyOf(last), [...list, "text"]);
    assert.deepEqual(
      last.kludges.filter((kludge) => kludge.startsWith("CC:")),
      form === "Hidden" ? ["CC: Bob Baker 2:999/2", "CC: Cleo Cooper 2:999/3"] : [],
    );
    assert.deepEqual(box.messages("NETMAIL").map(flagsOf), [
      "Loc Pvt",
      "K/s Loc Pvt",
      "K/s Loc Pvt",
    ]);
  }
});

Deno.test("XC: and XP: take blanks and hidden areas, and CROSSPOSTLIST shapes the list", async () => {
  const home = "* Originally in ONE";
  for (
    const [config, line, list, count] of [
      ["", "XC: TWO THREE", [home, "* Crossposted in TWO", "* Crossposted in THREE"], 3],
      ["CROSSPOSTLIST Yes", "XP: T*", [home, "* Crossposted in THREE, TWO"], 3],
      ["CROSSPOSTLIST Raw", "XC: #ONE TWO", ["XC: #ONE TWO"], 2],
      ["CROSSPOSTLIST None", "XC: TWO", [], 2],
      ["", "XC: #TWO", [home], 2],
      ["", "xc: #ONE, #outbox", [], 2],
      ["CROSSPOST No", "XC: TWO", ["XC: TWO"], 1],
    ]
  ) {
    using box = goldedMemoryBox(config);
    await post(box, "ONE", { text: `${line}\ntext` });
    const copies = ["ONE", "TWO", "THREE", "OUTBOX"].flatMap((tag) => box.messages(tag));
    assert.deepEqual(copies.map(bodyOf), Array(count).fill([...list, "text"]), line);
  }
});

Deno.test("under a golded.cfg the lines count anywhere, and CC: in an echo sends netmail", async () => {
  using box = goldedMemoryBox();
  await box.toss("ONE", { text: "CC: 4" });
  const { draft, save } = answer(box, "ONE", { kind: "quote" });
  draft.text = `hi\nXC: TWO\nCC: 3${draft.text}`;
  const notes = ["* Originally in ONE", "* Crossposted in TWO", "* Carbon copied to Cleo Cooper"];
  assert.deepEqual(bodyOf(await save()), ["hi", ...notes, " AA> CC: 4"]);
  assert.deepEqual(whoGets(box), ["Cleo Cooper 2:999/3"]);
  assert.equal(box.messages("TWO").length, 1);
  assert.doesNotMatch(box.messages("NETMAIL")[0].bytes, /Origin:/);
});

Deno.test("a quoted CC: line makes no copy when it loses its prefix", async () => {
  using box = goldedMemoryBox();
  await box.toss("ONE", { text: "CC: 4" });
  const { draft, save } = answer(box, "ONE", { kind: "quote" });
  draft.text = `hi${draft.text.replace(" AA> ", "")}`;
  assert.deepEqual(bodyOf(await save()), ["hi", "CC: 4"]);
  assert.deepEqual(whoGets(box), []);
});

Deno.test("a script's text and a forward make no copies below their top", async () => {
  using box = goldedMemoryBox();
  await post(box, "ONE", { text: "The rules:\nXC: TWO" });
  const { draft, save } = answer(box, "ONE", { kind: "forward" });
  draft.text += "\nXC: TWO";
  await save();
  assert.equal(box.messages("TWO").length, 0);
});

Deno.test("a language file words the lists, also one that a template loads", async () => {
  const language =
    'MS_ORIGINALLYIN "* Из %s"\nMS_CROSSPOSTEDIN "* Также в %-5s!"\nMS_CCTO "* Копия %s"';
  for (const [config, template] of [["LOADLANGUAGE ru", ""], ["", "@loadlanguage ru\n"]]) {
    using box = goldedMemoryBox(`XLATEXPORT CP866\n${config}`);
    box.write("ru", language);
    box.write("plain.tpl", `${template}XC: TWO\nCC: 3\n@position\n`);
    await box.toss("ONE", {});
    const saved = await answer(box, "ONE", { kind: "new" }).save();
    assert.deepEqual(bodyOf(saved), ["* Из ONE", "* Также в TWO  !", "* Копия Cleo Cooper"]);
  }
});

Deno.test("a msged.cfg takes GoldED's entries, keeps its own, and can word the lists", async () => {
  using box = memoryBox(`Switch SaveCC Off\nAlias #1 "Number One" 2:9/1\nCarbonText * Kopie an %s
CrosspostText * Auch in %s\nSquish e8 "Odd" odd #ODD`);
  const last = await toBob(box, "cc: #1, .1, Eve 9/5, #Fred!9/6");
  assert.deepEqual(whoGets(box).slice(1), [
    "Number One 2:9/1",
    "Sysop 2:999/1.1",
    "Eve 2:9/5",
    "Fred 2:9/6",
  ]);
  assert.deepEqual(bodyOf(last), ["* Kopie an Bob Baker, Number One, Sysop, Eve", "text"]);
  const echo = await post(box, "ECHO", { text: "xc: OTHER #ODD\nXP: is no keyword here" });
  assert.deepEqual(bodyOf(echo), ["* Auch in ECHO, OTHER, #ODD", "XP: is no keyword here"]);
});

Deno.test("links name their addresses, and .* stands for all points among them", async () => {
  using box = memoryBox("Switch SaveCC Off\nAreafile Fidoconfig fido");
  box.write(
    "fido",
    `Address 2:999/1\nLink Pia Point\nAka 2:999/1.7\nLink 2:999/1.2\nAka 2:999/1.2
Link Uwe_Uplink\nAka 2:999/9\nLink Not Mine\nAka 2:999/9.1\n`,
  );
  await toBob(box, "bc: .*, 9, pia point");
  assert.deepEqual(whoGets(box).slice(1), [
    "Sysop 2:999/1.2",
    "Pia Point 2:999/1.7",
    "Uwe Uplink 2:999/9",
  ]);
  const system = box.open();
  await assert.rejects(
    saveDraft(
      system,
      newDraft(system, "NETMAIL", { address: "2:9/9", text: "cc: 5.*" }),
      UNATTENDED,
    ),
    /no link that is a point of 2:999\/5/,
  );
});
