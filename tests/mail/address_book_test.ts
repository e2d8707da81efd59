import assert from "node:assert/strict";
import { parseAddress } from "../../bases/ftn/address.ts";
import { ROOT, Sandbox } from "../support/sandbox.ts";

const FILE = "state/msged/addresses.json";
const at = (name, address, more) => ({ name, address: parseAddress(address), ...more });

function openBook(box, options) {
  const warnings = [];
  const { addressBook } = box.open({ ...options, onWarning: (text) => warnings.push(text) });
  return { book: addressBook, warnings };
}

Deno.test("an address book of version 1 opens whole, and survives a change", async () => {
  using box = new Sandbox();
  box.write(FILE, Deno.readFileSync(`${ROOT}fixtures/state/version-1/state/msged/addresses.json`));
  const { book, warnings } = openBook(box);
  await book.learn(at("Cleo Cooper", "2:999/13"));
  assert.deepEqual([book.contacts(), warnings], [[
    { name: "Bob Baker", address: undefined, email: "bob@example.org" },
    at("Cleo Cooper", "2:999/13"),
    at("Алиса Стрелкова", "2:999/77.1@fidonet", { nickname: "Лиса", note: "Keeps the point list" }),
  ], []]);
});

Deno.test("learning keeps namesakes apart, and changes no contact", async () => {
  using box = new Sandbox();
  const [{ book }, { book: other }] = [openBook(box), openBook(box)];
  await book.put(at("Ivan Ivanov", "2:999/2", { nickname: "Vanya" }));
  await other.learn(at("IVAN IVANOV", "2:999/2"));
  await other.learn(at("Ivan Ivanov", "2:999/3"));
  const nicknames = book.contacts().map(({ name, address }) => book.nicknameOf(name, address));
  assert.deepEqual(nicknames, ["Vanya", undefined]);
  await assert.rejects(book.put({ name: "X", nickname: "vanya" }), /nickname of Ivan Ivanov/);
});

Deno.test("each damaged address book is set aside and reported", async () => {
  using box = new Sandbox();
  const { book, warnings } = openBook(box);
  const damaged = [
    '{"version":1,"contacts":[{"na',
    "",
    "null",
    '{"version":1}',
    '{"version":1,"contacts":[null]}',
    '{"version":1,"contacts":[{"name":"A","address":"nowhere"}]}',
  ];
  for (const [index, content] of damaged.entries()) {
    box.write(FILE, content);
    await book.learn(at("Bob Baker", "2:999/2"));
    const kept = `${FILE}.damaged-${index + 1}`;
    assert.equal(box.read(kept), content);
    assert.ok(warnings.at(-1).endsWith(kept), warnings.at(-1));
    assert.equal(book.contacts().length, 1);
  }
});

Deno.test("a book of a later version, or a damaged one under --read-only, stays", async () => {
  for (const [content, isReadOnly] of [['{"version":2}', false], ["{", true]]) {
    using box = new Sandbox();
    box.write(FILE, content);
    const { book, warnings } = openBook(box, { isReadOnly });
    assert.deepEqual(book.contacts(), []);
    assert.match(warnings[0], /addresses.json: (Its format version is 2|The file is damaged)/);
    await assert.rejects(async () => await book.learn(at("Bob Baker", "2:999/2")));
    assert.equal(box.read(FILE), content);
  }
});
