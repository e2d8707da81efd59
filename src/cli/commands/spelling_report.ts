// What `check` says about dictionaries.

import type { Problem } from "../../config/lexer.ts";
import type { MailSystem } from "../../mail/mail_system.ts";
import { findDictionaries } from "../../mail/spelling/dictionary_search.ts";
import { SpellingThread } from "../../mail/spelling/spelling_thread.ts";
import { counted } from "../../text/wording.ts";

const MAX_LISTED_TAGS = 3;

/** The global choice of dictionaries, then each other one with the tags of its areas. */
function choicesOf(system: MailSystem) {
  const { dictionaries: global } = system.settings.globalProfile;
  const others = Map.groupBy(system.areas, ({ profile }) => profile.dictionaries);
  others.delete(global);
  return [[global, []] as const, ...others].map(([dictionaries, areas]) => ({
    ...findDictionaries(system, { dictionaries }),
    isOfLocale: dictionaries === undefined,
    tags: areas.map(({ tag }) => tag),
  }));
}

export function describeSpelling(system: MailSystem): string[] {
  return choicesOf(system).map(({ paths, isOfLocale, tags }) => {
    const where = tags.length > MAX_LISTED_TAGS ? counted(tags.length, "area") : tags.join(", ");
    return (paths.map((path) => `${path}.dic`).join(", ") || "no dictionary") +
      (isOfLocale ? " for the locale" : "") + (where && ` in ${where}`);
  });
}

/** Loads each dictionary, as the composer would. */
export async function spellingProblems(system: MailSystem): Promise<Problem[]> {
  const choices = choicesOf(system);
  const problems = choices.flatMap(({ problems }) => problems);
  const paths = choices.flatMap(({ paths }) => paths);
  const file = system.config.path;
  const thread = new SpellingThread((cause) => problems.push({ file, line: 0, cause }));
  if (paths.length > 0) await thread.ask({ paths, kind: "findMistakes", words: [] });
  thread.close();
  return problems;
}
