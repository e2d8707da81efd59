// The keywords about keys, the screen and other programs.

import { didYouMean } from "../../text/wording.ts";
import { COLOR_ITEMS, COLOR_NAMES, colorBits, type ColorItem } from "../colors.ts";
import { goldedReaderOf } from "../dialects.ts";
import { unquote } from "../lexer.ts";
import type { KeyList } from "../settings.ts";
import type { Keyword, Statement } from "./statement.ts";
import { expectNumber, expectOneOf, LineError } from "./values.ts";

function setColor({ settings, words: [item, ...names] }: Statement): void {
  const [foreground, background] = names.slice(0, 2).map((name) => {
    const bits = colorBits(name);
    if (bits !== undefined) return bits;
    const known = COLOR_NAMES.flatMap((color) => [color, `_${color}`]);
    throw new LineError(`Unknown colour "${name}"${didYouMean(name, known)}`);
  });
  const items = Object.keys(COLOR_ITEMS) as ColorItem[];
  settings.colors[expectOneOf(item, items, "colour item")] = foreground | background;
}

function keyKeyword(name: string, list: KeyList, where: string): Keyword {
  return {
    name,
    syntax: "KEY FUNCTION",
    summary: `Binds a key of the ${where}, by name (\`Ctrl-S\`) or PC code (\`0x1f00\`)`,
    apply: ({ settings, words: [key, command], place }) =>
      settings[list].push({ key, command, place }),
  };
}

function addUtility({ settings, words: [key], value, place }: Statement): void {
  const [start = "", quiet] = /^\S+\s+(quiet\s+)?/i.exec(value) ?? [];
  const number = settings.utilities.size + 1;
  settings.utilities.set(number, { command: value.slice(start.length), pauses: !quiet });
  settings.readerKeys.push({ key, command: `utility${number}`, place });
}

function addTwit({ profile, value }: Statement): void {
  const pattern = unquote(value);
  // Looking at the address costs a read of the whole message.
  const byAddress = /^[\d:/.*?]+$/.test(pattern) ? [{ address: pattern }] : [];
  profile.twits = [...profile.twits ?? [], { from: pattern }, { subject: pattern }, ...byAddress];
}

type NumberSetting = "right" | "tabSize" | "maxColumns" | "maxRows" | "cursorStart" | "cursorEnd";

function setNumber(name: NumberSetting, lowest: number, highest: number): Keyword["apply"] {
  return ({ settings, words }) => settings[name] = expectNumber(words[0], lowest, highest);
}

export const SCREEN_KEYWORDS: readonly Keyword[] = [
  {
    name: "KeySet",
    syntax: "msged|GoldED",
    summary: "Whose keys to start from. msged's stay wherever GoldED has none",
    default: "msged",
    apply({ settings, state, words: [name], place }) {
      const isGolded = expectOneOf(name, ["msged", "GoldED"], "key set") === "GoldED";
      settings.keySet = isGolded ? goldedReaderOf(state).keySet(place) : {};
      settings.hasGoldedKeys = isGolded;
    },
  },
  keyKeyword("AreaKey", "areaListKeys", "area list"),
  keyKeyword("ListKey", "messageListKeys", "message list"),
  keyKeyword("ReadKey", "readerKeys", "reader"),
  keyKeyword("HeaderKey", "headerKeys", "header"),
  keyKeyword("EditKey", "editorKeys", "editor"),
  {
    name: "Function",
    syntax: "NUMBER KEYS",
    summary: "A macro: 0 at the start, 1-10 on F1-F10, 11-40 with Shift, Ctrl and Alt",
    apply: ({ settings, words: [number], value, place }) =>
      settings.macros.set(expectNumber(number, 0, 40), {
        keys: value.replace(/^\S+\s+/, ""),
        place,
      }),
  },
  {
    name: "Color",
    aliases: ["Colour"],
    syntax: "ITEM FOREGROUND _BACKGROUND",
    summary: "Colours a part of the screen",
    apply: setColor,
  },
  {
    name: "Right",
    syntax: "COLUMN",
    summary: "Where text wraps on the screen",
    default: "the window's width",
    apply: setNumber("right", 20, 10000),
  },
  {
    name: "TabSize",
    syntax: "COLUMNS",
    summary: "The distance between the editor's tab stops",
    default: "4",
    apply: setNumber("tabSize", 1, 80),
  },
  {
    name: "MaxX",
    syntax: "COLUMNS",
    summary: "Uses at most this many columns",
    apply: setNumber("maxColumns", 20, 10000),
  },
  {
    name: "MaxY",
    syntax: "ROWS",
    summary: "Uses at most this many rows",
    apply: setNumber("maxRows", 5, 10000),
  },
  {
    name: "CurStart",
    syntax: "ROW",
    summary: "The cursor's top row; with CurEnd, it picks a block or an underline",
    apply: setNumber("cursorStart", 0, 31),
  },
  {
    name: "CurEnd",
    syntax: "ROW",
    summary: "The cursor's bottom row",
    apply: setNumber("cursorEnd", 0, 31),
  },
  {
    name: "Twit",
    syntax: "PATTERN",
    summary: "Folds and skips mail whose sender, address or subject matches; repeat it for more",
    apply: addTwit,
  },
  {
    name: "TwitMode",
    syntax: "Fold|Skip|Ignore",
    summary:
      "Right and Left show a twit's mail folded, skip it unless it is to you, or always skip it",
    default: "Fold",
    isPerArea: true,
    apply({ profile, words }) {
      const modes = { Fold: "fold", Skip: "skip", Ignore: "ignore" } as const;
      profile.twitMode = modes[expectOneOf(words[0], ["Fold", "Skip", "Ignore"], "mode")];
    },
  },
  {
    name: "HelpFile",
    syntax: "FILE",
    summary: "Compiled help of MsgEd TE, shown in place of the built-in help",
    apply: (line) => line.settings.helpFile = line.existingFile(),
  },
  {
    name: "Editor",
    syntax: "COMMAND",
    summary: "Writes mail in another editor, which gets the file as its last argument",
    apply: ({ settings, value }) => settings.editor = value,
  },
  {
    name: "Utility",
    syntax: "KEY [Quiet] COMMAND",
    summary: "A key of the reader that gives the message to a program; repeat it for more",
    apply: addUtility,
  },
  {
    name: "UrlHandler",
    syntax: "COMMAND",
    summary: "Opens a link, which it gets in place of `@url` or as its last argument",
    default: "the system's opener",
    apply: ({ settings, value }) => settings.urlHandler = value,
  },
  {
    name: "Outfile",
    syntax: "FILE",
    summary: "The file that export offers first",
    default: "msged.txt",
    apply: (line) =>
      line.settings.outFile = line.path(unquote(line.value).replace(/^[+?]|,t$/gi, "")),
  },
  {
    name: "Printer",
    syntax: "OPTIONS",
    summary: "Options for `lpr`; on Windows, the printer's device",
    apply: ({ settings, value }) => settings.printer = value,
  },
];
