import { BOARD_COUNT, isBoard } from "../../../bases/hudson/records.ts";
import type { BaseLocation } from "../../../bases/message_base.ts";

export type Storage = Omit<BaseLocation, "kind">;

/** Where a Hudson board is, or the reason why it cannot be used. */
export function hudsonBoard(board: number, folder: string | undefined): Storage | string {
  if (!isBoard(board)) return `Hudson board ${board} is not in 1-${BOARD_COUNT}`;
  if (!folder) return `Hudson board ${board} needs a QuickBBS line ahead of the Areafile line`;
  return { format: "hudson", path: folder, board };
}
