/** For `toss`: message `name`, which answers `parent`. A name without a blank is from 2:999/77. */
export function mail(name, parent, more = {}) {
  const msgid = (name) => name.includes(" ") ? name : `2:999/77 ${name}`;
  const kludges = [`MSGID: ${msgid(name)}`, ...parent ? [`REPLY: ${msgid(parent)}`] : []];
  return { subject: name, text: `text ${name}.`, kludges, ...more };
}

export const TO_ME = { to: "Joe Sysop" };

export async function inbox(box) {
  const { json } = await box.run(["inbox", "--json"]);
  return json().map(({ subject, reason }) => `${subject}:${reason}`).join(" ");
}

export async function unread(box, tag) {
  const { json } = await box.run(["list", tag, "--unread", "--json"]);
  return json().map(({ subject }) => subject).join(" ");
}

/** Moves the base's pointer, as another editor does. */
export async function readElsewhere(box, tag, count) {
  const area = box.open().area(tag);
  const user = { name: new TextEncoder().encode("Joe Sysop"), offset: 0, file: "lastread" };
  await area.open().base.setLastRead(user, area.open().ids()[count - 1]);
}
