import { type Address, parseAddress, sameAddress } from "../../../bases/ftn/address.ts";
import type { AreaKind } from "../../../bases/message_base.ts";
import { isAbsolute, joinPath } from "../../../bases/io/paths.ts";
import { unlessFileError } from "../../../bases/unless_file_error.ts";
import { homeFolder, type Host } from "../../host.ts";
import { matchesWildcards } from "../../text/wildcards.ts";
import { didYouMean, sameText } from "../../text/wording.ts";
import { type Place, unquote } from "../lexer.ts";
import type { PathTarget } from "../locator.ts";
import { LinkReader } from "./fidoconfig_links.ts";
import { applyOptions, type AreaOptions, isLink, splitAreaWords } from "./fidoconfig_options.ts";
import {
  COMMAND_OUTPUT,
  type FidoconfigStatement,
  Preprocessor,
  splitFirstWord,
} from "./fidoconfig_preprocessor.ts";
import { type TosserContext, type TosserReader, TosserSetup } from "./tosser.ts";

/** Husky's builds and packages differ in the folder that they compile in. */
const USUAL_FOLDERS = ["/etc", "/usr/local/etc"]
  .flatMap((parent) => ["fido", "husky", "ftn"].map((name) => `${parent}/${name}`));

const BUILT_IN_DEFAULTS: AreaOptions = { format: "squish" };
/** Husky starts each EchoAreaDefaults line from *.MSG, even one that says `off`. */
const CLEARED_DEFAULTS: AreaOptions = { format: "msg" };

const AREA_KEYWORDS = new Map<string, { kind: AreaKind; takesDefaults: boolean }>([
  ["netmailarea", { kind: "netmail", takesDefaults: false }],
  ["netarea", { kind: "netmail", takesDefaults: false }],
  ["localarea", { kind: "local", takesDefaults: false }],
  ["badarea", { kind: "local", takesDefaults: true }],
  ["dupearea", { kind: "local", takesDefaults: true }],
  ["echoarea", { kind: "echo", takesDefaults: true }],
]);

interface AreaGroup {
  readonly patterns: string[];
  defaults?: AreaOptions;
}

type Handler = (statement: FidoconfigStatement) => void;

class Interpreter {
  readonly #setup = new TosserSetup();
  readonly #groups = new Map<string, AreaGroup>();
  readonly #links: LinkReader;
  #defaults = BUILT_IN_DEFAULTS;
  #userList?: { name: string; file: string };

  readonly #handlers = new Map<string, Handler>([
    ["sysop", this.#setting((name) => this.#setup.names.push(name))],
    ["address", this.#setting((text, place) => this.#addAddress(text, place))],
    ["origin", this.#setting((text, place) => this.#setup.fallbackOrigin = { text, place })],
    ["echotosslog", this.#setting((path, at) => this.#setup.tossLog = this.#locate(path, at))],
    [
      "nodelistdir",
      this.#setting((path, at) => this.#setup.nodelistFolder = this.#locate(path, at, "folder")),
    ],
    ...this.#folders(this.#setup.inbounds, "protinbound", "inbound", "localinbound"),
    ...this.#folders(this.#setup.outbounds, "outbound"),
    ...this.#folders(this.#setup.fileboxes, "filebox", "fileboxesdir"),
    ["fidouserlist", this.#setting((name, { file }) => this.#userList = { name, file })],
    ["nodelist", this.#setting((name) => this.#setup.rawNodelists.push(name))],
    ["echoareadefaults", (statement) => this.#setDefaults(statement)],
    ["areagroup", (statement) => this.#addGroup(statement)],
    ["areagroupdefaults", (statement) => this.#setGroupDefaults(statement)],
    ...Array.from(AREA_KEYWORDS, ([keyword, { kind, takesDefaults }]): [string, Handler] => [
      keyword,
      (statement) => this.#addArea(statement, kind, takesDefaults),
    ]),
  ]);

  constructor(private readonly context: TosserContext) {
    this.#links = new LinkReader(context);
  }

  run(statement: FidoconfigStatement): void {
    const { keyword, unset, place } = statement;
    this.#links.run(statement, this.#home);
    const handler = this.#handlers.get(keyword);
    if (!handler) return this.#reportMisspeltArea(statement);
    for (const name of unset) this.context.warn(place, `The variable [${name}] is not set`);
    handler(statement);
  }

  setup(): TosserSetup {
    return {
      ...this.#setup,
      areas: this.#setup.areas.map((area) => ({ ...area, address: this.#declared(area.address) })),
      links: this.#links.links(this.#home),
      linkPasswords: this.#links.passwords,
      userList: this.#userListPath(),
    };
  }

  /** Most keywords concern only the tosser, so warn only about a misspelt area keyword. */
  #reportMisspeltArea({ keyword, place }: FidoconfigStatement): void {
    const hint = keyword === "filearea" ? "" : didYouMean(keyword, AREA_KEYWORDS.keys());
    if (hint) this.context.warn(place, `Unknown keyword "${keyword}"${hint}`);
  }

  #setting(apply: (value: string, place: Place) => void): Handler {
    return ({ keyword, value, place }) => {
      if (!unquote(value)) this.context.warn(place, `"${keyword}" needs a value`);
      else if (!value.includes(COMMAND_OUTPUT)) apply(unquote(value), place);
    };
  }

  /** The handlers of keywords that each add a folder to `list`. */
  #folders(list: string[], ...keywords: string[]): [string, Handler][] {
    const add = this.#setting((path, at) => list.push(this.#locate(path, at, "folder")));
    return keywords.map((keyword) => [keyword, add]);
  }

  #locate(written: string, { file }: Place, target: PathTarget = "file"): string {
    return this.context.locate(written, file, target);
  }

  #userListPath(): string | undefined {
    if (!this.#userList) return undefined;
    const { name, file } = this.#userList;
    const folder = this.#setup.nodelistFolder;
    return folder && !isAbsolute(name)
      ? joinPath(folder, name)
      : this.context.locate(name, file, "dosFile");
  }

  get #home(): Address | undefined {
    return this.#setup.addresses[0] ?? this.context.homeAddress;
  }

  /** The Address line for an area's address, since that one may have the domain. */
  #declared(address: Address | undefined): Address | undefined {
    if (!address) return this.#setup.addresses[0];
    if (address.domain) return address;
    return this.#setup.addresses.find((declared) => sameAddress(declared, address)) ?? address;
  }

  #addAddress(text: string, place: Place): void {
    const [word] = splitFirstWord(text);
    const address = parseAddress(word, this.#home);
    if (address) this.#setup.addresses.push(address);
    else this.context.warn(place, `Invalid address "${word}": expected one such as 2:999/1`);
  }

  #options(defaults: AreaOptions, words: readonly string[], place: Place): AreaOptions {
    const warn = (cause: string): void => this.context.warn(place, cause);
    return applyOptions(defaults, words, { home: this.#home, warn });
  }

  #setDefaults({ value, place }: FidoconfigStatement): void {
    const words = sameText(value, "off") ? [] : splitAreaWords(value);
    this.#defaults = this.#options(CLEARED_DEFAULTS, words, place);
  }

  #addGroup({ value, place }: FidoconfigStatement): void {
    const [name, patterns] = splitFirstWord(value.toLowerCase());
    if (!patterns) return this.context.warn(place, "AreaGroup needs a name and tag patterns");
    const group = this.#groups.getOrInsert(name, { patterns: [] });
    for (const pattern of patterns.split(/[\s,]+/)) group.patterns.push(pattern);
  }

  #setGroupDefaults({ value, place }: FidoconfigStatement): void {
    const [name, options] = splitFirstWord(value);
    const group = this.#groups.get(name.toLowerCase());
    if (group) group.defaults = this.#options(this.#defaults, splitAreaWords(options), place);
    else this.context.warn(place, `No AreaGroup line so far defines "${name}"`);
  }

  #defaultsFor(tag: string): AreaOptions {
    const group = this.#groups.values()
      .find(({ patterns }) => patterns.some((pattern) => matchesWildcards(pattern, tag)));
    return group ? group.defaults ?? BUILT_IN_DEFAULTS : this.#defaults;
  }

  #addArea(
    { keyword, value, place }: FidoconfigStatement,
    kind: AreaKind,
    takesDefaults: boolean,
  ): void {
    const [tag, ...words] = splitAreaWords(value);
    if (!tag) return this.context.warn(place, "The area has no tag");
    const [second = ""] = words;
    const hasPath = /^(?!-|passthrough$)./i.test(second) && !isLink(second);
    const defaults = takesDefaults ? this.#defaultsFor(tag) : BUILT_IN_DEFAULTS;
    const { format, isPassthrough, address, group, description } = this
      .#options(defaults, words.slice(hasPath ? 1 : 0), place);
    if (kind === "echo") this.#links.addEcho(tag, words.filter(isLink));
    if (isPassthrough || format === "unknown") return;
    if (!hasPath) return this.context.warn(place, `Area ${tag} has no path`);
    if (second.includes(COMMAND_OUTPUT)) {
      return this.context.warn(place, `Area ${tag} is left out: its path depends on a command`);
    }
    const path = this.#locate(second, place, format);
    const isPrivate = kind === "netmail";
    const area = { tag, kind, format, path, address, group, description, isPrivate, place };
    this.#setup.areas.push(/^(?:bad|dupe)/.test(keyword) ? { ...area, holdsRejects: true } : area);
  }
}

/** Reads the areas and settings of a Husky fidoconfig. */
export const readFidoconfig: TosserReader = (path, context) => {
  const interpreter = new Interpreter(context);
  for (const statement of new Preprocessor(path, context).statements()) interpreter.run(statement);
  return interpreter.setup();
};

function isFile({ files }: Host, path: string): boolean {
  // Skip a folder that we may not read, and try the next.
  return unlessFileError(() => files.info(path))?.isFolder === false;
}

/** `$FIDOCONFIG`, else the first that exists of the places where Husky is usually set up. */
export function defaultFidoconfigPath(host: Host): string | undefined {
  const folders = [...USUAL_FOLDERS, joinPath(homeFolder(host), "fido/etc")];
  return host.env("FIDOCONFIG") ||
    folders.map((folder) => joinPath(folder, "config")).find((path) => isFile(host, path));
}
