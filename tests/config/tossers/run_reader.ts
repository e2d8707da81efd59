import { formatFullAddress } from "../../../bases/ftn/address.ts";
import { folderOf, resolvePath } from "../../../bases/io/paths.ts";
import { readWhole } from "../../../bases/io/whole_files.ts";
import { CP437 } from "../../../maps/charsets.ts";
import { decodeTextFile } from "../../../maps/text_file.ts";
import { formatProblem } from "../../../src/config/lexer.ts";
import { memoryFiles } from "./memory_files.ts";

export function hostWith(contents, env = {}, os = "linux") {
  const variables = new Map(Object.entries(env));
  return {
    os,
    files: memoryFiles(contents),
    workingFolder: "/",
    env: (name) => variables.get(name),
  };
}

/** Runs a tosser reader on files in memory. Addresses of areas come back as text. */
export function runReader(reader, path, contents, { env, os, ...context } = {}) {
  const host = hostWith(contents, env, os);
  const warnings = [];
  const setup = reader(path, {
    host,
    locate: (written, file) => resolvePath(folderOf(file), written.replace(/^[a-z]:\\/i, "/")),
    readText(path) {
      const bytes = readWhole(host.files, path);
      return bytes && decodeTextFile(bytes, CP437).text;
    },
    decode: CP437.decode,
    warn: (place, cause) => warnings.push(formatProblem({ ...place, cause })),
    ...context,
  });
  const areas = setup.areas.map((area) => ({
    ...area,
    address: area.address && formatFullAddress(area.address),
  }));
  return { ...setup, areas, warnings, tags: areas.map(({ tag }) => tag) };
}

/** Some fields of each area, as one line per area with `-` for an absent one. */
export function table({ areas }, fields) {
  return areas.map((area) => fields.split(" ").map((field) => area[field] ?? "-").join(" | "));
}
