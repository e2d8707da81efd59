import type { FormatDefinition } from "./driver/format_definition.ts";
import { HUDSON } from "./hudson/format.ts";
import { JAM } from "./jam/format.ts";
import type { BaseFormat } from "./message_base.ts";
import { MSG } from "./msg/format.ts";
import { SQUISH } from "./squish/format.ts";

/** Every format of message base. A name in `BaseFormat` does not compile without its row here. */
export const FORMATS: Readonly<Record<BaseFormat, FormatDefinition>> = {
  squish: SQUISH,
  jam: JAM,
  hudson: HUDSON,
  msg: MSG,
};
