import assert from "node:assert/strict";
import { formatAddress } from "../../../bases/ftn/address.ts";
import { start } from "../../support/emulator.ts";
import { Sandbox } from "../../support/sandbox.ts";

const ORIGIN = " * Origin: Test system (2:999/1)";
const NETMAIL = "Enter e B o b Enter . 5 Ctrl-S";

function boxWith(lines) {
  const box = new Sandbox(`Template plain.tpl\n${lines}`);
  box.write("plain.tpl", "@c\n");
  box.write("formal.tpl", "Dear %tfn,\n@c\n");
  box.write("tags.txt", "; mine\n\nfirst\n... second\n");
  return box;
}

/** The stored lines of an area's last message, without kludges. */
const linesIn = (box, tag) =>
  box.messages(tag).at(-1).bytes.split("\r").slice(0, -1).filter((line) => line[0] !== "\x01");

Deno.test("a tagline stands right above an own tear line, also after a change", async () => {
  const tear = "A tear line of more than thirty-five bytes";
  for (const more of ["", "Switch EditTearLines Off"]) {
    using box = boxWith(`Tearline ${tear} in @A\nTaglineFile tags.txt\n${more}`);
    box.host.random = () => 0.9;
    await using msged = await start(box, "Down Enter e Ctrl-S x Ctrl-S");
    const expected = ["x", "", "... second", `--- ${tear} in ECHO`, ORIGIN];
    assert.deepEqual(linesIn(box, "ECHO"), expected);
    assert.match(box.messages("ECHO")[0].kludgeValues.get("PID"), /^msged/);
    await msged.press("c Ctrl-S y Ctrl-S");
    assert.deepEqual(linesIn(box, "ECHO"), ["yx", ...expected.slice(1)]);
  }
});

Deno.test("netmail gets a footer if asked, but not for a robot or a file request", async () => {
  using box = boxWith("NetmailFooter Tearline Origin\nTearline T\nTagline Hi @F");
  await using msged = await start(box, `${NETMAIL} x Ctrl-S`);
  assert.deepEqual(linesIn(box, "NETMAIL"), ["x", "", "... Hi Bob", "--- T", ORIGIN]);
  await msged.press("e a r e a f i x Enter . 5 Ctrl-S + A Ctrl-S");
  assert.deepEqual(linesIn(box, "NETMAIL"), ["+A"]);
  await msged.press("Ctrl-F Space Enter y");
  assert.deepEqual([box.messages("NETMAIL").length, linesIn(box, "NETMAIL")], [3, []]);
});

Deno.test("name, address, footer and template differ by area and by group", async () => {
  using box = boxWith(`Group G OTHER
InGroup G Name "The Moderator"
InGroup G Address 21:1/5
InGroup G Template formal.tpl
InArea OTHER Tagline Behave
InArea OTHER Footer Origin
Tearline T`);
  await using msged = await start(box, "Down Enter e Ctrl-S x Ctrl-S + e Ctrl-S x Ctrl-S");
  assert.deepEqual(msged.system.config.problems, []);
  assert.deepEqual(linesIn(box, "ECHO"), ["x", "", "--- T", ORIGIN]);
  assert.deepEqual(linesIn(box, "OTHER"), [
    ...["Dear All,", "x", "", "... Behave"],
    " * Origin: Test system (21:1/5)",
  ]);
  const senders = ["ECHO", "OTHER"].flatMap((tag) => box.messages(tag))
    .map(({ from, fromAddress }) => `${from} ${formatAddress(fromAddress)}`);
  assert.deepEqual(senders, ["Joe Sysop 2:999/1", "The Moderator 21:1/5"]);
});

Deno.test("origin and template are chosen for one message, or for the area", async () => {
  using box = boxWith('Origin Second\nTemplate formal.tpl "Sunday best"\nTearline T');
  const chosen = ["Dear All,", "x", "", "--- T", " * Origin: Second (2:999/1)"];
  const choose = "Ctrl-T s u n Enter Ctrl-O Down Enter";
  await using msged = await start(box, `Down Enter e ${choose} Ctrl-S x Ctrl-S`);
  assert.deepEqual(linesIn(box, "ECHO"), chosen);
  await msged.press("e Ctrl-S x Ctrl-S");
  assert.deepEqual(linesIn(box, "ECHO"), ["x", "", "--- T", ORIGIN]);
  await msged.press(`${choose} e Ctrl-S x Ctrl-S`);
  assert.deepEqual(linesIn(box, "ECHO"), chosen);
});

Deno.test("the editor swaps the origin and the tagline, even a deleted one", async () => {
  using box = boxWith("Origin Second\nTaglineFile tags.txt\nTearline T");
  await using msged = await start(box, "Down Enter e Ctrl-S x Alt-G Down Enter Alt-N Down Enter y");
  msged.sees("xy\n\n... second\n--- T\n * Origin: Second");
  await msged.press("Down Down Ctrl-Y Alt-N Enter Ctrl-S");
  const origin = " * Origin: Second (2:999/1)";
  assert.deepEqual(linesIn(box, "ECHO"), ["xy", "", "... first", "--- T", origin]);
});

Deno.test("ReplyArea is offered, and with Direct takes a plain reply", async () => {
  for (const [how, keys] of [["", "o Enter"], ["Direct", "q"], ["Direct", "o Enter"]]) {
    using box = boxWith(`InArea ECHO ReplyArea OTHER ${how}`);
    await box.toss("ECHO", {});
    await using _msged = await start(box, `Down Enter ${keys} Ctrl-S x Ctrl-S`);
    assert.deepEqual(box.messages("OTHER").map(({ to }) => to), ["Alice Archer"]);
  }
});

Deno.test("a ReplyArea that does not exist is reported with its line", () => {
  using box = boxWith("ReplyArea OTHRE");
  const [{ line, cause }] = box.open().config.problems;
  assert.deepEqual([line, cause], [5, 'There is no area "OTHRE"; did you mean "OTHER"?']);
});

Deno.test("a tagline that is chosen in the reader holds for the area", async () => {
  using box = boxWith("TaglineFile tags.txt\nReadKey F5 tagline");
  await using _msged = await start(box, "Down Enter F5 Down Enter e Ctrl-S x Ctrl-S");
  assert.equal(linesIn(box, "ECHO")[2], "... second");
});
