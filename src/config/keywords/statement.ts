import type { Address } from "../../../bases/ftn/address.ts";
import type { ConfigState } from "../config_state.ts";
import type { Place } from "../lexer.ts";
import type { PathTarget } from "../locator.ts";
import type { MutableSettings } from "../settings.ts";

/** One config line, as passed to its keyword's `apply`. */
export interface Statement {
  /** Everything after the keyword. */
  readonly value: string;
  readonly words: readonly string[];
  readonly place: Place;
  readonly settings: MutableSettings;
  /** The layer for a per-area keyword: the global one, or that of InArea or InGroup. */
  readonly profile: MutableSettings["globalProfile"];
  readonly state: ConfigState;
  /** Reads a path, by default the whole value, and by default that of a file. */
  path(written?: string, target?: PathTarget): string;
  /** Like `path`, but the line is dropped with a warning if there is no such file. */
  existingFile(): string;
  /** Reads another file in place of this line. */
  include(path: string): void;
  /** The same line with another value, for a keyword inside a keyword. */
  withValue(value: string): Statement;
  /** Reads an address, which may be partial. */
  address(written: string): Address;
  /** Reports a problem; the line still takes effect. */
  warn(cause: string): void;
  /** Runs `action` after the last line, for anything that depends on later lines. */
  atEnd(action: () => void): void;
}

export interface Keyword {
  readonly name: string;
  readonly aliases?: readonly string[];
  /** Words in capitals are required, those in brackets are not. */
  readonly syntax: string;
  readonly summary: string;
  readonly default?: string;
  /** Whether InArea and InGroup take it. It must then change no other area. */
  readonly isPerArea?: boolean;
  apply(statement: Statement): unknown;
}
