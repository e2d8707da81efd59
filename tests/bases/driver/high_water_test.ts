import assert from "node:assert/strict";
import { fromByteString } from "../../../bases/io/bytes.ts";
import { filledArea, mail, openArea, poke, wordAt } from "../support.ts";

/** Each puts the mark at message 3, where the tosser keeps it. */
const MARKS = [
  ["jam", "hpt", ["/mail/area.jhr", 24], (files) => poke(files, "/mail/area.jhr", 24, 3)],
  ["jam", "CrashMail", ["/mail/area.cmhw", 0], (files) => {
    files.openToWrite("/mail/area.cmhw").write(0, Uint8Array.of(3, 0, 0, 0));
  }],
  ["squish", "hpt", ["/mail/area.sqd", 16], (files) => poke(files, "/mail/area.sqd", 16, 3)],
  ["msg", "CrashMail", ["/mail/area/1.msg", 184], (files) => {
    const file = files.openToWrite("/mail/area/1.msg");
    file.write(0, fromByteString("CrashMail II\0"));
    file.write(72, fromByteString("HighWater mark\0"));
    file.write(184, Uint8Array.of(3, 0));
    file.truncate(191);
  }],
];

const WAYS_TO_UNSENT = [
  (base, id) => base.changeAttributes(base.read(id), { set: ["Loc"] }),
  (base, id) => base.rewrite(base.read(id), mail("own", { flags: ["Loc"] })),
];

for (const [format, tosser, place, setMark] of MARKS) {
  Deno.test(`${format}: ${tosser}'s mark goes below unsent mail that is exactly at it`, async () => {
    for (const makeUnsent of WAYS_TO_UNSENT) {
      const { files } = await filledArea(format, 5);
      setMark(files);
      const base = openArea(format, files);
      await makeUnsent(base, 5);
      assert.equal(wordAt(files, ...place), 3);
      await makeUnsent(base, 3);
      assert.equal(wordAt(files, ...place), 2);
    }
  });
}
