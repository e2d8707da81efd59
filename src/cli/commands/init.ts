import { formatFullAddress, parseAddress } from "../../../bases/ftn/address.ts";
import { FileError } from "../../../bases/io/errors.ts";
import { folderOf, joinPath } from "../../../bases/io/paths.ts";
import { withStagedFile } from "../../../bases/io/whole_files.ts";
import { encodeUtf8 } from "../../../maps/charset.ts";
import { contextOf } from "../../config/area_file.ts";
import { readInOwnCharset, usualConfigPaths } from "../../config/load_config.ts";
import type { TosserSetup } from "../../config/tossers/tosser.ts";
import { findEditorSetup } from "../../config/other_editors.ts";
import { defaultCrashMailPath, readCrashMail } from "../../config/tossers/crashmail.ts";
import { defaultFidoconfigPath, readFidoconfig } from "../../config/tossers/fidoconfig.ts";
import { ConfigError } from "../../config/keywords/values.ts";
import type { Host } from "../../host.ts";
import { WriteGuard } from "../../mail/export/write_guard.ts";
import { MailError } from "../../mail/mail_error.ts";
import { oneLine } from "../../text/printable.ts";
import { sameText } from "../../text/wording.ts";
import type { Console } from "../console.ts";
import type { Invocation } from "../invocation.ts";

/** The Areafile type of each file that is looked for in the working folder. */
const USUAL_FILES = { "fastecho.cfg": "FastEcho", "squish.cfg": "Squish", "areas.bbs": "AreasBBS" };

interface FoundTosser {
  readonly type: string;
  readonly path: string;
}

function findTossers(host: Host): FoundTosser[] {
  const { files, workingFolder } = host;
  const fidoconfig = defaultFidoconfigPath(host);
  const found = fidoconfig && files.info(fidoconfig)
    ? [{ type: "Fidoconfig Both", path: fidoconfig }]
    : [];
  const prefs = defaultCrashMailPath(host);
  if (prefs) found.push({ type: "CrashMail Both", path: prefs });
  const names = files.list(workingFolder);
  for (const [usual, type] of Object.entries(USUAL_FILES)) {
    const name = names.find((name) => sameText(name, usual));
    if (name) found.push({ type, path: joinPath(workingFolder, name) });
  }
  if (names.some((name) => sameText(name, "setup.ge"))) {
    found.push({ type: "GEcho", path: workingFolder });
  }
  return found;
}

/** The sysop's name and addresses, from a tosser that knows them. */
function settingsOf(host: Host, [tosser]: readonly FoundTosser[]): TosserSetup | undefined {
  try {
    if (!tosser?.type.endsWith("Both")) return undefined;
    const read = tosser.type.startsWith("CrashMail") ? readCrashMail : readFidoconfig;
    let setup: TosserSetup | undefined;
    readInOwnCharset(host, tosser, (state) => setup = read(tosser.path, contextOf(state)));
    return setup;
  } catch (error) {
    if (error instanceof ConfigError || error instanceof FileError) return undefined;
    throw error;
  }
}

/** Asks until `validate` returns no error message. */
function askFor(
  console: Console,
  question: string,
  offer: string | undefined,
  validate: (answer: string) => string,
): string {
  for (;;) {
    const typed = console.ask(`${question}${offer ? ` [${offer}]` : ""}: `);
    if (typed === undefined) throw new MailError("The input ended; nothing was written");
    const answer = oneLine(typed) || offer || "";
    const problem = validate(answer);
    if (!problem) return answer;
    console.print(problem);
  }
}

function quoted(text: string): string {
  return `"${text.replaceAll("%", "%%")}"`;
}

/** Region 50 reads CP866, also where an area has no mail yet to tell so. */
function charsetLines(address: string): string {
  const isRussia = /^2:50(?:\d\d)?\//.test(address);
  return `; Without OutputCharset, mail goes out in the charset of the message that you
; answer, or else in the area's usual one, or else in UTF-8.
${isRussia ? "" : ";"}OutputCharset CP866
;InArea *.GER OutputCharset CP850`;
}

function configText(
  name: string,
  address: string,
  tosser: FoundTosser | undefined,
  mailFolder: string,
): string {
  const areas = tosser
    ? `; Flag 8 lets you write more than ASCII in the tosser's areas.
AreaFileFlags 8
; If the tosser's paths have drive letters, say where the drive is.
;MountDir /mnt/c c:\\
Areafile ${tosser.type} ${quoted(tosser.path)}`
    : `; Format, flags (m netmail, e echo, l local, p private, 8 more than ASCII), name, path, tag.
Squish mp8 "NETMAIL" ${quoted(joinPath(mailFolder, "netmail"))}
;Jam e8 "FidoNet news" ${quoted(joinPath(mailFolder, "fidonews"))} FIDONEWS
; Or take the areas from your tosser:
;Areafile Fidoconfig Areas /etc/husky/config`;
  return `; msged's configuration. "msged check" shows what it understands of it.

Name ${quoted(name)}
Address ${address}
;Origin My system

${charsetLines(address)}

; For looking up names and addresses.
;RawNodelist ~/fido/nodelist/nodelist.*

${areas}
Scan
`;
}

/** The configuration that msged would find, or else the first free place where it looks. */
function usualPath({ host, files }: Invocation): string {
  const paths = usualConfigPaths(host);
  return paths.find((path) => files.info(path)?.isFolder === false) ??
    paths.find((path) => !files.info(path)) ?? paths[0];
}

function agrees(console: Console, question: string): boolean {
  return !/^n/i.test(console.ask(`${question} [Y/n] `) ?? "n");
}

function askForConfig({ host, console }: Invocation, mailFolder: string): string {
  const tossers = findTossers(host);
  const known = settingsOf(host, tossers);
  const name = askFor(
    console,
    "Your name",
    known?.names?.[0],
    (answer) => /^[^"]+$/.test(answer) ? "" : "A name is needed, without quotation marks.",
  );
  const offered = known?.addresses?.map(formatFullAddress)[0];
  const address = askFor(
    console,
    "Your FidoNet address",
    offered,
    (answer) =>
      parseAddress(answer) ? "" : "An address looks like 2:999/1, or 2:999/1.5 for a point.",
  );
  const tosser = tossers.find(({ path }) => agrees(console, `Take the areas from ${path}?`));
  return configText(name, address, tosser, mailFolder);
}

export async function run(invocation: Invocation): Promise<void> {
  const { host, console, files } = invocation;
  const named = invocation.text("config") || host.env("MSGED_CONFIG");
  const path = named ? invocation.path(named) : usualPath(invocation);
  const taken = new FileError(
    path,
    "It exists, and init overwrites nothing; msged check shows what it says",
  );
  if (files.info(path)) throw taken;
  (await WriteGuard.open(host, undefined, (configured) => configured === path)).check(path);

  const other = findEditorSetup(host);
  const text = other && agrees(console, `Run from your ${other.program} set-up, ${other.path}?`)
    ? other.configText
    : askForConfig(invocation, named ? "mail" : "~/fido/mail");

  const folder = folderOf(path);
  const bytes = encodeUtf8(text);
  files.makeFolder(folder);
  withStagedFile(files, { folder, bytes, mode: 0o600 }, (staged) => {
    if (!files.moveIfFree(staged, path)) throw taken;
  });
  // Without arguments, `npm start` is the demo.
  const next = host.env("npm_lifecycle_event") === "start"
    ? `npm start -- -c ${path}`
    : `msged${invocation.has("config") ? ` -c ${named}` : ""}`;
  console.print(`Written to ${path}. Now run: ${next}`);
}
