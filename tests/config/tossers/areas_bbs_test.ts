import assert from "node:assert/strict";
import { readAreasBbs } from "../../../src/config/tossers/areas_bbs.ts";
import { runReader, table } from "./run_reader.ts";

const read = (lines, options) =>
  runReader(readAreasBbs, "/s/areas.bbs", { "/s/areas.bbs": lines.join("\r\n") }, options);

Deno.test("the first character of an areas.bbs path gives the format", () => {
  const setup = read([
    "; comment!",
    "Hello! BBS, Quillby ! Alice Archer",
    "$c:\\m\\sq Sq.Echo 2:999/2 3",
    "!/m/jam\tjam\t-p21:1/100 21:1/1",
    "  /m/%msg% msg ; wow!",
    "017 board",
    "- ruler",
    "#/m/through THROUGH 2:999/2",
    "P     THROUGH2   2:999/2",
    "$passthrough THROUGH3",
  ], { hudsonFolder: "/m/hmb" });
  assert.deepEqual(table(setup, "tag description kind format path board address"), [
    "SQ.ECHO | Sq.Echo | echo | squish | /m/sq | - | -",
    "JAM | jam | echo | jam | /m/jam | - | 21:1/100",
    "MSG | msg | echo | msg | /m/%msg% | - | -",
    "BOARD | board | echo | hudson | /m/hmb | 17 | -",
  ]);
  assert.equal(setup.origin, "Hello! BBS, Quillby");
  assert.deepEqual([setup.ignoresAreaDesc, setup.warnings], [true, []]);
});

Deno.test("without a header line the first area is kept", () => {
  for (const first of ["!/m/a A 2:999/2", "$a A", "/m/a A ; new!", "a A 2:999/2", "5 A"]) {
    const { tags, origin } = read([first, "!/m/b B"], { hudsonFolder: "/h" });
    assert.deepEqual([tags, origin], [["A", "B"], undefined], first);
  }
});

Deno.test("header lines of every shape are no areas", () => {
  const origins = {
    "24/7 BBS!Alice": "24/7 BBS",
    "$5 BBS ! Alice": "$5 BBS",
    "Quillby; the best ! Alice": "Quillby; the best",
    "! Alice Archer": undefined,
    "The Quillby Mail Box": undefined,
  };
  for (const [header, expected] of Object.entries(origins)) {
    const { tags, origin, warnings } = read([header, "/m/a A"]);
    assert.deepEqual([tags, origin, warnings], [["A"], expected, []], header);
  }
});

Deno.test("bad lines of areas.bbs are warnings", () => {
  const setup = read([
    "BBS ! Me",
    "/m/alone",
    "201 HIGH",
    "3 BOARD",
    "$ NOPATH",
    "!jam -b",
    "/m/a A",
  ]);
  assert.deepEqual(setup.tags, ["A"]);
  assert.deepEqual(setup.warnings, [
    "/s/areas.bbs:2: Expected a path and a tag",
    "/s/areas.bbs:3: Hudson board 201 is not in 1-200",
    "/s/areas.bbs:4: Hudson board 3 needs a QuickBBS line ahead of the Areafile line",
    "/s/areas.bbs:5: The area has no path",
    "/s/areas.bbs:6: Expected a path and a tag",
  ]);
});
