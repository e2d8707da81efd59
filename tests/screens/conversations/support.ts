import { memoryBox } from "../../mail/support.ts";

export const ON = "Switch Conversations On";

/** For `toss`: message `name` of a topic, from the sender of that name. */
export function post(name, parent, subject, more = {}) {
  const kludges = [`MSGID: 2:999/77 ${name}`, ...parent ? [`REPLY: 2:999/77 ${parent}`] : []];
  const title = parent ? `Re: ${subject}` : subject;
  return { from: name, subject: title, text: `text of ${name}`, kludges, ...more };
}

export const lines = (count, start) =>
  Array.from({ length: count }, (_, at) => `${start} ${at + 1}.`).join("\n");

/** ECHO has two topics whose mail interleaves: Modems (Ann, Cy, Ed below Cy, Di) and Tea (Bo, Flo). */
export async function twoTopics(settings = ON) {
  const box = memoryBox(settings);
  await box.toss(
    "ECHO",
    post("Ann", "", "Modems"),
    post("Bo", "", "Tea"),
    post("Cy", "Ann", "Modems", { to: "Ann" }),
    post("Di", "Ann", "Modems"),
    post("Ed", "Cy", "Modems"),
    post("Flo", "Bo", "Tea"),
  );
  return box;
}

/** The senders of an area's unread mail, as a newly started msged sees it. */
export async function unreadFrom(box, tag = "ECHO") {
  const { json } = await box.run(["list", tag, "--unread", "--json"]);
  return json().map(({ from }) => from).join(" ");
}

/** The first word of the message that has the page's bar. */
export const focusOf = ({ screen }) => /^▌(\S+)/m.exec(screen.text)?.[1];

/** The row that a list's cursor is on. */
export const selectedRow = ({ screen }) =>
  screen.lines.find((_, y) => screen.xterm.buffer.active.getLine(y).getCell(1).isInverse()) ?? "";
