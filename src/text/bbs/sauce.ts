// SAUCE is the record of title and artist that drawing programs put after a picture's Ctrl-Z.

/** The record has 128 bytes. Title, artist and group take the 75 between its name and its date. */
const RECORD_SIZE = 128;
const NAME = /SAUCE0\d/g;
const DATED = /^SAUCE0\d[^]{75}(?:\d{8}| {8})/;
const DATE = /(?:19|20)\d{6}/;
/** Up to 255 comments of 64 characters may precede the record. */
const MAX_COMMENTS_LENGTH = 17_000;
const MAX_RECORDS = 100;
const END_OF_FILE = "\x1a";
/** The last fields are binary numbers and the name of a font. */
const LAST_FIELDS = /[\0-\x08\x0b\x0c\x0e-\x1a]|IBM [EV]GA|Amiga /;
const FOOTER = /^(?:---(?: |$)| ?\* Origin:|SEEN-BY:|\x01[A-Za-z]{3,}[: ])/;

/** Where the record at `name` starts, with its comments and Ctrl-Z; -1 if it is only a word. */
function startOf(text: string, name: number, limit: number): number {
  const from = Math.max(limit, name - MAX_COMMENTS_LENGTH);
  const before = text.slice(from, name);
  const marked = /\x1a[\r\n]{0,2}(?:COMNT[^\x1a]*)?$/.exec(before);
  if (marked) return from + marked.index;
  if (!DATED.test(text.slice(name, name + RECORD_SIZE))) return -1;
  // Some programs strip the Ctrl-Z.
  const comments = before.lastIndexOf("COMNT");
  return comments >= 0 && (before.length - comments) % 64 === "COMNT".length
    ? from + comments
    : name;
}

/** Mail often loses the record's end at its first NUL, and an editor or a byte 13 may break it. */
function endOf(text: string, name: number): number {
  let end = 0;
  const room = text.slice(name, name + RECORD_SIZE);
  for (const { 0: line, index } of room.matchAll(/[^\r\n]+/g)) {
    const isDate = DATE.test(line) && !DATE.test(room.slice(0, end));
    const start = text.slice(name + index, name + index + 20).split(/[\r\n]/)[0];
    if (index > 0 && (FOOTER.test(start) || !(isDate || LAST_FIELDS.test(line)))) break;
    end = index + line.length;
  }
  return name + end;
}

/** Removes SAUCE records, and the lines that hold nothing else. */
export function withoutSauce(text: string): string {
  if (!text.includes("SAUCE0")) return text;
  let kept = "";
  let done = 0;
  for (const { index: name } of text.matchAll(NAME).take(MAX_RECORDS)) {
    let start = name < done ? -1 : startOf(text, name, done);
    if (start < 0) continue;
    while (start > done && text[start - 1] === END_OF_FILE) start--;
    kept += text.slice(done, start);
    done = endOf(text, name);
    const isWholeLine = start === 0 || "\r\n".includes(text[start - 1]);
    if (isWholeLine) done += /^\r?\n?/.exec(text.slice(done, done + 2))![0].length;
  }
  return kept + text.slice(done);
}
