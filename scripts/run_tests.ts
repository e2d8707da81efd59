// `deno task test [OPTION]...`: the whole suite. `deno test` loads and warms up the program anew for
// each file, which costs more than most files' tests do, so this hands it a few files that import
// all the others.

import { join } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";

/** Many tests wait for a timer or another program, so there are more groups than cores. */
const GROUPS_PER_CORE = 2;
const MAX_GROUPS = 8;

function testsIn(folder: string): string[] {
  return [...Deno.readDirSync(folder)].flatMap(({ name, isDirectory }) => {
    const path = join(folder, name);
    return isDirectory ? testsIn(path) : name.endsWith("_test.ts") ? [path] : [];
  });
}

const root = fileURLToPath(new URL("..", import.meta.url));
const tests = testsIn(join(root, "tests")).sort();
const count = Math.min(MAX_GROUPS, navigator.hardwareConcurrency * GROUPS_PER_CORE);
const folder = Deno.makeTempDirSync({ prefix: "msged-tests-" });
try {
  const groups = Array.from({ length: count }, (_, group) => {
    const path = join(folder, `group_${group + 1}_test.ts`);
    const own = tests.filter((_, at) => at % count === group);
    Deno.writeTextFileSync(path, own.map((test) => `import "${pathToFileURL(test)}";\n`).join(""));
    return path;
  });
  const options = ["-A", "--no-check", "--parallel", "--config", join(root, "deno.json")];
  const { code } = await new Deno.Command(Deno.execPath(), {
    args: ["test", ...options, ...Deno.args, ...groups],
    cwd: root,
    env: { DENO_JOBS: String(count) },
  }).spawn().status;
  Deno.exitCode = code;
} finally {
  Deno.removeSync(folder, { recursive: true });
}
