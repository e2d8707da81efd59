// A process of `two_readers_test.ts`. For each line of input it marks messages, and saves at a time.

import { loadConfig } from "../../../src/config/load_config.ts";
import { localHost } from "../../../src/host.ts";
import { MailSystem } from "../../../src/mail/mail_system.ts";

const host = localHost();
const system = new MailSystem(host, loadConfig(host, { path: Deno.args[0] }));
for await (const line of Deno.stdin.readable.pipeThrough(new TextDecoderStream())) {
  const { tag, positions, time } = JSON.parse(line);
  const area = system.area(tag);
  using open = area.open();
  for (const at of positions) open.lastread.mark([open.referenceAt(open.ids()[at])]);
  while (Date.now() < time);
  await open.lastread.save();
  console.log("saved");
}
