// The bases that the benchmarks run on. They are made once, verified, and kept between runs.

import { createHash } from "node:crypto";
import { existsSync } from "node:fs";
import { fromByteString } from "../../bases/io/bytes.ts";
import { localFiles } from "../../bases/io/local_files.ts";
import type { BaseFormat, BaseLocation } from "../../bases/message_base.ts";
import { openBase } from "../../bases/open_base.ts";
import { verifyBase } from "../../bases/verify/verify.ts";
import { BULK_WRITERS, type BulkFormat } from "./bulk_writers.ts";
import { sampleMail, type SampleMessage } from "./sample_mail.ts";

export const USER = "Joe Sysop";
export const SMALL_COUNT = 200;
export const SMALL_UNREAD = 20;

/** A change to any of these makes new bases. */
const RECIPE = ["sample_mail.ts", "conversation_mail.ts", "bulk_writers.ts", "data_sets.ts"]
  .reduce(
    (hash, name) => hash.update(Deno.readFileSync(new URL(name, import.meta.url))),
    createHash("sha256"),
  ).digest("hex");

function echoAt(format: BaseFormat, path: string): BaseLocation {
  return { format, path, kind: "echo", board: format === "hudson" ? 1 : undefined };
}

async function verify(area: BaseLocation, count: number): Promise<void> {
  const { messages, problems } = await verifyBase({ ...area, files: localFiles });
  if (problems.length > 0) throw new Error(`${problems[0].path}: ${problems[0].cause}`);
  if (messages !== count) throw new Error(`${area.path} has ${messages} messages, not ${count}`);
}

/** With all of it unread, there is no lastread file. */
async function writeSmallArea(
  area: BaseLocation,
  unread: number,
  isForUser = false,
): Promise<void> {
  const base = openBase(area);
  const count = isForUser ? SMALL_COUNT - 1 : SMALL_COUNT;
  const user = { name: fromByteString(USER), offset: 0, file: "lastread" };
  if (area.format !== "hudson") BULK_WRITERS[area.format](area.path, count);
  else for (const message of sampleMail(count)) await base.append(message);
  for (const message of sampleMail(SMALL_COUNT - count)) {
    await base.append({ ...message, to: user.name });
  }
  if (unread < SMALL_COUNT) await base.setLastRead(user, SMALL_COUNT - unread);
  base.close();
  await verify(area, SMALL_COUNT);
}

/** Returns the copy. The files of *.MSG are only linked: ten thousand areas have two million. */
export function copyArea(area: BaseLocation, path: string): BaseLocation {
  if (area.format === "msg") {
    Deno.mkdirSync(path);
    for (const { name } of Deno.readDirSync(area.path)) {
      Deno.linkSync(`${area.path}/${name}`, `${path}/${name}`);
    }
  }
  for (const end of [".sqd", ".sqi", ".sql", ".jhr", ".jdt", ".jdx", ".jlr"]) {
    if (existsSync(area.path + end)) Deno.copyFileSync(area.path + end, path + end);
  }
  return { ...area, path };
}

export class DataSets {
  constructor(private readonly cache: string) {}

  /** One area, all of it unread. */
  largeArea(format: BulkFormat, count: number): Promise<BaseLocation> {
    return this.areaOf(format, `${count}-messages`, count, sampleMail(count));
  }

  /** One area with `count` messages of this mail, which is generated only if it is not kept yet. */
  async areaOf(
    format: BulkFormat,
    name: string,
    count: number,
    mail: Generator<SampleMessage>,
  ): Promise<BaseLocation> {
    const area = echoAt(format, `${this.cache}/${format}-${name}/area`);
    await this.#once(`${format}-${name}`, () => {
      BULK_WRITERS[format](area.path, count, mail);
      return verify(area, count);
    });
    return area;
  }

  /** Each has so many unread messages. Only the very last message of all is to the user. */
  async manyAreas(format: BulkFormat, count: number, unread: number): Promise<BaseLocation[]> {
    const name = `${format}-${count}-areas-${unread}-unread`;
    const areas = Array.from(
      { length: count },
      (_, at) => echoAt(format, `${this.cache}/${name}/a${at}`),
    );
    await this.#once(name, async () => {
      await writeSmallArea(areas[0], unread);
      for (const { path } of areas.slice(1, -1)) copyArea(areas[0], path);
      await verify(areas[count - 2], SMALL_COUNT);
      await writeSmallArea(areas[count - 1], unread, true);
    });
    return areas;
  }

  async oneOfEachFormat(): Promise<BaseLocation[]> {
    const areas = (["squish", "jam", "hudson", "msg"] as const)
      .map((format) => echoAt(format, `${this.cache}/small/${format}`));
    await this.#once("small", async () => {
      for (const area of areas) await writeSmallArea(area, SMALL_UNREAD);
    });
    return areas;
  }

  async #once(name: string, fill: () => Promise<void>): Promise<void> {
    const folder = `${this.cache}/${name}`;
    const stamp = `${folder}/recipe`;
    if (existsSync(stamp) && Deno.readTextFileSync(stamp) === RECIPE) return;
    console.error(`Generating ${folder}`);
    if (existsSync(folder)) Deno.removeSync(folder, { recursive: true });
    Deno.mkdirSync(folder, { recursive: true });
    await fill();
    Deno.writeTextFileSync(stamp, RECIPE);
  }
}
