// GoldED's templates: conditions choose the lines, and actions insert text or set the header.

import { attributesIn } from "../../../bases/ftn/attributes.ts";
import { folderOf, resolvePath } from "../../../bases/io/paths.ts";
import { catchFileError } from "../../../bases/unless_file_error.ts";
import { expandHome } from "../../config/locator.ts";
import { oneLine } from "../../text/printable.ts";
import type { Area } from "../areas/area.ts";
import { readUserText } from "../user_text.ts";
import { areaOf } from "../drafts/draft.ts";
import { pickOrigin, tearLine, withoutTrailingBlanks } from "../drafts/footer.ts";
import { configuredReplyArea, sourceAreaOfCopy } from "../drafts/reply_area.ts";
import { pickAtRandom, pickTagline } from "../drafts/taglines.ts";
import { type ExpandedTemplate, linesFromMail, type TemplateLine } from "./template.ts";
import { noteTextsIn } from "../copies/copy_notes.ts";
import { languageOf, type LanguageTexts, parseLanguage } from "../drafts/language.ts";
import { expandTokens, type Tokens, tokensIn } from "./golded_expansion.ts";
import { type Occasion, TOKEN_NAME, tokensOf } from "./golded_tokens.ts";
import type { MailSystem } from "../mail_system.ts";

const EXPORT_CONDITIONS = ["write", "header"];
const CONDITIONS = [
  ...["forward", "notforward", "changed", "net", "echo", "local", "moved", "new", "reply"],
  ...["quoted", "comment", "quotebuf", "moderator", ...EXPORT_CONDITIONS],
];
const ACTIONS = [
  ...["attrib", "spellchecker", "xlatexport", "loadlanguage", "random", "quote", "include"],
  ...["message", "setsubj", "setfrom", "setto", "forcesubj", "forcefrom", "forceto"],
];
/** A directive needs no delimiter, so `quoted` and `quotebuf` must be tried before `quote`. */
const WORDS = [...CONDITIONS, ...ACTIONS, "position"].join("|");
export const DIRECTIVE = new RegExp(`@@|@(${WORDS})`, "gi");
const LEADING_DIRECTIVE = new RegExp(`^\\s*@(?:${WORDS})`, "i");
export const COMMENT = /^\s*;/;

const HEADER_FIELDS = { subj: "subject", from: "from", to: "to" } as const;

/** Whether a template is written for GoldED, and not for MsgEd. */
export function isGoldedTemplate(text: string): boolean {
  const lines = text.split("\n").filter((line) => !COMMENT.test(line));
  if (lines.some((line) => LEADING_DIRECTIVE.test(line))) return true;
  // A lone prefix letter or a token such as `%ofn` outweighs a word that starts with `@`.
  const isMsgeds = lines.some((line) =>
    /^@[nqlafrmc](?:$|[^a-z_3])|%(?:[ftu](?:na|fn|ad)|o(?:fn|ff|tn))/i.test(line)
  );
  return !isMsgeds && lines.some((line) => TOKEN_NAME.test(line));
}

/** Whether a template has lines for exports. */
export function shapesExports(text: string): boolean {
  return text.split("\n").some((line) =>
    !COMMENT.test(line) &&
    line.matchAll(DIRECTIVE).some(([, word = ""]) => EXPORT_CONDITIONS.includes(word.toLowerCase()))
  );
}

export interface GoldedTemplate {
  readonly path: string;
  readonly text: string;
  /** What `@quote` or `@message` stands for, whichever the occasion uses. */
  readonly originalLines: readonly string[];
  /** The area's date formats, if the caller has read them for many messages. */
  readonly language?: LanguageTexts;
}

/** Reads a file that a template names: from `folder`, beside the template, or beside the config. */
export function findTemplateFile(
  system: Pick<MailSystem, "files" | "config" | "warn" | "host">,
  templatePath: string,
  name: string,
  folder?: string,
): { path: string; text: string } | undefined {
  for (const start of [folder, folderOf(templatePath), folderOf(system.config.path)]) {
    if (start === undefined) continue;
    const path = resolvePath(start, expandHome(name.replaceAll("\\", "/"), system.host));
    const text = readUserText(system, path);
    if (text !== undefined) return { path, text };
  }
}

function linesOf(text: string): string[] {
  return text === "" ? [] : text.replace(/\n$/, "").split("\n");
}

function expandLine(line: string, tokens: Tokens, { trims = true } = {}): TemplateLine {
  const text = expandTokens(line, tokens);
  const isFromMail = tokensIn(line, tokens).some(([, token]) => token.isFromMail);
  return { text: trims ? text.trimEnd() : text, isFromMail };
}

class TemplateExpansion implements ExpandedTemplate {
  lines: TemplateLine[] = [];
  cursorLine = 0;
  cursorColumn = 0;
  #hasOriginal = false;
  #lineNumber = 0;
  /** Dropped when an action changes the header. */
  #knownTokens?: Tokens;
  #language: LanguageTexts;
  readonly #area: Area;

  constructor(private readonly template: GoldedTemplate, private readonly occasion: Occasion) {
    this.#area = areaOf(occasion.system, occasion.draft);
    this.#language = template.language ?? languageOf(occasion.system, this.#area);
    delete occasion.draft.kludges;
    for (const line of linesOf(template.text)) {
      this.#lineNumber++;
      if (!COMMENT.test(line)) this.#addLine(line);
    }
    // Without the original text, a forward would be empty and a change would erase the message.
    if (this.#takesMessage && !this.#hasOriginal) this.#addOriginal();
  }

  get emptyLinesAtEnd(): number {
    return this.lines.length - withoutTrailingBlanks(this.lines.map(({ text }) => text)).length;
  }

  get #takesMessage(): boolean {
    return ["forward", "changed", "export"].includes(this.occasion.mode);
  }

  get #tokens(): Tokens {
    return this.#knownTokens ??= this.#buildTokens();
  }

  #buildTokens(): Tokens {
    const plain = tokensOf(this.occasion, () => this.#language);
    const { system, draft } = this.occasion;
    const texts = {
      // The draft keeps this choice, so that its origin line agrees with the text.
      origin: () => draft.origin ??= pickOrigin(system, this.#area, draft),
      tearline: () => tearLine(system, this.#area).slice("--- ".length),
      tagline: () => pickTagline(system, this.#area) ?? "",
    };
    const footer = Object.entries(texts).map(([name, text]) =>
      [name, { value: () => expandTokens(text(), plain), isFromMail: true }] as const
    );
    return new Map([...plain, ...footer]);
  }

  #addLine(line: string): void {
    const { mode } = this.occasion;
    /** The line without its directives, in two parts if it has the cursor. */
    const parts = [""];
    let end = 0;
    /** A change and an export take only the lines that name them, besides the text. */
    let isWanted = mode !== "changed" && mode !== "export";
    for (const { 0: typed, 1: written, index } of line.matchAll(DIRECTIVE)) {
      const word = written?.toLowerCase();
      if (!word) continue;
      parts[parts.length - 1] += line.slice(end, index);
      end = index + typed.length;
      if (ACTIONS.includes(word)) return this.#act(word, line.slice(end).trim(), isWanted);
      if (word === "position") parts.push("");
      else if (!this.#holds(word)) return;
      isWanted ||= word === "changed" || EXPORT_CONDITIONS.includes(word);
    }
    if (!isWanted) return;
    parts[parts.length - 1] += line.slice(end);
    const tokens = this.#tokens;
    if (parts.length > 1) {
      this.cursorLine = this.lines.length;
      this.cursorColumn = expandTokens(parts[0], tokens).length;
    }
    this.#add(expandLine(parts.join(""), tokens, { trims: parts.length === 1 }));
  }

  #add(line: TemplateLine): void {
    const { draft } = this.occasion;
    // No token's value has a control character, so only the template can start a kludge.
    if (line.text.startsWith("\x01")) (draft.kludges ??= []).push(line.text.slice(1));
    else this.lines.push(line);
  }

  #holds(condition: string): boolean {
    const { mode, draft } = this.occasion;
    if (condition === "notforward") return mode !== "forward";
    if (EXPORT_CONDITIONS.includes(condition)) return mode === "export";
    if (condition === "moved") return this.#isMoved();
    if (condition === "moderator") return /moderator/i.test(draft.from);
    return condition === mode || condition === this.#area.kind.replace("netmail", "net");
  }

  /** Whether `@moved` holds. A direct reply area and the echo of an AREA kludge do not count. */
  #isMoved(): boolean {
    const { system, mode, source } = this.occasion;
    if (!source || mode === "forward" || mode === "new") return false;
    const { area } = source;
    const direct = area.profile.repliesDirectly ? configuredReplyArea(system, area) : undefined;
    return ![area, direct, sourceAreaOfCopy(system, source)].includes(this.#area);
  }

  #act(action: string, argument: string, isWanted: boolean): void {
    const { mode, draft, system } = this.occasion;
    const isQuoting = mode === "quoted" || mode === "comment";
    if (action === "loadlanguage") return this.#loadLanguage(argument);
    if (action === "message" && this.#takesMessage) return this.#addOriginal();
    if (action === "quote" && isQuoting) return this.#addOriginal();
    // A changed message has its header and its signature already.
    if (mode === "changed" || !isWanted) return;
    if (action === "include") {
      const folder = system.settings.includeFolder;
      return this.#addText(linesOf(this.#read(argument, { folder }) ?? ""));
    }
    if (action === "random") return this.#addCookie(argument.split(/\s/)[0] || "random.txt");
    if (action === "attrib") {
      const added = attributesIn(this.#setting(argument) ?? "");
      draft.attributes = [...new Set([...draft.attributes, ...added])];
    } else if (action === "xlatexport") {
      // Quoted-printable is a matter for the gateway.
      const name = this.#setting(argument)?.replace(/qp$/i, "");
      if (name && system.config.charsets.find(name)) draft.charset ??= name;
      else if (name) this.#warn(`Unknown charset "${name}"`);
    } else this.#setHeader(action, argument);
  }

  #setHeader(action: string, argument: string): void {
    const { draft } = this.occasion;
    const [, verb, name] = /^(set|force)(.*)/.exec(action) ?? [];
    if (!verb) return;
    const field = HEADER_FIELDS[name as keyof typeof HEADER_FIELDS];
    if (verb === "set" && draft[field].trim() !== "") return;
    draft[field] = oneLine(expandTokens(argument.replace(/^["'](.*)["']$/, "$1"), this.#tokens));
    this.#knownTokens = undefined;
  }

  #addOriginal(): void {
    this.lines = this.lines.concat(linesFromMail(this.template.originalLines));
    this.#hasOriginal = true;
  }

  #addText(lines: readonly string[]): void {
    const tokens = this.#tokens;
    for (const line of lines) this.#add(expandLine(line, tokens));
  }

  /** Adds a random text of a file. Empty lines separate the texts; a lone `+` is an empty line. */
  #addCookie(file: string): void {
    const content = this.#read(file, { folder: this.occasion.system.settings.cookieFolder });
    const cookies = content?.split(/\n\s*\n/).filter((text) => text.trim() !== "") ?? [];
    const cookie = pickAtRandom(this.occasion.system, cookies)?.replace(/^\n+/, "").trimEnd();
    if (cookie) this.#addText(linesOf(cookie).map((line) => line.replace(/^\+\s*$/, "")));
  }

  /** As in GoldED, a missing language file leaves the dates as they are, without a word. */
  #loadLanguage(file: string): void {
    const text = this.#read(file, { isOptional: true });
    this.#language = new Map([...this.#language, ...parseLanguage(text ?? "")]);
    if (text) this.occasion.draft.noteTexts = noteTextsIn(this.#language);
  }

  /** Expands a file name or a setting. Warns and returns undefined if mail could influence it. */
  #setting(argument: string): string | undefined {
    const tokens = this.#tokens;
    const [typed] = tokensIn(argument, tokens).find(([, { isFromMail }]) => isFromMail) ?? [];
    if (!typed) return expandTokens(argument, tokens);
    this.#warn(`${typed} may come from mail, so it cannot choose a file or a setting`);
  }

  #read(
    argument: string,
    { folder, isOptional }: { folder?: string; isOptional?: boolean },
  ): string | undefined {
    const { system } = this.occasion;
    const name = this.#setting(argument);
    if (!name) return undefined;
    return catchFileError(() => {
      const file = findTemplateFile(system, this.template.path, name, folder);
      if (!file && !isOptional) this.#warn(`There is no file "${name}"`);
      return file?.text;
    }, (error) => void this.#warn(error.message));
  }

  #warn(cause: string): void {
    this.occasion.system.warn(`${this.template.path}:${this.#lineNumber}: ${cause}`);
  }
}

/** Returns the text. The template's actions may change the header of the occasion's draft. */
export function expandGoldedTemplate(
  template: GoldedTemplate,
  occasion: Occasion,
): ExpandedTemplate {
  return new TemplateExpansion(template, occasion);
}
