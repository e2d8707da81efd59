// `node scripts/deno.mjs ARGS` is `deno ARGS` for those who have only Node.

import process from "node:process";
import { runDeno } from "./run_deno.cjs";

runDeno(process.argv.slice(2));
