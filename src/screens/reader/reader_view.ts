import type { OpenArea } from "../../mail/areas/area.ts";
import type { MessageReference } from "../../mail/message/message_reference.ts";
import type { Grid } from "../../terminal/grid.ts";
import type { Span } from "../../text/span.ts";
import type { ShownMessage } from "../pane/shown_message.ts";

/** One of the reader's two ways of showing mail: a message alone, or the page of its conversation. */
export interface ReaderView {
  /** The message that commands act on. If it is gone, its id only says where it was. */
  readonly reference?: MessageReference;
  readonly isGone: boolean;
  readonly shown: ShownMessage;
  /** Whether long quotes and footers are folded. */
  isFolded: boolean;
  /** Reads the mail on the screen again, in the same place. */
  reload(open: OpenArea): void;
  /** Follows changes in the area. Returns true if commands would now act on another message. */
  update(open: OpenArea): boolean;
  /** Does a slice of background work, and returns whether more is waiting. */
  work(open: OpenArea): boolean;
  /** `badges` go before the position in the top line. Returns the bottom line's status. */
  draw(grid: Grid, open: OpenArea, badges: Span): string;
}
