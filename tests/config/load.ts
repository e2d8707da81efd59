// Loads a configuration that is given as text.

import { formatAddress } from "../../bases/ftn/address.ts";
import { formatProblem } from "../../src/config/lexer.ts";
import { GOLDED_READER } from "../../src/config/golded/golded_reader.ts";
import { loadConfig } from "../../src/config/load_config.ts";
import { Sandbox } from "../support/sandbox.ts";

/** Stands for the sandbox's folder in what `load` returns and in `env`. */
export const HERE = "/here";

const ESSENTIALS = 'Include "%HOME%/essentials.cfg"';

/**
 * `content` is the file from its second line on, after a Name and an Address; with `isWhole` it is
 * all of it. `files` are put beside it.
 */
export function load(content, options = {}) {
  const { files = {}, env = {}, os = "linux", isWhole = false, workingFolder = "" } = options;
  using box = new Sandbox();
  box.write("essentials.cfg", 'Name "Joe Sysop"\nAddress 2:999/1');
  box.write("msged.cfg", isWhole ? content : `${ESSENTIALS}\n${content}`);
  for (const [name, text] of Object.entries(files)) box.write(name, text);
  for (const [name, text] of Object.entries(env)) box.env[name] = text.replace(HERE, box.folder);
  Object.assign(box.host, { os, workingFolder: box.folder + workingFolder });
  const shorten = (text) => text.replaceAll(`${box.folder}/`, "");
  try {
    const config = loadConfig(box.host, { path: box.configPath }, GOLDED_READER);
    const settings = withoutFolder(config.settings, box.folder);
    return {
      ...config,
      ...settings,
      origins: settings.globalProfile.origins ?? [],
      settings,
      problems: config.problems.map(formatProblem).map(shorten),
    };
  } catch (error) {
    error.message = shorten(error.message);
    throw error;
  }
}

function withoutFolder(value, folder) {
  const convert = (inner) => withoutFolder(inner, folder);
  const entries = (pairs) =>
    [...pairs].filter(([key, inner]) => key !== "place" && inner !== undefined)
      .map(([key, inner]) => [key, convert(inner)]);
  if (typeof value === "string") return value.replace(folder, HERE);
  if (Array.isArray(value)) return value.map(convert);
  if (value instanceof Map) return new Map(entries(value));
  return typeof value === "object" ? Object.fromEntries(entries(Object.entries(value))) : value;
}

export const tagsOf = ({ areas }) => areas.map(({ tag }) => tag);
export const pathsOf = ({ areas }) => areas.map(({ path }) => path);
export const addressesOf = ({ areas }) =>
  areas.map(({ profile: { address } }) => address && formatAddress(address));
