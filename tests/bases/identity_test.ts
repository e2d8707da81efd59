import assert from "node:assert/strict";
import { fromByteString } from "../../bases/io/bytes.ts";
import { identityOf } from "../../bases/identity.ts";
import { mail, NOON } from "./support.ts";

const TEXT = "\x01INTL 2:9/9 2:999/1\r\x01MSGID: 2:999/1 1\rHello.\r";
const destination = { zone: 2, net: 9, node: 9, point: 0 };

function identity({ text = TEXT, subject = "s".repeat(71), ...fields } = {}, kind = "netmail") {
  const bytes = { text: fromByteString(text), subject: fromByteString(subject) };
  return identityOf({ ...mail("one"), written: NOON, destination, ...bytes, ...fields }, kind);
}

Deno.test("messages that differ in any one part are told apart", () => {
  const others = [
    { from: fromByteString("Other") },
    { to: fromByteString("Other") },
    { subject: "Other" },
    { written: NOON + 2 },
    { written: NOON + 60 },
    { text: TEXT.replace("999/1 1", "999/1 2") },
    { text: TEXT.replace("Hello", "Hallo") },
    { text: TEXT.replace("2:9/9", "2:9/8") },
    { text: `\x01TOPT 5\r${TEXT}` },
  ];
  assert.equal(new Set([{}, ...others].map((fields) => identity(fields))).size, others.length + 1);
});

Deno.test("what tossers and packers change makes no other message", () => {
  const versions = [
    { attributes: new Set(["Snt"]), replyTo: 7, arrived: 1 },
    { written: NOON + 1 },
    { subject: "s".repeat(100) },
    { text: `${TEXT}SEEN-BY: 999/1\r\x01PATH: 999/1\r\x01Via 2:999/1\r` },
    { text: TEXT.replaceAll("\r", "\r\n").trimEnd() },
    { text: "\x01MSGID: 2:999/1 1\rHello.\r" },
  ];
  for (const fields of versions) assert.equal(identity(fields), identity());
  const bare = { text: "Hello.", destination: { zone: 0, net: 0, node: 0, point: 0 } };
  for (const kind of ["echo", "local"]) {
    assert.equal(identity(bare, kind), identity({ text: "\x01INTL 2:9/9 2:9/1\rHello." }, kind));
  }
});

Deno.test("very long texts that differ in one byte have different identities", () => {
  const text = new Uint8Array(2 ** 20 + 3).fill(0x61);
  const identify = () => identityOf({ ...mail("long"), text }, "echo");
  const identities = [identify()];
  for (const at of [0, 7, text.length - 4, text.length - 1]) {
    text[at]++;
    identities.push(identify());
  }
  assert.equal(new Set(identities).size, 5);
  assert.equal(identify(), identities[4]);
});
