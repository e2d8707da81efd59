import type { Address } from "../../bases/ftn/address.ts";
import type { Charset } from "../../maps/charset.ts";
import { type AreaProfile, type User, withLayers } from "../config/profile.ts";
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
  readonly #addresses = new Map<string, Address>();

  constructor(configured: Switches) {
    this.switches = { ...configured };
  }

  setSwitches(changes: Partial<Switches>): void {
    Object.assign(this.switches, changes);
  }

  setAddress(areaKey: string, address: Address): void {
    this.#addresses.set(areaKey, address);
  }

  /** Applies the choices as the top layer of an area's profile. */
  applyTo(profile: AreaProfile, areaKey: string): AreaProfile {
    const address = this.#addresses.get(areaKey);
    return this.user || address ? withLayers(profile, { user: this.user, address }) : profile;
  }
}
