// A folder with a configuration, a fixed clock and no environment, to run msged in.

import { cpSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { NO_ADDRESS, parseAddress } from "../../bases/ftn/address.ts";
import { concatBytes, toByteString } from "../../bases/io/bytes.ts";
import { localFiles } from "../../bases/io/local_files.ts";
import { encodeUtf8, UTF8 } from "../../maps/charset.ts";
import { builtInCharset } from "../../maps/charsets.ts";
import { main } from "../../src/cli/main.ts";
import { GOLDED_READER } from "../../src/config/golded/golded_reader.ts";
import { loadConfig } from "../../src/config/load_config.ts";
import { MailSystem } from "../../src/mail/mail_system.ts";

/** Tests write paths into configurations and compare them as text, so all have one separator. */
export const withSlashes = (path) => path.replaceAll("\\", "/");

export const ROOT = withSlashes(fileURLToPath(new URL("../..", import.meta.url)));
/** For tests of what Windows lacks, such as `TZ`, a shell, or the error "Not a directory". */
export const ON_UNIX = { ignore: Deno.build.os === "windows" };
export const OUTSIDE = Deno.env.get("MSGED_OUTSIDE_FILES");

export const BASICS = `Name "Joe Sysop"\nAddress 2:999/1\nOrigin Test system\n`;
export const AREAS = `
Squish mp8 NETMAIL netmail
Squish e8 "A test echo" echo ECHO
Jam e8 "Another echo" other OTHER
Fido l8 NOTES notes
`;

/** The clock reads Sun 1 Mar 2026 12:00:00, one hour ahead of UTC. */
export const NOW = Date.UTC(2026, 2, 1, 11);

/** Makes any write into the settings throw, in every test. */
function freezeDeeply(value) {
  if (typeof value !== "object" || value === null) return;
  Object.values(Object.freeze(value)).forEach(freezeDeeply);
}

export class Sandbox {
  folder = withSlashes(Deno.realPathSync(Deno.makeTempDirSync({ prefix: "msged-test-" })));
  configPath = `${this.folder}/msged.cfg`;
  env = { HOME: this.folder, XDG_STATE_HOME: `${this.folder}/state` };
  host = {
    os: "linux",
    files: localFiles,
    workingFolder: this.folder,
    systemRoot: this.folder,
    env: (name) => this.env[name],
    describeSystem: () => "Linux/6.1.0 (x86_64)",
    now: () => NOW,
    utcOffset: () => 60,
    random: () => 0,
  };
  #systems = [];

  /** `lines` go between a name with its address and four areas. */
  constructor(lines = "", areas = AREAS) {
    this.write("msged.cfg", `${BASICS}${lines}\n${areas}`);
  }

  /** A sandbox with a copy of one of the folders of fixtures/bases. */
  static withFixture(name) {
    const box = new Sandbox();
    cpSync(`${ROOT}fixtures/bases/${name}`, box.folder, { recursive: true });
    return box;
  }

  write(name, content) {
    const path = `${this.folder}/${name}`;
    Deno.mkdirSync(path.replace(/\/[^/]*$/, ""), { recursive: true });
    Deno.writeFileSync(path, typeof content === "string" ? encodeUtf8(content) : content);
    return path;
  }

  read(name) {
    return Deno.readTextFileSync(`${this.folder}/${name}`);
  }

  /** Every file's path and content, to prove that nothing changed. */
  snapshot(folder = this.folder) {
    return Object.fromEntries(
      [...Deno.readDirSync(folder)].flatMap(({ name, isDirectory }) =>
        isDirectory
          ? Object.entries(this.snapshot(`${folder}/${name}`))
          : [[`${folder}/${name}`, Deno.readFileSync(`${folder}/${name}`).toBase64()]]
      ),
    );
  }

  /** Loads the configuration anew, as a restart does. */
  open(options = {}) {
    const config = loadConfig(this.host, { path: this.configPath }, GOLDED_READER);
    freezeDeeply(config.settings);
    const system = new MailSystem(this.host, config, options);
    this.#systems.push(system);
    return system;
  }

  /** Stores mail as a tosser would. `kludges` and `text` are written in `charset`. */
  async toss(tag, ...messages) {
    const system = this.open();
    const area = system.area(tag);
    using open = area.open();
    for (const message of messages) {
      const { from = "Alice Archer", to = "All", subject = "Hello", text = "Some text." } = message;
      const { address = "2:999/77", charset = "UTF-8", attributes = [] } = message;
      const { kludges = [`CHRS: ${charset} ${charset === "UTF-8" ? 4 : 2}`] } = message;
      const encode = builtInCharset(charset).encode;
      const lines = [...kludges.map((kludge) => `\x01${kludge}`), ...text.split("\n")];
      await open.base.append({
        from: encode(from),
        to: encode(to),
        subject: encode(subject),
        text: encode(`${lines.join("\r")}\r`),
        origin: parseAddress(address),
        destination: area.kind === "netmail" ? area.address : NO_ADDRESS,
        written: Date.UTC(2026, 1, 14, 10, 5, 23) / 1000,
        arrived: 0,
        attributes: new Set(attributes),
        replyTo: 0,
        ...message.raw,
      });
    }
    system.close();
  }

  /** The messages of an area, decoded; `bytes` is the stored text, one character per byte. */
  messages(tag) {
    const system = this.open();
    const area = system.area(tag);
    using open = area.open();
    const messages = Array.from(open.ids(), (id) => open.read(id));
    system.close();
    return messages.map((message) => ({ ...message, bytes: toByteString(message.stored.text) }));
  }

  /** Runs a command line in this process, with the sandbox as its working folder. */
  async run(args, { input = "", isTerminal = false, isTyped = false, terminal, codePage } = {}) {
    const [out, err] = [[], []];
    let rest = typeof input === "string" ? encodeUtf8(input) : input;
    const code = await main(args, this.host, {
      isInputTerminal: isTyped || terminal !== undefined,
      isOutputTerminal: isTerminal || terminal !== undefined,
      isErrorTerminal: false,
      codePage,
      read(into) {
        const part = rest.subarray(0, into.length);
        rest = rest.subarray(part.length);
        into.set(part);
        return part.length || null;
      },
      write: (bytes) => out.push(bytes),
      writeError: (bytes) => err.push(bytes),
      setRawInput: () => {},
      terminal: () => terminal,
    });
    const [bytes, stderr] = [concatBytes(out), UTF8.decode(concatBytes(err))];
    const stdout = UTF8.decode(bytes);
    const json = () => stdout.split("\n").filter(Boolean).map((line) => JSON.parse(line));
    return { code, stdout, stderr, bytes, json };
  }

  [Symbol.dispose]() {
    for (const system of this.#systems) system.close();
    Deno.removeSync(this.folder, { recursive: true });
  }
}
