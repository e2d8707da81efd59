import type { FileSystem } from "../../bases/io/file_system.ts";
import { readOnly } from "../../bases/io/read_only.ts";
import type { Charset } from "../../maps/charset.ts";
import type { Config } from "../config/load_config.ts";
import type { Settings, User } from "../config/settings.ts";
import { type Host, stateFolder } from "../host.ts";
import { Directory } from "../nodelist/directory.ts";
import { didYouMean, sameText } from "../text/wording.ts";
import { Area, type AreaOwner, isReadable } from "./areas/area.ts";
import { MailError } from "./mail_error.ts";
import type { Message } from "./message/message.ts";
import type { MessageReference } from "./message/message_reference.ts";
import { ReadMarks } from "./areas/read_marks.ts";
import { StateFolder } from "./state_folder.ts";

export interface SystemOptions {
  readonly isReadOnly?: boolean;
  /** How long a write waits for a busy base. */
  readonly lockTimeoutMs?: number;
}

const KIND_BITS = { netmail: 1, echo: 2, local: 16 };
const [GATEWAY_BIT, NEWSGROUP_BIT] = [4, 8];

/** A user's whole set-up at work: the screens and the subcommands both start from this. */
export class MailSystem implements AreaOwner {
  readonly settings: Settings;
  readonly files: FileSystem;
  readonly isReadOnly: boolean;
  readonly lockTimeoutMs?: number;
  readonly areas: readonly Area[];
  readonly state: StateFolder;
  readonly readMarks: ReadMarks;
  readonly directory: Directory;
  /** Hears of faults that stop nothing. */
  warn: (message: string) => void = () => {};
  charsetOverride?: Charset;
  /** The Name that the user picked in place of the area's. */
  chosenUser?: User;
  /** The kinds of areas written to, as the bits of the exit code. */
  writtenKinds = 0;

  constructor(readonly host: Host, readonly config: Config, options: SystemOptions = {}) {
    const guard = (files: FileSystem): FileSystem => options.isReadOnly ? readOnly(files) : files;
    this.settings = config.settings;
    this.isReadOnly = options.isReadOnly ?? false;
    this.lockTimeoutMs = options.lockTimeoutMs;
    this.files = guard(config.files);
    this.state = new StateFolder(guard(host.files), stateFolder(host));
    this.readMarks = new ReadMarks(this.state);
    this.areas = this.settings.areas.map((definition) => new Area(definition, this));
    this.directory = new Directory(this.settings.nodelists, {
      files: this.files,
      defaultZone: this.settings.addresses[0].zone,
      legacy: config.legacyCharset,
      isLegacyGuessed: config.isLegacyGuessed,
      warn: (message) => this.warn(message),
    });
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
    using _lease = area.hold();
    area.sync();
    const [id] = area.find([reference]);
    const message = typeof id === "number" ? area.read(id) : undefined;
    return isReadable(message) ? { area, message } : undefined;
  }

  userIn(area: Area): User {
    const { users } = this.settings;
    return this.chosenUser ?? users[this.#groupSettingsOf(area)?.user ?? 0] ?? users[0];
  }

  /** The path of the area's template; absent if none is configured. */
  templateIn(area: Area): string | undefined {
    const { templates } = this.settings;
    return templates[this.#groupSettingsOf(area)?.template ?? 0] ?? templates[0];
  }

  noteWrite(area: Area): void {
    const { flags } = area.definition;
    this.writtenKinds |= KIND_BITS[area.kind] | (flags.includes("u") ? GATEWAY_BIT : 0) |
      (area.isNewsgroup ? NEWSGROUP_BIT : 0);
  }

  close(): void {
    for (const area of this.areas) area.close();
  }

  #groupSettingsOf({ definition }: Area): { user: number; template: number } | undefined {
    return this.settings.groupSettings.get(definition.group?.toLowerCase() ?? "");
  }
}
