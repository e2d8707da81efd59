import { formatAddress } from "../../../bases/ftn/address.ts";
import type { Area, Counts } from "../../mail/areas/area.ts";
import { fit, widthOf } from "../../text/graphemes.ts";
import { printable } from "../../text/printable.ts";
import type { Invocation } from "../invocation.ts";

const HEADINGS = ["Area", "Format", "Kind", "Total", "Unread", "Description"];

function areaJson(area: Area, { total, unread, problem: error }: Counts): object {
  const { tag, description, format, kind, path, board, group = null } = area.definition;
  const address = formatAddress(area.address);
  return { tag, description, format, kind, path, board, address, group, total, unread, error };
}

function cellsOf({ definition }: Area, { total, unread, problem }: Counts): string[] {
  const { tag, format, kind, description } = definition;
  return [tag, format, kind, ...problem ? ["error", ""] : [`${total}`, `${unread}`], description];
}

function row([tag, format, kind, total, unread, description]: string[], tagWidth: number): string {
  const cells = [fit(printable(tag), tagWidth), format.padEnd(6), kind.padEnd(7)];
  return [...cells, total.padStart(7), unread.padStart(7), printable(description)].join("  ");
}

export async function run(invocation: Invocation): Promise<number> {
  const { console } = invocation;
  const { areas } = await invocation.open();
  const tagWidth = areas.reduce((width, { tag }) => Math.max(width, widthOf(printable(tag))), 4);
  if (!invocation.has("json")) console.print(row(HEADINGS, tagWidth));
  let code = 0;
  for (const area of areas) {
    const counts = area.scan();
    if (invocation.has("json")) console.printJson(areaJson(area, counts));
    else console.print(row(cellsOf(area, counts), tagWidth));
    if (!counts.problem) continue;
    console.warn(`${area.tag}: ${counts.problem}`);
    code = 1;
  }
  return code;
}
