import assert from "node:assert/strict";
import fc from "fast-check";
import { indexOfByte } from "../../../bases/io/bytes.ts";

Deno.test("indexOfByte agrees with indexOf, at any alignment", () => {
  const byte = fc.constantFrom(0x00, 0x01, 0x02, 0x7f, 0x80, 0x81, 0x8d, 0xff);
  fc.assert(
    fc.property(fc.array(byte, { maxLength: 40 }), byte, fc.nat(9), (all, wanted, from) => {
      const bytes = Uint8Array.from(all).subarray(1, -1);
      assert.equal(indexOfByte(bytes, wanted, from), bytes.indexOf(wanted, from));
    }),
    { seed: 1984, numRuns: 2000 },
  );
});
