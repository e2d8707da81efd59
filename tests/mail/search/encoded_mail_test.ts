import assert from "node:assert/strict";
import fc from "fast-check";
import { fromByteString } from "../../../bases/io/bytes.ts";
import { orEncoded } from "../../../src/mail/search/encoded_mail.ts";
import { signFinder, visitEveryPlace } from "../../../src/mail/search/sign_finder.ts";

const SIGNS =
  /(?=content-(?:type|tran)|=\?|\x1b\[|\x03\d(?![^\r]{0,11}\0\0)|\|(?:[#\d]\d|C[LR]|\[[^]\d))/gi;

Deno.test("signs of encoded mail are found at any place, with or without vectors", () => {
  const parts = [
    ..."=?\x1b[|07t-\0\xfd\x03#L",
    "Content-Type",
    "CONTENT-TRAN",
    "content-t",
    "|07",
    "|CR",
    "\x032",
    "\0\0",
    "\r",
    "=?",
  ];
  const tail = fc.string({ unit: fc.constantFrom(...parts), maxLength: 30, size: "max" });
  // A long chunk is searched in pieces of 32 KiB.
  const blanks = fc.oneof(fc.nat(20), fc.integer({ min: 32_740, max: 32_770 }));
  const finders = [orEncoded(() => []), orEncoded(() => [], visitEveryPlace)];
  fc.assert(
    fc.property(blanks, tail, (count, tail) => {
      const text = " ".repeat(count) + tail;
      const expected = Array.from(text.matchAll(SIGNS), ({ index }) => index);
      for (const find of finders) assert.deepEqual(find(fromByteString(text)), expected);
    }),
    { seed: 1, numRuns: 300 },
  );
});

Deno.test("only the places of signs are visited", () => {
  const places = [];
  signFinder()(fromByteString("T-t t+t - | = =? \x1b \x1b["), (at) => places.push(at));
  assert.deepEqual(places, [0, 10, 14, 17, 19]);
});
