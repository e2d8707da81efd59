import { parseMapFile } from "../../../maps/map_file.ts";
import { parseNumber } from "../lexer.ts";
import type { Keyword, Statement } from "./statement.ts";
import { expectNumber } from "./values.ts";

function charsetName({ state, words, place }: Statement, at = 0): string {
  state.charsetNames.push({ name: words[at], place });
  return words[at];
}

function mapKeyword(name: string, direction: "read" | "write"): Keyword {
  return {
    name,
    syntax: "FILE",
    summary: `Adds the charsets of a ${direction} map of MsgEd TE`,
    apply(line) {
      const path = line.existingFile();
      const bytes = line.state.readBytes(path);
      line.state.maps[direction] = bytes && parseMapFile(bytes, path);
    },
  };
}

export const CHARSET_KEYWORDS: readonly Keyword[] = [
  {
    name: "OutputCharset",
    syntax: "CHARSET",
    summary: "What you write in areas with flag `8`, as long as it can hold the text",
    default: "as the mail answered, or the area",
    isPerArea: true,
    apply: (line) => line.profile.outputCharset = charsetName(line),
  },
  {
    name: "AssumeCharset",
    syntax: "CHARSET",
    summary: "The charset of mail that names none",
    default: "detected",
    isPerArea: true,
    apply: (line) => line.profile.assumeCharset = charsetName(line),
  },
  {
    name: "CharsetAlias",
    syntax: "NAME CHARSET",
    summary: "What a name in a CHRS kludge stands for",
    apply(line) {
      const { charsetAliases } = line.settings;
      const name = line.words[0].toUpperCase();
      if (!charsetAliases.has(name)) charsetAliases.set(name, charsetName(line, 1));
    },
  },
  {
    name: "ConfigCharset",
    syntax: "CHARSET",
    summary: "The charset of configs, templates and lists that are not in Unicode",
    default: "detected",
    apply: (line) => line.settings.configCharset = charsetName(line),
  },
  {
    name: "SoftCrXlat",
    syntax: "CODE",
    summary: "Reads byte 0x8D as a letter, and writes this code in its place",
    apply: ({ settings, words: [code] }) =>
      settings.softCrReplacement = parseNumber(code) === 0 ? 0 : expectNumber(code, 32, 255),
  },
  mapKeyword("Readmap", "read"),
  mapKeyword("Writemap", "write"),
  {
    name: "EnableSC",
    syntax: "[CHARACTERS]",
    summary: "On an 8-bit terminal, only these high bytes are letters; the others are Alt keys",
    apply: ({ settings, value }) => settings.nationalCharacters = value || true,
  },
];
