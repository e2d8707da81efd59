import assert from "node:assert/strict";
import { joinWrappedLines } from "../../../src/mail/drafts/external_format.ts";

const APART = {
  "a fence": "```\nthis sentence stands inside a fence and is therefore code\nand stays apart\n```",
  "shell commands": "binkd -p -P 21:4/100 ~/fido/etc/binkd.cfg >/dev/null 2>&1\n" +
    "hpt -c ~/fido/etc/config toss scan pack link\nsqpack -c ~/fido/etc/config '*'",
  "commands of plain words": "sudo apt install binkd crashmail tmux zsh fish unzip hunspell\n" +
    "sudo systemctl restart binkd",
  "a command after prose":
    "When all of that is in place you can poll your uplink with\nbinkd -p cfg",
  "a colon": "When all of that is in place you can poll your uplink like this:\nfidopoll",
  "syslog": "Dec 24 19:55:50 box binkd[412]: outgoing session with hub.example.net\n" +
    "Dec 24 19:55:51 box binkd[412]: done (to 21:4/100, OK, S/R: 0/1)",
  "a log without times": "Connecting to the uplink on the usual port with the binkp protocol\n" +
    "Sending the password",
  "a compiler": "error: the linker could not find the library that it was given\n" +
    "note: see the lines above",
  "source code": "for (const message of area.messages()) if (message.isRead) count++\nreturn count",
  "a configuration": "EchoArea FSX_GEN /var/fido/msg/fsx_gen -b Squish -a 21:4/199 21:4/100\n" +
    "EchoArea FSX_BOT /var/fido/msg/fsx_bot -b Squish -a 21:4/199 21:4/100",
  "a table": "alice archer and her many friends      writes on mondays\nbob      never",
  "whole sentences": "I have moved the node to a new machine in the cellar today.\nIt works.",
  "soft-wrapped paragraphs": `${"a paragraph on one line ".repeat(5)}\nand another`,
};

for (const [name, text] of Object.entries(APART)) {
  Deno.test(`ExtFormat keeps the lines of ${name} apart`, () => {
    assert.equal(joinWrappedLines(text, 80), text);
  });
}

Deno.test("ExtFormat joins what fmt wrapped, with names, addresses and sentence ends", () => {
  const paragraphs = [
    "I talked about the new route yesterday evening with my uplink and with\nBob, who agreed.",
    "The node 2:999/1 was down for three days, since the disk had failed.\n" +
    "It is back now (see https://example.org/status), and all mail that was\nwaiting has gone out.",
    "Привет всем! Вчера я наконец перенёс узел на новую машину, и теперь он\nработает круглосуточно.",
    "Ich habe den Knoten gestern auf den neuen Rechner umgezogen, weil die\nPlatte defekt war.",
  ];
  assert.equal(
    joinWrappedLines(paragraphs.join("\n\n"), 80),
    paragraphs.map((text) => text.replaceAll("\n", " ")).join("\n\n"),
  );
});
