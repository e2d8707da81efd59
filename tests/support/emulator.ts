// The full-screen program on an emulated terminal.

import xterm from "@xterm/headless";
import assert from "node:assert/strict";
import { encodeUtf8, UTF8 } from "../../maps/charset.ts";
import { App } from "../../src/screens/app.ts";
import { graphemeWidth } from "../../src/text/graphemes.ts";

const HANG_MS = 30_000;
const CSI = "\x1b[";
const LETTER_KEYS = {
  Up: "A",
  Down: "B",
  Right: "C",
  Left: "D",
  End: "F",
  Home: "H",
  F1: "P",
  F2: "Q",
  F3: "R",
  F4: "S",
};
const TILDE_KEYS = { Ins: 2, Del: 3, PgUp: 5, PgDn: 6, F5: 15, F6: 17, F7: 18, F8: 19, F9: 20 };
// Esc is sent in the unambiguous form, so that no test waits for the pause after a lone one.
const PLAIN_KEYS = { Enter: "\r", Tab: "\t", Esc: `${CSI}27u`, Backspace: "\x7f", Space: " " };

/** The bytes that xterm sends for a key such as `Ctrl-Shift-Left`. */
export function sequenceOf(key) {
  const [, ctrl, alt, shift, cap] = /^(Ctrl-)?(Alt-)?(Shift-)?(.+)$/su.exec(key);
  const modifiers = 1 + (shift ? 1 : 0) + (alt ? 2 : 0) + (ctrl ? 4 : 0);
  if (cap in LETTER_KEYS) return `${CSI}1;${modifiers}${LETTER_KEYS[cap]}`;
  if (cap in TILDE_KEYS) return `${CSI}${TILDE_KEYS[cap]};${modifiers}~`;
  if (shift && cap === "Tab") return `${CSI}Z`;
  const plain = PLAIN_KEYS[cap] ?? (alt ? cap.toLowerCase() : cap);
  assert.ok(cap in PLAIN_KEYS || [...cap].length === 1, `"${key}" is no key`);
  return (alt ? "\x1b" : "") +
    (ctrl ? String.fromCharCode(plain.toUpperCase().charCodeAt(0) & 31) : plain);
}

/** Waits for a condition, and throws after `seconds`. `describe` says what was there instead. */
export async function eventually(isTrue, describe = () => `Still false: ${isTrue}`, seconds = 20) {
  for (let tries = 0; !await isTrue(); tries++) {
    if (tries === seconds * 50) assert.fail(`Timed out. ${describe()}`);
    await new Promise((resolve) => setTimeout(resolve, 20));
  }
}

/** Implements the program's `Terminal`. */
export class Emulator {
  isRaw = false;
  /** Everything that the program has written. */
  output = "";
  /** The requests to run other programs, and what to do in their place. */
  programs = [];
  onRun = (_request) => 0;
  /** Whether the terminal was raw at each Ctrl-Z. */
  stops = [];
  events;
  #input = [];
  #deliver;

  constructor(columns = 80, rows = 25, charset = UTF8) {
    this.charset = charset;
    this.xterm = new xterm.Terminal({
      cols: columns,
      rows,
      allowProposedApi: true,
      scrollback: 0,
      logLevel: "off",
    });
    this.xterm.onData((answer) => this.send(answer));
  }

  size() {
    return { columns: this.xterm.cols, rows: this.xterm.rows };
  }

  write(bytes) {
    const text = this.charset.decode(bytes);
    this.output += text;
    this.xterm._core.writeSync(text);
  }

  async read(limit) {
    while (this.#input.length === 0) await new Promise((resolve) => this.#deliver = resolve);
    return this.#input[0] === null ? null : Uint8Array.from(this.#input.splice(0, limit));
  }

  setRaw(isRaw) {
    this.isRaw = isRaw;
  }

  listen(events) {
    this.events = events;
    return () => this.events = undefined;
  }

  stop() {
    this.stops.push(this.isRaw || this.isOnAlternateScreen);
  }

  async run(request) {
    assert.ok(!this.isRaw && !this.isOnAlternateScreen, "another program got a raw terminal");
    this.programs.push({ ...request, text: request.input && UTF8.decode(request.input) });
    return await this.onRun(request) ?? 0;
  }

  get isOnAlternateScreen() {
    return this.xterm.buffer.active.type === "alternate";
  }

  /** The bytes that the program has not read yet. */
  get unread() {
    return this.#input.length;
  }

  /** Null hangs up. */
  send(data) {
    const bytes = data === null ? [null] : typeof data === "string" ? encodeUtf8(data) : data;
    this.#input = this.#input.concat([...bytes]);
    this.#deliver?.();
  }

  line(row) {
    return this.xterm.buffer.active.getLine(row < 0 ? this.xterm.rows + row : row)
      .translateToString(true).trimEnd();
  }

  get lines() {
    return Array.from({ length: this.xterm.rows }, (_, row) => this.line(row));
  }

  get text() {
    return this.lines.join("\n");
  }

  get cursor() {
    return { x: this.xterm.buffer.active.cursorX, y: this.xterm.buffer.active.cursorY };
  }

  /** The place and the look of the first cell of `text`. */
  find(text) {
    const y = this.lines.findIndex((line) => line.includes(text));
    assert.ok(y >= 0, `"${text}" is not on the screen:\n${this.text}`);
    const before = this.line(y).slice(0, this.line(y).indexOf(text));
    const x = [...before].reduce((width, character) => width + graphemeWidth(character), 0);
    const cell = this.xterm.buffer.active.getLine(y).getCell(x);
    return {
      x,
      y,
      color: cell.getFgColor(),
      background: cell.getBgColor(),
      isBold: Boolean(cell.isBold()),
      isDim: Boolean(cell.isDim()),
      isInverse: Boolean(cell.isInverse()),
      isUnderlined: Boolean(cell.isUnderline()),
    };
  }
}

/** A running msged. Each action returns when the program has dealt with it. */
export class Running {
  hasEnded = false;

  constructor(system, { columns, rows } = {}) {
    this.system = system;
    this.screen = new Emulator(columns, rows, system.config.terminalCharset);
    this.app = new App(system, this.screen);
    this.ended = this.app.run().finally(() => this.hasEnded = true);
  }

  async settle() {
    const { session } = this.app;
    const isBusy = () => !session.ui.isSettled || this.screen.unread > 0 || session.writes.isBusy;
    session.ui.wake();
    for (const start = Date.now(); !this.hasEnded && isBusy();) {
      assert.ok(Date.now() - start < HANG_MS, `msged hangs:\n${this.screen.text}`);
      await new Promise((resolve) => setTimeout(resolve));
    }
    if (this.hasEnded) await this.ended;
    if (this.app.faults.length > 0) throw this.app.faults[0];
    return this;
  }

  /** Keys by their names, with blanks between them. */
  press(keys) {
    return this.type(keys.split(" ").map(sequenceOf).join(""));
  }

  type(data) {
    this.screen.send(data);
    return this.settle();
  }

  paste(text) {
    return this.type(`${CSI}200~${text}${CSI}201~`);
  }

  /** Button 0 is the left one, 32 drags it, 64 and 65 are the wheel. */
  mouse(button, { x, y }) {
    return this.type(`${CSI}<${button};${x + 1};${y + 1}M`);
  }

  resize(columns, rows) {
    this.screen.xterm.resize(columns, rows);
    this.screen.events.resize();
    return this.settle();
  }

  /** Whether the screen has a text or matches a pattern, even if a dialog wraps it. */
  has(part) {
    const { text } = this.screen;
    return [text, text.replace(/ *│[^│\n]*\n[^│\n]*│ /g, " ")]
      .some((form) => typeof part === "string" ? form.includes(part) : part.test(form));
  }

  sees(...wanted) {
    for (const part of wanted) {
      assert.ok(this.has(part), `${part} is not on the screen:\n${this.screen.text}`);
    }
    return this;
  }

  /** For what the program does by itself, some time after the last key. */
  async eventuallySees(pattern) {
    await eventually(
      () => this.has(pattern),
      () => `${pattern} is not on the screen:\n${this.screen.text}`,
    );
  }

  lacks(...unwanted) {
    const { text } = this.screen;
    for (const part of unwanted) {
      assert.ok(!text.includes(part), `${part} is on the screen:\n${text}`);
    }
  }

  /** Ends the program as SIGTERM does. */
  async terminate() {
    this.screen.events?.terminate();
    await this.ended;
  }

  async [Symbol.asyncDispose]() {
    await this.terminate();
    this.screen.send(null);
    this.screen.xterm.dispose();
  }
}

/** Starts msged in a sandbox, and presses `keys`. */
export async function start(box, keys = "", options = {}) {
  const running = await new Running(box.open(options), options).settle();
  return keys ? await running.press(keys) : running;
}
