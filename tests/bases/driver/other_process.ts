// The second process of the sharing tests: `write OPTIONS NAME COUNT`, or `hold OPTIONS`.

import { openBase } from "../../../bases/open_base.ts";
import { mail, USER } from "../support.ts";

const [job, options, name, count] = Deno.args;
const base = openBase(JSON.parse(options));
const waitForParent = () => Deno.stdin.read(new Uint8Array(1));

if (job === "hold") {
  const release = await base.hold();
  console.log("ready");
  await waitForParent();
  release();
} else {
  console.log("ready");
  await waitForParent();
  for (let number = 0; number < Number(count); number++) {
    const id = await base.append(mail(`${name} draft ${number}`, { flags: ["Loc"] }));
    await base.rewrite(base.read(id), mail(`${name} ${number}`, { body: "x".repeat(number * 37) }));
    if (number % 3 === 0) await base.delete(base.read(id));
    else await base.setLastRead(USER, id);
  }
}
