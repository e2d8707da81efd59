import assert from "node:assert/strict";
import { formatAddress } from "../../../bases/ftn/address.ts";
import { bodyOf } from "../../../src/mail/message/message_lines.ts";
import { goldedBox } from "../../config/golded/setup.ts";
import { start } from "../../support/emulator.ts";
import { AREAS, Sandbox } from "../../support/sandbox.ts";

const headersIn = (box, tag) =>
  box.messages(tag).map(({ from, to, subject }) => `${from}>${to}: ${subject}`);

Deno.test("Forward in the move menu opens the editor, and Esc in the header saves nothing", async () => {
  using box = new Sandbox();
  await box.toss("ECHO", { text: "worth passing on" });
  await using msged = await start(box, "Down Enter m f o t Enter Esc m f o t Enter Ctrl-S");
  msged.sees("worth passing on", "Ctrl-S save");
  assert.deepEqual(box.messages("OTHER"), []);
  (await msged.press("! Ctrl-S")).sees("Saved in OTHER");
  assert.match(box.messages("OTHER")[0].bytes, /\rworth passing on\r!/);
});

Deno.test("with GoldED's keys, M and Enter forward, in the reader and in the list", async () => {
  const withOwnKeys = () => {
    const box = goldedBox("KEYBDEFAULTS No");
    box.write("goldkeys.cfg", "m READmovemessage\n");
    return box;
  };
  for (const makeBox of [goldedBox, withOwnKeys, () => new Sandbox("KeySet GoldED")]) {
    using box = makeBox();
    await box.toss("ECHO", { text: "worth passing on" });
    await using msged = await start(box, "E C H O Enter m");
    msged.sees(/Forward[^]*Move[^]*Copy[^]*Redirect/);
    (await msged.press("Enter")).sees("Forward to");
    (await msged.press("o t Enter Ctrl-S")).sees("worth passing on");
    assert.deepEqual([box.messages("ECHO").length, box.messages("OTHER").length], [1, 0]);
    (await msged.press("Esc l m")).sees(/Forward[^]*Move/);
  }
});

Deno.test("a redirect is shown with its sender, recipient and text, and waits for a yes", async () => {
  using box = new Sandbox();
  await box.toss("NETMAIL", { text: "meant for Bob" });
  await using msged = await start(box, "Enter m r Enter");
  await msged.type("Bob\r2:999/5\x13");
  msged.sees(
    /NETMAIL +to Bob, 2:999\/5 +from 2:999\/77 +Hello/,
    "Redirected by Joe Sysop",
    "meant for Bob",
  );
  await msged.press("Enter Esc");
  assert.equal(box.messages("NETMAIL").length, 1);
  await (await msged.press("m r Enter")).type("Bob\r2:999/5\x13hCleo\x13");
  (await msged.press("y")).sees("Saved in NETMAIL");
  assert.equal(headersIn(box, "NETMAIL")[1], "Alice Archer>Cleo: Hello");
});

Deno.test("a forward of tagged messages asks for one header, and lists them all", async () => {
  using box = new Sandbox();
  await box.toss("ECHO", { subject: "First", text: "one" }, { subject: "Second", text: "zwei" });
  await using msged = await start(box, "Down Enter l + m f o t Enter");
  await msged.type("Bob\x13");
  msged.sees("Save these 2 messages", /OTHER +to Bob +from 2:999\/1 +First/, /Bob .* Second/);
  (await msged.press("Right")).sees("2 of 2", "zwei");
  assert.deepEqual(box.messages("OTHER"), []);
  (await msged.press("y")).sees("Saved 2 messages in OTHER");
  assert.deepEqual(headersIn(box, "OTHER"), ["Joe Sysop>Bob: First", "Joe Sysop>Bob: Second"]);
});

for (const [verb, key, left] of [["Copy", "c", 1], ["Move", "m", 0]]) {
  Deno.test(`${verb}: unsent mail is shown before it can leave from another echo`, async () => {
    using box = new Sandbox();
    await box.run(["post", "ECHO", "--to", "All", "--subject", "Mine"], { input: "not yet out" });
    await using msged = await start(box, `Down Enter m ${key} o t Enter`);
    msged.sees(`${verb} to OTHER`, "not yet out", "to be sent?", /OTHER +to All +from 2:999\/1/);
    await msged.press("Enter Esc");
    assert.deepEqual([box.messages("ECHO").length, box.messages("OTHER").length], [1, 0]);
    (await msged.press(`m ${key} o t Enter y`)).sees("1 still to be sent");
    assert.deepEqual([box.messages("ECHO").length, box.messages("OTHER").length], [left, 1]);
  });
}

const WRAPPED = "This line was wrapped by the editor at about seventy columns, and it\ngoes on.";

async function afterEditor(box, ...texts) {
  const msged = await start(box, "Down Enter e");
  msged.screen.onRun = ({ file }) => Deno.writeTextFileSync(file, texts.shift());
  return await msged.press("Ctrl-S");
}

Deno.test("after the Editor, the message is shown as it will go out, and Enter does not save", async () => {
  using box = new Sandbox("Editor vi\nTearline for @N", AREAS.replace("e8", "e"));
  await using msged = await afterEditor(box, `xc: OTHER\nGrüße!\n\n${WRAPPED}`, "Second try");
  msged.sees("Crossposted in area ECHO, OTHER", "Gruesse!", "and it goes on.", "--- for All");
  msged.sees(/ECHO +to All/, /OTHER +to All/);
  await msged.press("Enter");
  assert.deepEqual(box.messages("ECHO"), []);
  (await msged.press("e")).sees("Second try", "Save this message");
  await (await msged.press("h Enter")).type("Topic\x13y");
  assert.deepEqual(headersIn(box, "ECHO"), ["Joe Sysop>All: Topic"]);
  assert.deepEqual(box.messages("OTHER"), []);
});

Deno.test("the review can put the line breaks back, postpone and discard", async () => {
  using box = new Sandbox("Editor vi");
  await using msged = await afterEditor(box, WRAPPED, WRAPPED, "other");
  (await msged.press("b p")).sees("The draft is kept");
  assert.deepEqual(box.messages("ECHO"), []);
  await msged.press("D Enter y");
  assert.ok(bodyOf(box.messages("ECHO")[0].lines).startsWith(WRAPPED));
  (await msged.press("e Ctrl-S Esc d D")).sees("There are no drafts");
  assert.equal(box.messages("ECHO").length, 1);
});

Deno.test("a resumed draft is reviewed even if the Editor did not write it again", async () => {
  using box = new Sandbox("Editor vi");
  await using msged = await afterEditor(box, "Ready to go");
  msged.screen.onRun = () => {};
  (await msged.press("p D Enter")).sees("Ready to go", "Save this message");
  (await msged.press("y")).sees("Saved in ECHO");
});

Deno.test("with ExtReview off, saving in the Editor saves the message", async () => {
  using box = new Sandbox("Editor vi\nSwitch ExtReview Off");
  await using msged = await afterEditor(box, "At once");
  msged.sees("Saved in ECHO");
});

Deno.test("mail that is sent while its change is reviewed is not sent again unasked", async () => {
  using box = new Sandbox("Editor vi");
  await using msged = await afterEditor(box, "first", "second");
  await msged.press("y c Ctrl-S");
  const area = box.open().area("ECHO");
  await area.open().base.changeAttributes(area.open().base.read(area.open().ids()[0]), {
    set: ["Snt"],
  });
  (await msged.press("y y")).sees("was sent while you were changing it");
});

Deno.test("a name that turns into a cc: line in the Editor's file makes no copy", async () => {
  using box = new Sandbox("Editor vi\nSwitch ExtReview Off\nTemplate t.tpl");
  box.write("t.tpl", "%tfn");
  await box.toss("ECHO", {
    from: "\ufeffxc:OTHER",
    kludges: ["CHRS: UTF-8 4", "UCSFROM: \ufeffxc:OTHER"],
  });
  await using msged = await start(box, "Down Enter r");
  msged.screen.onRun = ({ file }) => Deno.writeTextFileSync(file, "Thanks\n", { append: true });
  (await msged.press("Ctrl-S")).sees("Saved in ECHO");
  assert.deepEqual(box.messages("OTHER"), []);
});

Deno.test("the editor names each copy and its sender, or why there is none", async () => {
  using box = new Sandbox('Address 21:1/1\nAlias dan "Dan Draper" 21:1/4');
  await using msged = await start(box, "Enter e");
  await (await msged.type("Bob\r2:999/5\x13")).press("Ctrl-Home");
  await (await msged.press("Enter Up")).type("cc: nobody");
  await msged.eventuallySees(/Copy +"nobody" is not an alias/);
  await (await msged.press("Ctrl-W")).type("dan, Cleo!2:9/8");
  await msged.eventuallySees("Copy  Dan Draper, 21:1/4 (from 21:1/1); Cleo, 2:9/8");
  (await msged.press("Ctrl-S")).sees("Saved");
});

Deno.test("a crosspost shows the address of the other echo", async () => {
  using box = new Sandbox("", `${AREAS}Jam e8 Far far FAR 21:1/1`);
  await using msged = await start(box, "Down Enter e Ctrl-S Ctrl-Home");
  await msged.type("xc: other, far\r");
  await msged.eventuallySees("Copy  OTHER; FAR (from 21:1/1)");
});

Deno.test("copies that the header has no room for are listed before they are saved", async () => {
  using box = new Sandbox("Switch SaveCC Off");
  box.write(
    "points",
    Array.from({ length: 14 }, (_, at) => `Point ${at}!2:999/1.${at + 1}\n`).join(""),
  );
  await using msged = await start(box, "Enter e", { columns: 60, rows: 30 });
  await (await msged.type("Bob\r2:999/5\x13")).press("Ctrl-Home");
  await msged.type("bc: ~points\r");
  await msged.eventuallySees(/Point 7, 2:999\/1.8; 6 more/);
  (await msged.press("Ctrl-S")).sees("Save these 15 messages", "Point 13, 2:999/1.14");
  (await msged.press("Esc")).sees("bc: ~points");
  assert.deepEqual(box.messages("NETMAIL"), []);
  (await msged.press("Ctrl-S y")).sees("Saved 15 messages");
});

Deno.test("the origin line in the editor follows the sender's address", async () => {
  using box = new Sandbox("Address 21:1/1\nNetmailFooter Origin");
  await using msged = await start(box, "Enter e");
  (await msged.type("Bob\r2:999/5\x13")).sees("Test system (2:999/1)");
  (await (await msged.press("Ctrl-E Enter")).type("21:1/4\x13")).sees("Test system (21:1/1)");
  await msged.press("Ctrl-S");
  assert.equal(formatAddress(box.messages("NETMAIL")[0].fromAddress), "21:1/1");
});

Deno.test("an imported file makes no copies, and is stored as it is", async () => {
  using box = new Sandbox("Switch ImportFN Off");
  const file = box.write("notes.txt", "xc: OTHER\nall: cc\ncc: main.o\n");
  await using msged = await start(box, "Down Enter e Ctrl-S Ctrl-Home Alt-I");
  await msged.type(`${file}\r`);
  (await msged.press("Ctrl-S")).sees("Saved in ECHO");
  assert.deepEqual(box.messages("OTHER"), []);
  assert.match(box.messages("ECHO")[0].bytes, /\r\rxc: OTHER\rall: cc\rcc: main.o\r/);
});

Deno.test("the picker of areas shows tags, and finds by tag and description", async () => {
  using box = new Sandbox();
  await box.toss("ECHO", {});
  await using msged = await start(box, "Down Enter o");
  msged.sees(/ECHO +A test echo/, /OTHER +Another echo/);
  (await msged.type("anot\r")).sees(/OTHER.*Reply/);
});

Deno.test("the question about a receipt shows its addresses and text", async () => {
  using box = new Sandbox();
  await box.toss("NETMAIL", { to: "Joe Sysop", attributes: ["RRq"] });
  await using msged = await start(box, "Enter");
  msged.sees("Joe Sysop, 2:999/1", "Alice Archer, 2:999/77", "This is a receipt");
});
