// The keywords about the lines that end a message.

import { unquote } from "../lexer.ts";
import type { FooterLines, TaglineSource } from "../profile.ts";
import { isScoped } from "./scope_keywords.ts";
import type { Keyword, Statement } from "./statement.ts";
import { expectOneOf } from "./values.ts";

function footerOf({ words }: Statement): FooterLines {
  const lines = words.map((word) => expectOneOf(word, ["Tearline", "Origin", "None"], "line"));
  return { hasTearLine: lines.includes("Tearline"), hasOriginLine: lines.includes("Origin") };
}

function addTagline({ profile }: Statement, source: TaglineSource): void {
  profile.taglines = [...profile.taglines ?? [], source];
}

export const FOOTER_KEYWORDS: readonly Keyword[] = [
  {
    name: "Tearline",
    syntax: "TEXT",
    summary: "The text after `---`",
    default: "msged and its version",
    isPerArea: true,
    apply: ({ profile, value }) => profile.tearLine = unquote(value),
  },
  {
    name: "Tagline",
    syntax: "TEXT",
    summary: "A line above the tear line; with several, one is picked at random",
    isPerArea: true,
    apply: (line) => addTagline(line, { text: unquote(line.value) }),
  },
  {
    name: "TaglineFile",
    syntax: "FILE",
    summary: "A file with a tagline on each line, of which one is picked at random",
    isPerArea: true,
    apply: (line) => addTagline(line, { file: line.existingFile() }),
  },
  {
    name: "Footer",
    syntax: "LINE...",
    summary: "What ends echomail, or any area's mail after InArea: `Tearline`, `Origin` or `None`",
    default: "Tearline Origin",
    isPerArea: true,
    apply(line) {
      if (isScoped(line)) line.profile.footer = footerOf(line);
      else line.settings.footers.echo = footerOf(line);
    },
  },
  {
    name: "NetmailFooter",
    syntax: "LINE...",
    summary: "The same for netmail",
    default: "None",
    apply: (line) => line.settings.footers.netmail = footerOf(line),
  },
  {
    name: "LocalFooter",
    syntax: "LINE...",
    summary: "The same for local areas",
    default: "None",
    apply: (line) => line.settings.footers.local = footerOf(line),
  },
];
