// How each program is configured and started. Areas are tagged ECHO.0, ECHO.1 and so on.

import type { BaseLocation } from "../../bases/message_base.ts";
import type { Checkout } from "./checkouts.ts";
import { USER } from "./data_sets.ts";
import type { Launch } from "./pseudo_terminal.ts";

export interface Program {
  readonly name: string;
  /** Writes a configuration, in a new folder below `scratch`. */
  prepare(scratch: string, areas: readonly BaseLocation[]): Launch;
}

function configure(scratch: string, name: string, lines: readonly string[]): string {
  const folder = Deno.makeTempDirSync({ dir: scratch });
  Deno.writeTextFileSync(`${folder}/${name}`, `${lines.join("\n")}\n`);
  return folder;
}

/** Deno reads the journal of its cache at each start, and a developer's is megabytes long. */
function denoCacheIn(scratch: string): Record<string, string> {
  return { DENO_DIR: `${scratch}/deno`, DENO_NO_UPDATE_CHECK: "1" };
}

function hudsonFolders(areas: readonly BaseLocation[]): string[] {
  return areas.filter(({ format }) => format === "hudson").map(({ path }) => path);
}

function msged(name: string, words: readonly string[]): Program {
  const keywords = { squish: "Squish", jam: "Jam", hudson: "Quick", msg: "Fido" };
  return {
    name,
    prepare(scratch, areas) {
      const cwd = configure(scratch, "msged.cfg", [
        `Name "${USER}"\nAddress 2:999/1\nOrigin Benchmark\nScan`,
        ...hudsonFolders(areas).map((path) => `QuickBBS ${path}`),
        ...areas.map(({ format, path, board }, at) =>
          `${keywords[format]} e8 "Echo number ${at}" ${board ?? path} ECHO.${at}`
        ),
      ]);
      return {
        words: [...words, "-c", "msged.cfg"],
        cwd,
        env: { XDG_STATE_HOME: cwd, ...denoCacheIn(scratch) },
      };
    },
  };
}

export function msgedSource({ label, root }: Checkout): Program {
  return msged(`source${label}`, [Deno.execPath(), "run", "-A", `${root}mod.ts`]);
}

export function msgedBundle({ label, runFlags, bundle }: Checkout): Program {
  return msged(`bundle${label}`, [Deno.execPath(), "run", ...runFlags, bundle]);
}

export function golded(executable: string): Program {
  const types = { squish: "Squish", jam: "JAM", hudson: "Hudson", msg: "Opus" };
  return {
    name: "GoldED+",
    prepare(scratch, areas) {
      const cwd = configure(scratch, "golded.cfg", [
        `USERNAME ${USER}\nADDRESS 2:999/1\nAREASCAN *\nAREAAUTONEXT NO\nAREAKEEPLAST NO`,
        `TEMPPATH ${scratch}/\nJAMPATH ${scratch}/\nHUDSONUSERNO 0\nSQUISHUSERNO 0\nFIDOUSERNO 0`,
        ...hudsonFolders(areas).map((path) => `HUDSONPATH ${path}/`),
        ...areas.map(({ format, path, board }, at) =>
          `AREADEF ECHO.${at} "Echo number ${at}" 0 Echo ${types[format]} ${board ?? path} . (Loc)`
        ),
      ]);
      return { words: [executable, `-C${cwd}/golded.cfg`], cwd, env: { LC_ALL: "C" } };
    },
  };
}

/** The same form of msged, run from the configuration that GoldED+ gets. */
export function fromGoldedConfig(program: Program): Program {
  return {
    name: `${program.name}, golded.cfg`,
    prepare(scratch, areas) {
      const launch = program.prepare(scratch, areas);
      const { cwd } = golded("").prepare(scratch, areas);
      return { ...launch, words: launch.words.with(-1, `${cwd}/golded.cfg`) };
    },
  };
}

/** GoldED+ shows its list once it has scanned every area. */
export const GOLDED_AREA_LIST = /Echo number \d+ +\d+/;
export const GOLDED_READER = /Read All - Msg \d+ of/;

export function emptyDeno(scratch: string): Launch {
  const cwd = configure(scratch, "empty.ts", []);
  return { words: [Deno.execPath(), "run", "-A", "empty.ts"], cwd, env: denoCacheIn(scratch) };
}
