import { type Address, parseAddress } from "../../../bases/ftn/address.ts";
import { adaptiveCase } from "../../../bases/adaptive_case.ts";
import type { AreaKind, BaseFormat } from "../../../bases/message_base.ts";
import { unlessFileError } from "../../../bases/unless_file_error.ts";
import { sameText } from "../../text/wording.ts";
import { expandVariables, type Place, splitLine } from "../lexer.ts";
import { type TosserArea, type TosserContext, type TosserReader, TosserSetup } from "./tosser.ts";
import { readLines } from "./tosser_files.ts";

const AREA_KINDS = new Map<string, AreaKind>([
  ["echoarea", "echo"],
  ["localarea", "local"],
  ["netarea", "netmail"],
  ["badarea", "netmail"],
  ["dupearea", "netmail"],
]);

/** Quotes may start inside a word, as in `-$n"Some text"`. */
function splitOptions(value: string): string[] {
  return Array.from(value.matchAll(/(?:"[^"]*"?|[^\s,"]+)+/g), ([word]) => word.replace(/"/g, ""));
}

function valueOf(options: readonly string[], prefix: string): string | undefined {
  return options.findLast((word) => word.toLowerCase().startsWith(prefix))?.slice(prefix.length);
}

/** The address of a `-p` option, which areas.bbs has too. */
export function primaryAddress(
  options: readonly string[],
  place: Place,
  context: TosserContext,
): Address | undefined {
  const text = valueOf(options, "-p");
  if (text === undefined) return undefined;
  const address = parseAddress(text, context.homeAddress);
  if (!address) {
    context.warn(place, `Invalid address "${text}" after -p: expected one such as 2:999/1`);
  }
  return address;
}

function possibleFormats(options: readonly string[]): BaseFormat[] {
  if (options.includes("-$")) return ["squish"];
  return options.some((word) => word.startsWith("-$")) ? ["squish", "jam", "msg"] : ["jam", "msg"];
}

/**
 * fconf2squish has no way to say JAM, and gives `-$n` and `-$m` to areas of every format. Unless
 * a bare `-$` settles it, the files on the disk decide the format.
 */
function formatOf(options: readonly string[], path: string, context: TosserContext): BaseFormat {
  if (options.includes("-$")) return "squish";
  const stated = options.some((word) => word.startsWith("-$")) ? "squish" : "msg";
  const files = adaptiveCase(context.host.files);
  // If the path cannot be read, opening the area reports that.
  return unlessFileError(() => {
    if (stated === "squish" ? files.info(`${path}.sqd`) : files.info(path)) return stated;
    if (files.info(`${path}.jhr`)) return "jam";
    return files.list(path).some((name) => /^\d+\.msg$/i.test(name)) ? "msg" : stated;
  }) ?? stated;
}

/** Reads the areas of a squish.cfg, but not those of the files that it names. */
export const readSquishConfig: TosserReader = (file, context) => {
  const areas: TosserArea[] = [];
  for (const { text, place } of readLines(file, context)) {
    const line = splitLine(expandVariables(text, (name) => context.host.env(name)));
    const kind = line && AREA_KINDS.get(line.keyword.toLowerCase());
    if (!line || !kind) continue;
    const [tag, ...options] = splitOptions(line.value);
    if (options.includes("-0") || sameText(options[0] ?? "", "passthrough")) continue;
    const written = options.shift();
    if (!tag || !written || written.startsWith("-")) {
      context.warn(place, `${line.keyword} needs a tag and a path`);
      continue;
    }
    const path = context.locate(written, file, ...possibleFormats(options));
    areas.push({
      tag,
      description: valueOf(options, "-$n") || undefined,
      group: valueOf(options, "-$g") || undefined,
      kind,
      format: formatOf(options, path, context),
      path,
      address: primaryAddress(options, place, context),
      isPrivate: kind === "netmail",
      place,
    });
  }
  // Without descriptions there is nothing for AreaDesc to combine, and the tag shows as written.
  const ignoresAreaDesc = areas.every((area) => !area.description);
  const shown = areas.map((area) => ({
    ...area,
    tag: area.tag.toUpperCase(),
    description: ignoresAreaDesc ? area.tag : area.description,
  }));
  return { ...new TosserSetup(shown), ignoresAreaDesc };
};
