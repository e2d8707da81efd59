import { reasonOf } from "../../bases/io/errors.ts";
import type { Switches } from "../config/switches.ts";
import type { Area } from "../mail/areas/area.ts";
import type { NamedSource } from "../mail/areas/message_source.ts";
import type { Draft } from "../mail/drafts/draft.ts";
import { DraftStore } from "../mail/drafts/draft_store.ts";
import { Inbox } from "../mail/inbox/inbox.ts";
import { forMe } from "../mail/inbox/inbox_source.ts";
import { starred } from "../mail/inbox/starred_source.ts";
import { MailError } from "../mail/mail_error.ts";
import type { MailSystem } from "../mail/mail_system.ts";
import type { MessageReference } from "../mail/message/message_reference.ts";
import type { Query } from "../mail/search/query.ts";
import type { SearchResults } from "../mail/search/search_results.ts";
import type { Spelling } from "../mail/spelling/checker.ts";
import type { Ui } from "../terminal/ui.ts";
import { KeysInForce } from "./keys/keys_in_force.ts";
import { OpenAreas } from "./open_areas.ts";
import type { Theme } from "./drawing/theme.ts";

const MAX_WARNINGS = 1000;

export interface Notice {
  readonly text: string;
  readonly isWarning: boolean;
}

/** What the screens of one run share. */
export class Session {
  readonly switches: Switches;
  /** Shown in the bottom line until the next key. */
  notice?: Notice;
  readonly warnings: string[] = [];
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
  readonly openAreas: OpenAreas = new OpenAreas(this);
  readonly keys: KeysInForce = new KeysInForce();
  readonly bookmarks: Map<Area, MessageReference> = new Map();
  clipboard = "";
  /** The file that export offers: the configured one, then the last one written. */
  exportFile: string;
  /** Makes mail readable on a terminal whose charset lacks its letters. */
  spell = (text: string): string => text;
  /** There from the first draft on. */
  spelling?: Spelling;
  readonly drafts: DraftStore;
  readonly #beingCorrected = new Set<Area>();
  readonly #pending = new Set<Promise<unknown>>();

  constructor(readonly ui: Ui, readonly system: MailSystem, readonly theme: Theme) {
    this.switches = system.settings.switches;
    this.areaOrder = system.areas;
    this.inbox = new Inbox(system);
    this.forMe = forMe(this.inbox, system.areas);
    this.starred = starred(system, (write) => this.inBackground("The stars are not saved", write));
    this.namedSources = [this.forMe, this.starred];
    this.drafts = new DraftStore(system);
    this.exportFile = system.settings.outFile;
  }

  notify(text: string): void {
    if (!this.notice?.isWarning) this.notice = { text, isWarning: false };
  }

  complain(text: string): void {
    this.notice = { text, isWarning: true };
  }

  /** Shows a warning, and adds it to the list of warnings. */
  warn(text: string): void {
    this.complain(text);
    if (!this.warnings.includes(text) && this.warnings.length < MAX_WARNINGS) {
      this.warnings.push(text);
    }
  }

  checkWritable(area?: Area): void {
    if (this.system.isReadOnly) throw new MailError("msged was started with --read-only");
    area?.checkWritable();
  }

  areas(): readonly Area[] {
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
      this.warn(`The draft is still on the disk: ${reasonOf(error)}`);
    }
  }

  /**
   * Runs a write without waiting for it, since a tosser may hold the lock. Failure is a warning.
   */
  inBackground(what: string, write: () => Promise<unknown>): void {
    if (this.system.isReadOnly) return;
    const pending = write().catch((error) => {
      this.warn(`${what}: ${reasonOf(error)}`);
    }).finally(() => {
      this.#pending.delete(pending);
      this.ui.wake();
    });
    this.#pending.add(pending);
  }

  /** Stores what msged has found out by itself, such as what the followed threads have gained. */
  saveThreads(): void {
    const { areaKeys, followedThreads, readMarks } = this.system;
    if (areaKeys.isUnsaved) {
      this.inBackground("The list of known message bases is not saved", () => areaKeys.save());
    }
    if (followedThreads.hasUnsavedGrowth) {
      this.inBackground(
        "Watched and muted threads are not saved",
        () => followedThreads.saveGrowth(),
      );
    }
    if (readMarks.hasUnsavedStamps) {
      this.inBackground("Lastread is not saved", () => readMarks.saveStamps());
    }
    this.#correctPointers();
  }

  /** A wrong pointer that stays on the disk hides new mail from other editors, and later from us. */
  #correctPointers(): void {
    const { areasAstray } = this.system;
    for (const area of areasAstray) {
      if (this.#beingCorrected.has(area)) continue;
      this.#beingCorrected.add(area);
      // After a failure the area stays in both sets, so that it is reported only once.
      this.inBackground("Lastread is not saved", async () => {
        using open = area.open();
        await open.lastread.save();
        for (const areas of [areasAstray, this.#beingCorrected]) areas.delete(area);
      });
    }
  }

  get isWriting(): boolean {
    return this.#pending.size > 0;
  }

  async finishWrites(): Promise<void> {
    while (this.isWriting) await Promise.all(this.#pending);
  }
}
