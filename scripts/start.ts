// `npm start` and `deno task start`: the demo, or msged with the arguments given.

import "./close_network.mjs";
import { runAsProcess } from "../src/cli/main.ts";

// Both run tasks in the project's folder, but paths are meant from where the user is.
Deno.chdir(Deno.env.get("INIT_CWD") ?? ".");
const args = Deno.args[0] === "--" ? Deno.args.slice(1) : Deno.args;
await runAsProcess(args.length > 0 ? args : ["demo"]);
