import type { Key } from "../../terminal/input.ts";
import { latinKey } from "../../terminal/keyboard_layout.ts";
import { sameText } from "../../text/wording.ts";

/** An answer in a question or a menu. Code looks at the id only, so the rest can be translated. */
export interface Button<Id extends string = string> {
  readonly id: Id;
  readonly label: string;
  /** Presses the button, in either letter case and keyboard layout. */
  readonly key: Key;
}

export const OK: Button<"ok"> = { id: "ok", label: "OK", key: "o" };
export const YES: Button<"yes"> = { id: "yes", label: "Yes", key: "y" };
export const NO: Button<"no"> = { id: "no", label: "No", key: "n" };
export const CANCEL: Button<"cancel"> = { id: "cancel", label: "Cancel", key: "c" };

export function isPressedBy({ key }: { readonly key?: Key }, pressed: Key): boolean {
  return key !== undefined && sameText(latinKey(key), latinKey(pressed));
}
