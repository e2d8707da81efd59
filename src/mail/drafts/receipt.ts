import type { AreaMessage } from "../areas/area.ts";

/** Whether netmail asks for a receipt. A receipt never does, or two programs could loop. */
export function asksForReceipt(
  { area, message: { attributes, fromAddress } }: AreaMessage,
): boolean {
  return area.kind === "netmail" && fromAddress !== undefined &&
    (attributes.has("Cfm") || attributes.has("RRq")) &&
    !attributes.has("RRc") && !attributes.has("Loc");
}
