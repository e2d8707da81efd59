import assert from "node:assert/strict";
import { start } from "../support/emulator.ts";
import { ON_UNIX, Sandbox } from "../support/sandbox.ts";

const ALIAS = 'Alias af "AreaFix" 2:999/2 p "Tr0ut99"';

Deno.test("ticking and saving shows the netmail, then stores it", async () => {
  using box = new Sandbox("Areafile Fidoconfig fido");
  box.write(
    "fido",
    "Link Uma\nAka 2:999/2\nPassword Tr0ut99\nAreafixFwdFile echoes.lst\n" +
      "Link Point\nAka 2:999/1.1\nEchoArea OTHER passthrough 2:999/1.1",
  );
  box.write("echoes.lst", "ECHO Tests\r\nOTHER Others\r\nSHORTWAVE  Radio and static\r\n");
  await using msged = await start(box, "Ctrl-A");
  msged.sees(/\[x\] ECHO +Tests/, /\[ \] OTHER .* other link/, /\[ \] SHORTWAVE +Radio/);
  (await msged.type("radio")).lacks("Tests");
  await msged.type(" echo typed.tag ");
  (await msged.press("Ctrl-S")).sees("AreaFix, 2:999/2", "********", "+SHORTWAVE", "-ECHO");
  await msged.press("Esc");
  assert.equal(box.messages("NETMAIL").length, 0);
  (await msged.press("Ctrl-S Enter")).sees(
    /\[x\] SHORTWAVE .* requested/,
    /\[ \] ECHO .* cancelled/,
  );
  const [{ subject, bytes }] = box.messages("NETMAIL");
  assert.equal(subject, "Tr0ut99");
  assert.match(bytes, /\r\+TYPED.TAG\r\+SHORTWAVE\r-ECHO\r/);
  assert.doesNotMatch(msged.screen.output, /Tr0ut99/);
});

Deno.test("one key asks for the list, and ticks are not dropped unasked", async () => {
  using box = new Sandbox(`${ALIAS}\nAlias b AreaMgr 2:999/3 p other1`);
  await using msged = await start(box, "Ctrl-A Down Enter");
  msged.sees("AreaMgr at 2:999/3", "no list yet");
  await msged.press("Ctrl-R Enter");
  assert.match(box.messages("NETMAIL")[0].bytes, /\r%LIST\r/);
  (await msged.press("Space Esc")).sees("1 change is not saved");
  (await msged.press("d")).sees("Another echo");
});

Deno.test("the robot's alias in an echo asks before it is saved", async () => {
  using box = new Sandbox(`${ALIAS}\nSwitch Confirm Off`);
  await using msged = await start(box, "Down Enter e");
  await msged.type("af\r");
  msged.sees("********");
  (await msged.press("Backspace")).sees(/Subj +\*{6}\n/);
  await msged.type("9");
  await msged.press("Ctrl-S");
  await msged.type("+ONE");
  (await msged.press("Ctrl-S")).sees("holds a link password");
  await msged.press("Enter");
  assert.equal(box.messages("ECHO").length, 0);
  assert.doesNotMatch(msged.screen.output, /Tr0ut99/);
});

Deno.test("stored mail shows no password, and asks before it leaves netmail", async () => {
  using box = new Sandbox(ALIAS);
  await box.toss("NETMAIL", { subject: "Tr0ut99", text: "Yours is tr0ut99." });
  await using msged = await start(box, "Enter l Esc");
  msged.sees("Yours is *******.");
  for (const keys of ["m c", "m m"]) {
    await msged.press(keys);
    await msged.type("ECHO\r");
    msged.sees("holds a link password");
    await msged.press("Enter");
  }
  assert.equal(box.messages("ECHO").length, 0);
  await msged.press("m m");
  await msged.type("NOTES\ry");
  assert.equal(box.messages("NOTES").length, 1);
  (await msged.press("U")).sees("Alice Archer: ********");
  assert.doesNotMatch(msged.screen.output, /Tr0ut99/i);
});

Deno.test("a forward into an echo asks about a password in its subject, or in its text", async () => {
  for (
    const message of [{ subject: "Tr0ut99" }, { subject: "Use Tr0ut99" }, {
      text: "Yours is tr0ut99.",
    }]
  ) {
    using box = new Sandbox(ALIAS);
    await box.toss("NETMAIL", message, message);
    // One message goes through the editor, and several through the review.
    for (const [menu, save] of [["m f", "Ctrl-S"], ["l + m f", "y"]]) {
      await using msged = await start(box, `Enter ${menu}`);
      await msged.type("ECHO\r\x13");
      (await msged.press(save)).sees("holds a link password");
      await msged.press(menu === "m f" ? "Enter Esc" : "Enter");
      assert.deepEqual(box.messages("ECHO"), []);
      assert.doesNotMatch(msged.screen.output, /Tr0ut99/i);
    }
  }
});

Deno.test("ShowPasswords shows them", async () => {
  using box = new Sandbox(`${ALIAS}\nSwitch ShowPasswords On`);
  await box.toss("NETMAIL", { subject: "Tr0ut99", text: "Yours is tr0ut99." });
  await using msged = await start(box, "Enter");
  msged.sees("Subj  Tr0ut99", "Yours is tr0ut99.");
});

Deno.test(
  "a list that an exchange brings appears without leaving the screen",
  ON_UNIX,
  async () => {
    using box = new Sandbox(
      `${ALIAS}\nExchange cp came/* netmail`,
      "Fido mp8 NETMAIL netmail\nFido mp8 CAME came",
    );
    const text =
      "Available areas for 2:999/1\n\n     SHORTWAVE ..... \"Radio\"\n\n'*' = area is active";
    await box.toss("CAME", {
      from: "AreaFix",
      address: "2:999/2",
      subject: "Areafix reply: list request",
      text,
    });
    box.write("msged.cfg", box.read("msged.cfg").replace("Fido mp8 CAME came", ""));
    Deno.mkdirSync(`${box.folder}/netmail`);
    await using msged = await start(box, "Ctrl-A");
    msged.sees("no list yet");
    await (await msged.press("F9")).eventuallySees(/\[ \] SHORTWAVE +Radio/);
  },
);
