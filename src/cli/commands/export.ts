import { checkNumbering } from "../../mail/areas/passes.ts";
import { ExportThread } from "../export/export_thread.ts";
import { extentOf } from "../export/extent.ts";
import { openPrinter, type Printer } from "../export/printer.ts";
import type { Invocation } from "../invocation.ts";

/** Fewer are printed before a second thread has started. */
const MIN_MESSAGES_TO_SHARE = 10_000;
const BATCH_SIZE = 1000;
/** How many batches the second thread is asked for before they are due. */
const BATCHES_AHEAD = 3;

/** Leaves every other batch to a second thread. */
async function printInTwoThreads(
  { console, line }: Invocation,
  { open, print }: Printer,
): Promise<number> {
  const { numbering } = open;
  const ids = open.ids();
  using thread = new ExportThread(line, extentOf(open, ids.length));
  const idsFrom = (start: number): Uint32Array => ids.subarray(start, start + BATCH_SIZE);
  const asked = new Map<number, Promise<Uint8Array | undefined>>();
  let nextToAsk = BATCH_SIZE;
  let code = 0;
  for (let start = 0; start < ids.length; start += BATCH_SIZE) {
    for (; asked.size < BATCHES_AHEAD && nextToAsk < ids.length; nextToAsk += 2 * BATCH_SIZE) {
      asked.set(nextToAsk, thread.print(idsFrom(nextToAsk)));
    }
    const bytes = await asked.get(start);
    asked.delete(start);
    checkNumbering(open, numbering);
    if (bytes) console.writeBytes(bytes);
    else code = Math.max(code, print(idsFrom(start)));
  }
  return code;
}

export async function run(invocation: Invocation): Promise<number> {
  const { host, console } = invocation;
  const printer = await openPrinter(invocation);
  using open = printer.open;
  const isShared = open.ids().length >= MIN_MESSAGES_TO_SHARE && host.hasSpareCore?.() &&
    !console.streams.isOutputTerminal && !open.area.capabilities.isPackedInPlace;
  return isShared ? await printInTwoThreads(invocation, printer) : printer.print(open.ids());
}
