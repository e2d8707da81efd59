import { NO_ADDRESS, parseAddress } from "../../bases/ftn/address.ts";
import { readTextList } from "./list_file.ts";
import { naturalOrder, type NodeListing, tidy } from "./node_entry.ts";

/** Reads a fidouser.lst: `Last, First`, then the address. Order and columns do not matter. */
export function readUserList(path: string, text: string, defaultZone?: number): NodeListing {
  const home = defaultZone ? { ...NO_ADDRESS, zone: defaultZone } : undefined;
  return readTextList(path, text, (written) => {
    const line = tidy(written);
    const blank = line.lastIndexOf(" ");
    const lastWord = line.slice(blank + 1);
    const address = lastWord.includes("/") ? parseAddress(lastWord, home) : undefined;
    const sysop = naturalOrder(line.slice(0, blank + 1));
    return address && sysop ? { address, sysop } : "Expected a name and a zone:net/node address";
  });
}
