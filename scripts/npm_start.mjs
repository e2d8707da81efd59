// `npm start`: what `deno task start` does, for those who have only Node.

import process from "node:process";
import { PERMISSIONS, runDeno } from "./run_deno.cjs";

runDeno(["run", "--quiet", ...PERMISSIONS, "scripts/start.ts", ...process.argv.slice(2)]);
