import type { Charset } from "../../maps/charset.ts";
import { type AreaProfile, type ProfileLayer, type User, withLayers } from "../config/profile.ts";
import type { Switches } from "../config/switches.ts";
import type { NodelistSource } from "../nodelist/directory.ts";
import type { KeptChoices } from "./kept_choices.ts";

interface ChosenTexts {
  origin?: string;
  tagline?: string;
}

/** What the user has picked, which overrides the configuration. Only `kept` outlasts the run. */
export class Choices {
  /** The name to use in every area. */
  user?: User;
  /** The charset to read all mail in, whatever a message says. */
  charset?: Charset;
  /** The nodelist to search first. */
  nodelist?: NodelistSource;
  /** The switches in force. `setSwitches` updates this object and never replaces it. */
  readonly switches: Switches;
  readonly #layers = new Map<string, ProfileLayer>();
  readonly #texts = new Map<string, ChosenTexts>();

  constructor(configured: Switches, readonly kept: KeptChoices) {
    this.switches = { ...configured };
    for (const choice of kept.all) {
      if (choice.kind === "switch" && choice.name in configured) {
        this.setSwitches({ [choice.name]: choice.isOn });
      }
    }
  }

  setSwitches(changes: Partial<Switches>): void {
    Object.assign(this.switches, changes);
  }

  setInArea(areaKey: string, chosen: ProfileLayer): void {
    this.#layers.set(areaKey, { ...this.#layers.get(areaKey), ...chosen });
  }

  /** These stay out of the profile, so that the next choice still offers all the other texts. */
  textsIn(areaKey: string): ChosenTexts {
    return this.#texts.getOrInsert(areaKey, {});
  }

  /** Applies the choices as the top layer of an area's profile. */
  applyTo(profile: AreaProfile, areaKey: string): AreaProfile {
    const layer = this.#layers.get(areaKey);
    return this.user || layer ? withLayers(profile, { ...layer, user: this.user }) : profile;
  }
}
