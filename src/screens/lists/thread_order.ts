import { indexOfId } from "../../../bases/sorted_ids.ts";
import type { MessageRows, RowGroup } from "../../mail/areas/message_source.ts";
import type { ThreadTree } from "../../mail/threads/threads.ts";

/** Deeper levels of a thread are drawn at this depth. */
const MAX_DEPTH = 10;

/** Trees by the ids that they were made for. */
const trees = new WeakMap<Uint32Array, ThreadTree>();

function treeOf({ area, ids }: RowGroup): ThreadTree {
  let tree = trees.get(ids);
  if (tree) return tree;
  using open = area.open();
  Array.from(open.threads.update());
  trees.set(ids, tree = open.threads.tree(ids));
  return tree;
}

/** A list's rows arranged as threads, area by area. */
export class ThreadOrder {
  /** For each line of the list, the index of its row. */
  readonly indexes: Uint32Array;
  readonly #parents: Int32Array;
  readonly #hasNextSibling: Uint8Array;

  constructor({ groups }: MessageRows) {
    const parts = groups.map((group) => ({ ids: group.ids, tree: treeOf(group) }));
    const length = parts.reduce((sum, { tree }) => sum + tree.ids.length, 0);
    this.indexes = new Uint32Array(length);
    this.#parents = new Int32Array(length);
    this.#hasNextSibling = new Uint8Array(length);
    let [line, index] = [0, 0];
    for (const { ids, tree } of parts) {
      this.indexes.set(tree.ids.map((id) => index + indexOfId(ids, id)), line);
      this.#parents.set(tree.parents.map((parent) => parent < 0 ? -1 : line + parent), line);
      this.#hasNextSibling.set(tree.hasNextSibling, line);
      line += tree.ids.length;
      index += ids.length;
    }
  }

  /** The line of the message that this one answers, or -1. */
  parentOf(line: number): number {
    return this.#parents[line];
  }

  /** The strokes that tie a line to its thread. `strokes` are the theme's. */
  branchAt(line: number, strokes: string): string {
    const parents = this.#parents;
    const hasNextSibling = this.#hasNextSibling;
    if (parents[line] < 0) return "";
    const [across, down, , , corner, , fork] = strokes;
    let branch = `${hasNextSibling[line] ? fork : corner}${across} `;
    for (let at = parents[line], depth = 1; parents[at] >= 0; at = parents[at], depth++) {
      if (depth === MAX_DEPTH) return `…${branch}`;
      branch = (hasNextSibling[at] ? `${down} ` : "  ") + branch;
    }
    return branch;
  }
}
