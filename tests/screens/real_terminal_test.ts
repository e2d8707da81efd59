// The real program as a process, in tmux.

import assert from "node:assert/strict";
import { bodyOf } from "../../src/mail/message/message_lines.ts";
import { Sandbox } from "../support/sandbox.ts";
import { HAS_TMUX, MSGED, Shell } from "../support/tmux.ts";

Deno.test(
  { name: "open, read, quote, suspend, resize and save in a terminal", ignore: !HAS_TMUX },
  async () => {
    using box = Sandbox.withFixture("hpt-squish");
    using shell = new Shell(box);
    await shell.start(/TEST.ECHO +echo +18 +18/);
    await shell.send(["Down", "Enter", "7", "Enter"], /Привет! Наша Нода/);
    await shell.send(["M-q", "Enter", "Enter", "Enter", "Grüße"], /НН> Привет[^]*Grüße/);
    shell.tmux("resize-window", "-x", "60", "-y", "22");
    await shell.send(["C-s"], /│ CP850 lacks "Н"/);
    await shell.send(["u"], /^─ 2:999\/1 ─{42} CP866 ─$[^]*Saved in TEST.ECHO/m);
    await shell.send(["x", "C-q"], /code 2, restored/);
    assert.equal(shell.isOnAlternateScreen, false);
    assert.match(
      bodyOf(box.messages("TEST.ECHO")[18].lines),
      / НН> Привет! Наша Нода работает\.[^]*\nGrüße\n/,
    );

    await shell.send([MSGED, "Enter"], /2 areas/);
    await shell.send(["C-z"], /Stopped/);
    assert.equal(shell.isOnAlternateScreen, false);
    await shell.send(["fg", "Enter"], /2 areas/);
    await shell.send(["Enter"], /From another zone/);
    await shell.send(["x", "C-q"], /\$ $|# $|fg\n/m);
  },
);

Deno.test(
  { name: "a signal restores the terminal and keeps the draft", ignore: !HAS_TMUX },
  async () => {
    using box = new Sandbox();
    using shell = new Shell(box);
    await shell.start(/4 areas/);
    await shell.send(["Down", "Enter", "e", "C-s", "unfinished"], /unfinished/);
    Deno.kill(Number(box.read("pid")), "SIGTERM");
    await shell.send([""], /code 0, restored/);
    await shell.start(/Unfinished message/);
    await shell.send(["Enter", " thought"], /unfinished thought/);
    await shell.send(["C-s", "C-q"], /code 2, restored/);
  },
);

Deno.test(
  { name: "an external editor gets every key that was typed ahead", ignore: !HAS_TMUX },
  async () => {
    using box = new Sandbox("Editor sh edit.sh");
    box.write("edit.sh", 'stty raw; head -c 5 >"$1"; stty -raw');
    using shell = new Shell(box);
    await shell.start(/4 areas/);
    await shell.send(["End", "Enter", "e", "C-s", "hello"], /Save this message/);
    await shell.send(["y"], /Saved in NOTES/);
    await shell.send(["x", "C-q"], /code 16, restored/);
    assert.equal(bodyOf(box.messages("NOTES")[0].lines), "hello");
  },
);
