import type { Address } from "../../../bases/ftn/address.ts";
import type { BaseLocation } from "../../../bases/message_base.ts";
import type { Host } from "../../host.ts";
import type { Place, Problem } from "../lexer.ts";
import type { PathTarget } from "../locator.ts";
import type { Link } from "../settings.ts";

/** What the configuration provides to the reader of a tosser's files. */
export interface TosserContext {
  readonly host: Host;
  /** The first Address so far; it completes partial addresses. */
  readonly homeAddress?: Address;
  /** The folder that the QuickBBS keyword named. */
  readonly hudsonFolder?: string;
  /** Resolves a path written in `file`, applying `~`, MountDir and LowerCase. */
  locate(written: string, file: string, ...targets: PathTarget[]): string;
  /** A text file with LF line ends, whatever its encoding; undefined if it is missing. */
  readText(path: string): string | undefined;
  /** Text from a binary file. */
  decode(bytes: Uint8Array): string;
  warn(place: Place, cause: string): void;
}

export interface TosserArea extends BaseLocation {
  readonly tag: string;
  readonly description?: string;
  /** If absent, the first Address is used. */
  readonly address?: Address;
  readonly group?: string;
  /** The letter that stands for the group, if the tosser has both. */
  readonly groupLetter?: string;
  /** The origin text that the tosser keeps for the area. */
  readonly origin?: string;
  readonly isPrivate?: boolean;
  /** Whether the tosser puts bad or duplicate mail here. */
  readonly holdsRejects?: boolean;
  readonly place: Place;
}

/** What a reader finds in a tosser's files. */
export class TosserSetup {
  /** Whether the descriptions are shown as they are, whatever AreaDesc says. */
  ignoresAreaDesc = false;
  /** What the tosser is known to do wrong with this set-up. `init` and `check` tell of it. */
  hazards: Problem[] = [];
  /** The origin text for all areas. */
  origin?: string;
  /** An origin text that gives way to any in the configuration. */
  fallbackOrigin?: { text: string; place: Place };
  readonly names: string[] = [];
  readonly addresses: Address[] = [];
  links: Link[] = [];
  linkPasswords: string[] = [];
  tossLog?: string;
  readonly inbounds: string[] = [];
  readonly outbounds: string[] = [];
  readonly fileboxes: string[] = [];
  nodelistFolder?: string;
  userList?: string;
  /** The file names of raw nodelists and point lists, without day number or extension. */
  readonly rawNodelists: string[] = [];

  constructor(readonly areas: TosserArea[] = []) {}
}

/** Throws a `FileError` if the file is missing or of another kind; bad lines are warnings. */
export type TosserReader = (path: string, context: TosserContext) => TosserSetup;
