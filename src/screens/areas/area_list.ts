import { Area } from "../../mail/areas/area.ts";
import type { Grid } from "../../terminal/grid.ts";
import { type Input, isCharacter, keyOf } from "../../terminal/input.ts";
import { latinText } from "../../terminal/keyboard_layout.ts";
import { ListCursor } from "../../terminal/list_cursor.ts";
import { counted, formatCount } from "../../text/wording.ts";
import { drawRow } from "../drawing/bars.ts";
import { unreadIn } from "../scanning.ts";
import type { Screen } from "../screen.ts";
import type { Session } from "../session.ts";
import { dim } from "../drawing/theme.ts";
import { type Column, drawTable, type TableRow } from "../drawing/table.ts";
import { areaColumns } from "./area_columns.ts";
import { type AreaListEntry, entriesMatching, sortedByUnread, unreadOf } from "./entries.ts";
import { SavedSearchRow, savedSearchRows } from "./saved_search_rows.ts";

const WORK_MS = 30;
const IDLE_MS = 1000;

/**
 * When the areas in view, and all others, are counted again for what was read in other programs.
 * New mail is noticed without that. With many areas it is rarer, to keep an idle msged cheap.
 */
function rescanTimes({ system: { areas } }: Session, now: number): RescanTimes {
  const inViewMs = Math.max(2000, 10 * areas.length);
  return { inView: now + inViewMs, all: now + Math.max(30_000, 300 * areas.length) };
}

interface RescanTimes {
  readonly inView: number;
  readonly all: number;
}

/** An entry, or the name of the group or section that starts there. */
type AreaListRow = AreaListEntry | string;

export interface AreaListEvents {
  choose(): unknown;
  /** Called once, when the initial counts are on the screen. */
  settled(): unknown;
}

/** The first screen: the named sources and every area, with their counts. */
export class AreaList implements Screen {
  isDone = false;
  showsUnreadOnly = false;
  /** What the user has typed to find an area. */
  typed = "";
  sortsByUnread: boolean;
  #layout?: {
    readonly width: number;
    readonly areas: unknown;
    readonly columns: readonly Column[];
  };
  #hasHadInput = false;
  readonly #cursor = new ListCursor();
  /** What `typed` was before the present key cleared it. */
  #lastTyped = "";
  #rows: AreaListRow[] = [];
  #searches: SavedSearchRow[] = [];
  #inView: Area[] = [];
  #hasSettled = false;
  /** Keeps the index of the selected area, so that it opens at once. */
  #prepared?: { readonly area: Area; readonly lease: Disposable };
  /** The areas that wait to be counted while no key is pressed, the next one last. */
  #toScan: Area[];
  #due: RescanTimes;

  constructor(readonly session: Session, private readonly events: AreaListEvents) {
    const { scansAtStart, sortAreas } = session.system.settings;
    this.#due = rescanTimes(session, performance.now());
    this.sortsByUnread = sortAreas.includes("unread");
    this.#toScan = scansAtStart || this.sortsByUnread ? session.areas().toReversed() : [];
    this.arrange();
    this.select(session.areas()[0]);
  }

  get selected(): AreaListEntry | undefined {
    const row = this.#rows[this.#cursor.index];
    return typeof row === "string" ? undefined : row;
  }

  get selectedArea(): Area | undefined {
    const { selected } = this;
    return selected instanceof Area ? selected : undefined;
  }

  select(entry: AreaListEntry | undefined): void {
    this.#cursor.index = Math.max(0, entry ? this.#rows.indexOf(entry) : 0);
    this.#leaveSeparator(1);
  }

  /** Rebuilds the rows. The selection stays on its entry, or moves to the next one shown. */
  arrange(wanted: AreaListEntry | undefined = this.selected): void {
    const { session } = this;
    const { areas: configured, settings: { sortAreas } } = session.system;
    session.areaOrder = this.sortsByUnread ? sortedByUnread(configured, sortAreas) : configured;
    const isShown = (entry: AreaListEntry): boolean => !this.showsUnreadOnly || unreadOf(entry) > 0;
    this.#searches = savedSearchRows(session, this.#searches);
    const sources = [...session.namedSources, ...this.#searches]
      .filter((source) => source.isListed && isShown(source));
    const areas = session.areas().filter(isShown);
    const hasSeparators = session.switches.GroupSeparators && session.group === undefined &&
      sortAreas[0] === "group";
    const headingOf = ({ definition }: Area): string | undefined =>
      hasSeparators ? definition.group : definition.section;
    this.#rows = sources;
    let above: string | undefined;
    for (const area of areas) {
      const heading = headingOf(area);
      if (heading !== undefined && heading !== above) this.#rows.push(heading);
      this.#rows.push(area);
      above = heading;
    }
    if (!wanted || this.#rows.includes(wanted)) return this.select(wanted);
    const next = wanted instanceof Area ? session.areasAfter(wanted) : areas;
    this.select(next.find(isShown));
  }

  /** Selects the next area that matches what was typed. Returns false if nothing is. */
  selectNextMatch(): boolean {
    if (this.#lastTyped === "") return false;
    const typed = this.typed = this.#lastTyped;
    const isStartOnly = this.session.switches.ArealistExactMatch;
    const matches = [...new Set(entriesMatching(this.#entriesFrom(0), typed, isStartOnly))];
    const at = matches.findIndex((entry) => entry === this.selected);
    this.select(matches[(at + 1) % matches.length] ?? this.selected);
    return true;
  }

  intercept(input: Input): boolean {
    this.#lastTyped = this.typed;
    const key = keyOf(input);
    const { typed } = this;
    this.#hasHadInput = true;
    // `Ж` and `.` stand for command keys of the US layout, unless they find an area.
    if (typed === "" && !(/^[\p{L}.,]$/u.test(key) && this.#matching(key, true))) return false;
    if (key === "Backspace" || key === "Ctrl-H") this.typed = [...typed].slice(0, -1).join("");
    else if (isCharacter(key) && !"*#№?".includes(key)) this.#find(typed + key);
    else this.typed = "";
    return this.typed !== "" || ["Esc", "Backspace", "Ctrl-H"].includes(key);
  }

  fallback(input: Input): unknown {
    if (isCharacter(keyOf(input))) return this.#find(keyOf(input));
    const before = this.#cursor.index;
    const motion = this.#cursor.handle(input);
    this.#leaveSeparator(this.#cursor.index < before ? -1 : 1);
    return motion === "chosen" && this.events.choose();
  }

  idle(): number {
    const now = performance.now();
    const due = this.#due;
    if (this.#toScan.length === 0 && now >= due.inView) {
      const isFull = now >= due.all;
      this.#toScan = isFull
        ? this.session.areas().filter(({ counts }) => counts)
        : [...this.#inView];
      this.#due = { ...rescanTimes(this.session, now), ...!isFull && { all: due.all } };
    }
    const hasWork = this.#toScan.length > 0 || this.#inView.some(({ counts }) => !counts);
    // Preparing one area takes as long as counting hundreds.
    if (this.#hasSettled || this.#hasHadInput || !hasWork) this.#prepare(this.selectedArea);
    if (!hasWork && !this.#hasSettled) {
      this.#hasSettled = true;
      this.events.settled();
    }
    if (hasWork) this.#scanUntil(now + WORK_MS);
    const isBusy = hasWork || this.session.inbox.work() ||
      !this.#searches.every((search) => search.countUntil(now + WORK_MS));
    if (!isBusy) this.session.writes.saveFindings();
    this.#followCounts();
    return isBusy ? 0 : IDLE_MS;
  }

  draw(grid: Grid): void {
    const { session } = this;
    const { MenuNorm: plain, MenuBorder: heading, MenuSelect: selected } = session.theme;
    grid.fill({ x: 0, y: 0, width: grid.width, height: 1 }, plain);
    this.#drawTitle(grid);
    this.#inView = [];
    const { width } = grid;
    const { areas } = session.system.settings;
    if (this.#layout?.width !== width || this.#layout.areas !== areas) {
      this.#layout = { width, areas, columns: areaColumns(areas, width) };
    }
    const unreadKey = this.session.keys.labelOf("areaList", "unread_only");
    drawTable(grid, session, {
      columns: this.#layout.columns,
      look: { plain, heading, selected },
      cursor: this.#cursor,
      count: this.#rows.length,
      whenEmpty: this.showsUnreadOnly
        ? `Everything is read. ${unreadKey} shows all areas.`
        : "There are no areas here.",
      rowAt: (index) => this.#tableRow(this.#rows[index]),
    });
  }

  [Symbol.dispose](): void {
    this.#prepare(undefined);
  }

  #scanUntil(deadline: number): void {
    for (const area of this.#inView) if (!area.counts && !area.scanUntil(deadline)) return;
    while (performance.now() < deadline && this.#toScan.at(-1)?.scanUntil(deadline)) {
      this.#toScan.pop();
    }
  }

  #followCounts(): void {
    this.arrange();
    // While the first counts sort the list, the selection stays at its top.
    if (this.sortsByUnread && !this.#hasSettled && !this.#hasHadInput) {
      this.select(this.session.areas()[0]);
    }
  }

  #prepare(area: Area | undefined): void {
    if (area === this.#prepared?.area) return;
    this.#prepared?.lease[Symbol.dispose]();
    this.#prepared = area && { area, lease: area.keepIndex() };
    if (area?.counts) area.scanUntil(performance.now() + WORK_MS);
  }

  #tableRow(row: AreaListRow): TableRow {
    if (typeof row === "string") return row;
    if (row instanceof Area) this.#inView.push(row);
    const { theme } = this.session;
    const { counts } = row;
    const names = row instanceof Area
      ? [
        (this.session.taggedAreas.has(row) ? "* " : "") + row.definition.description,
        row.tag,
        row.kind,
      ]
      : [row.name, "", ""];
    const isSearch = row instanceof SavedSearchRow;
    if (isSearch) names[2] = "search";
    if (!counts) return { cells: [...names, isSearch ? "" : "-", "-"] };
    if (counts.problem) return { cells: [...names, "", "error"], style: theme.MainWarn };
    const cells = [...names, isSearch ? "" : formatCount(counts.total)];
    if (!counts.unread) return { cells };
    const toMe = row instanceof Area && this.session.inbox.toMeCountIn(row);
    cells.push(formatCount(counts.unread), toMe ? formatCount(toMe) : "");
    return { cells, style: theme.MenuTitle };
  }

  #drawTitle(grid: Grid): void {
    const { session, typed } = this;
    const { theme, group, system } = session;
    const areas = session.areas();
    const waiting = areas.filter(({ counts }) => !counts).length;
    const hidden = session.areasOfGroup().length - areas.length;
    const scope = [group, this.showsUnreadOnly && "unread only"].filter(Boolean).join(", ");
    const title = typed
      ? `  Find: ${typed}`
      : `  ${scope || (system.choices.user ?? system.settings.users[0]).name}`;
    const summary = `${counted(areas.length, "area")} · ${formatCount(unreadIn(areas))} unread`;
    drawRow(grid, 0, [{ text: "msged", style: theme.MainNetInf }, {
      text: title,
      style: theme.MenuNorm,
    }], [
      { text: summary, style: theme.MenuNorm },
      {
        text: (waiting > 0 ? ` · ${formatCount(waiting)} not scanned` : "") +
          (hidden > 0 ? ` · ${formatCount(hidden)} hidden` : ""),
        style: dim(theme.MenuNorm),
      },
    ]);
  }

  #leaveSeparator(step: 1 | -1): void {
    const cursor = this.#cursor;
    if (typeof this.#rows[cursor.index] === "string") cursor.index += cursor.index === 0 ? 1 : step;
  }

  /** Selects the entry that matches what was typed, or else what the keys type in the US layout. */
  #find(typed: string): void {
    this.typed = [typed, latinText(typed)].find((text) => this.#matching(text)) ?? typed;
    const entry = this.#matching(this.typed);
    if (entry) this.select(entry);
    else this.session.notices.show(`No area matches "${typed}"`);
  }

  /** Looks from the selected entry on. */
  #matching(
    typed: string,
    isStartOnly = this.session.switches.ArealistExactMatch,
  ): AreaListEntry | undefined {
    return entriesMatching(this.#entriesFrom(this.#cursor.index), typed, isStartOnly).next().value;
  }

  #entriesFrom(index: number): AreaListEntry[] {
    return [...this.#rows.slice(index), ...this.#rows.slice(0, index)]
      .filter((row) => typeof row !== "string");
  }
}
