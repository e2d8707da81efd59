import { formatFullAddress } from "../../../bases/ftn/address.ts";
import { listAttributes } from "../../../bases/ftn/attributes.ts";
import { reasonOf } from "../../../bases/io/errors.ts";
import type { Charset } from "../../../maps/charset.ts";
import { cleanText, Editor } from "../../editor/editor.ts";
import { blockOf, type } from "../../editor/edits.ts";
import { columnOf, offsetAt, type WrappedRow } from "../../editor/layout.ts";
import { vertically } from "../../editor/motions.ts";
import { moveTo } from "../../editor/state.ts";
import type { Area } from "../../mail/areas/area.ts";
import { describeDestination } from "../../mail/drafts/addressing.ts";
import { copyLinesOf, disarm } from "../../mail/drafts/copy_lines.ts";
import { areaOf, type Draft } from "../../mail/drafts/draft.ts";
import type { Message } from "../../mail/message/message.ts";
import { ORIGIN_LINE, TEAR_LINE } from "../../mail/message/message_lines.ts";
import { encoderOf } from "../../mail/saving/outgoing.ts";
import type { TextFile } from "../../mail/templates/imported_text.ts";
import type { Grid } from "../../terminal/grid.ts";
import { type Input, isCharacter, type MouseInput } from "../../terminal/input.ts";
import { WHEEL_ROWS } from "../../terminal/list_cursor.ts";
import { quoteDepth } from "../../text/quotes.ts";
import { rotate, type Rotation } from "../../text/rotation.ts";
import type { Span, Style } from "../../text/span.ts";
import { contentHeight, drawDivider, drawRow, widthOfSpans } from "../drawing/bars.ts";
import { areaTitle, HEADER_HEIGHT, headerLabel, textWidth } from "../pane/message_pane.ts";
import { quoteStyle, spansOf } from "../pane/message_text.ts";
import type { Screen } from "../screen.ts";
import type { Session } from "../session.ts";
import { bold, dim, underlined } from "../drawing/theme.ts";
import type { Proofreader } from "./proofreader.ts";
import { CopyPreview } from "./copy_preview.ts";

/** The draft on the disk is never older than this, plus the time to write it. */
const AUTOSAVE_MS = 500;
const MAX_COPY_ROWS = 4;
const MIN_TEXT_ROWS = 3;

/** The screen on which a draft's text is written. */
export class Composer implements Screen {
  isDone = false;
  readonly takesText = true;
  /** Whether the draft was saved as mail, postponed or discarded. */
  isSettled = false;
  isOverwriting = false;
  rotation: Rotation = "";
  wanted = "";
  proofreader?: Proofreader;
  /** The file that was imported last, and the text that it became. */
  lastImport?: { file: TextFile; charset: Charset; isQuote: boolean; text: string };
  readonly editor: Editor;
  readonly area: Area;
  readonly copies: CopyPreview;
  readonly #changed?: Message;
  readonly #templateLines: ReadonlySet<string>;
  #storedText?: string;
  #storedAt = -Infinity;
  #charsetNote = "";
  #hasCharsetRemark = false;
  #rows: WrappedRow[] = [];
  #top = HEADER_HEIGHT;

  /** `startText` is the text as it would be if the user had typed nothing. */
  constructor(
    readonly session: Session,
    readonly title: string,
    readonly draft: Draft,
    readonly startText?: string,
  ) {
    this.editor = new Editor(draft.text, draft.cursor);
    this.area = areaOf(session.system, draft);
    this.copies = new CopyPreview(session);
    this.#changed = draft.changes && session.system.lookUp(draft.changes)?.message;
    this.#templateLines = new Set(draft.changes ? [] : startText?.split("\n"));
    this.#noteCharset();
  }

  /** Brings the draft up to date with the editor. */
  collect(): Draft {
    const { text, cursor } = this.editor.state;
    return Object.assign(this.draft, { text, cursor });
  }

  /** Writes the draft to the disk. A failure is only a warning, so editing can continue. */
  store(): void {
    this.#storedText = this.collect().text;
    this.#storedAt = performance.now();
    this.#noteCharset();
    try {
      this.session.drafts.save(this.draft);
    } catch (error) {
      this.session.notices.warn(`The draft is not kept on the disk: ${reasonOf(error)}`);
    }
  }

  /** Whether a line is the template's or the footer's, and not the user's. */
  isGiven(line: string): boolean {
    return this.#templateLines.has(line) || (this.draft.footer?.includes(line) ?? false);
  }

  idle(): number {
    this.proofreader?.idle();
    // Saving awaits the same promise, and reports a fault in it.
    this.copies.update(this.collect()).catch(() => {});
    if (this.editor.state.text === (this.#storedText ?? this.startText)) return AUTOSAVE_MS * 2;
    const wait = this.#storedAt + AUTOSAVE_MS - performance.now();
    if (wait <= 0) this.store();
    return wait > 0 ? wait : AUTOSAVE_MS;
  }

  /** Pasted text may be somebody's mail, so only the copy lines that it starts with count. */
  paste(text: string): void {
    const { draft, area } = this;
    const { end } = copyLinesOf({ text }, area);
    const lower = text.slice(end).split("\n")
      .map((line) => draft.copiesFromAnyLine ? disarm(line, draft, area) : line);
    this.editor.insert(text.slice(0, end) + lower.join("\n"));
  }

  fallback(input: Input): void {
    const { editor, isOverwriting } = this;
    if (input.type === "paste") this.paste(cleanText(input.text));
    else if (input.type === "mouse") this.#followMouse(input);
    else if (isCharacter(input.key)) {
      const options = { isOverwriting, quoteMargin: this.session.system.settings.quoteRight };
      editor.apply((state) => type(state, rotate(input.key, this.rotation), options));
    }
  }

  draw(grid: Grid): string {
    const { session, editor } = this;
    const { theme, switches } = session;
    const bottom = contentHeight(grid, session);
    const spareRows = bottom - HEADER_HEIGHT - MIN_TEXT_ROWS;
    const copyWidth = grid.width - widthOfSpans([headerLabel(session, "Copy")]) - 2;
    const copyRows = this.copies.layOut(copyWidth, Math.min(MAX_COPY_ROWS, spareRows));
    const top = this.#top = spareRows >= 0 ? HEADER_HEIGHT + copyRows.length : 0;
    if (top > 0) this.#drawHeader(grid, copyRows);
    this.#rows = editor.rowsInView(textWidth(grid, session), bottom - top);
    const { text, cursor } = editor.state;
    const block = blockOf(editor.state, editor.layout);
    const marks = (this.proofreader?.mistakesIn(this.#rows) ?? [])
      .map(({ from, to }) => ({ from, to, style: underlined(theme.MainSpell) }));
    if (block) marks.push({ ...block, style: `22;${theme.MainBlock}` });
    this.#rows.forEach((row, at) => {
      const style = this.#styleOf(row);
      const isLineEnd = row.to === row.line.to;
      const isMarked = isLineEnd && row.to < text.length &&
        (switches.ShowCR || switches.EditCROnly);
      const isInBlock = isLineEnd && block && block.from <= row.to && row.to < block.to;
      const shown = session.system.passwords.hideInPart(text, row.from, row.to);
      const marksInRow = marks.map((mark) => (
        { ...mark, from: mark.from - row.from, to: mark.to - row.from }
      ));
      grid.putSpans(0, top + at, [
        { text: row.prefix, style },
        ...spansOf(shown, 0, shown.length, style, marksInRow),
        {
          text: isMarked ? "¶" : isInBlock ? " " : "",
          style: isInBlock ? theme.MainBlock : dim(theme.MainNorm),
        },
      ]);
      if (cursor >= row.from && (cursor < row.to || (isLineEnd && cursor === row.to))) {
        grid.cursor = { x: Math.min(columnOf(text, row, cursor), grid.width - 1), y: top + at };
      }
    });
    return [this.rotation, this.isOverwriting ? "overwrite" : ""].join(" ").trim();
  }

  #styleOf({ line }: WrappedRow): Style {
    const { theme } = this.session;
    const start = this.editor.state.text.slice(line.from, Math.min(line.to, line.from + 200));
    const isFooter = this.draft.footer?.includes(start) ||
      (this.area.kind === "echo" && (TEAR_LINE.test(start) || ORIGIN_LINE.test(start)));
    return quoteStyle(quoteDepth(start), theme) ??
      (isFooter
        ? theme[
          ORIGIN_LINE.test(start)
            ? "MainOrigin"
            : TEAR_LINE.test(start)
            ? "MainTear"
            : "MainTagline"
        ]
        : this.#templateLines.has(start)
        ? theme.MainTempl
        : theme.MainNorm);
  }

  #noteCharset(): void {
    const { draft } = this;
    const { charset, remark } = encoderOf(this.session.system, this.area, draft, this.#changed);
    this.#charsetNote = (charset?.name ?? "ASCII") + (remark ? `, ${remark}` : "");
    this.#hasCharsetRemark = remark !== undefined;
  }

  #drawHeader(grid: Grid, copyRows: readonly string[]): void {
    const { session, draft, area } = this;
    const { theme, switches } = session;
    const { MainHdrTxt: style } = theme;
    const person = (label: string, name: string, address: string): Span[] => [
      headerLabel(session, label),
      { text: name, style },
      { text: `  ${address}`, style: dim(style) },
    ];
    drawRow(grid, 0, areaTitle(session, area), [{ text: this.title, style }]);
    drawRow(grid, 1, person("From", draft.from, formatFullAddress(draft.fromAddress)));
    drawRow(
      grid,
      2,
      person(
        "To",
        draft.email?.name ?? draft.to,
        draft.email?.address ?? describeDestination(draft),
      ),
    );
    const copyStyle = this.copies.problem ? theme.MainWarn : style;
    copyRows.forEach((text, at) =>
      drawRow(grid, 3 + at, [headerLabel(session, at ? "" : "Copy"), { text, style: copyStyle }])
    );
    const y = 3 + copyRows.length;
    const subject = session.system.passwords.hideInSubject(draft.subject);
    drawRow(grid, y, [headerLabel(session, "Subj"), { text: subject, style: bold(style) }], [
      { text: listAttributes(new Set(draft.attributes)).join(" "), style: dim(style) },
    ]);
    const own = { text: formatFullAddress(draft.fromAddress), style: theme.MainHeader };
    const charset = {
      text: this.#charsetNote,
      style: this.#hasCharsetRemark ? theme.MainWarn : theme.MainHeader,
    };
    drawDivider(grid, y + 1, session, switches.ShowAddr ? own : undefined, charset);
  }

  #followMouse({ action, x, y }: MouseInput): void {
    const { editor } = this;
    if (action === "wheel-up") return editor.apply(vertically(-WHEEL_ROWS));
    if (action === "wheel-down") return editor.apply(vertically(WHEEL_ROWS));
    if (action === "release" || (action === "press" && y < this.#top)) return;
    editor.apply((state, layout) => {
      const row = layout.step(state.text, this.#rows[0], y - this.#top);
      const moved = moveTo(state, offsetAt(state.text, row, x));
      return action === "drag" ? { ...moved, mark: state.mark ?? state.cursor } : moved;
    });
  }
}
