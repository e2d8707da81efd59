import { sameText } from "../text/wording.ts";

interface SwitchEntry {
  readonly isOn: boolean;
  readonly summary: string;
  readonly aliases: readonly string[];
  /** Whether it is read only at the start. The switches dialog leaves these out. */
  readonly isFixed: boolean;
}

function on(summary: string, ...aliases: string[]): SwitchEntry {
  return { isOn: true, summary, aliases, isFixed: false };
}

function off(summary: string, ...aliases: string[]): SwitchEntry {
  return { ...on(summary, ...aliases), isOn: false };
}

function fixed(entry: SwitchEntry): SwitchEntry {
  return { ...entry, isFixed: true };
}

/** Every switch, with its default. */
export const SWITCHES = {
  AdaptiveCase: fixed(off("Find all files in any letter case, as bases always are")),
  ArealistExactMatch: off("Typing in the area list matches the start of a name only"),
  AttributeStop: on("Enter on the subject stops at the attributes before the text begins"),
  Bell: off("Ring the terminal's bell when mail for you arrives"),
  BS127: fixed(on("Code 127 is Backspace; off makes it Del")),
  Carthy: on("Deleting the last line of a draft leaves the cursor on it"),
  ChopQuote: off("Drop quoted lines at the end of a message when saving"),
  ClassicLastread: off("The lastread pointer follows the reader, as in MsgEd TE"),
  Colors: fixed(on("Use colours; `NO_COLOR` turns them off too", "Colours")),
  Confirm: on("Ask before deleting, discarding and quitting"),
  Conversations: off("An area opens on its topics, and Space reads a whole topic at a time"),
  DateArvd: on("Show when a message arrived"),
  DirectList: off("Enter an area at its message list"),
  DMore: off("Show the message number beside the area's name too"),
  DomainMsgid: on("Put the address's domain in MSGID"),
  DomainOrigin: on("Put the address's domain in the origin line"),
  EchoFlags: on("Write and read FLAGS kludges in echomail"),
  EditCROnly: off("Mark hard returns in the editor"),
  EditOriginLines: on("Put the origin line in the editor, to be changed"),
  EditTearLines: on("Put the tear line in the editor, to be changed"),
  ExtFormat: on("Join the prose that an external editor wrapped into paragraphs"),
  ExtReview: on("After an external editor, show the message and ask before saving it"),
  GroupSeparators: on("Draw a line between groups, if areas are sorted by group first"),
  HardQuote: on("Keep the indentation of quoted lines"),
  Hyperlinks: on("Make URLs clickable"),
  ImportFN: on("Frame an imported file with its name"),
  LowerCase: fixed(off("Lower the case of all later paths")),
  MSGIDs: on("Write MSGID and REPLY"),
  NetmailVia: on("End netmail with a Via line"),
  Notify: off("Have the terminal show a desktop notification when mail for you arrives"),
  OpusDate: off("Ignore the binary arrival date of *.MSG files"),
  OriginLines: on("End echomail with an origin line", "Origins"),
  PlainPunctuation: off(
    "Replace dashes and quotation marks that the charset lacks, without asking",
  ),
  PseudoGraphics: fixed(on("Draw frames with line characters")),
  QQuotes: on("Add a `>` to lines that are quotes already"),
  QuoteFooter: off("Quote the tear and origin lines too"),
  RawCC: on("With SaveCC, keep the text with its cc: lines"),
  RealMsgN: off("Show the base's own message numbers in the list"),
  ReceiveAllAddresses: on("Netmail to any of your addresses counts as yours"),
  ReceiveAllNames: on("Mail to any of your names counts as yours"),
  RightNextUnreadArea: off("Right on the last message goes to the next unread area"),
  SaveCC: on("Keep one of a set of carbon copies, and mark the others K/s"),
  Shadows: on("Draw a shadow under dialogs"),
  ShowAddr: on("Show your address in the line under the header"),
  ShowCR: off("Mark hard returns"),
  ShowEOL: off("With ShowCR, also mark where a line was wrapped"),
  ShowLocation: on("Show the sender's town from the nodelist"),
  ShowNotes: off("Show kludge lines"),
  ShowPasswords: off("Show link passwords instead of stars"),
  ShowOrigins: on("Show origin lines"),
  ShowSeenBys: off("Show SEEN-BY lines", "Seen-Bys"),
  ShowSystem: on("Show the sender's system name from the nodelist"),
  ShowTearlines: on("Show tear lines"),
  ShowTime: off("Show the time in the bottom line"),
  SOTEOT: off("Put SOT and EOT kludges around the text; needs DomainOrigin off"),
  SpellCheck: on("Underline misspelt words while you write"),
  SquishLock: off("Keep a base locked, and the tosser out, while its area is open; not on Windows"),
  StatBar: on("Show the main keys in the bottom line"),
  StyleCodes: on("Show `*bold*`, `_underlined_` and `/italic/` words that way"),
  Tearlines: on("End echomail with a tear line"),
  TZUTC: on("Write your time zone in a TZUTC kludge"),
  UseLastr: on("Keep lastread pointers in *.MSG areas"),
  UseMouse: fixed(on("Scroll and click with the mouse")),
  UsePID: off("Name msged in a PID kludge and leave the tear line bare"),
  UseTosserGroups: fixed(
    on("Take groups from later Areafile lines", "UseTosserGroup", "UserTosserGroup"),
  ),
  WindowTitle: fixed(on("Show the count of mail for you in the terminal's title")),
  XXLTearline: off("Name the operating system in a tear line of up to 79 characters"),
} as const;

export type SwitchName = keyof typeof SWITCHES;
export type Switches = Readonly<Record<SwitchName, boolean>>;

export const SWITCH_NAMES = Object.keys(SWITCHES) as readonly SwitchName[];

export function defaultSwitches(): Switches {
  return Object.fromEntries(SWITCH_NAMES.map((name) => [name, SWITCHES[name].isOn])) as Switches;
}

export function findSwitch(spelling: string): SwitchName | undefined {
  return SWITCH_NAMES.find((name) =>
    [name, ...SWITCHES[name].aliases].some((known) => sameText(known, spelling))
  );
}
