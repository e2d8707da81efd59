import fc from "fast-check";

/** `original` with bytes overwritten, in half the cases near `hotSpots`, and sometimes cut short. */
export function damagedBytes(original, hotSpots = [0]) {
  const position = fc.oneof(
    fc.nat(original.length - 1),
    fc.tuple(fc.constantFrom(...hotSpots), fc.nat(24)).map(([spot, step]) => spot + step),
  );
  const byte = fc.oneof(fc.constantFrom(0, 1, 0x7f, 0xff), fc.nat(255));
  const edits = fc.array(fc.tuple(position, byte), { minLength: 1, maxLength: 6 });
  return fc.tuple(edits, fc.option(fc.nat(original.length), { freq: 2 }), fc.boolean())
    .map(([edits, length, isCut]) => {
      const bytes = original.slice();
      for (const [at, value] of edits) bytes[at] = value;
      return isCut ? bytes.slice(0, length ?? undefined) : bytes;
    });
}

const SYNTAX = [...'\n\t "[]`%#;!$\\-*?,=:/.@0(', " \\\n", "99999999999", "__proto__", "\u2028"];

/** `original` with stretches replaced by syntax characters or by pieces of itself. */
export function damagedText(original) {
  const piece = fc.oneof(
    fc.constantFrom("", ...SYNTAX),
    fc.tuple(fc.nat(original.length), fc.nat(60)).map(([at, size]) => original.substr(at, size)),
  );
  const edit = fc.tuple(fc.nat(original.length), fc.nat(12), piece);
  return fc.array(edit, { minLength: 1, maxLength: 10 }).map((edits) =>
    edits.reduce(
      (text, [at, length, piece]) => text.slice(0, at) + piece + text.slice(at + length),
      original,
    )
  );
}
