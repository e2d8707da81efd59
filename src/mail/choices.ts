import type { Address } from "../../bases/ftn/address.ts";
import type { Charset } from "../../maps/charset.ts";
import { type AreaProfile, type ProfileLayer, type User, withLayers } from "../config/profile.ts";
import type { Switches } from "../config/switches.ts";
import type { NodelistSource } from "../nodelist/directory.ts";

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
  readonly #origins = new Map<string, string>();

  constructor(configured: Switches) {
    this.switches = { ...configured };
  }

  setSwitches(changes: Partial<Switches>): void {
    Object.assign(this.switches, changes);
  }

  setAddress(areaKey: string, address: Address): void {
    this.#layers.set(areaKey, { ...this.#layers.get(areaKey), address });
  }

  setTemplate(areaKey: string, template: string): void {
    this.#layers.set(areaKey, { ...this.#layers.get(areaKey), template });
  }

  /** It is no part of a layer, since it also goes before the origin file of the area's base. */
  setOrigin(areaKey: string, text: string): void {
    this.#origins.set(areaKey, text);
  }

  originIn(areaKey: string): string | undefined {
    return this.#origins.get(areaKey);
  }

  /** Applies the choices as the top layer of an area's profile. */
  applyTo(profile: AreaProfile, areaKey: string): AreaProfile {
    const layer = this.#layers.get(areaKey);
    return this.user || layer ? withLayers(profile, { ...layer, user: this.user }) : profile;
  }
}
