import assert from "node:assert/strict";
import { encodeUtf8 } from "../../maps/charset.ts";
import { memoryFiles } from "../bases/memory_files.ts";
import { openDirectory, raw, userList, V7, V7_FILES } from "./open_directory.ts";

const list = (system) =>
  `Zone,2,${system},Here,Ann_Ash\n` +
  Array.from({ length: 20 }, (_, at) => `,${at + 1},S,Here,Bob\n`).join("");

Deno.test("a damaged newest list gives way to an older one", async () => {
  const damaged = [["008", ""], ["008", "\0\0"], ["008", "<html>"], ["z08", "PK\x03\x04"], [
    "008",
    list("New").slice(0, 39),
  ]];
  for (const [extension, content] of damaged) {
    const { at, warnings } = openDirectory([raw("/n/nodelist")], {
      "/n/nodelist.001": list("Old"),
      "/n/nodelist.004": "",
      [`/n/nodelist.${extension}`]: content,
    });
    assert.match(await at("2:2/0"), /Old/);
    assert.match(warnings.join("\n"), /^\/n\/nodelist\.\w08.*using \/n\/nodelist\.001 instead$/);
  }
});

Deno.test("one bad line does not bring back an older list", async () => {
  const contents = { "/n/nodelist.001": list("Old"), "/n/nodelist.008": `${list("New")}bad\n` };
  assert.match(await openDirectory([raw("/n/nodelist")], contents).at("2:2/0"), /New/);
});

Deno.test("every kind of list is read again when it arrives or changes", async () => {
  const files = memoryFiles();
  const write = (path, content) => {
    const file = files.openToWrite(path);
    file.truncate(0);
    file.write(0, typeof content === "string" ? encodeUtf8(content) : content);
  };
  const [rawList, users, compiled] = [raw("/n/nodelist"), userList("/n/users"), V7]
    .map((source) => openDirectory([source], {}, { files }));
  for (const [day, name] of [["001", "Old"], ["008", "New"]]) {
    write(`/n/nodelist.${day}`, list(name));
    write("/n/users", `${name} 2:2/0\n`);
    for (const { at } of [rawList, users]) assert.match(await at("2:2/0"), new RegExp(name));
  }
  assert.equal(await compiled.at("1:110/3"), undefined);
  for (const [path, bytes] of Object.entries(V7_FILES)) write(path, bytes);
  assert(await compiled.at("1:110/3"));
  write("/n/nodex.dat", "");
  assert(await compiled.at("1:110/3"), "the old entries outlast a compiler at work");
});
