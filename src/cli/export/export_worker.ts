// The second thread of a long export. It answers each batch with its bytes, or with nothing if it
// meets any trouble: the first thread then prints that batch, and says what there is to say.

import { concatBytes } from "../../../bases/io/bytes.ts";
import { localHost } from "../../host.ts";
import { Console, type Streams } from "../console.ts";
import { Invocation } from "../invocation.ts";
import type { Batch } from "./export_thread.ts";
import { startsWith } from "./extent.ts";
import { openPrinter, type Printer } from "./printer.ts";

/** The first thread prints a larger batch as it goes, without holding it in memory. */
const MAX_BATCH_BYTES = 16 * 1024 * 1024;

const output = { parts: [] as Uint8Array[], length: 0 };

function decline(): never {
  throw new Error("Left to the first thread");
}

const streams: Streams = {
  isInputTerminal: false,
  isOutputTerminal: false,
  isErrorTerminal: false,
  read: decline,
  write(bytes) {
    output.parts.push(bytes);
    if ((output.length += bytes.length) > MAX_BATCH_BYTES) decline();
  },
  writeError: decline,
  terminal: decline,
};
const console = new Console(streams);

function bytesOf({ open, print }: Printer, { extent, ids }: Batch): Uint8Array {
  try {
    if (!startsWith(open, extent)) decline();
    print(ids);
    console.flush();
    return concatBytes(output.parts);
  } finally {
    console.discard();
    output.parts = [];
    output.length = 0;
  }
}

const port = self as unknown as Pick<Worker, "onmessage" | "postMessage">;
let printer: Promise<Printer> | undefined;
port.onmessage = async ({ data: batch }: MessageEvent<Batch>) => {
  printer ??= openPrinter(new Invocation(localHost(), console, batch.line), { isQuiet: true });
  const bytes = await printer.then((opened) => bytesOf(opened, batch)).catch(() => null);
  port.postMessage(bytes, bytes ? [bytes.buffer as ArrayBuffer] : []);
};
