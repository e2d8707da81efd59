import { ROOT } from "../support/sandbox.ts";

/** Starts msged as a process of its own, for what only real streams and a real `TZ` can show. */
export function spawnMsged(
  box,
  args,
  { env = {}, program = `${ROOT}mod.ts`, redirection = "", stdin = "null" } = {},
) {
  const deno = [Deno.execPath(), "run", "-A", "--config", `${ROOT}deno.json`, program];
  const shell = redirection ? ["sh", "-c", `exec "$@" ${redirection}`, "sh"] : [];
  const [command, ...words] = [...shell, ...deno, ...args];
  return new Deno.Command(command, {
    args: words,
    cwd: box.folder,
    env: { MSGED_CONFIG: box.configPath, XDG_STATE_HOME: box.env.XDG_STATE_HOME, ...env },
    stdin,
    stdout: "piped",
    stderr: "piped",
  }).spawn();
}
