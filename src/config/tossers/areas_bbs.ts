import { type Place, splitLine, splitWords } from "../lexer.ts";
import { hudsonBoard, type Storage } from "./hudson_board.ts";
import { primaryAddress } from "./squish_cfg.ts";
import { type TosserArea, type TosserContext, type TosserReader, TosserSetup } from "./tosser.ts";
import { readLines } from "./tosser_files.ts";

const PASSTHROUGH = /^[$!]?(?:p|passthru|passthrough)$/i;

function wordsOf(text: string): string[] {
  const line = splitLine(text);
  return line ? splitWords(`${line.keyword} ${line.value}`) : [];
}

/** Converters leave the `Board name ! Sysop` line out, and `!` also starts the path of JAM. */
function isHeader(text: string): boolean {
  const words = wordsOf(text);
  const [first = "", tag, ...links] = words;
  if (/^[$!]./.test(first)) return words.includes("!");
  if (words.some((word) => word.includes("!"))) return true;
  const startsWithPath = /[\\/]|^\d+$/.test(first) || PASSTHROUGH.test(first);
  return !startsWithPath && (!tag || links.some((word) => !/^[-.\d]/.test(word)));
}

function storageOf(written: string, file: string, context: TosserContext): Storage | string {
  if (/^\d+$/.test(written)) return hudsonBoard(Number(written), context.hudsonFolder);
  const format = written[0] === "$" ? "squish" : written[0] === "!" ? "jam" : "msg";
  const path = format === "msg" ? written : written.slice(1);
  return path ? { format, path: context.locate(path, file, format) } : "The area has no path";
}

function readArea(text: string, place: Place, context: TosserContext): TosserArea | undefined {
  const [written = "", tag, ...options] = wordsOf(text);
  if (PASSTHROUGH.test(written) || options.includes("-0")) return undefined;
  // fconf2areasbbs takes EchoAreaDefaults for an area, and writes its first option as the tag.
  const storage = tag && tag[0] !== "-"
    ? storageOf(written, place.file, context)
    : "Expected a path and a tag";
  if (typeof storage === "string") {
    context.warn(place, storage);
    return undefined;
  }
  const address = primaryAddress(options, place, context);
  return { ...storage, kind: "echo", tag: tag.toUpperCase(), description: tag, address, place };
}

/** Reads the echo areas of an areas.bbs, and the origin text in its first line. */
export const readAreasBbs: TosserReader = (path, context) => {
  const lines = readLines(path, context).filter(({ text }) => /^\s*[^\s;#-]/.test(text));
  const header = lines.length > 0 && isHeader(lines[0].text) ? lines.shift()?.text : undefined;
  return {
    ...new TosserSetup(lines.flatMap(({ text, place }) => readArea(text, place, context) ?? [])),
    ignoresAreaDesc: true,
    origin: header?.slice(0, Math.max(header.lastIndexOf("!"), 0)).trim() || undefined,
  };
};
