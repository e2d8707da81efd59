/** The texts of a header, in the order in which they are shown. */
export const HEADER_FIELDS = ["from", "to", "subject"] as const;
export type HeaderField = typeof HEADER_FIELDS[number];
