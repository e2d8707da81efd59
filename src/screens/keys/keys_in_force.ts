import { keyLabel, type Keymap } from "./keymap.ts";

export type ScreenName = "areaList" | "messageList" | "reader" | "editor";

type LabelOf = (command: string) => string;

function labelsOf<S>(keymap: Keymap<S>): LabelOf {
  return (name) => {
    const command = keymap.named(name);
    if (!command) throw new Error(`${keymap.table.title} has no command "${name}"`);
    const [key] = keymap.keysOf(command);
    return key ? keyLabel(key) : `:${name}`;
  };
}

/** Tells hints which key runs a command. A screen's keymap is added when its code is loaded. */
export class KeysInForce {
  readonly #screens = new Map<ScreenName | "current", LabelOf>();

  add<S>(screen: ScreenName, keymap: Keymap<S>): void {
    this.#screens.set(screen, labelsOf(keymap));
  }

  has(screen: ScreenName): boolean {
    return this.#screens.has(screen);
  }

  /** Makes a keymap that of the "current" screen, until the result is disposed of. */
  enter<S>(keymap: Keymap<S>): Disposable {
    const outer = this.#screens.get("current");
    this.#screens.set("current", labelsOf(keymap));
    return {
      [Symbol.dispose]: () =>
        outer ? this.#screens.set("current", outer) : this.#screens.delete("current"),
    };
  }

  /** A command's first key, or `:name`, for the palette, if it has none. */
  labelOf(screen: ScreenName | "current", command: string): string {
    const labelOf = this.#screens.get(screen);
    if (!labelOf) throw new Error(`The keys of the ${screen} screen are not loaded`);
    return labelOf(command);
  }
}
