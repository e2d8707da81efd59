/**
 * The Latin letters that editors put inside Cyrillic words. `Н` is the soft return in CP866,
 * `р` and `у` are replaced by the same habit, and CP866 has no Ukrainian `і`.
 */
export const CYRILLIC_OF_LATIN: Readonly<Record<string, string | undefined>> = {
  H: "Н",
  p: "р",
  P: "Р",
  y: "у",
  i: "і",
  I: "І",
};
