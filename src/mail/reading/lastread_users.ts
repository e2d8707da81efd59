import type { BaseFormat, LastreadUser } from "../../../bases/message_base.ts";
import { encodeUtf8 } from "../../../maps/charset.ts";
import type { Config } from "../../config/load_config.ts";
import { type LastreadOwner, lastreadSlotOf, type User } from "../../config/profile.ts";

/** Whose lastread pointers a user reads and moves. */
export function lastreadOwnerOf(user: User): LastreadOwner {
  return user.lastreadOwner ?? user;
}

/** Caches how each format identifies a user, since a thousand areas need only a few of these. */
export class LastreadUsers {
  readonly #known = new WeakMap<User, Partial<Record<BaseFormat, LastreadUser>>>();

  constructor(private readonly config: Config) {}

  of(user: User, format: BaseFormat): LastreadUser {
    let byFormat = this.#known.get(user);
    if (!byFormat) this.#known.set(user, byFormat = {});
    return byFormat[format] ??= this.#make(user, format);
  }

  #make(user: User, format: BaseFormat): LastreadUser {
    const { charsets, legacyCharset, settings } = this.config;
    const { name, charset } = lastreadOwnerOf(user);
    const encoded = ((charset && charsets.find(charset)) || legacyCharset).encode(name);
    return { name: encoded ?? encodeUtf8(name), ...lastreadSlotOf(settings, user, format) };
  }
}
