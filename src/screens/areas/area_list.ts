import type { Area } from "../../mail/areas/area.ts";
import type { Grid } from "../../terminal/grid.ts";
import { type Input, isCharacter, keyOf } from "../../terminal/input.ts";
import { latinText } from "../../terminal/keyboard_layout.ts";
import { ListCursor } from "../../terminal/list_cursor.ts";
import { counted, formatCount, sameText } from "../../text/wording.ts";
import { drawRow } from "../bars.ts";
import { unreadIn } from "../scanning.ts";
import type { Screen } from "../screen.ts";
import type { Session } from "../session.ts";
import { dim } from "../theme.ts";
import { drawTable, type TableRow } from "../table.ts";

const WORK_MS = 30;
const RESCAN_MS = 2000;
/** Areas out of view are counted again this often. */
const FULL_RESCAN_MS = 30_000;

/** An area, or the name of the group that starts there. */
type Row = Area | string;

export interface AreaListEvents {
  choose(): unknown;
  /** Called once, when the initial counts are on the screen. */
  settled(): unknown;
}

/** The first screen: every area with its counts. */
export class AreaList implements Screen {
  isDone = false;
  showsUnreadOnly = false;
  /** What the user has typed to find an area. */
  typed = "";
  /** Whether some descriptions do not start with their tag. */
  readonly #hasHiddenTags: boolean;
  readonly #cursor = new ListCursor();
  /** What `typed` was before the present key cleared it. */
  #lastTyped = "";
  #rows: Row[] = [];
  #inView: Area[] = [];
  #hasSettled = false;
  /** Keeps the index of the selected area, so that it opens at once. */
  #prepared?: { readonly area: Area; readonly lease: Disposable };
  /** The areas that wait to be counted while no key is pressed, the next one last. */
  #toScan: Area[];
  #due = { inView: performance.now() + RESCAN_MS, all: performance.now() + FULL_RESCAN_MS };

  constructor(readonly session: Session, private readonly events: AreaListEvents) {
    this.#toScan = session.system.settings.scansAtStart ? session.areas().toReversed() : [];
    this.#hasHiddenTags = session.system.settings.areas
      .some(({ tag, description }) => !sameText(description.slice(0, tag.length), tag));
    this.arrange();
  }

  get selected(): Area | undefined {
    const row = this.#rows[this.#cursor.index];
    return typeof row === "string" ? undefined : row;
  }

  select(area: Area | undefined): void {
    this.#cursor.index = Math.max(0, area ? this.#rows.indexOf(area) : 0);
    this.#leaveSeparator(1);
  }

  /** Rebuilds the rows. The selection stays on its area, or moves to the next one shown. */
  arrange(wanted: Area | undefined = this.selected): void {
    const { session } = this;
    const areas = session.areas().filter(({ counts }) => !this.showsUnreadOnly || counts?.unread);
    const hasSeparators = session.switches.GroupSeparators && session.group === undefined &&
      session.system.settings.sortAreas[0] === "group";
    this.#rows = areas.flatMap((area, at): Row[] => {
      const { group } = area.definition;
      return hasSeparators && group !== undefined && group !== areas[at - 1]?.definition.group
        ? [group, area]
        : [area];
    });
    const shown = new Set(areas);
    this.select(wanted && [wanted, ...session.areasAfter(wanted)].find((area) => shown.has(area)));
  }

  /** Selects the next area that matches what was typed. Returns false if nothing is. */
  selectNextMatch(): boolean {
    if (this.#lastTyped === "") return false;
    this.typed = this.#lastTyped;
    this.select(this.#areaMatching(this.typed, 1) ?? this.selected);
    return true;
  }

  intercept(input: Input): boolean {
    this.#lastTyped = this.typed;
    const key = keyOf(input);
    const { typed } = this;
    // `Ж` and `.` stand for command keys of the US layout, unless they find an area.
    if (typed === "" && !(/^[\p{L}.,]$/u.test(key) && this.#areaMatching(key))) return false;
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
      this.#due = { inView: now + RESCAN_MS, all: isFull ? now + FULL_RESCAN_MS : due.all };
    }
    this.#prepare(this.selected);
    const hasWork = this.#toScan.length > 0 || this.#inView.some(({ counts }) => !counts);
    if (!hasWork && !this.#hasSettled) {
      this.#hasSettled = true;
      this.events.settled();
    }
    for (const area of this.#inView) if (!area.counts) area.scan();
    while (this.#toScan.length > 0 && performance.now() < now + WORK_MS) this.#toScan.pop()?.scan();
    if (hasWork && this.showsUnreadOnly) this.arrange();
    return hasWork ? 0 : RESCAN_MS / 2;
  }

  draw(grid: Grid): void {
    const { session } = this;
    const { MenuNorm: plain, MenuBorder: heading, MenuSelect: selected } = session.theme;
    grid.fill({ x: 0, y: 0, width: grid.width, height: 1 }, plain);
    this.#drawTitle(grid);
    this.#inView = [];
    const { width } = grid;
    const tagWidth = this.#hasHiddenTags && width >= 70 ? Math.min(30, width >> 2) : 0;
    const unreadKey = this.session.keys.labelOf("areaList", "unread_only");
    drawTable(grid, session, {
      columns: [
        { heading: "Area" },
        { heading: "Tag", width: tagWidth, isFaint: true },
        { heading: "Kind", width: width >= 50 ? 7 : 0, isFaint: true },
        { heading: "Total", width: width >= 36 ? 9 : 0, align: "right" },
        { heading: "Unread", width: width >= 36 ? 9 : 6, align: "right" },
      ],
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

  #prepare(area: Area | undefined): void {
    if (area === this.#prepared?.area) return;
    this.#prepared?.lease[Symbol.dispose]();
    this.#prepared = area && { area, lease: area.holdIndex() };
    if (area?.counts) area.scan();
  }

  #tableRow(row: Row): TableRow {
    if (typeof row === "string") return row;
    this.#inView.push(row);
    const { theme } = this.session;
    const { counts, tag, kind, definition } = row;
    const names = [definition.description, tag, kind];
    if (!counts) return { cells: [...names, "-", "-"] };
    if (counts.problem) return { cells: [...names, "", "error"], style: theme.MainWarn };
    const cells = [...names, formatCount(counts.total)];
    return counts.unread
      ? { cells: [...cells, formatCount(counts.unread)], style: theme.MenuTitle }
      : { cells };
  }

  #drawTitle(grid: Grid): void {
    const { session, typed } = this;
    const { theme, group, system } = session;
    const areas = session.areas();
    const waiting = areas.filter(({ counts }) => !counts).length;
    const scope = [group, this.showsUnreadOnly ? "unread only" : undefined].filter(Boolean).join(
      ", ",
    );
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
        text: waiting > 0 ? ` · ${formatCount(waiting)} not scanned` : "",
        style: dim(theme.MenuNorm),
      },
    ]);
  }

  #leaveSeparator(step: 1 | -1): void {
    const cursor = this.#cursor;
    if (typeof this.#rows[cursor.index] === "string") cursor.index += cursor.index === 0 ? 1 : step;
  }

  /** Selects the area that matches what was typed, or else what the keys type in the US layout. */
  #find(typed: string): void {
    this.typed = [typed, latinText(typed)].find((text) => this.#areaMatching(text)) ?? typed;
    const area = this.#areaMatching(this.typed);
    if (area) this.select(area);
    else this.session.notify(`No area matches "${typed}"`);
  }

  /** The next area, from the selected one on, whose description or else tag matches. */
  #areaMatching(typed: string, skipped = 0): Area | undefined {
    const index = this.#cursor.index + skipped;
    const areas = [...this.#rows.slice(index), ...this.#rows.slice(0, index)].filter((row) =>
      typeof row !== "string"
    );
    const matches = (text: string): boolean => {
      const at = text.toLowerCase().indexOf(typed.toLowerCase());
      return this.session.switches.ArealistExactMatch ? at === 0 : at >= 0;
    };
    return areas.find(({ definition }) => matches(definition.description)) ??
      areas.find(({ tag }) => matches(tag));
  }
}
