import assert from "node:assert/strict";
import { goldedBox } from "./setup.ts";

const AREAS = `
AREADEF NET "" 0 Net JAM net .
AREADEF ECHO "" 0 Echo JAM echo .
AREADEF NOTES "" 0 Local JAM notes .
AREADEF SQUISH "" 0 Echo Squish squish .
AREADEF BOARD "" 0 Echo Hudson 1 .
`;

async function post(box, tag) {
  const address = tag === "NET" ? ["--address", "2:999/2"] : [];
  const { code, stderr } = await box.run(
    ["post", tag, "--to", "Bob", "--subject", "Hi", ...address],
    { input: "Text" },
  );
  assert.deepEqual([code, stderr], [0, ""]);
}

const linesIn = (box, name) =>
  Deno.readTextFileSync(`${box.folder}/${name}`).replaceAll("\\", "/").replaceAll(box.folder, "")
    .split(/\r?\n/);

Deno.test("new JAM mail is listed for the tosser in JAMPATH, or else in HUDSONPATH", async () => {
  for (const lines of ["JAMPATH lists\nHUDSONPATH .", "HUDSONPATH lists"]) {
    using box = goldedBox(lines, AREAS);
    Deno.mkdirSync(`${box.folder}/lists`);
    box.write("lists/ECHOMAIL.JAM", "/other 7\r\n");
    for (const tag of ["ECHO", "ECHO", "NET", "NOTES", "SQUISH"]) await post(box, tag);
    assert.deepEqual(linesIn(box, "lists/ECHOMAIL.JAM"), ["/other 7", "/echo 1", "/echo 2", ""]);
    assert.deepEqual(linesIn(box, "lists/netmail.jam"), ["/net 1", ""]);
  }
});

Deno.test("new Hudson mail is listed in HUDSONSYSPATH, where verify looks too", async () => {
  using box = goldedBox("HUDSONPATH base\nHUDSONSYSPATH system", AREAS);
  for (const name of ["base", "system"]) Deno.mkdirSync(`${box.folder}/${name}`);
  await post(box, "BOARD");
  const list = `${box.folder}/system/echomail.bbs`;
  assert.deepEqual([...Deno.readFileSync(list)], [0, 0]);
  assert.doesNotMatch((await box.run(["check"])).stdout, /HUDSONSYSPATH/);
  Deno.writeFileSync(list, Uint8Array.of(0, 0, 9, 0));
  assert.match((await box.run(["verify", "BOARD"])).stdout, /Lists record 9/);
  await box.run(["verify", "BOARD", "--repair"]);
  assert.deepEqual([...Deno.readFileSync(list)], [0, 0]);
});

Deno.test("Via follows the tear and origin lines of netmail", async () => {
  using box = goldedBox("CTRLINFONET Tearline Origin", AREAS.replace("JAM net", "Squish net"));
  await post(box, "NET");
  assert.match(box.messages("NET")[0].bytes, /\r--- .*\r \* Origin: .*\r\x01Via .*\r$/);
});
