// Single messages of the greatest size, in the shapes that cost most.

import { NO_ADDRESS } from "../../bases/ftn/address.ts";
import { concatBytes, fromByteString } from "../../bases/io/bytes.ts";
import { type BaseLocation, MAX_MESSAGE_BYTES } from "../../bases/message_base.ts";
import { openBase } from "../../bases/open_base.ts";
import { encodeUtf8 } from "../../maps/charset.ts";
import type { Figure } from "./figures.ts";
import type { Program } from "./programs.ts";
import { TerminalRun } from "./pseudo_terminal.ts";
import { type BenchmarkCase, interleave, median, type Note, type Trial } from "./trial.ts";

const SIZE = MAX_MESSAGE_BYTES - 4096;
const LIMIT_MS = 2000;
const LIMIT_MB = Math.floor(10 * SIZE / 1e6);
const FILLER = "filler\r".repeat(60);

/** What is repeated, and the message's CHRS kludge. */
const SHAPES: Readonly<Record<string, readonly [unit: Uint8Array, charset?: string]>> = {
  "empty lines": [encodeUtf8("\r")],
  "one-letter lines": [encodeUtf8("a\r")],
  "one word": [encodeUtf8("a")],
  "one line, CP866": [fromByteString("\xaf\xe0\xa8\xa2\xa5\xe2 "), "CP866 2"],
  "one line, UTF-8": [encodeUtf8("plain words and я "), "UTF-8 4"],
  "broken UTF-8": [fromByteString("\xff"), "UTF-8 4"],
  "soft returns": [fromByteString("\x84\x8d")],
  "7-bit charset": [encodeUtf8("{\r"), "GERMAN 1"],
  "tabs": [encodeUtf8("\t")],
  "combining marks": [encodeUtf8("e\u0301\u0302"), "UTF-8 4"],
  "kludges": [encodeUtf8("\x01\r")],
  "kludges between lines": [encodeUtf8("\x01\ra\r")],
  "SEEN-BY": [encodeUtf8("SEEN-BY: 1/1\r")],
  "quotes": [encodeUtf8(" A>> b\r")],
  "ANSI colours": [encodeUtf8("\x1b[31ma\x1b[32mb")],
  "ANSI art": [encodeUtf8("\x1b[31ma\x1b[32mb\x1b[Dcd")],
  "links": [encodeUtf8("http://a.example/b ")],
};

function repeated(unit: Uint8Array): Uint8Array {
  const bytes = new Uint8Array(SIZE - SIZE % unit.length);
  bytes.set(unit);
  for (let done = unit.length; done < bytes.length; done *= 2) bytes.copyWithin(done, 0, done);
  return bytes;
}

/** An area with a short message, and then the one to measure. */
async function writeArea(folder: string, shape?: string): Promise<BaseLocation> {
  const [unit, charset] = shape ? SHAPES[shape] : [];
  const head = `\x01PID: bench\r${charset ? `\x01CHRS: ${charset}\r` : ""}the top\r${FILLER}`;
  // SEEN-BY lines are such only at the very end.
  const tail = shape === "SEEN-BY" ? "" : "\rneedle\r";
  const text = concatBytes([encodeUtf8(head), ...unit ? [repeated(unit)] : [], encodeUtf8(tail)]);
  const area = { format: "squish", path: `${folder}/area`, kind: "echo" } as const;
  const base = openBase(area);
  for (const [subject, body] of [["Short", encodeUtf8("Hello\r")], ["Long", text]] as const) {
    await base.append({
      from: encodeUtf8("Alice"),
      to: encodeUtf8("All"),
      subject: encodeUtf8(subject),
      text: body,
      origin: NO_ADDRESS,
      destination: NO_ADDRESS,
      written: 1e9,
      arrived: 0,
      attributes: new Set(),
      replyTo: 0,
    });
  }
  base.close();
  return area;
}

async function measure(
  program: Program,
  scratch: string,
  area: BaseLocation,
  note: Note,
): Promise<void> {
  await using run = new TerminalRun(program.prepare(scratch, [area]));
  await run.until(/echo +2 /);
  await run.press("\r", /Hello/);
  note(`${program.name} open`, await run.press("\x1b[C", /the top/));
  const keys: [string, RegExp][] = [
    ["G", /100%/],
    ["k", /\b\d\d?%/],
    ["^", /the top/],
    ["v", /@PID/],
    [">", /gur gbc/],
    ["G", /100%/],
    ["b", /\b\d\d?%/],
    ["l", /Short/],
  ];
  const times = [];
  for (const [key, screen] of keys) times.push(await run.press(key, screen));
  note(`${program.name} slowest key`, Math.max(...times));
  await run.rest(10);
  note(`${program.name} memory`, run.peakMegabytes);
}

export async function* benchmarkLargeMessages(trial: Trial): AsyncGenerator<Figure> {
  const { scratch, runs } = trial;
  // Only the last form is measured, which is the bundle unless --form excludes it.
  const programs = trial.programs.slice(-trial.checkouts.length);
  const sample = async (shape?: string): Promise<(name: string) => number> => {
    const folder = Deno.makeTempDirSync({ dir: scratch });
    const area = await writeArea(folder, shape);
    const cases = programs.map((program): BenchmarkCase => (note) => {
      Deno.writeFileSync(`${area.path}.sql`, new Uint8Array(4));
      return measure(program, scratch, area, note);
    });
    const samples = await interleave(runs, cases, { isWarm: shape !== undefined });
    Deno.removeSync(folder, { recursive: true });
    return (name) => median(samples(name));
  };
  const short = await sample();
  for (const shape of Object.keys(SHAPES)) {
    const long = await sample(shape);
    for (const { name: form } of programs) {
      const nameOf = (step: string): string => `32 MiB of ${shape}, ${step}, ${form}`;
      for (const step of ["open", "slowest key"]) {
        yield { name: nameOf(step), value: long(`${form} ${step}`), unit: "ms", limit: LIMIT_MS };
      }
      const value = long(`${form} memory`) - short(`${form} memory`);
      yield { name: nameOf("memory"), value, unit: "MB", limit: LIMIT_MB };
    }
  }
}
