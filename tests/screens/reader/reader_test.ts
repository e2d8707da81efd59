import assert from "node:assert/strict";
import { start } from "../../support/emulator.ts";
import { AREAS, ON_UNIX, Sandbox } from "../../support/sandbox.ts";

const OPEN_ECHO = "Down Enter";
const numbered = (count) => Array.from({ length: count }, (_, at) => `line ${at + 1}`).join("\n");
const place = ({ screen }) => /(\d+) of \d+/.exec(screen.line(0))?.[1];

async function placesAfter(msged, keys) {
  const places = [];
  for (const key of keys.split(" ")) places.push(place(await msged.press(key)));
  return places.join(" ");
}

const command = (msged, name) => msged.type(`:${name}\r`);

Deno.test("the reader shows a message as the design has it", async () => {
  using box = Sandbox.withFixture("hpt-squish");
  await using msged = await start(box, `${OPEN_ECHO} Right`);
  msged.sees(
    /^ TEST.ECHO +2 of 18 · 16 unread\n From  Bob Baker  1:123\/456 +Sun 1 Mar 2026 12:00/,
  );
  msged.sees(
    /\n To    Alice Archer +↑ 1  ↓ 3/,
    /\n Subj  Re: Welcome/,
    /\n─ 2:999\/1 ─+ \S+ ─\n AA> First paragraph.\n\nA reply./,
  );
  assert.match(
    msged.screen.line(-1),
    /q reply  e new  l list  t topics  \/ search  \? help +4 for you$/,
  );
});

Deno.test("each quote depth has its colour, and kludges are dim", async () => {
  using box = new Sandbox();
  await box.toss("ECHO", { text: "plain\n A> one\n B>> two\n C>>> three" });
  await using msged = await start(box, OPEN_ECHO);
  const colors = ["plain", "one", "two", "three"].map((word) => msged.screen.find(word).color);
  assert.equal(new Set(colors).size, 4);
  msged.lacks("CHRS");
  await msged.press("Alt-V");
  assert.ok(msged.screen.find("@CHRS: UTF-8 4").isDim);
});

Deno.test("text reflows to the window, quotes under their prefix, and Right caps it", async () => {
  using box = new Sandbox("Right 40");
  await box.toss("ECHO", { text: ` AB> ${"word ".repeat(12).trim()}` });
  await using msged = await start(box, OPEN_ECHO);
  msged.sees(`\n AB>${" word".repeat(7)}\n AB>${" word".repeat(5)}\n`);
  await msged.resize(25, 25);
  msged.sees(`\n AB>${" word".repeat(4)}`.repeat(3));
});

Deno.test("wide and combined characters line up", async () => {
  using box = new Sandbox();
  await box.toss("ECHO", { text: "Привет 日本語 e\u0301|\n123456789012345|\n👩‍👩‍👧 after" });
  await using msged = await start(box, OPEN_ECHO);
  const cell = (x, y) => msged.screen.xterm.buffer.active.getLine(y).getCell(x).getChars();
  assert.deepEqual([cell(15, 5), cell(15, 6), cell(3, 7)], ["|", "|", "a"]);
});

Deno.test("control codes in mail never reach the terminal", async () => {
  using box = new Sandbox();
  const evil = "\x1b]0;title\x07 \x9b2J \x1bc \u202e http://x.org/\x1b\\\x07";
  await box.toss("ECHO", { from: "A\x1b]2;x\x07", subject: evil, text: evil }, {
    text: `\x1b[31mart${evil}`,
  });
  await using msged = await start(box, `${OPEN_ECHO} Right l t Esc Left v q Ctrl-S`);
  msged.sees("␛]0;title␇");
  const own = /\x1b\[[?\d;]*[a-zA-Z]|\x1b\]8;;[!-~]*\x1b\\|\x1b\]2;msged\x1b\\/g;
  assert.doesNotMatch(msged.screen.output.replace(own, ""), /[\0-\x1f\x7f-\x9f\u202e]/);
});

Deno.test("scrolling draws only what changed, and equals a full repaint", async () => {
  using box = new Sandbox();
  const rows = Array.from({ length: 60 }, (_, at) => `│ Нода ${at} ${"═".repeat(at)}╡`);
  await box.toss("ECHO", { charset: "CP866", text: rows.join("\n") });
  await using msged = await start(box, OPEN_ECHO);
  for (const key of ["Down", "Down", "PgDn", "Up", "j"]) {
    msged.screen.output = "";
    const { text, output } = (await msged.press(key)).screen;
    assert.ok(!output.includes("Alice") && !output.includes("Нода"));
    assert.equal((await msged.press("Ctrl-L")).screen.text, text);
  }
});

Deno.test("ANSI art is drawn on an 80-column canvas", async () => {
  using box = new Sandbox();
  await box.toss("ECHO", { charset: "CP437", text: `\x1b[1;33m\x1b[10C▓▓${"x".repeat(68)}second` });
  await using msged = await start(box, OPEN_ECHO, { columns: 120 });
  const { x, y, color } = msged.screen.find("▓▓");
  assert.deepEqual([x, color, msged.screen.line(y + 1)], [10, 11, "second"]);
});

Deno.test("style codes and URLs are marked, unless switched off", async () => {
  for (const isOn of [true, false]) {
    using box = new Sandbox(isOn ? "" : "Switch StyleCodes Off\nSwitch Hyperlinks Off");
    await box.toss("ECHO", {
      text: "a *loud* and _low_ word, 2*3*4, see https://example.org/a_b.",
    });
    await using msged = await start(box, OPEN_ECHO);
    const { screen } = msged;
    assert.deepEqual(
      [screen.find("loud").isBold, screen.find("low").isUnderlined, screen.find("3*4").isBold],
      [isOn, isOn, false],
    );
    assert.equal(screen.output.includes("\x1b]8;;https://example.org/a_b\x1b\\"), isOn);
  }
});

Deno.test("Space pages, then goes to the next unread message, then to the next area", async () => {
  using box = new Sandbox();
  await box.toss("ECHO", { text: numbered(30) }, { text: "second" });
  await box.toss("NOTES", { text: "a note" });
  await using msged = await start(box, "Space");
  msged.sees("line 1\n", "63%");
  for (const wanted of ["line 30", "second", "a note", "There is no more unread mail"]) {
    (await msged.press("Space")).sees(wanted);
  }
});

Deno.test("the keys of the manual move through the area", async () => {
  using box = Sandbox.withFixture("hpt-msg");
  await using msged = await start(box, OPEN_ECHO);
  assert.equal(await placesAfter(msged, "Right Enter Left End Right Home Left"), "2 3 2 18 18 1 1");
  assert.equal(place(await msged.type("12\r")), "12");
  assert.equal(place(await command(msged, "astart")), "1");
  assert.equal(place(await command(msged, "last")), "3");
  assert.match((await msged.press("-")).screen.line(0), /NETMAIL/);
});

for (const fixture of ["hpt-squish", "hpt-jam", "hpt-msg", "golded-hudson"]) {
  Deno.test(`${fixture}: lastread and Rcv are stored, and links followed`, async () => {
    using box = Sandbox.withFixture(fixture);
    await using msged = await start(box, `${OPEN_ECHO} Home`);
    assert.equal(await placesAfter(msged, "Tab Ctrl-Right Ctrl-Left Backspace {"), "2 3 2 3 1");
    (await msged.press("]")).sees("2  Bob Baker", "4  Dave Dyer");
    assert.equal(place(await msged.press("Down Enter")), "4");
    await msged.type("7\r");
    await msged.terminate();
    assert.equal(box.open().area("TEST.ECHO").scan().unread, fixture === "golded-hudson" ? 11 : 13);
    const received = box.messages("TEST.ECHO").filter(({ attributes }) => attributes.has("Rcv"));
    assert.deepEqual(received.map(({ to }) => to), ["Joe Sysop"]);
  });
}

Deno.test("following a link does not mark the messages in between as read", async () => {
  using box = Sandbox.withFixture("crashmail-msg");
  await using msged = await start(box, `${OPEN_ECHO} ] Down Enter Esc`);
  msged.sees(/TEST.ECHO +echo +18 +16/);
  await using again = await start(box, OPEN_ECHO);
  assert.equal(await placesAfter(again, "Home n n n"), "1 2 3 6");
});

Deno.test("T marks a thread as read, R the area, and N one message as unread", async () => {
  using box = Sandbox.withFixture("hpt-jam");
  await using msged = await start(box, `${OPEN_ECHO} T`);
  msged.sees("14 unread");
  (await msged.press("R")).lacks("unread");
  (await msged.press("End Left N")).sees("17 of 18 · 1 unread");
});

Deno.test("Rcv in netmail needs the name and the address", async () => {
  const elsewhere = { kludges: ["INTL 2:999/5 2:999/77"], to: "Joe Sysop" };
  const cases = [["", [true, true, false]], [
    "Switch ReceiveAllNames Off\nSwitch ReceiveAllAddresses Off",
    [true, false, false],
  ]];
  for (const [lines, wanted] of cases) {
    using box = new Sandbox(`Name "Jane Sysop"\n${lines}`);
    await box.toss("NETMAIL", { to: "JOE sysop" }, { to: "Jane Sysop" }, elsewhere);
    await using _ = await start(box, "Enter Right Right Esc");
    assert.deepEqual(
      box.messages("NETMAIL").map(({ attributes }) => attributes.has("Rcv")),
      wanted,
    );
  }
});

Deno.test("each display switch shows or hides its part", async () => {
  const text = `${"word ".repeat(20)}\n--- tear\n * Origin: place (2:999/77)\nSEEN-BY: 999/1`;
  const parts = {
    ShowTearlines: "--- tear",
    ShowOrigins: "* Origin",
    ShowSeenBys: "SEEN-BY",
    ShowNotes: "@TZUTC",
    ShowAddr: "─ 2:999/1 ─",
    ShowCR: "word ¶",
    ShowTime: "12:00",
    ShowSystem: "Far Away",
    DateArvd: "arrived 15 Feb 2026 00:00",
    DMore: "(1 of 1)",
    StatBar: "q reply",
    PseudoGraphics: "───",
  };
  using box = new Sandbox();
  box.write(
    "nodelist.001",
    "Zone,2,Z,X,Z_C,-,300\nHost,999,H,X,H_C,-,300\n,77,Far_Away,X,Alice_Archer,-,300\n",
  );
  await box.toss("ECHO", {
    text,
    kludges: ["TZUTC: -0330"],
    raw: { arrived: Date.UTC(2026, 1, 15) / 1000 },
  });
  const config = `${box.read("msged.cfg")}\nRawNodelist nodelist.001\nSwitch ShowEOL On`;
  for (const [name, part] of Object.entries({ ...parts, "ShowCR ": "word↔" })) {
    for (const position of ["On", "Off"]) {
      box.write("msged.cfg", `${config}\nSwitch ${name} ${position}`);
      await using msged = await start(box, OPEN_ECHO);
      msged.sees("Sat 14 Feb 2026 10:05 -0330");
      assert.equal(msged.screen.text.includes(part), position === "On", `${name} ${position}`);
    }
  }
});

Deno.test("the switches dialog changes a switch, unless it is cancelled", async () => {
  using box = new Sandbox();
  await using msged = await start(box, `${OPEN_ECHO} Alt-S d d d Space Esc`);
  msged.lacks("(0 of 0)");
  (await msged.press("O d d d Space Enter")).sees("(0 of 0)");
});

Deno.test("the charset can be overridden, in the list too", async () => {
  using box = new Sandbox();
  await box.toss("ECHO", {
    charset: "KOI8-R",
    kludges: ["CHRS: CP866 2"],
    subject: "Тема",
    text: "Привет",
  });
  await using msged = await start(box, OPEN_ECHO);
  msged.lacks("Привет");
  await msged.press("Alt-T");
  (await msged.type("koi8-r\r")).sees("Привет", "KOI8-R (chosen)");
  (await msged.press("l")).sees("Тема");
});

Deno.test("> and < cycle through ROT13 and ROT47", async () => {
  using box = new Sandbox();
  await box.toss("ECHO", { text: "Hello, 42" });
  await using msged = await start(box, OPEN_ECHO);
  for (
    const [key, wanted] of [[">", "Uryyb, 42"], [">", "w6==@[ ca"], [">", "Hello, 42"], [
      "<",
      "w6==@[ ca",
    ]]
  ) {
    (await msged.press(key)).sees(wanted);
  }
});

Deno.test("a twit's mail is folded, and Space skips it", async () => {
  using box = new Sandbox("Twit 2:999/66*");
  await box.toss("ECHO", {}, { address: "2:999/666", text: "rant" }, { text: "third" });
  await using msged = await start(box, `${OPEN_ECHO} Space`);
  msged.sees("third");
  (await msged.press("Left")).lacks("rant");
  (await msged.press("V")).sees("rant");
});

Deno.test("RightNextUnreadArea goes on from the last message", async () => {
  using box = new Sandbox("Switch RightNextUnreadArea On");
  await box.toss("NOTES", { text: "a note" });
  await using msged = await start(box, `${OPEN_ECHO} Right`);
  msged.sees("a note");
});

Deno.test("an unreadable message shows its reason, and hides no other", async () => {
  using box = new Sandbox();
  await box.toss("NOTES", { text: "first" }, {}, { text: "third" });
  box.write("notes/3.msg", "short");
  await using msged = await start(box, "End Enter Right");
  msged.sees("This message cannot be read", "3.msg");
  (await msged.press("l")).sees("(unreadable)");
  (await msged.press("Esc q")).sees("That did not work");
  (await msged.press("Enter Right")).sees("third");
});

Deno.test("ReadKey binds by code or name, and help and hints follow", async () => {
  using box = new Sandbox(
    "ReadKey 0x2500 SLAST\nReadKey ctrl+x quote\nReadKey q null\nReadKey 0x1000 null",
  );
  await box.toss("ECHO", {}, {}, {});
  await using msged = await start(box, `${OPEN_ECHO} q Alt-K`);
  assert.equal(place(msged), "3");
  (await msged.press("Down")).sees("Ctrl-X reply");
  (await msged.press("?")).sees(/End Alt-K|Alt-K End/);
});

Deno.test("macros run at the start and on function keys, and cannot run for ever", async () => {
  using box = new Sandbox("Function 0 ec^M\nFunction 5 \\0x4f\\0x4b\nFunction 12 \\0x55");
  await box.toss("ECHO", {}, {}, {});
  await using msged = await start(box);
  assert.equal(place(msged), "1");
  assert.equal(place(await msged.press("F5")), "2");
  (await msged.press("Shift-F2")).sees("was stopped after");
});

Deno.test("the palette finds a command by its name and shows its key", async () => {
  using box = new Sandbox();
  await box.toss("ECHO", {}, {});
  await using msged = await start(box, OPEN_ECHO);
  (await msged.type(":kludge")).sees(/view +Show or hide kludges +v Alt-V/);
  (await msged.press("Enter")).sees("@CHRS");
});

Deno.test("a HelpFile replaces the built-in help", async () => {
  using box = new Sandbox("HelpFile help.dat");
  box.write("help.src", "*Begin 1\nMy own reader help\n*End\n");
  await box.run(["compile-help", "help.src", "help.dat"]);
  await using msged = await start(box, `${OPEN_ECHO} Alt-H`);
  msged.sees("My own reader help");
  (await msged.press("Esc Esc F1")).sees("Area list: keys");
});

Deno.test("Ctrl-U changes the name, and with it the lastread pointer", async () => {
  using box = new Sandbox(`Name "Jane Sysop" jane 1`);
  await box.toss("ECHO", {}, {}, {});
  await using msged = await start(box, `${OPEN_ECHO} End Ctrl-U Down Enter`);
  msged.sees("3 unread");
  (await msged.press("e")).sees("From  Jane Sysop");
});

Deno.test("Ctrl-W changes the address, and Ctrl-N the nodelist", async () => {
  using box = new Sandbox("Address 3:3/3\nRawNodelist a.001\nRawNodelist b.001");
  for (const name of ["a", "b"]) {
    box.write(`${name}.001`, `Zone,2,Z,X,Z,-,3\nHost,999,H,X,H,-,3\n,77,List_${name},X,A,-,3\n`);
  }
  await box.toss("ECHO", {}, {});
  await using msged = await start(box, `${OPEN_ECHO} Ctrl-W Down Enter`);
  msged.sees("─ 3:3/3 ─", "List a");
  (await msged.press("Ctrl-N Down Enter Right")).sees("List b");
});

Deno.test("SquishLock holds the lock for as long as the area is open", ON_UNIX, async () => {
  using box = new Sandbox("Switch SquishLock On", AREAS);
  await box.toss("ECHO", {});
  const isFree = () => {
    const release = box.host.files.tryLock(`${box.folder}/echo.sqd`, 0);
    release?.();
    return release !== undefined;
  };
  await using msged = await start(box, OPEN_ECHO);
  assert.equal(isFree(), false);
  await msged.press("Esc");
  assert.equal(isFree(), true);
});

Deno.test("--read-only changes no file", async () => {
  using box = Sandbox.withFixture("hpt-jam");
  const before = box.snapshot();
  await using msged = await start(box, `${OPEN_ECHO} Right Right ] T u`, { isReadOnly: true });
  for (const key of ["e", "q", "c", "h", "d", "m", "u", "D"]) {
    (await msged.press(key)).sees("--read-only");
    await msged.press("Enter");
  }
  await msged.terminate();
  assert.deepEqual(box.snapshot(), before);
});

Deno.test("g jumps, b pages back, # and * scan, and W lists the warnings", async () => {
  using box = new Sandbox("Nmae x");
  await box.toss("ECHO", {}, { text: `start\n${"filler\n".repeat(40)}` });
  await using msged = await start(box, "Down Enter g 2 Enter PgDn");
  msged.lacks("start");
  (await msged.press("b")).sees("2 of 2", "start");
  await box.toss("OTHER", {});
  (await msged.press("#")).sees("1 area scanned; 0 unread");
  (await msged.press("*")).sees("4 areas scanned; 1 unread");
  (await msged.press("W")).sees('Unknown keyword "Nmae"');
});

Deno.test("OpusDate hides the arrival in *.MSG, and without UseLastr no pointer is kept", async () => {
  for (const [lines, isPlain] of [["", true], ["Switch OpusDate On\nSwitch UseLastr Off", false]]) {
    using box = new Sandbox(lines);
    await box.toss("NOTES", { raw: { arrived: Date.UTC(2026, 1, 20) / 1000 } });
    await using msged = await start(box, "End Enter");
    assert.equal(msged.has("arrived 20 Feb 2026"), isPlain);
    await msged.press("Esc");
    assert.equal(`${box.folder}/notes/lastread` in box.snapshot(), isPlain);
  }
});
