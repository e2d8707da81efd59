import { FileError } from "../../../bases/io/errors.ts";
import type { Area } from "../../mail/areas/area.ts";
import { inOneNumbering } from "../../mail/areas/passes.ts";
import { MailError } from "../../mail/mail_error.ts";
import type { MailSystem } from "../../mail/mail_system.ts";
import { compileQuery, type Query, searchArea } from "../../mail/search/search.ts";
import { matchesWildcards } from "../../text/wildcards.ts";
import { didYouMean } from "../../text/wording.ts";
import type { Invocation } from "../invocation.ts";
import { printHeader } from "../message_output.ts";
import { asUsageError } from "../subcommands.ts";

function areasMatching({ areas }: MailSystem, glob: string): Area[] {
  const found = areas.filter(({ tag }) => matchesWildcards(glob, tag));
  if (found.length > 0) return found;
  const hint = didYouMean(glob, areas.map(({ tag }) => tag));
  throw new MailError(`No area's tag matches "${glob}"${hint}`);
}

/** A bad pattern is wrong usage, so that a script can tell it from no match. */
function queryOf(invocation: Invocation, { config }: MailSystem): Promise<Query> {
  const request = {
    pattern: invocation.operands[0],
    isRegex: invocation.has("regex"),
    isHeadersOnly: invocation.has("headers"),
  };
  return compileQuery(request, config.charsets.all()).catch(asUsageError);
}

export async function run(invocation: Invocation): Promise<number> {
  const system = await invocation.open();
  const query = await queryOf(invocation, system);
  let count = 0;
  let isComplete = true;
  for (const area of areasMatching(system, invocation.text("area") ?? "*")) {
    try {
      using _lease = area.hold();
      for (const { hits } of inOneNumbering(area, searchArea(area, query))) {
        for (const hit of hits) printHeader(invocation, area, hit, `${area.tag} `);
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
