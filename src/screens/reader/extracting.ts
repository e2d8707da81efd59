// The reader's export, hex dump and file request commands.

import { toByteString } from "../../../bases/io/bytes.ts";
import { announcedFiles, fileRequests } from "../../mail/drafts/file_request.ts";
import { counted } from "../../text/wording.ts";
import { sendAfterReview } from "../composer/sending.ts";
import { showChecklist } from "../dialogs/checklist.ts";
import { prompt } from "../dialogs/prompt.ts";
import { chooseFileToWrite, writeFileAsking } from "../files/exporting.ts";
import { showTopic } from "../help.ts";
import { localBytes } from "../files/programs.ts";
import type { Reader } from "./reader.ts";

const REQUEST_HELP_TOPIC = 4;
const REQUEST_HELP = [
  "Space marks a file, Ins or + adds a name, and Enter shows the request before it is saved.",
];

function hexDump(bytes: Uint8Array): string {
  let dump = "";
  for (let at = 0; at < bytes.length; at += 16) {
    const row = bytes.subarray(at, at + 16);
    const hex = row.toHex().replace(/../g, "$& ").padEnd(48);
    dump += `${at.toString(16).padStart(8, "0")}  ${hex} ${
      toByteString(row).replace(/[^ -~]/g, ".")
    }\n`;
  }
  return dump;
}

export async function exportHexDump({ session, current: { message } }: Reader): Promise<void> {
  const path = await chooseFileToWrite(session, "Write a hex dump");
  if (path) await writeFileAsking(session, path, localBytes(session, hexDump(message.stored.text)));
}

export async function requestFiles({ session, current: { message } }: Reader): Promise<void> {
  const { system } = session;
  // Fails before the user has picked anything if there is nowhere to send it.
  fileRequests(system, message, []);
  const checks = announcedFiles(message).map((label) => ({ label, isOn: false }));
  const add = async (): Promise<void> => {
    const name = (await prompt(session, { title: "File name" }))?.trim();
    if (name) checks.push({ label: name.toUpperCase(), isOn: true });
  };
  const help = (): Promise<void> =>
    showTopic(session, REQUEST_HELP_TOPIC, "File request", REQUEST_HELP);
  const isAccepted = await showChecklist(session, {
    title: `Request files from ${message.from}`,
    footer: "Space mark  + add  Enter go on",
    checks,
    actions: new Map([["Ins", add], ["Alt-I", add], ["+", add], ["F1", help], ["Alt-H", help], [
      "?",
      help,
    ]]),
  });
  const names = checks.filter(({ isOn }) => isOn).map(({ label }) => label);
  if (!isAccepted) return;
  if (names.length === 0) return session.notices.show("No file is marked, so none is requested");
  const drafts = fileRequests(system, message, names);
  const outcome = await sendAfterReview(session, drafts, { title: "File request", offers: [] });
  if (outcome === "save") session.notices.show(`${counted(names.length, "file")} requested`);
}
