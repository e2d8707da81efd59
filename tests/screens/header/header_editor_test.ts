import assert from "node:assert/strict";
import { formatAddress } from "../../../bases/ftn/address.ts";
import { listAttributes } from "../../../bases/ftn/attributes.ts";
import { post } from "../../mail/support.ts";
import { start } from "../../support/emulator.ts";
import { Sandbox } from "../../support/sandbox.ts";

const NODELIST = `Zone,2,Z,X,Zone_Keeper,-,3\nHost,999,H,X,Net_Keeper,-,3
,5,Five,Here,Twin_Sysop,-,3\n,6,Six,There,Twin_Sysop,-,3\n,7,Seven,Far,Only_One,-,3\n`;

function withNodelist(lines = "", areas = undefined) {
  const box = new Sandbox(`RawNodelist nodelist.001\n${lines}`, areas);
  box.write("nodelist.001", NODELIST);
  return box;
}

Deno.test("a name is looked up, and every match is offered", async () => {
  using box = withNodelist();
  await using msged = await start(box, "Enter e");
  (await msged.type("only one\r")).sees(/To +only one +2:999\/7\n/);
  await msged.press("Up");
  (await msged.type("Twin Sysop\r")).sees(/Five, Here +2:999\/5/, /Six, There +2:999\/6/);
  (await msged.press("Down Enter Up")).sees(/To +Twin Sysop +2:999\/6\n/);
  (await msged.type("2:999/7\r")).sees(/To +Only One +2:999\/7\n/);
});

Deno.test("an alias brings its address, attributes and subject", async () => {
  using box = new Sandbox(`Alias af "AreaFix" 2:999/2 ck "secret"`);
  await using msged = await start(box, "Enter e A F Enter");
  msged.sees(/To +AreaFix +2:999\/2\n Subj +\*{8}\n Attr +Pvt Cra K\/s Loc\n/);
  (await msged.press("Ctrl-S")).lacks("Hello");
});

Deno.test("a missing or bad address stays in the header with the reason", async () => {
  using box = new Sandbox();
  await using msged = await start(box, "Enter e B o b Ctrl-S");
  msged.sees("Netmail needs an address");
  (await msged.type("2:x\r")).sees('Invalid address "2:x"');
  await msged.press("Alt-X");
  (await msged.type("5.1\r")).sees("2:999/5.1");
});

Deno.test("the sender's address follows the destination until it is typed", async () => {
  using box = new Sandbox("Address 21:1/100");
  await using msged = await start(box, "Enter e B Enter");
  (await msged.type("21:4/5\r")).sees(/From +Joe Sysop +21:1\/100\n/);
  await msged.press("Up Up Up");
  (await msged.type("2:999/1\r\r21:4/6\r")).sees(/From +Joe Sysop +2:999\/1\n/);
});

Deno.test("letters set attributes, plain or with Alt, and z clears them", async () => {
  using box = new Sandbox();
  await using _ = await start(box, "Enter e B Enter 5 Enter Enter z l c Alt-K v Enter Ctrl-S");
  assert.deepEqual(listAttributes(box.messages("NETMAIL")[0].attributes), [
    "Cra",
    "K/s",
    "Loc",
    "Imm",
  ]);
});

Deno.test("a subject with a drive is a file attach, after a question if the file is missing", async () => {
  using box = new Sandbox("MountDir ~/c c:\\");
  box.write("c/there.zip", "");
  await using msged = await start(box, "Enter e B Enter 5 Enter");
  (await msged.type("c:\\gone.zip\r")).sees("There is no file");
  (await msged.press("n Up")).sees(/Attr +Pvt Loc\n/);
  (await msged.type("c:\\there.zip\r")).sees(/Attr +Pvt Att Loc\n/);
});

Deno.test("mail to another zone asks about the gate, and Esc there returns to the text", async () => {
  using box = new Sandbox();
  await using msged = await start(box, "Enter e B Enter");
  (await msged.type("1:2/3\x13\x13")).sees("zone gate 2:2/1?");
  (await msged.press("Esc")).sees("Hello B!");
  await msged.press("Ctrl-S y");
  const [{ stored, toAddress }] = box.messages("NETMAIL");
  assert.deepEqual([stored.destination, toAddress].map(formatAddress), ["2:2/1", "1:2/3"]);
});

Deno.test("an e-mail address goes to the gateway", async () => {
  using box = new Sandbox("UUCP 2:999/99", "Squish mu8 NETMAIL netmail");
  await using msged = await start(box, "Enter e");
  (await msged.type("Jo User <jo@example.org>\r")).sees(/jo@example.org \(Jo User\) +2:999\/99/);
  (await msged.press("Ctrl-S Ctrl-S")).sees("To    Jo User  jo@example.org", "Hello Jo!");
  msged.lacks("To: ");
});

Deno.test("a pasted line break or 0x01 makes no kludge", async () => {
  using box = new Sandbox();
  await using msged = await start(box, "Down Enter e Enter");
  await msged.paste("Hi\r\x01MSGID: forged");
  await msged.press("Ctrl-S Ctrl-E Enter End ! Ctrl-S Ctrl-S");
  const [{ subject, kludges }] = box.messages("ECHO");
  assert.equal(subject, "Hi MSGID: forged!");
  assert.ok(!kludges.join().includes("forged"));
});

Deno.test("stored netmail gets the AKA of its new network, unless one is typed", async () => {
  using box = new Sandbox("Address 21:1/100\nGate None");
  await post(box, "NETMAIL", { address: "2:5/6" });
  await using msged = await start(box, "Enter h Enter");
  (await msged.type("21:4/5\r")).sees(/From +Joe Sysop +21:1\/100\n/);
  await msged.press("Up Up Up");
  await msged.type("21:1/7\r\r1:2/3\r");
  await msged.press("Ctrl-S");
  msged.sees(/From +Joe Sysop +21:1\/7\b/);
});
