import { parseAddress } from "../../bases/ftn/address.ts";
import { fromByteString, toByteString } from "../../bases/io/bytes.ts";
import { encodeUtf8 } from "../../maps/charset.ts";
import { FORMAT_KEYWORDS } from "../../src/config/keywords/area_keywords.ts";
import { addressDraft } from "../../src/mail/drafts/addressing.ts";
import { blankDraft } from "../../src/mail/drafts/draft.ts";
import { fillDraft } from "../../src/mail/templates/draft_text.ts";
import { startDraft } from "../../src/mail/drafts/new_drafts.ts";
import { UNATTENDED } from "../../src/mail/drafts/questions.ts";
import { saveDraft } from "../../src/mail/saving/saving.ts";
import { FORMATS, memoryFiles } from "../bases/support.ts";
import { Sandbox } from "../support/sandbox.ts";

export { FORMATS };
export const PRODUCT = "msged/lnx 7.0.0";

/** An echo, a netmail and a local area of each format, tagged as `jam.echo`, `jam.net`, `jam.local`. */
export const EVERY_AREA = `QuickBBS hudson\n${
  FORMATS.flatMap((format) => {
    const { name: keyword, syntax } = FORMAT_KEYWORDS[format];
    const path = (name, board) => syntax.includes("BOARD") ? board : `${format}_${name}`;
    return [
      `${keyword} e8 ${format}.echo ${path("echo", 1)} ${format}.echo`,
      `${keyword} mp8 ${format}.net ${path("net", 2)}`,
      `${keyword} l8 ${format}.local ${path("local", 3)}`,
    ];
  }).join("\n")
}\n`;

/** A sandbox whose files are in memory, where they are quick and can be made to fail. */
export function memoryBox(lines, areas, options) {
  const box = new Sandbox(lines, areas);
  box.host.files = memoryFiles({ [box.configPath]: Deno.readFileSync(box.configPath) }, options);
  box.write = (name, content) => {
    const file = box.host.files.openToWrite(`${box.folder}/${name}`);
    file.truncate(0);
    file.write(0, typeof content === "string" ? encodeUtf8(content) : content);
    file.close();
  };
  box.read = (name) => toByteString(box.host.files.contents()[`${box.folder}/${name}`]);
  return box;
}

/** The UTF-8 of a text, one character per byte. */
export const utf8 = (text) => toByteString(encodeUtf8(text));

/** For `toss`: a message with exactly this text, given one character per byte. */
export const rawText = (text, more) => ({ raw: { text: fromByteString(text), ...more } });

/** The stored text with the serial of a new MSGID hidden, split at its CRs. */
export const linesOf = ({ bytes }) =>
  bytes.replace(/(MSGID: \S+) [0-9a-f]{8}/, "$1 serial").split("\r");

/** The stored text after the leading kludges. */
export const textOf = ({ bytes }) => bytes.replace(/^(?:\x01[^\r]*\r)*/, "");

export const flagsOf = ({ stored }) => [...stored.attributes].sort().join(" ");

export function newDraft(system, tag, { address, ...fields } = {}) {
  const draft = blankDraft(system.area(tag));
  const toAddress = address && parseAddress(address);
  addressDraft(system, draft, { to: "Bob Baker", toAddress });
  return Object.assign(draft, { subject: "Topic", text: "Text.", ...fields });
}

/** Saves a new message, and returns the area's last one as it was stored. */
export async function post(box, tag, fields, questions = UNATTENDED) {
  const system = box.open();
  await saveDraft(system, newDraft(system, tag, fields), questions);
  return box.messages(tag).at(-1);
}

export function sourceOf(system, tag, position = -1) {
  const area = system.area(tag);
  using open = area.open();
  return { area, message: open.read(open.ids().at(position)) };
}

/** A filled draft that refers to the last message of `tag`. */
export function answer(box, tag, purpose, { into = tag, ...fields } = {}) {
  const system = box.open();
  const source = sourceOf(system, tag);
  const draft = Object.assign(startDraft(system, system.area(into), purpose, source), fields);
  fillDraft(system, draft, purpose, source);
  const save = async () => {
    await saveDraft(system, draft, UNATTENDED);
    return box.messages(into).at(-1);
  };
  return { draft, save };
}

/** A memory box with a golded.cfg: a node with three neighbours, three echoes and an outbox. */
export function goldedMemoryBox(lines = "") {
  const box = memoryBox();
  box.write(
    "nodelist.001",
    `Zone,2,Z,X,Zed_Zone,-,3\nHost,999,H,X,Hal_Host,-,3
,2,N,X,Bob_Baker,-,3\n,3,N,X,Cleo_Cooper,-,3\n,4,N,X,Dan_Draper,-,3\n`,
  );
  box.write("plain.tpl", "@position\n@quote\n@quotebuf@oname wrote:\n");
  box.write(
    "msged.cfg",
    `USERNAME Joe Sysop\nADDRESS 2:999/1\nNODELIST nodelist.001\nTEMPLATE plain.tpl
APP msged Switch NetmailVia Off\nTEARLINE t\nORIGIN o\n${lines}
AREADEF NETMAIL "" 0 Net Squish net . (Loc Pvt)
${["ONE", "THREE", "TWO"].map((tag) => `AREADEF ${tag} "" 0 Echo Squish ${tag} . (Loc)`).join("\n")}
AREADEF OUTBOX "" 0 Local Squish outbox . (Loc)\n`,
  );
  return box;
}
