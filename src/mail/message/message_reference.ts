import { type Identity, identityOfVersion1 } from "../../../bases/identity.ts";

/** Names a message so that it is found after a restart, and after a packer renumbered it. */
export interface MessageReference {
  readonly areaKey: string;
  readonly id: number;
  readonly identity: Identity;
  /** The numbering that `id` belongs to. While it is current, the id alone finds the message. */
  readonly numbering?: string;
}

/** Upgrades a reference from a draft or trash file of version 1, and keeps its other fields. */
export function referenceOfVersion1<T extends MessageReference>(
  stored: T | undefined,
): T | undefined {
  if (!stored) return undefined;
  const { fingerprint, textSum, ...rest } = stored as T & { fingerprint: string; textSum?: number };
  return { ...rest, identity: identityOfVersion1(String(fingerprint), textSum) } as unknown as T;
}
