/**
 * The strokes that tie each message of a topic to its parent. Only a fork indents, so a chain of
 * answers stays in one column. Forks below `maxDepth` are drawn as one dotted column.
 */
export function branchesOf(parents: Int32Array, maxDepth: number, strokes: string): string[] {
  const [, down, , , corner, , fork] = strokes;
  const tooDeep = down === "|" ? ": " : "┊ ";
  const childCounts = new Uint32Array(parents.length);
  const lastChildren = new Int32Array(parents.length);
  parents.forEach((parent, at) => {
    if (parent < 0) return;
    childCounts[parent]++;
    lastChildren[parent] = at;
  });
  /** What the rows below each message start with. */
  const leads: string[] = [];
  return Array.from(parents, (parent, at) => {
    const lead = leads[at] = leads[parent] ?? "";
    if (parent < 0 || childCounts[parent] === 1 || lead.endsWith(tooDeep)) return lead;
    if (lead.length >= 2 * maxDepth) return leads[at] = lead + tooDeep;
    const isLast = lastChildren[parent] === at;
    leads[at] = `${lead}${isLast ? " " : down} `;
    return `${lead}${isLast ? corner : fork} `;
  });
}
