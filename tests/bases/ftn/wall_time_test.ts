import assert from "node:assert/strict";
import { dateParts, parseDateString } from "../../../bases/ftn/wall_time.ts";

Deno.test("a year of two digits is one of 1980 to 2079", () => {
  const years = { "79": 2079, "80": 1980, "99": 1999, "00": 2000, "100": 2000, "2026": 2026 };
  for (const [written, year] of Object.entries(years)) {
    for (const date of [`01 Mar ${written}  12:00:00`, `03-01-${written} 12:00`]) {
      assert.equal(dateParts(parseDateString(date)).year, year, date);
    }
  }
});
