import { formatAddress, parseAddress } from "../../bases/ftn/address.ts";
import { CP437 } from "../../maps/charsets.ts";
import { Directory } from "../../src/nodelist/directory.ts";
import { memoryFiles } from "../config/tossers/memory_files.ts";

export const fixture = (name) =>
  Deno.readFileSync(new URL(`../../fixtures/nodelist/${name}`, import.meta.url));

export const V7_FILES = Object.fromEntries(
  ["nodex.dat", "nodex.ndx", "sysop.ndx"].map((name) => [`/n/${name}`, fixture(name)]),
);
export const V7 = {
  kind: "v7",
  domain: "fidonet",
  folder: "/n",
  baseName: "nodex",
  sysopIndex: "sysop.ndx",
};
export const raw = (path, domain) => ({ kind: "raw", path, domain });
export const userList = (path) => ({ kind: "userlist", path });

/** An entry as `address | sysop | system | location`, without the fields that it lacks. */
export function line({ address, sysop, system, location }) {
  return [formatAddress(address), sysop, system, location].filter(Boolean).join(" | ");
}

/** A Directory on files in memory, whose answers come as lines. */
export function openDirectory(sources, contents, options = {}) {
  const warnings = [];
  const files = memoryFiles(contents);
  const warn = (message) => warnings.push(message);
  const directory = new Directory(sources, { files, legacy: CP437, warn, ...options });
  return {
    directory,
    files,
    warnings,
    named: async (name) => (await directory.byName(name)).map(line),
    async at(address) {
      const entry = await directory.byAddress(parseAddress(address));
      return entry && line(entry);
    },
  };
}
