import type { Charset } from "../../maps/charset.ts";
import { type AreaProfile, type ProfileLayer, type User, withLayers } from "../config/profile.ts";
import type { Switches } from "../config/switches.ts";
import type { NodelistSource } from "../nodelist/directory.ts";

interface ChosenTexts {
  origin?: string;
  tagline?: string;
}

/** What the user picked while running. It overrides the configuration, and is never stored. */
export class Choices {
  /** The name to use in every area. */
  user?: User;
  /** The charset to read all mail in, whatever a message says. */
  charset?: Charset;
  /** The nodelist to search first. */
  nodelist?: NodelistSource;
  /** The switches in force: always the same object, which `setSwitches` updates. */
  readonly switches: Switches;
  readonly #layers = new Map<string, ProfileLayer>();
  readonly #texts = new Map<string, ChosenTexts>();

  constructor(configured: Switches) {
    this.switches = { ...configured };
  }

  setSwitches(changes: Partial<Switches>): void {
    Object.assign(this.switches, changes);
  }

  setInArea(areaKey: string, chosen: ProfileLayer): void {
    this.#layers.set(areaKey, { ...this.#layers.get(areaKey), ...chosen });
  }

  /** These are no part of a layer, which would hide the other texts from the next choice. */
  textsIn(areaKey: string): ChosenTexts {
    const texts = this.#texts.get(areaKey) ?? {};
    this.#texts.set(areaKey, texts);
    return texts;
  }

  /** Applies the choices as the top layer of an area's profile. */
  applyTo(profile: AreaProfile, areaKey: string): AreaProfile {
    const layer = this.#layers.get(areaKey);
    return this.user || layer ? withLayers(profile, { ...layer, user: this.user }) : profile;
  }
}
