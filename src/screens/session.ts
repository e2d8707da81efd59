import { reasonOf } from "../../bases/io/errors.ts";
import type { Switches } from "../config/switches.ts";
import type { Area } from "../mail/areas/area.ts";
import { MessageSet } from "../mail/areas/message_set.ts";
import type { NamedSource } from "../mail/areas/message_source.ts";
import type { Draft } from "../mail/drafts/draft.ts";
import { DraftStore } from "../mail/drafts/draft_store.ts";
import { Inbox } from "../mail/inbox/inbox.ts";
import { forMe } from "../mail/inbox/inbox_source.ts";
import { starred } from "../mail/inbox/starred_source.ts";
import { MailError } from "../mail/mail_error.ts";
import type { MailSystem } from "../mail/mail_system.ts";
import type { Marking } from "../mail/areas/markings.ts";
import type { MessageReference } from "../mail/message/message_reference.ts";
import type { Query } from "../mail/search/query.ts";
import type { SearchResults } from "../mail/search/search_results.ts";
import type { Spelling } from "../mail/spelling/checker.ts";
import type { Ui } from "../terminal/ui.ts";
import { AreaLock } from "./area_lock.ts";
import { BackgroundWrites } from "./background_writes.ts";
import { KeysInForce } from "./keys/keys_in_force.ts";
import { Notices } from "./notices.ts";
import { OpenAreas } from "./open_areas.ts";
import type { MailWatch } from "./watch/mail_watch.ts";
import type { Theme } from "./drawing/theme.ts";

/** What the screens of one run share. */
export class Session {
  readonly switches: Switches;
  readonly notices = new Notices();
  readonly writes: BackgroundWrites;
  /** The group that the area list, scans and searches are limited to. */
  group?: string;
  /** All areas, as the area list has last arranged them. */
  areaOrder: readonly Area[];
  /** What the area list shows above the areas. */
  readonly namedSources: NamedSource[];
  readonly inbox: Inbox;
  readonly forMe: NamedSource;
  readonly starred: NamedSource;
  query?: Query;
  /** The latest search, and the row of it that was chosen last. */
  results?: { readonly source: SearchResults; index: number };
  readonly openAreas: OpenAreas;
  readonly areaLock: AreaLock;
  /** There once the area list has its first counts. */
  mailWatch?: MailWatch;
  readonly keys: KeysInForce = new KeysInForce();
  readonly bookmarks: Map<Area, MessageReference> = new Map();
  readonly tags: MessageSet = new MessageSet();
  readonly taggedAreas: Set<Area> = new Set();
  /** The messages that the user has marked as unread. Space passes over them. */
  readonly leftUnread: MessageSet = new MessageSet();
  /** What `undo` takes back, the latest last. A filing is in the trash, which outlasts the run. */
  readonly undoSteps: (readonly Marking[] | "filing")[] = [];
  clipboard = "";
  /** The quotes that were collected in the reader, for the editor to paste. */
  quoteBuffer: { readonly quotes: readonly string[]; readonly isPasted: boolean } = {
    quotes: [],
    isPasted: false,
  };
  /** The file that export offers: the configured one, then the last one written. */
  exportFile: string;
  /** Makes mail readable on a terminal whose charset lacks its letters. */
  transliterate = (text: string): string => text;
  /** There from the first draft on. */
  spelling?: Spelling;
  readonly drafts: DraftStore;

  constructor(readonly ui: Ui, readonly system: MailSystem, readonly theme: Theme) {
    this.switches = system.settings.switches;
    this.writes = new BackgroundWrites(system, this.notices, () => ui.wake());
    this.openAreas = new OpenAreas(this.notices, this.writes);
    this.areaLock = new AreaLock(this.openAreas, this.writes);
    this.areaOrder = system.areas;
    this.inbox = new Inbox(system);
    this.forMe = forMe(this.inbox, system);
    this.starred = starred(system, (write) => this.writes.start("The stars are not saved", write));
    this.namedSources = [this.forMe, this.starred];
    this.drafts = new DraftStore(system);
    this.exportFile = system.settings.outFile;
  }

  get canExchange(): boolean {
    return !this.system.isReadOnly && this.system.settings.exchangeSteps.length > 0;
  }

  checkWritable(area?: Area): void {
    if (this.system.isReadOnly) throw new MailError("msged was started with --read-only");
    area?.checkWritable();
  }

  /** The areas that the area list has: those of the group that are not hidden. */
  areas(): readonly Area[] {
    const { kept } = this.system.choices;
    const areas = this.areasOfGroup();
    return kept.all.length > 0 ? areas.filter(({ tag }) => !kept.has("hiddenArea", tag)) : areas;
  }

  taggedAreasInOrder(): Area[] {
    return this.areaOrder.filter((area) => this.taggedAreas.has(area));
  }

  areasOfGroup(): readonly Area[] {
    const { group, areaOrder: areas } = this;
    return group === undefined
      ? areas
      : areas.filter(({ definition }) => definition.group === group);
  }

  /** The other areas in the order of the list, starting after `area` and going round. */
  areasAfter(area: Area, step: 1 | -1 = 1): Area[] {
    const areas = step > 0 ? this.areas() : this.areas().toReversed();
    const at = areas.indexOf(area);
    return [...areas.slice(at + 1), ...areas.slice(0, Math.max(0, at))];
  }

  /** A draft that cannot be removed must not make a saved message look unsaved. */
  forgetDraft(draft: Draft): void {
    try {
      this.drafts.remove(draft);
    } catch (error) {
      this.notices.warn(`The draft is still on the disk: ${reasonOf(error)}`);
    }
  }
}
