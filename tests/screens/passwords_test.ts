import assert from "node:assert/strict";
import { encodeUtf8 } from "../../maps/charset.ts";
import { uuencode } from "../../src/text/uuencode.ts";
import { start } from "../support/emulator.ts";
import { Sandbox } from "../support/sandbox.ts";

const CONFIG = 'Alias af AreaFix 2:999/2 p "opensesame"';
const SECRET = encodeUtf8("Your password is opensesame\n");
const mime = (type, encoding, body) => ({
  kludges: [`RFC-Content-Type: ${type}`, `RFC-Content-Transfer-Encoding: ${encoding}`],
  text: body,
});

const DISGUISES = {
  "Base64 text": mime("text/plain", "base64", SECRET.toBase64()),
  "quoted-printable": mime("text/plain", "quoted-printable", "It is open=\nsesame"),
  "a MIME file": mime('application/x; name="a.cfg"', "base64", SECRET.toBase64()),
  "a UUE file": { text: uuencode("a.cfg", SECRET)[0] },
  "an ANSI colour before it": { text: "It is \x1b[1;33mopensesame" },
  "a pipe code before it": { text: "It is |14opensesame" },
  "a colour within it": { text: "It is open\x1b[1msesame" },
};

for (const [name, message] of Object.entries(DISGUISES)) {
  Deno.test(`a password is not copied or forwarded into an echo unasked: ${name}`, async () => {
    using box = new Sandbox(CONFIG);
    await box.toss("NETMAIL", message);
    await using msged = await start(box, "Enter m c e c h o Enter");
    msged.sees("holds a link password");
    (await msged.press("n f e c h o Enter Ctrl-S")).lacks("opensesame");
    (await msged.press("Ctrl-S")).sees("holds a link password");
    assert.deepEqual(box.messages("ECHO"), []);
  });
}

Deno.test("finding, selecting and wrapping show no part of a password in the editor", async () => {
  using box = new Sandbox('Alias af AreaFix 2:999/2 p "open sesame"');
  await box.toss("NETMAIL", { text: `${"x".repeat(73)} open sesame` });
  await using msged = await start(box, "Enter f Enter");
  (await msged.type("2:999/5\x13")).lacks("open", "same");
  (await msged.press("Ctrl-Home Ctrl-F s e s Enter")).lacks("ses", "ame\n");
  (await msged.press("Right Shift-Left Shift-Left")).lacks("open", "sesame");
  msged.sees(/x \*{5}\n\*{6}/);
});
