import { type Address, formatAddress } from "../../../bases/ftn/address.ts";
import type { NodeEntry } from "../../nodelist/directory.ts";
import { MailError } from "../mail_error.ts";
import type { MailSystem } from "../mail_system.ts";
import { describeSaveWarning, type SaveWarning } from "./save_warnings.ts";

/** A message would leave in UTF-8, although its readers may need `charset`. */
export interface CharsetDoubt {
  readonly charset: string;
  /** Whether that is only the custom of the text's language, since nothing tells the area's. */
  readonly isCustom: boolean;
  /** The characters that it lacks, each with what would replace it, if anything can. */
  readonly changes: readonly {
    readonly character: string;
    readonly spelling?: string;
    readonly isPunctuation: boolean;
  }[];
}

/** What saving may need to ask. Each throws a `MailError` if the user backs out. */
export interface Questions {
  /** Whether netmail to another zone or domain goes through `gate`. */
  useGate(kind: "zone" | "domain", destination: Address, gate: Address): Promise<boolean>;
  /** Picks among the nodes that a name may mean. */
  pickNode(name: string, entries: readonly NodeEntry[]): Promise<NodeEntry>;
  /** Whether a message that is too large goes out in `count` parts. Without it, it stays whole. */
  split?(warning: SaveWarning, count: number): Promise<boolean>;
  /** Whether to make the changes and use the other charset. Without it, `system.warn` is told. */
  avoidsUnicode?(doubt: CharsetDoubt): Promise<boolean>;
  /** Asks whether to save despite the warnings. Without it, they go to `system.warn`. */
  saveAnyway?(warnings: readonly SaveWarning[]): Promise<void>;
}

/** Asks whether to save despite the warnings, naming each once. A script is only told of them. */
export async function confirmWarnings(
  system: MailSystem,
  questions: Questions,
  warnings: readonly SaveWarning[],
): Promise<void> {
  const distinct = [...new Map(warnings.map((one) => [JSON.stringify(one), one])).values()];
  if (distinct.length > 0 && questions.saveAnyway) await questions.saveAnyway(distinct);
  else for (const warning of distinct) system.warn(describeSaveWarning(warning));
}

/** The answers for non-interactive use: no gate is used, and an ambiguous name is an error. */
export const UNATTENDED: Questions = {
  useGate: () => Promise.resolve(false),
  pickNode(name, entries) {
    const some = entries.slice(0, 10).map((node) => `${node.sysop} ${formatAddress(node.address)}`);
    return Promise.reject(new MailError(`"${name}" needs an address; found: ${some.join(", ")}`));
  },
};

/** Like `UNATTENDED`, but a message that is too large is split. */
export const SPLITTING: Questions = { ...UNATTENDED, split: () => Promise.resolve(true) };
