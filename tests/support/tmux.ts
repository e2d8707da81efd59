import { eventually } from "./emulator.ts";
import { ROOT } from "./sandbox.ts";

export const HAS_TMUX = Deno.build.os !== "windows" &&
  new Deno.Command("sh", { args: ["-c", "command -v tmux"] }).outputSync().success;
export const MSGED =
  `'${Deno.execPath()}' run -A --config '${ROOT}deno.json' '${ROOT}mod.ts' -c msged.cfg`;

/** A shell with job control, in a tmux server of its own. */
export class Shell {
  constructor(box, timeoutSeconds = undefined) {
    this.box = box;
    this.timeoutSeconds = timeoutSeconds;
    this.tmux(
      "new-session",
      "-d",
      "-x",
      "80",
      "-y",
      "25",
      "-c",
      box.folder,
      "bash --norc --noprofile",
    );
  }

  tmux(...args) {
    const env = {
      XDG_STATE_HOME: this.box.env.XDG_STATE_HOME,
      LC_ALL: "C.UTF-8",
      TMUX: "",
      HISTFILE: "/dev/null",
    };
    const own = ["-u", "-f", "/dev/null", "-S", `${this.box.folder}/tmux`];
    return new TextDecoder().decode(
      new Deno.Command("tmux", { args: [...own, ...args], env }).outputSync().stdout,
    );
  }

  /** Sends keys, and waits until the screen matches. */
  async send(keys, pattern) {
    this.tmux("send-keys", ...keys);
    const screen = () => this.tmux("capture-pane", "-p");
    await eventually(
      () => pattern.test(screen()),
      () => `${pattern} is not on the screen:\n${screen()}`,
      this.timeoutSeconds,
    );
  }

  /** Starts msged in a script that reports its exit code, and whether the terminal is as before. */
  start(pattern) {
    const report = `echo "code $?, $([ "$before" = "$(stty -g)" ] && echo restored)"`;
    this.box.write(
      "run.sh",
      `before=$(stty -g)\nsh -c 'echo $$ >pid; exec "$@"' - ${MSGED}\n${report}\n`,
    );
    return this.send(["sh run.sh", "Enter"], pattern);
  }

  get isOnAlternateScreen() {
    return this.tmux("display", "-p", "#{alternate_on}").trim() === "1";
  }

  [Symbol.dispose]() {
    this.tmux("kill-server");
  }
}
