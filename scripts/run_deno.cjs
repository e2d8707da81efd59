// CommonJS, since Node takes a third longer to start once it has to load an ES module.

const { spawn } = require("node:child_process");
const process = require("node:process");

/** The flags that say what msged may do. build/bundle.ts tells why they differ. */
const PERMISSIONS =
  require("./permissions.json")[process.platform === "win32" ? "windows" : "unix"];

function fail(error) {
  console.error(`msged: Deno cannot be started: ${error.message.split("\n")[0]}`);
  process.exit(255);
}

/** Mouse, cursor shape, paste, wrap, colours, cursor and screen. Node itself ends the raw mode. */
const RESET_TERMINAL =
  "\x1b[?1006l\x1b[?1002l\x1b[0 q\x1b[?2004l\x1b[?7h\x1b[0m\x1b[?25h\x1b[?1049l";
const PASSED_ON = ["SIGTERM", "SIGHUP", "SIGINT", "SIGQUIT"];

function exit(code, signal) {
  if (signal && !PASSED_ON.includes(signal)) {
    if (process.stdout.isTTY) process.stdout.write(RESET_TERMINAL);
    console.error(`msged: Deno was ended by ${signal}`);
  }
  process.exit(code ?? 128 + require("node:os").constants.signals[signal]);
}

/** Runs the Deno that npm installed, and passes on signals and the exit code. */
function runDeno(args) {
  try {
    const deno = require("deno/install_api.cjs").runInstall();
    const env = { ...process.env, DENO_NO_UPDATE_CHECK: "1" };
    const child = spawn(deno, args, { stdio: "inherit", env });
    for (const signal of PASSED_ON) {
      // Windows gives Ctrl-C to the child as well, and `kill` there would end it unsaved.
      process.on(signal, () => process.platform === "win32" || child.kill(signal));
    }
    child.on("error", fail);
    child.on("exit", exit);
  } catch (error) {
    fail(error);
  }
}

module.exports = { PERMISSIONS, runDeno };
