// The colours and pictures in a message.

import { hasAnsiCodes, MAX_ART_LENGTH, movesCursorAt } from "../../text/ansi_art.ts";
import { CANVAS_HEIGHT, CANVAS_WIDTH } from "../../text/ansi_canvas.ts";
import { isDrawing, withoutAnsi } from "../../text/colored_text.ts";
import { pipeCodesToAnsi } from "../../text/pipe_codes.ts";
import { type MessageLine, MessageLines } from "./message_lines.ts";

const SAMPLE_LENGTH = 2000;

export interface MessageArt {
  /** The message's lines, with its pipe codes as ANSI colours. */
  readonly lines: MessageLines;
  readonly isColored: boolean;
  /** The lines that move the cursor and so need a canvas, as one line with LF in its text. */
  readonly picture?: MessageLine;
}

function isParagraph({ text }: MessageLine): boolean {
  const plain = withoutAnsi(text.slice(0, SAMPLE_LENGTH));
  return plain.length > CANVAS_WIDTH && movesCursorAt(text) < 0 && !isDrawing(plain, true);
}

/** The furthest line that steps from `line` reach before a paragraph of prose. */
function reach(
  line: MessageLine,
  step: (line: MessageLine) => MessageLine | undefined,
  isWithin: (line: MessageLine) => boolean,
): MessageLine {
  for (let rows = 0; rows < CANVAS_HEIGHT; rows++) {
    const next = step(line);
    if (!next || !isWithin(next) || isParagraph(next)) break;
    line = next;
  }
  return line;
}

function findPicture(lines: MessageLines): MessageLine | undefined {
  const { text } = lines;
  const firstMove = movesCursorAt(text);
  const moving = firstMove < 0 ? undefined : lines.around(firstMove);
  if (moving?.kind !== "text") return undefined;
  const [firstCode, lastCode] = [text.indexOf("\x1b"), text.lastIndexOf("\x1b")];
  const above = (line: MessageLine) => lines.previous(["text"], line);
  const { start } = reach(moving, above, ({ end }) => end > firstCode);
  let lastMoving = lines.around(movesCursorAt(text, "last"));
  if (lastMoving.kind !== "text") lastMoving = above(lastMoving) ?? moving;
  const { end } = reach(
    lastMoving,
    (line) => lines.next(["text"], line),
    (line) => line.start <= lastCode || line.text !== "",
  );
  const art = new MessageLines(text.slice(start, end));
  return {
    kind: "text",
    start,
    end,
    text: art.join(["text", "tear", "origin"], MAX_ART_LENGTH + 1),
  };
}

export function artOf(stored: MessageLines): MessageArt {
  const converted = pipeCodesToAnsi(stored.text);
  const lines = converted === stored.text ? stored : stored.withText(converted);
  const isColored = hasAnsiCodes(converted);
  return { lines, isColored, picture: isColored ? findPicture(lines) : undefined };
}
