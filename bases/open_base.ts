import { filesOfBase } from "./base_files.ts";
import { HudsonBase } from "./hudson/hudson_base.ts";
import { JamBase } from "./jam/jam_base.ts";
import { localFiles } from "./io/local_files.ts";
import type { BaseLocation, BaseOptions, MessageBase } from "./message_base.ts";
import { MsgBase } from "./msg/msg_base.ts";
import { SquishBase } from "./squish/squish_base.ts";

const DRIVERS = { squish: SquishBase, jam: JamBase, hudson: HudsonBase, msg: MsgBase };

/** Opens a message area. No file is touched until it is used. */
export function openBase(options: BaseLocation & Partial<BaseOptions>): MessageBase {
  const files = filesOfBase(options.files ?? localFiles, options);
  return new DRIVERS[options.format]({ ...options, files });
}
