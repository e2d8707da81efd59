// A process whose window is closed, and which needs the event loop to save.

import { pause } from "../../bases/io/locking.ts";
import { localStreams } from "../../src/cli/console.ts";

const { promise: isClosed, resolve: terminate } = Promise.withResolvers();
localStreams().terminal().listen({ resize() {}, suspend() {}, terminate });

// Windows runs this routine on a new thread, and ends the process when it returns.
const CTRL_CLOSE_EVENT = 2;
Deno.dlopen("kernelbase.dll", {
  CtrlRoutine: { parameters: ["u32"], result: "u32", nonblocking: true },
}).symbols.CtrlRoutine(CTRL_CLOSE_EVENT).then(() => Deno.exit(1));

await isClosed;
await pause(100);
console.log("saved");
Deno.exit();
