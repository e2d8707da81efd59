// The keywords about who writes, what they write, and where it goes.

import { NO_ADDRESS, parseAddress, sameAddress } from "../../../bases/ftn/address.ts";
import { joinPath } from "../../../bases/io/paths.ts";
import { parseKeyName } from "../../terminal/scan_codes.ts";
import { sameText } from "../../text/wording.ts";
import { addAkaRule } from "../address_patterns.ts";
import { attributesOfLetters } from "../area_flags.ts";
import { leadingWord, unquote } from "../lexer.ts";
import type { ReplyStyle } from "../profile.ts";
import type { ReplyCommand, Settings } from "../settings.ts";
import { isScoped } from "./scope_keywords.ts";
import type { Keyword, Statement } from "./statement.ts";
import {
  expectAddress,
  expectDecimal,
  expectDefined,
  expectLetters,
  expectNumber,
  expectOneOf,
  LineError,
} from "./values.ts";

const MAX_USER_OFFSET = 65535;

/** Without quotes, the name goes on until a word looks like a lastread file or an offset. */
function splitNameLine({ value, words }: Statement): readonly string[] {
  if (value.startsWith('"')) return words;
  const isOffset = (word = ""): boolean => /^\d+$/.test(word);
  const end = words.findIndex((word, at) =>
    at > 0 && (/\d|^lastr/i.test(word) || isOffset(words[at + 1]))
  );
  return end < 0 ? [words.join(" ")] : [words.slice(0, end).join(" "), ...words.slice(end)];
}

function addUser(line: Statement): void {
  const [name, file, offset] = splitNameLine(line);
  if (name.trim() === "") throw new LineError("The name is empty");
  const user = {
    name,
    lastreadFile: file ? line.state.locator.applyLowerCase(file) : undefined,
    offset: offset === undefined ? undefined : expectDecimal(offset, 0, MAX_USER_OFFSET),
  };
  const { users } = line.settings;
  if (!isScoped(line)) return void users.push(user);
  // Wait for the plain lines: the first of those is the main name, and they give the lastread.
  line.atEnd(() => {
    const known = users.find((other) => sameText(other.name, name));
    if (!known && users.length > 0) users.push(user);
    line.profile.user = known && file === undefined ? known : user;
  });
}

function addAddress(line: Statement): void {
  const { settings: { addresses }, words: [written] } = line;
  if (!isScoped(line)) return void addresses.push(expectAddress(written, addresses[0]));
  line.atEnd(() => {
    const address = expectAddress(written, addresses[0]);
    const known = addresses.find((other) => sameAddress(other, address));
    if (!known && addresses.length > 0) addresses.push(address);
    line.profile.address = address.domain ? address : known ?? address;
  });
}

function addTemplate(whole: Statement): void {
  const [, file, title] = /^("[^"]*"|\S+)\s+"(.+)"$/.exec(whole.value) ?? [];
  const line = file ? whole.withValue(file) : whole;
  if (title) line.settings.templateTitles.set(line.path(), title);
  // Add even a missing file, so that GroupSettings numbers the later ones correctly.
  if (!isScoped(whole)) line.settings.templates.push(line.path());
  const path = line.existingFile();
  if (isScoped(whole)) whole.profile.template = path;
}

function setReplyArea({ profile, state, words: [tag, how], atEnd }: Statement): void {
  profile.repliesDirectly = how !== undefined && expectOneOf(how, ["Direct"], "word") === "Direct";
  profile.replyArea = tag;
  atEnd(() => expectDefined(tag, state.areas.tags, "area"));
}

function addAlias(line: Statement): void {
  const [alias, name, address, letters, subject] = line.words;
  // A password may have slipped into the place of a missing value, so these errors quote nothing.
  const isEmail = sameText(address, "UUCP");
  if (!isEmail && !parseAddress(address, NO_ADDRESS)) {
    throw new LineError(
      `Invalid address for the alias "${leadingWord(alias)}": expected one such as 2:999/1`,
    );
  }
  if (/[^pchkdn]/i.test(letters ?? "")) {
    throw new LineError(
      "Invalid letters after the address: expected some of P C H K D N, and then the subject",
    );
  }
  line.settings.aliases.push({
    alias,
    name,
    address: isEmail ? undefined : line.address(address),
    attributes: letters ? attributesOfLetters(letters.toUpperCase()) : undefined,
    subject,
  });
}

const REPLY_COMMANDS: Readonly<Record<string, ReplyCommand>> = {
  ReplyQuote: "quote",
  ReplyOtherArea: "repoth",
  ReplyFollow: "followup",
  ReplyExtra: "repext",
};

function replyStyleOf(letters: string): ReplyStyle {
  const first = /[QRN]/.exec(letters)?.[0];
  return {
    kind: first === "Q" ? "quote" : first === "N" ? "new" : "reply",
    isFollowup: letters.includes("F"),
    asksForArea: letters.includes("A"),
  };
}

function setReplyStyle({ settings, words: [first, second] }: Statement): void {
  const [name, letters] = /^reply/i.test(first) ? [first, second] : [second, first];
  const command = REPLY_COMMANDS[expectOneOf(name, Object.keys(REPLY_COMMANDS), "reply function")];
  settings.replies[command] = replyStyleOf(expectLetters(letters, "QRNAF"));
}

function addAnswer(line: Statement): void {
  const { settings, profile, place, words: [written, file, name, letters = "Q"] } = line;
  const key = parseKeyName(written);
  if (!key) throw new LineError(`Unknown key "${written}"; msged keys shows the names`);
  const style = replyStyleOf(expectLetters(letters, "QRNAF"));
  const template = line.withValue(`"${file}"`).existingFile();
  profile.answers = [...profile.answers ?? [], {
    ...style,
    key,
    template,
    name: name || undefined,
  }];
  if (settings.answerKeys.includes(key)) return;
  const binding = { key: written, command: `answer${settings.answerKeys.push(key)}`, place };
  settings.readerKeys.push(binding);
  settings.messageListKeys.push(binding);
}

const SMALLEST_SIZE_LIMIT = 4000;

function sizeOf(word: string): number {
  if (sameText(word, "None")) return Infinity;
  const [, digits, unit] = /^(\d+)(KB?)?$/i.exec(word) ?? [];
  const size = Number(digits) * (unit ? 1024 : 1);
  if (size >= SMALLEST_SIZE_LIMIT) return size;
  throw new LineError(
    `Invalid size "${word}": expected None, or ${SMALLEST_SIZE_LIMIT} bytes or more, such as 16K`,
  );
}

const GATES: readonly Settings["gate"][] = ["zones", "domains", "both", "ask"];

// deno-fmt-ignore
const FLAG_NAMES = [
  "PVT", "HLD", "CRA", "K/S", "A/S", "DIR", "ZON", "HUB", "FIL", "FRQ", "IMM", "KFS", "TFS", "LOK",
  "RRQ", "CFM", "SNT", "RCV",
];

function setGate(line: Statement): void {
  const { settings, words: [what] } = line;
  settings.gate = GATES.find((gate) => sameText(gate[0], what.slice(0, 1))) ?? "none";
  if (settings.gate === "none" && !/^(?:n|off$)/i.test(what)) {
    line.warn(`Unknown Gate "${what}": expected Zones, Domains, Both, Ask or None; using None`);
  }
}

function setNodelistFolder(line: Statement): void {
  const { state, settings } = line;
  const folder = state.nodelistFolder = line.path(line.value, "folder");
  // If any list is configured, opening that list reports the missing folder.
  line.atEnd(() => {
    if (settings.nodelists.length > 0 || state.locator.files.info(folder)) return;
    line.warn(`${folder}: There is no such folder`);
  });
}

function addRawNodelist(line: Statement): void {
  const { state, place, words: [name, domain] } = line;
  const source = { kind: "raw" as const, path: line.path(name, "nodelist"), domain, place };
  line.settings.nodelists.push(source);
  if (/[\\/]/.test(name)) return;
  line.atEnd(() => {
    if (state.nodelistFolder) source.path = joinPath(state.nodelistFolder, name);
  });
}

function addUserLists(line: Statement): void {
  const names = line.value.includes('"') ? line.words : line.value.split(",");
  for (const name of names.map((name) => name.trim()).filter(Boolean)) {
    const source = {
      kind: "userlist" as const,
      path: line.path(name, "dosFile"),
      place: line.place,
    };
    line.settings.nodelists.push(source);
    line.atEnd(() => {
      const { nodelistFolder, locator } = line.state;
      if (!nodelistFolder || /[\\/]/.test(name) || locator.files.info(source.path)) return;
      source.path = joinPath(nodelistFolder, name);
    });
  }
}

export const MAIL_KEYWORDS: readonly Keyword[] = [
  {
    name: "Name",
    syntax: '"NAME" [LASTREADFILE] [OFFSET]',
    summary: "Your name; repeat it for more. File and offset keep each one's lastread apart",
    isPerArea: true,
    apply: addUser,
  },
  {
    name: "Address",
    syntax: "ADDRESS",
    summary: "Your address; repeat it for more. The first is the main one",
    isPerArea: true,
    apply: addAddress,
  },
  {
    name: "AkaMatch",
    syntax: "PATTERN ADDRESS",
    summary:
      "Netmail to addresses such as `21:*` leaves from this one of yours; repeat it for more",
    default: "the closest in that network",
    apply: ({ settings, words: [mask, aka], atEnd }) =>
      atEnd(() => addAkaRule(settings, mask, aka)),
  },
  {
    name: "Lastread",
    syntax: "FILE",
    summary: "The lastread file in *.MSG areas, for a Name that gives none",
    default: "lastread",
    apply: ({ settings, state, words }) =>
      settings.lastreadFile = state.locator.applyLowerCase(words[0]),
  },
  {
    name: "UserOffset",
    syntax: "NUMBER",
    summary: "The lastread slot in Squish and Hudson, for a Name that gives none",
    default: "0",
    apply({ settings, words }) {
      const number = expectDecimal(words[0], 0, MAX_USER_OFFSET);
      settings.userNumbers = { ...settings.userNumbers, squish: number, hudson: number };
    },
  },
  {
    name: "Alias",
    syntax: 'ALIAS "NAME" ADDRESS [LETTERS] ["SUBJECT"]',
    summary: "A short name to type in To. Address `UUCP` means e-mail; letters are `p c h k d n`",
    apply: addAlias,
  },
  {
    name: "LearnAddresses",
    syntax: "WHEN",
    summary: "Puts those you write to in the address book: in `Netmail`, `Always` or `Never`",
    default: "Netmail",
    apply: ({ settings, words }) =>
      settings.learnsAddresses = expectOneOf(words[0], ["netmail", "always", "never"], "value"),
  },
  {
    name: "Receipts",
    syntax: "WHEN",
    summary: "Answers netmail that asks for a receipt: `Ask`, `Always` or `Never`",
    default: "Ask",
    apply: ({ settings, words }) =>
      settings.receipts = expectOneOf(words[0], ["ask", "always", "never"], "value"),
  },
  {
    name: "Origin",
    syntax: "TEXT",
    summary: "The text of the origin line; with several, one is picked at random",
    default: "your name",
    isPerArea: true,
    apply: ({ profile, value }) => profile.origins = [...profile.origins ?? [], unquote(value)],
  },
  {
    name: "Template",
    syntax: 'FILE ["TITLE"]',
    summary:
      "Greeting and signature; repeat it for more to choose from. The first is the usual one",
    default: "built in",
    isPerArea: true,
    apply: addTemplate,
  },
  {
    name: "Answer",
    syntax: 'KEY FILE ["NAME"] [LETTERS]',
    summary: "A key that replies with this template, under this name. Letters as for AlterFunc",
    isPerArea: true,
    apply: addAnswer,
  },
  {
    name: "DateLanguage",
    syntax: "FILE",
    summary: "A language file of GoldED, with the date formats for templates in its dialect",
    isPerArea: true,
    apply: (line) => line.profile.languageFiles = [line.existingFile()],
  },
  {
    name: "ReplyArea",
    syntax: "TAG [Direct]",
    summary: "The area offered for a reply in another area; with `Direct`, all replies go there",
    default: "netmail",
    isPerArea: true,
    apply: setReplyArea,
  },
  {
    name: "DefaultTo",
    syntax: "NAME",
    summary: "The recipient that new mail outside netmail starts with",
    default: "All",
    isPerArea: true,
    apply: ({ profile, value }) => profile.recipient = unquote(value),
  },
  {
    name: "MaxMessageSize",
    syntax: "BYTES|None",
    summary: "msged offers to split larger mail into numbered parts. `16K` is 16384 bytes",
    default: "60000",
    isPerArea: true,
    apply: ({ profile, words }) => profile.maxMessageSize = sizeOf(words[0]),
  },
  {
    name: "RobotName",
    syntax: '"NAME"',
    summary: "A recipient whose mail gets no template; repeat it for more",
    default: "AreaFix",
    apply: ({ settings, words }) => settings.robots.push(words.join(" ")),
  },
  {
    name: "Quote",
    syntax: "TEXT",
    summary: "The prefix of quotes: `&` all initials, `^` the first, `*` the second, " +
      "`{middle}`, `{last}`, `_` a blank",
    default: "_&>_",
    apply: ({ settings, value }) => settings.quote = unquote(value),
  },
  {
    name: "QuoteRight",
    syntax: "COLUMN",
    summary: "Where quotes are wrapped",
    default: "75",
    apply: ({ settings, words }) => settings.quoteRight = expectNumber(words[0], 20, 1000),
  },
  {
    name: "AlterFunc",
    syntax: "FUNCTION LETTERS",
    summary:
      "Redefines `ReplyQuote`, `ReplyOtherArea`, `ReplyFollow` or `ReplyExtra`: `Q` quote, " +
      "`R` reply, `N` new, `A` ask for the area, `F` to the recipient",
    apply: setReplyStyle,
  },
  {
    name: "FreqArea",
    syntax: "TAG",
    summary: "Where file requests are saved",
    default: "NETMAIL",
    apply: ({ settings, value }) => settings.freqArea = unquote(value),
  },
  {
    name: "FreqFlags",
    syntax: "FLAG...",
    summary: "The flags of file requests",
    default: "DIR K/S",
    apply: ({ settings, words }) =>
      settings.freqFlags = words.map((word) => expectOneOf(word, FLAG_NAMES, "flag")),
  },
  {
    name: "Gate",
    syntax: "WHAT",
    summary: "Sends netmail through gates: `Zones`, `Domains`, `Both`, `Ask` or `None`",
    default: "Ask",
    apply: setGate,
  },
  {
    name: "Domain",
    syntax: "ADDRESS@DOMAIN",
    summary: "The gate to a domain; repeat it for more",
    apply(line) {
      const gate = line.address(line.words[0]);
      if (!gate.domain) {
        throw new LineError(`No domain in "${line.words[0]}": expected one as in 2:999/5@othernet`);
      }
      line.settings.domainGates.push(gate);
    },
  },
  {
    name: "PrivateNet",
    syntax: "NET",
    summary: "The fake net that stands for your point in netmail headers",
    apply: ({ settings, words }) => settings.privateNet = expectNumber(words[0], 0, 65535),
  },
  {
    name: "UUCP",
    syntax: "ADDRESS",
    summary: "Your gateway to e-mail",
    apply: (line) => line.settings.uucpGate = line.address(line.words[0]),
  },
  {
    name: "UucpName",
    syntax: "NAME",
    summary: "The name that the gateway wants in To; `*` for the recipient's own",
    default: "UUCP",
    apply: ({ settings, value }) => settings.uucpName = unquote(value),
  },
  {
    name: "UucpReplyTo",
    syntax: "EMAIL",
    summary: "A Reply-To: line for your e-mail",
    apply: ({ settings, value }) => settings.uucpReplyTo = unquote(value),
  },
  {
    name: "NodePath",
    syntax: "FOLDER",
    summary: "Where the nodelists are. If no line names a list, all that are there are used",
    apply: setNodelistFolder,
  },
  {
    name: "Nodelist",
    syntax: "DOMAIN BASENAME SYSOPFILE",
    summary: "A Version 7 nodelist in NodePath",
    apply: ({ settings, words: [domain, baseName, sysopIndex], place }) =>
      settings.nodelists.push({ kind: "v7", folder: "", domain, baseName, sysopIndex, place }),
  },
  {
    name: "RawNodelist",
    syntax: "FILE [DOMAIN]",
    summary: "A nodelist or point list as it is distributed, plain or zipped",
    apply: addRawNodelist,
  },
  {
    name: "UserList",
    syntax: "FILE[,FILE]",
    summary: "A fidouser.lst; repeat it for more",
    apply: addUserLists,
  },
];
