import type { SwitchName } from "../config/switches.ts";
import { StateFile } from "./state_file.ts";
import type { RenewableFile, StateFolder } from "./state_folder.ts";

/** Something that the user picked on a screen. There is at most one for each kind and name. */
export type KeptChoice =
  | { readonly kind: "switch"; readonly name: SwitchName; readonly isOn: boolean }
  | { readonly kind: "twitSender" | "twitSubject"; readonly name: string }
  | { readonly kind: "hiddenArea"; readonly name: string };

const FILE: RenewableFile<{ readonly choices: readonly KeptChoice[] }> = {
  name: "choices.json",
  title: "The list of your choices",
  isSound: ({ choices }) =>
    Array.isArray(choices) &&
    choices.every((one) => typeof one?.kind === "string" && typeof one.name === "string"),
};

function keyOf({ kind, name }: Pick<KeptChoice, "kind"> & { readonly name: string }): string {
  return `${kind} ${name.trim().toLowerCase()}`;
}

/** Returns undefined for a kind that only a later release knows. */
export function describeChoice(choice: KeptChoice): string | undefined {
  switch (choice.kind) {
    case "switch":
      return `Switch ${choice.name} ${choice.isOn ? "On" : "Off"}`;
    case "twitSender":
      return `Mail from ${choice.name} is hidden`;
    case "twitSubject":
      return `Mail about "${choice.name}" is hidden`;
    case "hiddenArea":
      return `The area ${choice.name} is hidden`;
  }
}

/** The choices that outlast a run. They win over the configuration until they are forgotten. */
export class KeptChoices {
  readonly #file: StateFile<{ readonly choices: readonly KeptChoice[] }>;
  #index?: { readonly all: readonly KeptChoice[]; readonly keys: ReadonlySet<string> };

  constructor(state: StateFolder) {
    this.#file = new StateFile(state, FILE, { choices: [] });
  }

  /** The result is a new array after each change. */
  get all(): readonly KeptChoice[] {
    return this.#file.content.choices;
  }

  /** Names are compared in any letter case. */
  has(kind: KeptChoice["kind"], name: string): boolean {
    const { all } = this;
    if (all.length === 0) return false;
    if (this.#index?.all !== all) this.#index = { all, keys: new Set(all.map(keyOf)) };
    return this.#index.keys.has(keyOf({ kind, name }));
  }

  keep(choice: KeptChoice): Promise<void> {
    return this.#replace(choice, [choice]);
  }

  forget(choice: KeptChoice): Promise<void> {
    return this.#replace(choice, []);
  }

  #replace(old: KeptChoice, added: readonly KeptChoice[]): Promise<void> {
    return this.#file.change(({ choices }) => ({
      choices: [...choices.filter((one) => keyOf(one) !== keyOf(old)), ...added],
    }));
  }
}
