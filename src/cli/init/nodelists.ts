// Finding the nodelists that the tosser's configuration does not name.

import { folderOf, joinPath } from "../../../bases/io/paths.ts";
import type { Host } from "../../host.ts";
import { listStemsIn } from "../../nodelist/raw_file.ts";
import { sameText } from "../../text/wording.ts";
import { quoted } from "./config_text.ts";
import type { FoundTosser } from "./tossers.ts";
import { nodelistFolders } from "./usual_places.ts";

/** The configuration's lines for the lists that would otherwise go unused. */
export function nodelistLines(host: Host, tosser?: FoundTosser): string[] {
  const { nodelistFolder, rawNodelists: named = [] } = tosser?.setup ?? {};
  const near = tosser ? [folderOf(tosser.path), folderOf(folderOf(tosser.path))] : [];
  const folders = new Set([
    ...nodelistFolder ? [nodelistFolder] : [],
    ...nodelistFolders(host, near),
  ]);
  const lists = [...folders].flatMap((folder) =>
    listStemsIn(host.files, folder).map((stem) => ({ folder, stem }))
  ).filter(({ stem }, at, all) =>
    all.findIndex((other) => sameText(other.stem, stem)) === at &&
    !named.some((name) => sameText(name, stem))
  );
  const main = nodelistFolder ?? lists[0]?.folder;
  // NodePath alone also takes in the lists of networks that are joined later.
  if (named.length === 0 && lists.every(({ folder }) => folder === main)) {
    return main ? [`${nodelistFolder ? ";" : ""}NodePath ${quoted(main)}`] : [];
  }
  return lists.map(({ folder, stem }) => `RawNodelist ${quoted(joinPath(folder, stem))}`);
}
