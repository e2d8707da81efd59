import { filesOfBase, hiddenTwins } from "../base_files.ts";
import { FORMATS } from "../formats.ts";
import { catchFileError } from "../unless_file_error.ts";
import { backUp, type LockedByte } from "./backup.ts";
import { BaseLock } from "../driver/base_lock.ts";
import { type DataFile, type FileSystem, SHARED_MODE } from "../io/file_system.ts";
import type { BaseChecker, Inspection } from "../driver/inspection.ts";
import { pause, withLock } from "../io/locking.ts";
import type { BaseLocation } from "../message_base.ts";
import { closing } from "../io/whole_files.ts";

const MAX_PROBLEMS = 100;
const MAX_ATTEMPTS = 4;
const PAUSE_MS = 100;
const PROGRESS_STEP = 0.01;

export interface BaseProblem {
  path: string;
  cause: string;
}

export interface VerifyOptions extends BaseLocation {
  files: FileSystem;
  repair?: boolean;
  /** Is called with rising values from 0 to 1. */
  onProgress?: (done: number) => void;
}

export interface VerifyReport {
  /** The number of messages, after the repair if there was one. Hudson counts all boards. */
  messages: number;
  /** The problems that the base had before any repair. */
  problems: BaseProblem[];
  repaired: boolean;
  /** The problems that the base still has. */
  remaining: BaseProblem[];
  /** The folder that holds the files as they were before the repair. */
  backup?: string;
}

type CheckFindings = Pick<VerifyReport, "messages" | "problems">;

/** Runs `action` with an inspection, and closes the files that it opened. */
function inspecting<T>(
  { files, kind }: VerifyOptions,
  listeners: Pick<Inspection, "report" | "progress">,
  action: (inspection: Inspection) => T,
): T {
  const opened = new Set<DataFile | undefined>();
  const keep = <F extends DataFile | undefined>(file: F): F => (opened.add(file), file);
  try {
    return action({
      ...listeners,
      files,
      open: (path) => keep(files.openToRead(path)),
      openToWrite: (path) => keep(files.openToWrite(path, kind === "netmail" ? 0o660 : 0o666)),
    });
  } finally {
    for (const file of opened) file?.close();
  }
}

function check(
  options: VerifyOptions,
  checker: BaseChecker,
  progress: Inspection["progress"],
): CheckFindings {
  const problems: BaseProblem[] = [];
  let unlisted = 0;
  const report = (path: string, cause: string): void => {
    if (problems.length < MAX_PROBLEMS) {
      problems.push({ path: options.files.pathOnDisk?.(path) ?? path, cause });
    } else unlisted++;
  };
  const messages = catchFileError(
    () => inspecting(options, { report, progress }, checker.check),
    (error) => report(error.path, error.reason),
  ) ?? 0;
  if (unlisted > 0) problems.push({ path: options.path, cause: `And ${unlisted} more problems` });
  return { messages, problems };
}

/** Repeats a failed check if the files changed meanwhile: a base looks damaged during a toss. */
async function checkUntilSteady(
  options: VerifyOptions,
  checker: BaseChecker,
  progress: Inspection["progress"],
): Promise<CheckFindings> {
  const version = (): string =>
    checker.watched.map((path) => options.files.info(path)?.version).join();
  for (let attempt = 1;; attempt++) {
    const before = version();
    const findings = check(options, checker, progress);
    if (findings.problems.length === 0 || version() === before || attempt === MAX_ATTEMPTS) {
      return findings;
    }
    await pause(PAUSE_MS);
  }
}

/** Returns the backup's folder, or undefined if the base cannot be repaired. */
async function repair(options: VerifyOptions, checker: BaseChecker): Promise<string | undefined> {
  const { files } = options;
  const { lock } = checker;
  const quiet = { report() {}, progress() {} };
  const run = (locked?: LockedByte): string | undefined =>
    inspecting(options, quiet, (inspection) => {
      const plan = checker.planRepair(inspection);
      if (!plan) return undefined;
      const backup = backUp(files, checker.backupStem, plan.paths, locked);
      plan.apply();
      return backup;
    });
  if (!lock) return run();
  const { path, position, firstByte } = lock;
  if (firstByte === undefined) files.openToWrite(path, SHARED_MODE).close();
  else if (!files.info(path)?.size) return undefined;
  const bytes = await withoutLock(files, lock, (file) => file.read(position, 1));
  const backup = await withLock(files, lock, () => run({ path, position, bytes }));
  if (backup !== undefined && firstByte !== undefined && bytes[0] !== firstByte) {
    await withoutLock(files, lock, (file) => file.write(0, Uint8Array.of(firstByte)));
  }
  return backup;
}

/** Waits until the lock is free, and then runs `action`, which may touch the locked byte. */
async function withoutLock<T>(
  files: FileSystem,
  lock: { path: string; position: number },
  action: (file: DataFile) => T,
): Promise<T> {
  await withLock(files, lock, () => {});
  return closing(files.openToWrite(lock.path), action);
}

/**
 * Checks a base against the rules of its format, and changes no file unless `repair` is set. A
 * repair takes the lock, makes a backup, and rebuilds indexes, chains and counters from the data.
 */
export async function verifyBase(given: VerifyOptions): Promise<VerifyReport> {
  const files = filesOfBase(given.files, given);
  const options = { ...given, files };
  const checker = await FORMATS[options.format].loadChecker(options);
  const packers = checker.watchPackers?.(options.files);
  // Wait for the packer. Half-swapped files look damaged, and a repair would really damage them.
  if (options.repair && checker.lock && packers?.isPacking()) {
    const release = await new BaseLock(options.files, checker.lock, packers).take();
    release();
  }
  let shown = 0;
  const progress = (from: number, to: number) => (part: number): void => {
    const done = from + (to - from) * part;
    if (done >= shown + PROGRESS_STEP && done < 1) options.onProgress?.(shown = done);
  };
  const middle = options.repair ? 0.5 : 1;
  const found = await checkUntilSteady(options, checker, progress(0, middle));
  const backup = options.repair && found.problems.length > 0
    ? await repair(options, checker)
    : undefined;
  const repaired = backup !== undefined;
  const left = repaired ? await checkUntilSteady(options, checker, progress(middle, 1)) : found;
  options.onProgress?.(1);
  // No repair can tell which of two twins is the one to keep.
  const twins = hiddenTwins(files, options);
  const [problems, remaining] = [found, left].map(({ problems }) => [...problems, ...twins]);
  return { messages: left.messages, problems, repaired, remaining, ...repaired && { backup } };
}
