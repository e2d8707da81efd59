import assert from "node:assert/strict";
import { formatAreaUrl, parseAreaUrl } from "../../../src/mail/message/area_url.ts";
import { listLinks } from "../../../src/text/links.ts";
import { start } from "../../support/emulator.ts";
import { Sandbox } from "../../support/sandbox.ts";

const click = (msged, text) => msged.mouse(0, msged.screen.find(text));
const mail = (text, msgid, reply) => ({
  text,
  kludges: [...msgid ? [`MSGID: ${msgid}`] : [], ...reply ? [`REPLY: ${reply}`] : []],
});

function copied({ screen }) {
  const [, base64] = [...screen.output.matchAll(/\x1b\]52;c;(.*?)\x07/g)].at(-1);
  return atob(base64);
}

Deno.test("a link opens its message however it is spelt, and Backspace returns", async () => {
  using box = new Sandbox();
  const links = [
    ["area://OTHER?msgid=2:999/1+0a1b2c3d:", "plain"],
    ["(area://other@fidonet/?msgid=2:999/1.0@fidonet+0A1B2C3D&x=1)", "plain"],
    ["area://OTHER?msgid=2%3A999%2F5%2011111111.", "with domain"],
    ["area://OTHER?msgid=<a+b@example.org>+22222222: so", "gated"],
    ["area://MOVED?msgid=2:999/1+0a1b2c3d", "plain"],
  ];
  await box.toss(
    "OTHER",
    mail("a reply", "2:999/9 0a1b2c3d", "2:999/1 0a1b2c3d"),
    mail("target plain", "2:999/1 0a1b2c3d"),
    mail("target with domain", "2:999/5@fidonet 11111111"),
    mail("target gated", "<a+b@example.org> 22222222"),
  );
  await box.toss("ECHO", ...links.map(([link]) => mail(`See ${link}`)));
  await using msged = await start(box, "Down Enter");
  for (const [link, target] of links) {
    (await click(msged, "area://")).sees(`target ${target}`);
    (await msged.press("Backspace")).sees(link);
    await msged.press("Right");
  }
});

Deno.test("a link that leads nowhere says why", async () => {
  using box = new Sandbox();
  await box.toss("ECHO", mail("area://OTHER?msgid=2:9/9+1 area://GONE?msgid=%zz area://NOTES"));
  await using msged = await start(box, "Down Enter");
  (await click(msged, "area://OTHER")).sees("not in any area");
  (await click(msged, "area://GONE")).sees("You do not have GONE");
  (await click(msged, "area://NOTES")).sees("no messages in this area");
});

Deno.test("links are listed, to open or copy", async () => {
  using box = new Sandbox("UrlHandler browse");
  const text =
    "https://example.org/a, www.example.org. Ann <ann@example.org> https://example.org/a";
  await box.toss("ECHO", mail(text, "2:999/1 0a1b2c3d"));
  await using msged = await start(box, "Down Enter J");
  msged.sees("mailto:ann@example.org");
  await msged.press("Down Ctrl-Y");
  assert.equal(copied(msged), "www.example.org");
  await msged.press("J Enter");
  await click(msged, "https://");
  assert.deepEqual(
    msged.screen.programs.map(({ variables }) => Object.values(variables)),
    [["https://example.org/a"], ["https://example.org/a"]],
  );
  await msged.press("Y");
  assert.equal(copied(msged), "area://ECHO?msgid=2:999/1+0a1b2c3d");
});

Deno.test("a copied link is found in a sentence, and names the same message", () => {
  for (const msgid of ["2:9/1.5@net 0a", "<a+b&c%(@x.org> 1f", '"Jö Smith" 12', "\x1b[2J x."]) {
    const [link] = listLinks(`(See ${formatAreaUrl("C++/A@B", msgid)}.)`);
    assert.deepEqual(parseAreaUrl(link), { tags: ["C++/A@B"], msgid });
  }
});

Deno.test("a reply's parent is found in another area", async () => {
  using box = new Sandbox();
  await box.toss("NOTES", mail("the question", "2:999/1 1"));
  await box.toss("ECHO", mail("the answer", "2:9/2 2", "2:999/1 1"), mail("orphan", "", "2:9/9 9"));
  await using msged = await start(box, "Down Enter [");
  msged.sees("the question", "Now in NOTES");
  (await msged.press("Backspace")).sees("the answer");
  (await msged.press("Right [")).sees("orphan", "not in any area");
});

Deno.test("reply links, hints and a dialog's keys can be clicked", async () => {
  using box = new Sandbox();
  const replies = ["first", "second"].map((text, at) => mail(text, `2:9/2 ${at}`, "2:9/1 1"));
  await box.toss("ECHO", mail("root https://example.org", "2:9/1 1"), ...replies);
  await using msged = await start(box, "Down Enter");
  const { x, y } = msged.screen.find("↓ 2 3");
  (await msged.mouse(0, { x: x + 4, y })).sees("second");
  (await click(msged, "↑ 1")).sees("root");
  const link = msged.screen.find("https://");
  await msged.press("Down");
  (await click(msged, "help")).sees("Reader: keys");
  await msged.mouse(0, link);
  assert.deepEqual(msged.screen.programs, []);
  (await click(msged, "Esc close")).lacks("Reader: keys");
  assert.doesNotMatch(msged.screen.output, /\]8;;#/);
});
