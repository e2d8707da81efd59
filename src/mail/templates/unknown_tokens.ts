// For `check`: the tokens of GoldED and its forks that msged would send as they are typed.

import { unlessFileError } from "../../../bases/unless_file_error.ts";
import type { Problem } from "../../config/lexer.ts";
import type { AreaProfile } from "../../config/profile.ts";
import type { MailSystem } from "../mail_system.ts";
import { readUserText } from "../user_text.ts";
import { COMMENT, DIRECTIVE, findTemplateFile, isGoldedTemplate } from "./golded_template.ts";
import { TOKEN_NAME } from "./golded_tokens.ts";

/** Finds `@word`. The first alternatives skip `@@`, `2:999/1@fidonet` and `joe@example.org`. */
const WORD = /@@|(?<=\d)@\w+|(?<=[\w.])@[\w-]+\.\w|(@_?[a-z][a-z\d]*)(\{?)/gi;
const NEVER_USED = /@quotebuf/i;
const INCLUDE = /@include\s*([^@]+)$/i;
/** In a footer only these are reported, since it may have msged's macros or words like `@home`. */
const GOLDED_ONLY =
  /^@(?:pipe|tr|uptime|rev|area(?:name|path|type)|omessageid|[df]pgp|\w*fghi\w*)$/i;

function unknownIn(line: string): string[] {
  return Array.from(line.matchAll(WORD))
    .flatMap(([, word, brace]) => word && !TOKEN_NAME.test(word + brace) ? word : []);
}

function problem(file: string, line: number, token: string): Problem {
  return { file, line, cause: `Unknown token ${token}; it is sent as it stands` };
}

function problemsOfText(file: string, text: string, isTemplate: boolean): Problem[] {
  return text.split("\n").flatMap((line, at) => {
    if (isTemplate && (COMMENT.test(line) || NEVER_USED.test(line))) return [];
    // A blank takes a directive's place, so that the next token does not look like an address.
    const plain = isTemplate ? line.replace(DIRECTIVE, " ") : line;
    return unknownIn(plain).map((token) => problem(file, at + 1, token));
  });
}

function problemsOfTemplate(system: MailSystem, path: string): Problem[] {
  // Another part of `check` reports a template that cannot be read.
  const quiet = { ...system, warn: () => {} };
  const text = readUserText(quiet, path);
  if (text === undefined || !isGoldedTemplate(text)) return [];
  const included = text.split("\n").flatMap((line) => {
    const name = COMMENT.test(line) ? undefined : INCLUDE.exec(line)?.[1].trim();
    return (name && findTemplateFile(quiet, path, name, system.settings.includeFolder)) || [];
  });
  return [
    ...problemsOfText(path, text, true),
    ...included.flatMap((file) => problemsOfText(file.path, file.text, false)),
  ];
}

function templatesOf(profile: AreaProfile): string[] {
  const { template, exportTemplate, receiptTemplate, redirectTemplate, answers = [] } = profile;
  const ofAnswers = answers.map((answer) => answer.template);
  return [template, exportTemplate, receiptTemplate, redirectTemplate, ...ofAnswers]
    .filter((path) => path !== undefined);
}

export function unknownTokenProblems(system: MailSystem): Problem[] {
  const { areas, settings, config } = system;
  const paths = [...settings.templates, ...areas.flatMap(({ profile }) => templatesOf(profile))];
  const inTemplates = [...new Set(paths)].filter(Boolean)
    .flatMap((path) => unlessFileError(() => problemsOfTemplate(system, path)) ?? []);
  const profiles = [...new Set(areas.map(({ profile }) => profile))];
  const taglines = [
    ...profiles.flatMap(({ taglines = [] }) => taglines),
    ...settings.spareTaglines,
  ];
  const footers = [
    ...profiles.flatMap(({ tearLine = "", origins = [] }) => [tearLine, ...origins]),
    ...settings.spareOrigins,
    ...taglines.flatMap((source) => "text" in source ? source.text : []),
  ];
  const inFooters = [...new Set(footers)].flatMap(unknownIn).filter((word) =>
    GOLDED_ONLY.test(word)
  );
  return [
    ...inTemplates,
    ...[...new Set(inFooters)].map((token) => problem(config.path, 0, token)),
  ];
}
