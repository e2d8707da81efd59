// The keywords about the programs that send and fetch mail.

import { unquote } from "../lexer.ts";
import type { Keyword } from "./statement.ts";

export const EXCHANGE_KEYWORDS: readonly Keyword[] = [
  {
    name: "Exchange",
    syntax: "COMMAND",
    summary: "One step of sending and fetching mail, such as `hpt toss`; repeat it for more",
    apply: ({ settings, value }) => settings.exchangeSteps.push(value),
  },
  {
    name: "Outbound",
    syntax: "FOLDER",
    summary: "Where exported mail waits for the mailer, to tell whether it has left; repeatable",
    default: "that of hpt or CrashMail",
    apply: (line) => line.settings.outbounds.push(line.path(unquote(line.value), "folder")),
  },
];
