import { adaptiveCase } from "../../bases/adaptive_case.ts";
import type { BaseLocation } from "../../bases/message_base.ts";
import type { FileSystem } from "../../bases/io/file_system.ts";
import { readOnly } from "../../bases/io/read_only.ts";
import { baseKey } from "../config/area_list.ts";
import type { Config } from "../config/load_config.ts";
import type { Settings } from "../config/settings.ts";
import { type Host, stateFolder } from "../host.ts";
import { Directory } from "../nodelist/directory.ts";
import { didYouMean, sameText } from "../text/wording.ts";
import { AddressBook } from "./address_book.ts";
import { Area, type AreaOwner } from "./areas/area.ts";
import { AreaKeys } from "./identity/area_keys.ts";
import type { Trace } from "./identity/traces.ts";
import { Choices } from "./choices.ts";
import { KeptChoices } from "./kept_choices.ts";
import { MailError } from "./mail_error.ts";
import { isReadable, type Message } from "./message/message.ts";
import type { MessageReference } from "./message/message_reference.ts";
import { Passwords } from "./passwords.ts";
import { LastreadUsers } from "./reading/lastread_users.ts";
import { LeftPlaces } from "./reading/left_places.ts";
import { ReadMarks } from "./reading/read_marks.ts";
import { FollowedThreads } from "./threads/followed_threads.ts";
import { Stars } from "./areas/stars.ts";
import { SavedSearches, SearchHistory } from "./search/stored_searches.ts";
import { StateFolder } from "./state_folder.ts";
import { WarningChannel, type WarningListener } from "./warning_channel.ts";

export interface SystemOptions {
  readonly isReadOnly?: boolean;
  /** How long a write waits for a busy base. */
  readonly lockTimeoutMs?: number;
  readonly onWarning?: WarningListener;
}

/** The areas and stores of one configuration. The screens and the subcommands start from this. */
export class MailSystem implements AreaOwner {
  /** The settings in force: those of the configuration, with the switches of `choices`. */
  settings: Settings;
  readonly files: FileSystem;
  readonly isReadOnly: boolean;
  readonly lockTimeoutMs?: number;
  /** This is a new list whenever `adoptAreas` has added to it. */
  areas: readonly Area[];
  readonly state: StateFolder;
  readonly areaKeys: AreaKeys;
  readonly lastreadUsers: LastreadUsers;
  readonly readMarks: ReadMarks;
  readonly leftPlaces: LeftPlaces;
  readonly followedThreads: FollowedThreads;
  readonly stars: Stars;
  readonly addressBook: AddressBook;
  readonly savedSearches: SavedSearches;
  readonly searchHistory: SearchHistory;
  readonly directory: Directory;
  /** All bases use this one object, so that they share the listings of their folders. */
  readonly #anyCaseFiles: FileSystem;
  readonly choices: Choices;
  readonly passwords: Passwords;
  readonly warnings: WarningChannel;
  /** The areas whose pointers were found to be wrong, and are yet to be corrected on the disk. */
  readonly areasAstray: Set<Area> = new Set();
  readonly warn: WarningListener = (message) => this.warnings.send(message);

  constructor(readonly host: Host, readonly config: Config, options: SystemOptions = {}) {
    const guard = (files: FileSystem): FileSystem => options.isReadOnly ? readOnly(files) : files;
    this.warnings = new WarningChannel(options.onWarning);
    this.isReadOnly = options.isReadOnly ?? false;
    this.lockTimeoutMs = options.lockTimeoutMs;
    this.files = guard(config.files);
    this.#anyCaseFiles = adaptiveCase(this.files);
    this.state = new StateFolder(guard(host.files), stateFolder(host), this.warn);
    this.choices = new Choices(config.settings.switches, new KeptChoices(this.state));
    this.settings = { ...config.settings, switches: this.choices.switches };
    this.passwords = new Passwords(this.settings);
    this.lastreadUsers = new LastreadUsers(config);
    this.areaKeys = new AreaKeys(this);
    this.readMarks = new ReadMarks(this.state, this.areaKeys);
    this.leftPlaces = new LeftPlaces(this.state);
    this.addressBook = new AddressBook(this.state);
    this.followedThreads = new FollowedThreads(this.state, this.areaKeys);
    this.stars = new Stars(this.state, this.areaKeys, () => host.now());
    this.savedSearches = new SavedSearches(this.state);
    this.searchHistory = new SearchHistory(this.state);
    this.areas = this.settings.areas.map((definition) => new Area(definition, this));
    this.directory = new Directory(this.settings.nodelists, {
      files: this.files,
      awaited: config.awaitedNodelist,
      defaultZone: this.settings.addresses[0].zone,
      legacy: config.legacyCharset,
      isLegacyGuessed: config.isLegacyGuessed,
      preferred: () => this.choices.nodelist,
      warn: this.warn,
    });
  }

  /** The files of a base, and those that lie beside it. */
  filesOf({ isCaseExact }: BaseLocation): FileSystem {
    return isCaseExact ? this.files : this.#anyCaseFiles;
  }

  /**
   * Takes the new areas and the links of a later reading of the configuration, and returns those
   * areas. Every other area stays as it is, since it may be in use.
   */
  adoptAreas({ areas, groups, links }: Settings): Area[] {
    const byPlace = new Map(this.areas.map((area) => [baseKey(area.definition), area]));
    const tags = new Set(this.areas.map(({ tag }) => tag.toLowerCase()));
    const added = areas.filter((it) => !byPlace.has(baseKey(it)) && !tags.has(it.tag.toLowerCase()))
      .map((definition) => new Area(definition, this));
    this.settings = { ...this.settings, links };
    if (added.length === 0) return [];
    this.areaKeys.adopt(added.map(({ definition }) => definition));
    const ranks = new Map(areas.map((definition, at) => [baseKey(definition), at]));
    const rankOf = (area: Area): number => ranks.get(baseKey(area.definition)) ?? areas.length;
    this.areas = [...this.areas, ...added].sort((a, b) => rankOf(a) - rankOf(b));
    this.settings = {
      ...this.settings,
      areas: this.areas.map(({ definition }) => definition),
      groups: [...new Set([...this.settings.groups, ...groups])],
    };
    return added;
  }

  traces(): Trace[] {
    return [this.readMarks, this.stars, this.followedThreads].flatMap((store) => store.traces());
  }

  notePointerAstray(area: Area): void {
    // Where new mail takes the numbers of deleted mail, this happens every day.
    if (!this.areasAstray.has(area) && !area.capabilities.reusesIds) {
      this.warn(
        `The lastread pointer of ${area.tag} does not fit its messages, as after a restore from ` +
          "a backup. Mail that may be new is shown as unread.",
      );
    }
    this.areasAstray.add(area);
  }

  findArea(tag: string): Area | undefined {
    return this.areas.find((area) => sameText(area.tag, tag));
  }

  /** Like `findArea`, but fails with advice. */
  area(tag: string): Area {
    const area = this.findArea(tag);
    if (area) return area;
    const hint = didYouMean(tag, this.areas.map((area) => area.tag));
    throw new MailError(`There is no area "${tag}" in ${this.config.path}${hint}`);
  }

  /** The area that a draft or the trash refers to. */
  areaByKey(key: string): Area | undefined {
    return this.areas.find((area) => area.key === key);
  }

  /** Reads a message again to show it, or a later version of it; undefined if it is gone. */
  lookUp(reference: MessageReference): { area: Area; message: Message } | undefined {
    const area = this.areaByKey(reference.areaKey);
    if (!area) return undefined;
    using open = area.open();
    const [id] = open.find([reference]);
    const message = typeof id === "number" ? open.read(id) : undefined;
    return isReadable(message) ? { area, message } : undefined;
  }

  close(): void {
    for (const area of this.areas) area.close();
  }
}
