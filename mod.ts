/**
 * msged: the program, when this file is run, and a small library for FidoNet message bases.
 * docs/library.md describes it.
 *
 * @module
 */

import type { BaseLocation, MessageBase } from "./bases/message_base.ts";
import { openBase as openDriver } from "./bases/open_base.ts";
import type { Mail } from "./src/library/mail.ts";

export type { BaseLocation, RawMessage, StoredMessage } from "./bases/message_base.ts";
export type { Mail, MailMessage, Posting } from "./src/library/mail.ts";

/** One Squish, JAM, Hudson or *.MSG area, in stored bytes. */
export type Base = Pick<
  MessageBase,
  "ids" | "refresh" | "read" | "append" | "rewrite" | "changeAttributes" | "delete" | "close"
>;

/** Opens one area, with no configuration. No file is touched until it is used. */
export function openBase({ format, path, board, kind }: BaseLocation): Base {
  return openDriver({ format, path, board, kind });
}

/** Opens the areas of a msged.cfg or golded.cfg, to read and write mail as text. */
export async function openMail(configPath: string): Promise<Mail> {
  const { mailOf } = await import("./src/library/mail.ts");
  return mailOf(configPath);
}

if (import.meta.main) await (await import("./src/cli/main.ts")).runAsProcess(Deno.args);
