import assert from "node:assert/strict";
import { goldedBox } from "../../config/golded/setup.ts";
import { answer } from "../support.ts";

Deno.test("@OFGHIUrl is the link to the original, and @CFGHIUrl that to the area", async () => {
  using box = goldedBox("TEMPLATE t.tpl");
  box.write("t.tpl", "@OFGHIUrl: @CFGHIUrl");
  const firstLine = () =>
    answer(box, "ECHO", { kind: "reply" }, { into: "OTHER" }).draft.text.split("\n")[0];
  await box.toss("ECHO", { kludges: ["MSGID: 2:999/77 0a1b2c3d"] });
  assert.equal(firstLine(), "area://ECHO?msgid=2:999/77+0a1b2c3d: area://OTHER");
  await box.toss("ECHO", {});
  assert.equal(firstLine(), "area://ECHO: area://OTHER");
  assert.equal((await box.run(["check"])).code, 0);
});

Deno.test("check names each token that would be sent as it stands, and no address", async () => {
  using box = goldedBox("TEMPLATE t.tpl\nTEARLINE @longpid, up @uptime\nORIGIN Writing @home");
  box.write(
    "t.tpl",
    [
      "; @InAComment",
      "@Quoted@OName{me}{you} wrote in @OEchoUrl:",
      "@Quotebuf@ForExports",
      "joe@example.org 2:999/1@fidonet @@joe @_oname @pad{.L9}{@cname} @align{9}",
      "@include part.txt",
    ].join("\n"),
  );
  box.write("part.txt", "\n@pipe{fortune}");
  const { stdout, stderr } = await box.run(["check"]);
  assert.deepEqual((stdout + stderr).match(/[\w.]+(?::\d+)?: Unknown token @\w+/g).sort(), [
    "golded.cfg: Unknown token @uptime",
    "part.txt:2: Unknown token @pipe",
    "t.tpl:2: Unknown token @OEchoUrl",
  ]);
});
