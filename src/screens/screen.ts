import type { Grid } from "../terminal/grid.ts";
import { type Input, type Key, keyOf } from "../terminal/input.ts";
import { LayoutTracker } from "../terminal/keyboard_layout.ts";
import { drawBottomLine, type Hint } from "./drawing/bars.ts";
import { keyLabel, type Keymap } from "./keys/keymap.ts";
import type { Session } from "./session.ts";

const IDLE_MS = 1000;

/** A full screen whose keys come from a command table. */
export interface Screen {
  readonly session: Session;
  isDone: boolean;
  /** Whether characters are text here, and so never stand for the keys of another layout. */
  readonly takesText?: boolean;
  /** Draws all but the bottom line, and returns the text for that line's right end. */
  draw(grid: Grid): string | void;
  /** Sees each input first, and returns true to keep it from `command`, the one that it runs. */
  intercept?(input: Input, command?: string): boolean | Promise<boolean>;
  /** Gets the input that no command is bound to. */
  fallback(input: Input): unknown;
  /** Runs once the screen is there, and after each input: for what a move makes it ask. */
  followUp?(): Promise<void> | undefined;
  idle?(): number;
}

function hintsOf<S>(screen: S, keymap: Keymap<S>): Hint[] {
  return keymap.commands.flatMap((command): Hint[] => {
    const [key] = command.hint && (command.isHinted?.(screen) ?? true)
      ? keymap.keysOf(command)
      : [];
    return key && command.hint ? [[keyLabel(key), command.hint]] : [];
  });
}

export async function showScreen<S extends Screen>(
  screen: S,
  keymap: Keymap<S>,
  /** Runs as soon as the screen is there. */
  first?: () => Promise<void>,
  /** Ends this showing although the screen goes on, as when it needs other keys. */
  isOver = (): boolean => false,
): Promise<void> {
  const { session } = screen;
  using _current = session.keys.enter(keymap);
  const hints = hintsOf(screen, keymap);
  const firstKeyOf = (name: string): Key | undefined => {
    const command = keymap.named(name);
    return command && keymap.keysOf(command)[0];
  };
  const layout = new LayoutTracker();
  let isScreenBusy = false;
  const view = {
    get isDone() {
      return screen.isDone || isOver();
    },
    draw(grid: Grid): void {
      grid.fill({ x: 0, y: 0, width: grid.width, height: grid.height }, session.theme.MainNorm);
      drawBottomLine(grid, session, hints, screen.draw(grid) ?? "", firstKeyOf);
    },
    async handle(input: Input): Promise<void> {
      const keys = screen.takesText ? [keyOf(input)] : layout.meaningsOf(keyOf(input));
      const [command] = keys.flatMap((key) => keymap.commandOn(key) ?? []);
      if (await screen.intercept?.(input, command?.name)) return;
      await (command ? command.run(screen, keymap) : screen.fallback(input));
      await screen.followUp?.();
    },
    isBound: (key: Key) => keymap.commandOn(key) !== undefined,
    idle(): number {
      // The watch waits while the screen has work, and goes first so that its findings are shown.
      const watch = (): number => session.mailWatch?.idle() ?? IDLE_MS;
      const watchDelay = isScreenBusy ? undefined : watch();
      const delay = screen.idle?.() ?? IDLE_MS;
      isScreenBusy = delay === 0;
      return isScreenBusy ? 0 : Math.min(delay, watchDelay ?? watch());
    },
  };
  const { ui } = session;
  if (first) {
    await ui.beneath(view, () => {
      ui.draw();
      return ui.attempt(first);
    });
  }
  if (screen.followUp) await ui.beneath(view, () => ui.attempt(() => screen.followUp?.()));
  await ui.show(view);
}
