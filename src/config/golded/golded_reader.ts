// Reads the configuration of GoldED+ into msged's settings. It writes nothing.

import { fieldsOfFlags } from "../area_flags.ts";
import { ConfigReader } from "../config_reader.ts";
import type { ConfigState, GoldedReader } from "../config_state.ts";
import { IncludeStack } from "../include_stack.ts";
import { LineError, STRAY_WORD } from "../keywords/values.ts";
import { leadingWord, type Place } from "../lexer.ts";
import { readInOwnCharset } from "../load_config.ts";
import { resolveProfile } from "../profile.ts";
import type { AreaDefinition } from "../settings.ts";
import { AKA_KEYWORDS } from "./aka_keywords.ts";
import { AREA_KEYWORDS } from "./area_keywords.ts";
import { unreadOrderOf } from "./area_order.ts";
import { CHARSET_KEYWORDS, finishCharsets } from "./charset_keywords.ts";
import { COMPANION_KEYWORDS, findLanguageFiles, readKeys } from "./companion_files.ts";
import { GoldedConditions } from "./conditions.ts";
import { finishAreas } from "./finish_areas.ts";
import { roleInGroup } from "./group_rules.ts";
import { goldedKeySet } from "./keys.ts";
import { LASTREAD_KEYWORDS, shareLastread } from "./lastread.ts";
import { splitLine, splitWords, stripQuotes } from "./lexer.ts";
import { applyMailDefaults, finishMail, MAIL_KEYWORDS } from "./mail_keywords.ts";
import { finishScreen, SCREEN_KEYWORDS } from "./screen_keywords.ts";
import { comparablePath, type GoldedLine, GoldedSetup, type KeywordTable } from "./setup.ts";
import { SPELLING_KEYWORDS } from "./spelling_keywords.ts";

/** The size of the line buffer of GoldED+. */
const MAX_VALUE_LENGTH = 1024;

/** If a group repeats one of these, one line is drawn at random. */
const DRAWN = /^(?:USERNAME|TEARLINE|TEMPLATE|WHOTO|QUOTESTRING|INTERNETGATE)$/;

function addPathMapping({ setup, value }: GoldedLine): void {
  const [from, to] = splitWords(value, 1);
  if (!from || !to) throw new LineError("Too few values: expected MAPPATH FROM TO");
  setup.pathMappings.push({ from: comparablePath(from), to: stripQuotes(to) });
}

export const KEYWORDS: KeywordTable = {
  ...MAIL_KEYWORDS,
  ...AKA_KEYWORDS,
  ...AREA_KEYWORDS,
  ...CHARSET_KEYWORDS,
  ...SCREEN_KEYWORDS,
  ...LASTREAD_KEYWORDS,
  ...SPELLING_KEYWORDS,
  ...COMPANION_KEYWORDS,
  GOLDPATH: ({ setup, value }) => setup.home = setup.path(value, "folder"),
  MAPPATH: addPathMapping,
};

/** What an area's definition depends on. */
const AREA_KEYWORDS_ONLY: KeywordTable = {
  ...AREA_KEYWORDS,
  ...CHARSET_KEYWORDS,
  ...Object.fromEntries(
    ["GOLDPATH", "MAPPATH", "ADDRESS", "AKA", "USERNAME", "ORIGIN", "COOKIEPATH", "ATTRIBUTES"]
      .map((keyword) => [keyword, KEYWORDS[keyword]]),
  ),
};

/** Reads a golded.cfg, and the files that it includes, line by line. */
class SetupReader {
  readonly setup: GoldedSetup;
  /** What follows `APP msged`, which GoldED+ skips. */
  readonly ownLines: { text: string; place: Place }[] = [];
  readonly #conditions: GoldedConditions;
  readonly #files: IncludeStack;
  /** Whether the last line was an alias that ends where its password would be. */
  #awaitsSubject = false;

  constructor(
    private readonly state: ConfigState,
    path: string,
    private readonly keywords: KeywordTable,
  ) {
    this.setup = new GoldedSetup(state, path);
    this.#conditions = new GoldedConditions(state.host.os);
    this.#files = new IncludeStack(state, (text, place) => this.#readLine(text, place));
  }

  read(): AreaDefinition[] {
    const { setup } = this;
    applyMailDefaults(setup);
    this.#files.read(setup.mainFile);
    this.#applyHeldLines();
    shareLastread(setup);
    setup.runDeferredSteps();
    finishMail(setup);
    finishCharsets(setup);
    finishScreen(setup);
    findLanguageFiles(setup);
    return finishAreas(setup);
  }

  #readLine(text: string, place: Place): void {
    const parts = splitLine(text);
    if (!parts) return;
    const { keyword, value } = parts;
    if (this.#conditions.handle(keyword, value) || this.#conditions.isSkipping) return;
    const { setup, state } = this;
    if (keyword === "INCLUDE") return this.#files.include(state.existing(setup.path(value)), place);
    if (keyword === "REM") return;
    if (keyword === "APP") {
      const own = /^msged\s+(.*)/is.exec(value);
      return void (own && this.ownLines.push({ text: own[1], place }));
    }
    const mayBePassword = this.#awaitsSubject && !/\S\s+\S/.test(text);
    this.#awaitsSubject = keyword === "ADDRESSMACRO" && value.endsWith(",");
    if (!Object.hasOwn(this.keywords, keyword)) {
      if (mayBePassword && !Object.hasOwn(KEYWORDS, keyword)) throw new LineError(STRAY_WORD);
      return setup.ignore(leadingWord(keyword), value);
    }
    if (value.length > MAX_VALUE_LENGTH) {
      throw new LineError(
        `The value has ${value.length} characters: expected at most ${MAX_VALUE_LENGTH}`,
      );
    }
    state.trackLegacyText(value, place);
    const { openGroup, global } = setup;
    const line = { keyword, value, place, setup, settings: state.settings, scope: global };
    if (!openGroup) return void this.keywords[keyword](line);
    const role = roleInGroup(keyword);
    if (role === "global") setup.heldLines.push(line);
    else if (role === "unsupported") setup.ignore(`${keyword} in a GROUP`);
    else if (!DRAWN.test(keyword) || setup.isDrawn(openGroup, keyword)) {
      this.keywords[keyword]({ ...line, scope: openGroup });
    }
  }

  /** Without an ENDGROUP, nothing says that the rest of the file was meant for the last group. */
  #applyHeldLines(): void {
    this.setup.openGroup = undefined;
    for (const line of this.setup.heldLines) {
      this.state.warnOnError(line.place, () => this.keywords[line.keyword](line));
    }
  }
}

function failWithout(state: ConfigState, file: string, keyword: string, example: string): never {
  throw state.failure(file, `There is no ${keyword}; add a line such as: ${keyword} ${example}`);
}

function read(path: string, state: ConfigState): void {
  const reader = new SetupReader(state, path, KEYWORDS);
  const areas = reader.read();
  for (const area of areas) state.areas.add(area);
  const netmail = reader.setup.areas.entries.find(({ type, base }) => base && type === "NET");
  state.settings.freqArea ||= netmail?.tag ?? "";
  state.settings.globalProfile.replyArea ??= netmail?.tag;
  const order = state.settings.sortAreas = unreadOrderOf(reader.setup);
  // AREASEP lines draw the dividers.
  if (order[0] === "group") state.settings.switches.GroupSeparators = false;
  readKeys(reader.setup);
  new ConfigReader(state).readLines(reader.ownLines);
  state.areas.isSorted = state.settings.sortAreas === order;
  if (state.settings.users.length === 0) failWithout(state, path, "USERNAME", "Your Name");
  if (state.settings.addresses.length === 0) failWithout(state, path, "ADDRESS", "2:999/1");
}

/** Each area keeps its address, attributes, charsets and own origin, also those of its GROUP. */
function importAreas(path: string, state: ConfigState): void {
  let areas: AreaDefinition[] = [];
  const { state: other } = readInOwnCharset(state.host, { path }, (other) => {
    // A file of bare AREADEF lines may have partial addresses.
    const isOnlyAreas = !/^\s*(?:address|aka)\s/im.test(other.peekText(path));
    if (isOnlyAreas) other.settings.addresses.push(...state.settings.addresses);
    other.settings.configCharset = state.settings.configCharset;
    other.locator.takeMountsOf(state.locator);
    areas = new SetupReader(other, path, AREA_KEYWORDS_ONLY).read();
  });
  state.problems.push(...other.problems);
  for (const [file, { text }] of other.textFiles) state.textFiles.set(file, { text });
  const settings = { ...other.settings, globalProfile: {} };
  for (const area of areas) {
    const { address, origins, attributes, isReadOnly, assumeCharset, outputCharset } =
      resolveProfile(settings, area);
    const layer = { address, origins, attributes, isReadOnly, assumeCharset, outputCharset };
    const flagged = fieldsOfFlags(state.areaFileFlags, layer);
    const added = flagged.profile.attributes ?? [];
    state.areas.add({
      ...area,
      isNewsgroup: area.isNewsgroup || flagged.isNewsgroup,
      hasEmail: area.hasEmail || flagged.hasEmail,
      flagsAsWritten: flagged.flagsAsWritten,
      profile: { ...flagged.profile, attributes: [...new Set([...attributes ?? [], ...added])] },
      group: state.settings.switches.UseTosserGroups ? area.group : undefined,
    });
  }
}

export const GOLDED_READER: GoldedReader = { read, importAreas, keySet: goldedKeySet };
