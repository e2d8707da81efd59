// CrashMail waits for ever for a lock file that a crash has left. It says so, but only to a buffer.

import { unlessFileError } from "../../../bases/unless_file_error.ts";
import type { MailSystem } from "../mail_system.ts";

/** Another CrashMail that is really at work is done within this time. */
const STALE_MS = 2 * 60_000;

/** Call this before a step. The result tells whether the step still waits for an old lock file. */
export function watchCrashMailLock({ config, host }: MailSystem, command: string): () => boolean {
  const paths = /crashmail/i.test(command) ? config.sources.map((path) => `${path}.busy`) : [];
  const timeOf = (path: string): number | undefined =>
    unlessFileError(() => host.files.info(path))?.modified;
  const locks = paths.map((path) => ({ path, time: timeOf(path) }));
  return () =>
    locks.some(({ path, time }) =>
      time !== undefined && host.now() - time > STALE_MS && timeOf(path) === time
    );
}
