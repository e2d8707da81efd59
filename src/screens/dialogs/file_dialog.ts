import { unlessFailing } from "../../../bases/io/errors.ts";
import { fileNameOf, folderOf, joinPath, resolvePath } from "../../../bases/io/paths.ts";
import { catchFileError } from "../../../bases/unless_file_error.ts";
import { expandHome } from "../../config/locator.ts";
import type { Grid } from "../../terminal/grid.ts";
import { type Input, isCancel, isCharacter, keyOf } from "../../terminal/input.ts";
import { LineField } from "../../terminal/line_field.ts";
import { ListCursor } from "../../terminal/list_cursor.ts";
import type { View } from "../../terminal/ui.ts";
import { fit } from "../../text/graphemes.ts";
import { matchesWildcards } from "../../text/wildcards.ts";
import { showTopic } from "../help.ts";
import type { Session } from "../session.ts";
import { dim } from "../drawing/theme.ts";
import { jumpTo } from "./checklist.ts";
import { drawFrame } from "./frame.ts";

const HELP_TOPIC = 5;
const HELP = [
  "Type a name and press Enter. A folder is entered, and * or ? sets a mask.",
  "Down goes to the list, and Tab to the name. In the list, a letter jumps to the next name with it.",
];

class FileDialog implements View {
  readonly isOverlay = true;
  isDone = false;
  answer?: string;
  readonly #field: LineField;
  readonly #cursor = new ListCursor();
  #isInField = true;
  #folder = "";
  #mask = "*";
  /** Folders end in a slash. */
  #names: string[] = [];

  constructor(private readonly session: Session, private readonly title: string, offered: string) {
    const { workingFolder } = session.system.host;
    this.#field = new LineField(fileNameOf(offered));
    this.#enter(resolvePath(workingFolder, folderOf(offered)));
  }

  draw(grid: Grid): void {
    const { session, title } = this;
    const { DlgNorm: inside, DlgEnNorm, DlgEnSel, DlgChSel } = session.theme;
    const footer = "Down list  Tab name  Esc cancel";
    const box = drawFrame(grid, session, { title, footer, width: 62, height: 16, look: "Dlg" });
    const list = { ...box, y: box.y + 2, height: box.height - 2 };
    const place = joinPath(this.#folder, this.#mask === "*" ? "" : this.#mask);
    if (box.height > 2) {
      grid.put(box.x, box.y + 1, {
        text: fit(place.slice(-box.width), box.width),
        style: dim(inside),
      });
      this.#cursor.visible(this.#names.length, list).forEach((index, row) => {
        const style = index === this.#cursor.index && !this.#isInField ? DlgChSel : inside;
        grid.put(list.x, list.y + row, { text: fit(this.#names[index], list.width), style });
      });
    }
    const x = grid.put(box.x, box.y, { text: "File: ", style: inside });
    this.#field.draw(
      grid,
      { x, y: box.y, width: box.x + box.width - x },
      this.#isInField ? DlgEnSel : DlgEnNorm,
    );
    if (!this.#isInField) grid.cursor = undefined;
  }

  async handle(input: Input): Promise<void> {
    const key = keyOf(input);
    if (isCancel(key)) this.isDone = true;
    else if (key === "F1" || key === "Alt-H") {
      await showTopic(this.session, HELP_TOPIC, this.title, HELP);
    } else if (key === "Tab") this.#isInField = true;
    else if (key === "Enter") this.#accept(this.#isInField ? this.#field.text : undefined);
    else if (this.#isInField && this.#field.handle(input)) return;
    else if (isCharacter(key)) this.#cursor.moveTo(jumpTo(this.#names, this.#cursor.index, key));
    else {
      const motion = this.#cursor.handle(input);
      if (motion === "chosen" && !this.#isInField) this.#accept();
      if (motion) this.#isInField = false;
    }
  }

  #accept(typed?: string): void {
    const { host } = this.session.system;
    const name = typed === undefined
      ? this.#names[this.#cursor.index]
      : expandHome(typed.trim(), host);
    if (!name) return;
    const path = resolvePath(this.#folder, name);
    if (typed !== undefined && /[*?]/.test(fileNameOf(path))) {
      this.#mask = fileNameOf(path).replace(/^\*\.\*$/, "*");
      this.#enter(folderOf(path));
      this.#isInField = false;
    } else if (this.#isFolder(path)) {
      this.#enter(path);
      if (typed !== undefined) this.#field.text = "";
    } else {
      this.answer = path;
      this.isDone = true;
    }
  }

  #enter(folder: string): void {
    const { system: { files }, notices } = this.session;
    const listed = catchFileError(() => files.list(folder), ({ message }) => notices.warn(message));
    const names = (listed ?? []).filter((name) => !name.startsWith(".")).sort();
    const folders = new Set(names.filter((name) => this.#isFolder(joinPath(folder, name))));
    this.#names = [
      ...["..", ...folders].map((name) => `${name}/`),
      ...names.filter((name) => !folders.has(name) && matchesWildcards(this.#mask, name)),
    ];
    this.#folder = folder;
    this.#cursor.index = 0;
  }

  #isFolder(path: string): boolean {
    return unlessFailing(() => this.session.system.files.info(path))?.isFolder ?? false;
  }
}

/** Asks for a file, starting at `offered`; undefined for Esc. */
export function chooseFile(
  session: Session,
  title: string,
  offered = "",
): Promise<string | undefined> {
  return session.ui.show(new FileDialog(session, title, offered));
}
