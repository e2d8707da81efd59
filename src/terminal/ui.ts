import { encodeUtf8 } from "../../maps/charset.ts";
import {
  ASK_STATUS,
  enterScreen,
  leaveScreen,
  RESTORE_TITLE,
  SAVE_TITLE,
  type ScreenModes,
  setTitle,
} from "./escapes.ts";
import { Grid } from "./grid.ts";
import { type Input, isCharacter, type Key } from "./input.ts";
import { InputQueue } from "./input_queue.ts";
import type { KeyDecoder } from "./key_decoder.ts";
import { latinKey } from "./keyboard_layout.ts";
import { Renderer, type RendererOptions } from "./renderer.ts";
import type { Terminal } from "./terminal.ts";

/** A screen or a dialog. It is shown until it sets `isDone`. */
export interface View {
  isDone?: boolean;
  /** Whether the view beneath shows around it. */
  readonly isOverlay?: boolean;
  draw(grid: Grid): void;
  handle(input: Input): unknown;
  /** Whether the key has a command here. It then arrives as typed, even Ctrl-L and Ctrl-Z. */
  isBound?(key: Key): boolean;
  /** Does a little work while no key waits; returns the milliseconds until it wants to again. */
  idle?(): number;
}

/** Unwinds every view after a signal or a hang-up, so that each can save what it holds. */
export class Interrupted extends Error {
  override name = "Interrupted";
}

export interface UiOptions extends RendererOptions, ScreenModes {
  readonly decoder: KeyDecoder;
  readonly macros: ReadonlyMap<Key, readonly Key[]>;
  readonly maxColumns?: number;
  readonly maxRows?: number;
  /** What the terminal's title is to be now; undefined leaves it as it is. */
  title?(): string | undefined;
  /** Runs before each input. */
  onInput(): void;
  /** Tells the user why a command failed. */
  onError(error: unknown): Promise<void>;
}

const MAX_MACRO_KEYS = 10_000;
const IDLE_MS = 1000;
/** How long work is put off for the rest of a key. Short, since a lone Esc has no rest. */
const REST_OF_KEY_MS = 10;

/** Lets input and signals in. A timer would take a millisecond, and ten for the first one. */
function nextTurn(): Promise<void> {
  const { port1, port2 } = new MessageChannel();
  return new Promise((resolve) => {
    port1.onmessage = () => {
      port1.close();
      port2.close();
      resolve();
    };
    port2.postMessage(undefined);
  });
}

/** Owns the terminal: shows a stack of views, and gives the input to the top one. */
export class Ui {
  /** Whether all input is dealt with and the screen is current. */
  isSettled = false;
  size = { columns: 80, rows: 25 };
  readonly #views: View[] = [];
  readonly #queue: InputQueue;
  readonly #renderer: Renderer;
  readonly #macroKeys: Key[] = [];
  #macroBudget = MAX_MACRO_KEYS;
  #isOnScreen = false;
  #drawn?: Grid;
  /** The title that we have set, while the one from before is saved. */
  #title?: string;
  #wake?: () => void;

  constructor(readonly terminal: Terminal, private readonly options: UiOptions) {
    this.#renderer = new Renderer(options);
    this.#queue = new InputQueue(terminal, options.decoder, () => this.wake());
  }

  get isEnded(): boolean {
    return this.#queue.isClosed;
  }

  /** Takes over the terminal for `program`, and gives it back whatever happens. */
  async run(program: () => Promise<void>): Promise<void> {
    const stopListening = this.terminal.listen({
      resize: () => this.wake(),
      suspend: () => this.suspend(),
      terminate: () => this.#queue.close(),
    });
    try {
      this.#enter();
      await program();
    } catch (error) {
      if (!(error instanceof Interrupted)) throw error;
    } finally {
      this.#queue.close();
      this.restoreTerminal();
      stopListening();
    }
  }

  restoreTerminal(): void {
    if (!this.#isOnScreen) return;
    this.#isOnScreen = false;
    this.write((this.#title === undefined ? "" : RESTORE_TITLE) + leaveScreen(this.options));
    this.#title = undefined;
    this.terminal.setRaw(false);
  }

  /** Gives a view the input until it is done, and returns its answer, if it has one. */
  show<T = undefined>(view: View & { readonly answer?: T }): Promise<T | undefined> {
    return this.beneath(view, async () => {
      while (!view.isDone) {
        const input = await this.#nextInput(view);
        if (input) await this.attempt(() => view.handle(input));
      }
      return view.answer;
    });
  }

  /** Runs `action` with a view on the screen. The view gets no input by that. */
  async beneath<T>(view: View, action: () => Promise<T>): Promise<T> {
    this.#views.push(view);
    try {
      return await action();
    } finally {
      this.#views.pop();
    }
  }

  /** Runs a command; a failure is shown, and ends nothing else. */
  async attempt(command: () => unknown): Promise<void> {
    try {
      await command();
    } catch (error) {
      if (error instanceof Interrupted) throw error;
      this.#macroKeys.length = 0;
      await this.options.onError(error);
    }
  }

  /** Queues keys as if they were typed now. */
  play(keys: readonly Key[]): void {
    this.#macroKeys.unshift(...keys);
  }

  /** Like `play`, but stops a macro that keeps pressing its own key. */
  playMacro(key: Key, keys: readonly Key[]): void {
    if ((this.#macroBudget -= keys.length) < 0) {
      throw new MacroError(`The macro on ${key} was stopped after ${MAX_MACRO_KEYS} keys`);
    }
    this.play(keys);
  }

  /** For long work: draws, lets input in, and tells whether the user asked to stop. */
  async wantsStop(): Promise<boolean> {
    this.draw();
    this.#queue.request();
    await this.#pause(0);
    if (this.#queue.isClosed) throw new Interrupted();
    return this.#queue.take(["Esc", "Ctrl-C"]);
  }

  /** Gives the terminal to another program for the time of `action`. */
  async handOver<T>(action: () => Promise<T>): Promise<T> {
    if (this.#queue.isReading) {
      // A pending read cannot be cancelled and would steal a key. A status reply completes it.
      this.write(ASK_STATUS);
      for (let tries = 0; this.#queue.isReading && tries < 10; tries++) await this.#pause(50);
    }
    this.restoreTerminal();
    try {
      return await action();
    } finally {
      this.#enter();
    }
  }

  /** While the terminal is handed over: waits for any key. */
  async waitForKey(): Promise<void> {
    this.terminal.setRaw(true);
    while (!this.#queue.inputs.shift() && !this.#queue.isClosed) {
      this.#queue.request();
      await this.#waitForInput(IDLE_MS);
    }
    this.terminal.setRaw(false);
  }

  write(text: string): void {
    if (text !== "") this.terminal.write(this.options.charset.encode(text) ?? encodeUtf8(text));
  }

  /** Something changed that the screen should show. */
  wake(): void {
    this.isSettled = false;
    this.#wake?.();
  }

  draw(): void {
    if (!this.#isOnScreen) return;
    const { columns, rows } = this.terminal.size();
    if (columns !== this.size.columns || rows !== this.size.rows) this.#renderer.reset();
    this.size = { columns, rows };
    this.#drawn = this.#frame();
    this.write(this.#renderer.render(this.#drawn) + this.#titleChange());
  }

  /** Sends a sequence that draws nothing, unless another program has the terminal. */
  signal(sequence: string): void {
    if (this.#isOnScreen) this.write(sequence);
  }

  #titleChange(): string {
    const [before, title] = [this.#title, this.options.title?.()];
    if (title === undefined || title === before) return "";
    this.#title = title;
    return (before === undefined ? SAVE_TITLE : "") + setTitle(title);
  }

  /** Has the views draw a frame that is not shown, so that they know what the next one holds. */
  rehearse(): void {
    this.#frame();
  }

  #frame(): Grid {
    const { maxColumns = Infinity, maxRows = Infinity } = this.options;
    const grid = new Grid(
      Math.min(this.size.columns, maxColumns),
      Math.min(this.size.rows, maxRows),
    );
    const first = this.#views.findLastIndex((view) => !view.isOverlay);
    for (const view of this.#views.slice(Math.max(0, first))) {
      grid.cursor = undefined;
      grid.targets = [];
      view.draw(grid);
    }
    return grid;
  }

  #enter(): void {
    this.#isOnScreen = true;
    this.terminal.setRaw(true);
    this.write(enterScreen(this.options));
    this.#renderer.reset();
  }

  /** Makes the next frame draw every cell. */
  repaint(): void {
    this.#renderer.reset();
  }

  /** Ends the program from any depth of views. Each saves what it holds. */
  quit(): never {
    throw new Interrupted();
  }

  suspend(): void {
    if (!this.#isOnScreen) return;
    this.restoreTerminal();
    this.terminal.stop();
    this.#enter();
    this.wake();
  }

  #pause(milliseconds: number): Promise<void> {
    return new Promise((resolve) => {
      const timer = setTimeout(resolve, milliseconds);
      this.#wake = () => {
        clearTimeout(timer);
        resolve();
      };
    });
  }

  /** Waits for input, with nothing else to do for so long. */
  async #waitForInput(milliseconds: number): Promise<void> {
    this.isSettled = milliseconds > 0 && !this.#queue.isPending;
    await (milliseconds > 0 ? this.#pause(milliseconds) : nextTurn());
    this.isSettled = false;
    // Otherwise each byte of a key's sequence would wait for a slice of work.
    const isInKey = this.#queue.isPending && this.#queue.inputs.length === 0;
    if (milliseconds === 0 && isInKey) await this.#pause(REST_OF_KEY_MS);
  }

  /** Returns undefined for input that is dealt with here. */
  async #nextInput(view: View): Promise<Input | undefined> {
    const queue = this.#queue;
    // Drawn even when keys wait, because views learn their size by it.
    this.draw();
    while (this.#macroKeys.length === 0 && queue.inputs.length === 0) {
      if (queue.isClosed) throw new Interrupted();
      queue.request();
      let delay = IDLE_MS;
      await this.attempt(() => delay = view.idle?.() ?? IDLE_MS);
      if (view.isDone) return undefined;
      this.draw();
      if (queue.inputs.length === 0 && !queue.isClosed) await this.#waitForInput(delay);
    }
    const key = this.#macroKeys.shift();
    if (key === undefined) this.#macroBudget = MAX_MACRO_KEYS;
    const input = key === undefined
      ? this.#aimed(queue.inputs.shift())
      : { type: "key" as const, key };
    this.options.onInput();
    if (input?.type !== "key") return input;
    // With Ctrl or Alt a letter is never text, so its key counts on every screen.
    const isAsTyped = isCharacter(input.key) || view.isBound?.(input.key);
    const meant = isAsTyped ? input.key : latinKey(input.key);
    return await this.#handleGlobalKey(meant, view) ? undefined : { type: "key", key: meant };
  }

  /** Turns a click on a key's name into that key, and gives a click on a link its target. */
  #aimed(input: Input | undefined): Input | undefined {
    if (input?.type !== "mouse" || input.action !== "press") return input;
    const { key, link } = this.#drawn?.targetAt(input.x, input.y) ?? {};
    return key ? { type: "key", key } : { ...input, link };
  }

  async #handleGlobalKey(key: Key, view: View): Promise<boolean> {
    const macro = this.options.macros.get(key);
    if (key === "Ctrl-L" && !view.isBound?.(key)) this.repaint();
    else if (key === "Ctrl-Z" && !view.isBound?.(key)) this.suspend();
    else if (!macro) return false;
    else await this.attempt(() => this.playMacro(key, macro));
    return true;
  }
}

/** A macro calls itself. */
export class MacroError extends Error {
  override name = "MacroError";
}
