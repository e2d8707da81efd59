import assert from "node:assert/strict";
import { formatAddress, parseAddress } from "../../../bases/ftn/address.ts";
import { start } from "../../support/emulator.ts";
import { Sandbox } from "../../support/sandbox.ts";

const NODELIST = `Zone,2,Europe,Somewhere,Zed_Zone,-Unpublished-,300
Host,999,Test_Net,Tver,Hank_Host,-Unpublished-,300
Down,77,Arrow_BBS,Bad_Tolz,Alice_Archer,-Unpublished-,300,CM,IBN
,13,Barrel,Omsk,Cleo_Cooper,-Unpublished-,300
`;
const ORIGIN = { text: "Hi\n---\n * Origin: Here (2:999/77)" };

function listedBox(lines = "") {
  const box = new Sandbox(`RawNodelist nodelist.001\n${lines}`);
  box.write("nodelist.001", NODELIST);
  return box;
}

const recipients = (box) =>
  box.messages("NETMAIL").map(({ to, toAddress }) => `${to} ${formatAddress(toAddress)}`);
const names = (box) => box.open().addressBook.contacts().map(({ name }) => name);

async function remember(box, ...contacts) {
  const { addressBook } = box.open();
  for (const [name, address, nickname] of contacts) {
    await addressBook.put({ name, address: parseAddress(address), nickname });
  }
}

Deno.test("the header shows the sender's town", async () => {
  for (const [lines, isShown] of [["", true], ["Switch ShowLocation Off", false]]) {
    using box = listedBox(lines);
    await box.toss("ECHO", ORIGIN);
    await using msged = await start(box, "Down Enter");
    await msged.eventuallySees("Arrow BBS");
    assert.equal(msged.has("Bad Tolz"), isShown);
  }
});

Deno.test("the nodelist opens at the sender, finds a town, and writes netmail", async () => {
  using box = listedBox();
  await box.toss("ECHO", ORIGIN);
  await using msged = await start(box, "Down Enter B");
  msged.sees(/2:999\/13 +Cleo Cooper +Barrel +Omsk\n 2:999\/77/, "4 of 4", "Down  300 CM IBN");
  (await msged.type("omsk")).lacks("Alice");
  await msged.press("Enter Ctrl-S x Ctrl-S");
  assert.deepEqual([recipients(box), names(box)], [["Cleo Cooper 2:999/13"], ["Cleo Cooper"]]);
});

Deno.test("a sender gets a nickname, which addresses mail and copies", async () => {
  using box = new Sandbox();
  await box.toss("NETMAIL", {});
  await remember(box, ["Bob Baker", "2:999/2", "bb"]);
  await using msged = await start(box, "Enter @ a l Ctrl-S e a l Enter Ctrl-S Ctrl-Home");
  await msged.type("bc: bb\r");
  await msged.press("Ctrl-S");
  assert.deepEqual(recipients(box).slice(-2), ["Alice Archer 2:999/77", "Bob Baker 2:999/2"]);
});

Deno.test("To is completed by Tab or a moved selection, never by Enter alone", async () => {
  using box = new Sandbox();
  await remember(box, ["Bob Baker", "2:999/2"], ["Ann Barker", "2:999/3"]);
  await using msged = await start(box, "Enter e b a");
  msged.sees(/Ann Barker +2:999\/3\n +Bob Baker +2:999\/2/);
  (await msged.press("Tab")).sees(/To +Ann Barker +2:999\/3/);
  (await msged.press("Esc e b a Down Enter")).sees(/To +Bob Baker +2:999\/2/);
  (await msged.press("Esc e b a Enter")).sees(/To +ba\n/);
  (await msged.press("Esc e Ctrl-B b o Enter")).sees(/To +Bob Baker +2:999\/2/);
});

Deno.test("namesakes are asked about, and a script gets the listed sysop", async () => {
  using box = listedBox();
  await remember(box, ["Cleo Cooper", "2:999/5"], ["Cleo Cooper", "2:999/6"], ["Pat", "2:999/1.7"]);
  await using msged = await start(box, "Enter e");
  (await msged.type("cleo cooper\r")).sees('Who is "cleo cooper"?', "2:999/6");
  for (const to of ["Cleo Cooper", "Pat"]) {
    await box.run(["post", "NETMAIL", "--to", to, "--subject", "s"], { input: "x" });
  }
  assert.deepEqual(recipients(box), ["Cleo Cooper 2:999/13", "Pat 2:999/1.7"]);
});

Deno.test("contacts are added, changed and removed in the book", async () => {
  using box = new Sandbox();
  await using msged = await start(box, "Enter A");
  msged.sees("Nobody is here yet");
  (await msged.press("Ctrl-N B o Enter Enter x Ctrl-S")).sees('Invalid address "x"');
  (await msged.press("Backspace . 5 Ctrl-S")).sees(/Bo +2:999\/1\.5/);
  (await msged.press("Ctrl-E b Ctrl-S")).sees(/Bo +b +2:999\/1\.5/);
  assert.deepEqual(names(box), ["Bo"]);
  await msged.press("Del y");
  assert.deepEqual(names(box), []);
});

Deno.test("LearnAddresses says which mail teaches the book", async () => {
  const cases = { Never: [], Netmail: ["Bob Baker"], Always: ["Alice Archer", "Bob Baker"] };
  for (const [when, expected] of Object.entries(cases)) {
    using box = new Sandbox(`LearnAddresses ${when}`);
    await box.toss("NETMAIL", { from: "Bob Baker" }, { from: "AreaFix" });
    await box.toss("ECHO", ORIGIN);
    const reply = "r Ctrl-S x Ctrl-S";
    await using _msged = await start(box, `Enter ${reply} Right ${reply} + ${reply}`);
    assert.deepEqual([names(box), box.messages("NETMAIL").length], [expected, 4], when);
  }
});
