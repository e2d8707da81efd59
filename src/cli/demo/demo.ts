import { NO_ADDRESS, parseAddress } from "../../../bases/ftn/address.ts";
import { addressKludges, joinKludges } from "../../../bases/ftn/control_lines.ts";
import type { RawMessage } from "../../../bases/message_base.ts";
import { joinPath } from "../../../bases/io/paths.ts";
import { writeWhole } from "../../../bases/io/whole_files.ts";
import { encodeUtf8, UTF8 } from "../../../maps/charset.ts";
import { loadConfig } from "../../config/load_config.ts";
import { type Host, wallClock } from "../../host.ts";
import { MailSystem } from "../../mail/mail_system.ts";
import { formatAreaUrl } from "../../mail/message/area_url.ts";
import { keyOfCommand } from "../../screens/keys/keymap.ts";
import type { Invocation } from "../invocation.ts";
import { runScreens, terminalOf } from "../screen.ts";
import CONFIG from "./config.txt" with { type: "text" };
import MAIL from "./mail.txt" with { type: "text" };
import NODELIST from "./nodelist.txt" with { type: "text" };

const MINUTES_BETWEEN = 47;

/** The fields of `@ area | from | address | to | subject | charset | zone | answers`. */
function parseSamples(): { fields: string[]; body: string }[] {
  return MAIL.split(/^@ /m).slice(1).map((entry) => {
    const [header, ...lines] = entry.trimEnd().split("\n");
    return {
      fields: header.split("|").map((field) => field.trim()),
      body: lines.join("\r").replaceAll("␛", "\x1b"),
    };
  });
}

/** Watches the thread about backups, and stars the picture. */
async function watchAndStar(system: MailSystem): Promise<void> {
  using talk = system.area("SYSOP.TALK").open();
  const backups = talk.threads.allTopics().topicOf(talk.ids()[2]);
  await talk.followedThreads.setMode(backups?.ids ?? [], "watched");
  using art = system.area("ART.FILES").open();
  await system.stars.set([art.referenceTo(art.wholeMessage(art.ids()[0]).stored)], true);
}

/** Builds the sample system in an empty folder. */
export async function buildDemo(
  outer: Host,
  folder: string,
  isReadOnly = false,
): Promise<MailSystem> {
  const host = {
    ...outer,
    env: (name: string) => name === "XDG_STATE_HOME" ? folder : outer.env(name),
  };
  const path = joinPath(folder, "msged.cfg");
  writeWhole(host.files, path, encodeUtf8(CONFIG));
  writeWhole(host.files, joinPath(folder, "nodelist.001"), encodeUtf8(NODELIST));
  const config = loadConfig(host, { path });
  const builder = new MailSystem(host, config);
  const samples = parseSamples();
  const stored = new Map<string, { id: number; msgid: string }[]>();
  for (const [at, { fields, body }] of samples.entries()) {
    const [tag, from, address, to, subject, charsetName, zone, answers] = fields;
    const area = builder.area(tag);
    const earlier = stored.get(tag) ?? [];
    const parent = earlier[Number(answers) - 1];
    const charset = config.charsets.find(charsetName) ?? UTF8;
    const encode = (text: string): Uint8Array => charset.encode(text) ?? encodeUtf8(text);
    const isNetmail = area.kind === "netmail";
    const route = {
      origin: parseAddress(address) ?? NO_ADDRESS,
      destination: isNetmail ? area.address : NO_ADDRESS,
    };
    const msgid = `${address} ${(0x70000000 + at).toString(16)}`;
    const kludges = joinKludges([
      ...isNetmail ? addressKludges(route) : [],
      `MSGID: ${msgid}`,
      ...parent ? [`REPLY: ${parent.msgid}`] : [],
      `CHRS: ${charset.name} ${charset.level}`,
      `TZUTC: ${zone}`,
    ]);
    const system = (await builder.directory.byAddress(route.origin))?.system;
    const footer = area.kind === "echo"
      ? `\r---\r * Origin: ${system} (${address})\rSEEN-BY: 999/1 2\r`
      : "";
    const linked = body.replace(
      /\{(\S+) (\d+)\}/g,
      (_, tag, number) => formatAreaUrl(tag, stored.get(tag)?.[number - 1].msgid ?? ""),
    );
    const message: RawMessage = {
      ...route,
      from: encode(from),
      to: encode(to),
      subject: encode(subject),
      text: encode(`${kludges}${linked}\r${footer}`),
      written: wallClock(host) - (samples.length - at) * MINUTES_BETWEEN * 60,
      arrived: 0,
      attributes: new Set(isNetmail ? ["Pvt"] : []),
      replyTo: parent?.id ?? 0,
    };
    using open = area.open();
    stored.set(tag, [...earlier, {
      id: await open.write((base, options) => base.append(message, options)),
      msgid,
    }]);
  }
  await watchAndStar(builder);
  await builder.savedSearches.put({ name: "Batteries", pattern: "battery area:sysop" });
  builder.close();
  return new MailSystem(host, config, { isReadOnly });
}

export async function run(invocation: Invocation): Promise<void> {
  const terminal = terminalOf(invocation);
  const folder = Deno.makeTempDirSync({ prefix: "msged-demo-" });
  try {
    await runScreens(
      await buildDemo(invocation.host, folder, invocation.has("read-only")),
      terminal,
      invocation,
      [keyOfCommand("areaListKeys", "read_on")],
    );
  } finally {
    Deno.removeSync(folder, { recursive: true });
  }
  invocation.console.print("That was the demo. msged init sets it up for your own mail.");
}
