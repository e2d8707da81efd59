import { FileError } from "../../../bases/io/errors.ts";
import type { Area } from "../../mail/areas/area.ts";
import { inOneNumbering } from "../../mail/areas/passes.ts";
import { MailError } from "../../mail/mail_error.ts";
import type { MailSystem } from "../../mail/mail_system.ts";
import { HEADER_FIELDS } from "../../mail/message/header_field.ts";
import { compileQuery, type Query } from "../../mail/search/query.ts";
import { searchArea } from "../../mail/search/search.ts";
import { areasToSearch, parseTerms, type Term } from "../../mail/search/search_terms.ts";
import { matchesWildcards } from "../../text/wildcards.ts";
import { didYouMean } from "../../text/wording.ts";
import type { Invocation } from "../invocation.ts";
import { printHeader } from "../message_output.ts";
import { asUsageError, UsageError } from "../subcommands.ts";

function areasMatching({ areas }: MailSystem, glob: string): Area[] {
  const found = areas.filter(({ tag }) => matchesWildcards(glob, tag));
  if (found.length > 0) return found;
  const hint = didYouMean(glob, areas.map(({ tag }) => tag));
  throw new MailError(`No area's tag matches "${glob}"${hint}`);
}

function termsOfQuery(invocation: Invocation): Term[] {
  const pattern = invocation.text("query");
  if (pattern === undefined) return [];
  try {
    const terms = parseTerms({ pattern, isRegex: invocation.has("regex") });
    if (terms.length > 0) return terms;
  } catch (error) {
    asUsageError(error);
  }
  throw new UsageError("--query needs a value");
}

/** PATTERN is one phrase, whatever is in it: it has none of the prompt's syntax. */
function termsOf(invocation: Invocation): Term[] {
  const terms: Term[] = invocation.operands.map((value) => ({ value }));
  terms.push(...termsOfQuery(invocation));
  for (const key of [...HEADER_FIELDS, "after", "before"] as const) {
    const value = invocation.text(key);
    if (value?.trim() === "") throw new UsageError(`--${key} needs a value`);
    if (value !== undefined) terms.push({ key, value });
  }
  if (invocation.has("unread")) terms.push({ key: "is", value: "unread" });
  if (terms.length > 0) return terms;
  throw new UsageError(
    "search needs PATTERN, or --query, --from, --to, --subject, --after, --before or --unread",
  );
}

/** A bad pattern is wrong usage, so that a script can tell it from no match. */
function queryOf(invocation: Invocation, terms: Term[], { config }: MailSystem): Promise<Query> {
  const request = {
    pattern: invocation.operands[0] ?? invocation.text("query") ?? "",
    terms,
    isRegex: invocation.has("regex"),
    isHeadersOnly: invocation.has("headers"),
  };
  return compileQuery(request, config.charsets.all()).catch(asUsageError);
}

export async function run(invocation: Invocation): Promise<number> {
  const terms = termsOf(invocation);
  const system = await invocation.open();
  const query = await queryOf(invocation, terms, system);
  const allowed = new Set(areasMatching(system, invocation.text("area") ?? "*"));
  const areas = areasToSearch(terms, system.areas, system.areas).filter((area) =>
    allowed.has(area)
  );
  let count = 0;
  let isComplete = true;
  for (const area of areas) {
    try {
      using open = area.open();
      for (const { hits } of inOneNumbering(open, searchArea(open, query))) {
        for (const { header } of hits) printHeader(invocation, open, header, `${area.tag} `);
        count += hits.length;
      }
    } catch (error) {
      if (!(error instanceof FileError)) throw error;
      invocation.console.warn(`${area.tag} was not searched: ${error.message}`);
      isComplete = false;
    }
  }
  return count > 0 && isComplete ? 0 : 1;
}
