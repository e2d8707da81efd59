// The Link and LinkDefaults sections of a fidoconfig.

import {
  type Address,
  formatAddress,
  parseAddress,
  sameAddress,
} from "../../../bases/ftn/address.ts";
import { matchesWildcards } from "../../text/wildcards.ts";
import { unquote } from "../lexer.ts";
import type { Link } from "../settings.ts";
import {
  COMMAND_OUTPUT,
  type FidoconfigStatement,
  splitFirstWord,
} from "./fidoconfig_preprocessor.ts";
import type { TosserContext } from "./tosser.ts";

type LinkSection = { -readonly [Key in keyof Link]?: Link[Key] };

const PASSWORD_KEYWORD = /^(?:(?:areafix)?password|(?:areafix|filefix|pkt|tic|bbs|session)pwd)$/;

/** Reports no mistakes: the tosser does that, and a warning could quote a password. */
export class LinkReader {
  /** Those of every kind, also if a later line replaces them. */
  readonly passwords: string[] = [];
  readonly #sections: LinkSection[] = [];
  readonly #echoes: { tag: string; links: readonly string[] }[] = [];
  #defaults: LinkSection = {};
  #isInDefaults = false;

  constructor(private readonly context: TosserContext) {}

  run(statement: FidoconfigStatement, home?: Address): void {
    const { keyword, value } = statement;
    const section = this.#isInDefaults ? this.#defaults : this.#sections.at(-1);
    if (keyword === "link") {
      this.#isInDefaults = false;
      this.#sections.push({ ...this.#defaults, name: unquote(value) });
    } else if (keyword === "linkdefaults") {
      this.#isInDefaults = /^(?:begin)?$/i.test(value);
      if (/^destroy$/i.test(value)) this.#defaults = {};
    } else if (section) this.#describe(section, statement, home);
  }

  /** `links` are the addresses and patterns on the echo's line. */
  addEcho(tag: string, links: readonly string[]): void {
    this.#echoes.push({ tag, links });
  }

  links(home?: Address): Link[] {
    const byWord = Map.groupBy(
      this.#echoes.flatMap(({ tag, links }) => links.map((word) => ({ tag, word }))),
      ({ word }) => word,
    );
    const words = Array.from(byWord, ([word, echoes]) => ({
      word,
      named: parseAddress(word, home),
      tags: echoes.map(({ tag }) => tag),
    }));
    return this.#sections.flatMap(({ address, name = "", ownAddress = home, ...rest }) => {
      if (!address) return [];
      const echoes = words.filter(({ word, named }) =>
        named ? sameAddress(named, address) : matchesWildcards(word, formatAddress(address))
      ).flatMap(({ tags }) => tags);
      return { ...rest, address, name, ownAddress, echoes };
    });
  }

  #describe(
    section: LinkSection,
    { keyword, value, place }: FidoconfigStatement,
    home?: Address,
  ): void {
    const known = value.includes(COMMAND_OUTPUT) ? "" : value;
    if (PASSWORD_KEYWORD.test(keyword) && known) this.passwords.push(known, unquote(known));
    switch (keyword) {
      case "aka":
        section.address = parseAddress(splitFirstWord(known)[0], home);
        break;
      case "ouraka":
        section.ownAddress = parseAddress(splitFirstWord(known)[0], home);
        break;
      // Husky keeps the quotes of a password, and the later of these lines wins.
      case "password":
      case "areafixpassword":
      case "areafixpwd":
        section.password = known || undefined;
        break;
      // The second of each pair is the keyword of Husky 1.4.
      case "areafixname":
      case "remoterobotname":
        section.robot = unquote(known) || undefined;
        break;
      case "areafixfwdfile":
      case "forwardrequestfile":
      case "fwdfile":
        section.listFile = known
          ? this.context.locate(unquote(known), place.file, "file")
          : undefined;
    }
  }
}
