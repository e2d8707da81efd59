import assert from "node:assert/strict";
import { Sandbox } from "../support/sandbox.ts";
import { goldedBox } from "./golded/setup.ts";

const PASSWORDS = ["Zebra7", "98765432"];

/** The line with each slip that a user can make with a word or a separator, and with pairs of them. */
function slipsOf(line) {
  const once = (text) =>
    Array.from(text.matchAll(/[ ,"]|[^ ,"]+/g), ({ 0: found, index }) => {
      const replacements = /[ ,"]/.test(found) ? ["", " ", ","] : [""];
      return replacements.map((other) =>
        text.slice(0, index) + other + text.slice(index + found.length)
      );
    }).flat();
  const slips = new Set([line, ...once(line), ...once(line).flatMap(once)]);
  return [...slips];
}

/** Loading stops at a thousand problems, so the lines go in batches. */
async function assertHidden(line, boxOf) {
  for (const password of PASSWORDS) {
    const slips = slipsOf(line).map((slip) => slip.replace("§", password));
    for (let at = 0; at < slips.length; at += 900) {
      using box = boxOf(slips.slice(at, at + 900).join("\n"));
      const { stdout, stderr } = await box.run(["check"]);
      assert.match(stdout, /\d+ problem/);
      const leaks = (stdout + stderr).replaceAll(box.folder, "").split("\n")
        .filter((text) => text.toLowerCase().includes(password.toLowerCase()));
      assert.deepEqual(leaks, []);
    }
  }
}

Deno.test("check shows no password of a mistyped ADDRESSMACRO", async () => {
  await assertHidden('ADDRESSMACRO af,AreaFix,2:999/2,"§",K/S', goldedBox);
  await assertHidden("ADDRESSMACRO af,AreaFix,2:999/2,§", goldedBox);
});

Deno.test("check shows no password of a mistyped Alias", async () => {
  await assertHidden('Alias af "AreaFix" 2:999/2 p "§"', (lines) => new Sandbox(lines));
  using box = new Sandbox("Alias af AreaFix 2:999/2 Zebra7");
  assert.doesNotMatch((await box.run(["check"])).stdout, /"Z"/);
});

Deno.test("check shows no password that has slipped onto a line of its own", async () => {
  using own = new Sandbox("Alias af AreaFix 2:999/2 p\nZebra7");
  using golded = goldedBox("ADDRESSMACRO af,AreaFix,2:999/2,\nZebra7");
  for (const box of [own, golded]) {
    const { stdout } = await box.run(["check"]);
    assert.match(stdout, /may belong to the line above/);
    assert.doesNotMatch(stdout, /zebra7/i);
  }
});

Deno.test("check shows no password of a tosser's mistyped line", async () => {
  const boxOf = (type, head) => (lines) => {
    const box = new Sandbox(`Areafile ${type} both tosser.cfg`);
    box.write("tosser.cfg", `${head}\n${lines}`);
    return box;
  };
  const husky = boxOf("Fidoconfig", "Address 2:999/1\nLink Up\nAka 2:999/2");
  const crashMail = boxOf("CrashMail", 'NODE 2:999/2 "" ""');
  await assertHidden("AreafixPwd §", husky);
  await assertHidden('NODE 2:999/2 "ZIP" "§"', crashMail);
  await assertHidden('REMOTEAF "AreaFix" "§"', crashMail);
});
