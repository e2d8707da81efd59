import assert from "node:assert/strict";
import { formatAddress, parseAddress } from "../../../bases/ftn/address.ts";
import {
  addressDraft,
  resolveRecipient,
  typedAddress,
} from "../../../src/mail/drafts/addressing.ts";
import { UNATTENDED } from "../../../src/mail/drafts/questions.ts";
import { saveDraft } from "../../../src/mail/saving/saving.ts";
import { answer, flagsOf, memoryBox, newDraft, post, textOf } from "../support.ts";

const YES = { ...UNATTENDED, useGate: () => Promise.resolve(true) };
const GATED = "Switch NetmailVia Off\nTemplate none\n";
const GATED_AREAS =
  "Squish mu8 NETMAIL netmail\nSquish eu8 ECHO echo ECHO\nSquish en NEWS news NEWS";

/** The header's two addresses, and the kludges that route. */
function routeIn({ stored, kludges }) {
  const routing = kludges.filter((kludge) => /^(INTL|TOPT|FMPT|DOMAIN|FLAGS)/.test(kludge));
  return [formatAddress(stored.origin), formatAddress(stored.destination), ...routing].join(", ");
}

async function route(config, fields, questions, areas) {
  using box = memoryBox(config, areas);
  return routeIn(await post(box, "NETMAIL", fields, questions));
}

async function writeTo(box, typed, fields) {
  const system = box.open();
  const draft = newDraft(system, "NETMAIL", fields);
  const area = system.area("NETMAIL");
  addressDraft(system, draft, await resolveRecipient(system, area, typed, UNATTENDED));
  await saveDraft(system, draft, UNATTENDED);
  return box.messages("NETMAIL").at(-1);
}

Deno.test("the sender's address is the one most like the destination, the earliest first", () => {
  using box = memoryBox("Address 21:1/5\nAddress 21:3/5\nAddress 21:3/6\nAddress 2:999/2.1");
  const system = box.open();
  const senderFor = (address) =>
    formatAddress(newDraft(system, "NETMAIL", { address }).fromAddress);
  assert.deepEqual(
    ["1:1/1", "21:9/9", "21:3/9", "21:3/6.4", "2:999/7", "2:999/2"].map(senderFor),
    ["2:999/1", "21:1/5", "21:3/5", "21:3/6", "2:999/1", "2:999/2.1"],
  );
});

Deno.test("a zone gate gets the header, and INTL the true destination", async () => {
  const [gated, direct] = ["2:2/1", "1:2/3.4"]
    .map((next) => `2:999/1, ${next}, INTL 1:2/3 2:999/1, TOPT 4`);
  const address = "1:2/3.4";
  assert.equal(await route("Gate Zones", { address }), `${gated}, FLAGS ZON`);
  assert.equal(await route("", { address }, YES), `${gated}, FLAGS ZON`);
  assert.equal(await route("Gate None", { address, attributes: ["Zon"] }), `${gated}, FLAGS ZON`);
  assert.equal(await route("", { address }), direct);
  assert.equal(await route("Gate Domains", { address }, YES), direct);
  assert.equal(await route("Gate Both", { address, attributes: ["Cra"] }), direct);
  assert.equal(
    await route("Gate Both", { address: "2:5/6" }),
    "2:999/1, 2:5/6, INTL 2:5/6 2:999/1",
  );
});

Deno.test("a domain gate gets header and INTL, and DOMAIN the true destination", async () => {
  const fields = { address: "8:1/2@rbbs", fromAddress: parseAddress("2:999/1@fidonet") };
  const [config, domain] = ["Domain 2:7/7@RBBS\nGate Domains", "DOMAIN rbbs 8:1/2 fidonet 2:999/1"];
  assert.equal(await route(config, fields), `2:999/1, 2:7/7, INTL 2:7/7 2:999/1, ${domain}`);
  assert.equal(
    await route(config, { ...fields, attributes: ["Cra"] }),
    `2:999/1, 8:1/2, INTL 8:1/2 2:999/1, ${domain}`,
  );
  assert.equal(await route("Gate Domains", fields), "2:999/1, 8:1/2, INTL 8:1/2 2:999/1");
});

Deno.test("PrivateNet stands for one's own point, where the base can hold both", async () => {
  const [config, address] = ["PrivateNet 30000", "2:5/6"];
  const areaIn = (format) => `${format} m NETMAIL netmail 2:999/1.5`;
  const true4d = "2:999/1.5, 2:5/6, INTL 2:5/6 2:999/1, FMPT 5";
  using box = memoryBox(config, areaIn("Squish"));
  const message = await post(box, "NETMAIL", { address });
  assert.equal(routeIn(message), "2:30000/5, 2:5/6, INTL 2:5/6 2:999/1, FMPT 5");
  assert.equal(formatAddress(message.fromAddress), "2:999/1.5");
  assert.equal(routeIn(await post(box, "NETMAIL", { address, attributes: ["Cra"] })), true4d);
  assert.equal(await route(config, { address }, UNATTENDED, areaIn("Jam")), true4d);
});

Deno.test("mail from a fake net without FMPT is known by its MSGID", async () => {
  using box = memoryBox();
  const kludges = ["INTL 2:999/1 2:5/6", "MSGID: 2:5/6.7 1"];
  await box.toss("NETMAIL", { address: "2:30000/7", kludges });
  assert.equal(formatAddress(box.messages("NETMAIL")[0].fromAddress), "2:5/6.7");
});

Deno.test("redirected netmail keeps its sender, but leaves through our own gate", async () => {
  using box = memoryBox("Gate Zones\nPrivateNet 30000");
  await box.toss("NETMAIL", { address: "3:4/5.6", kludges: ["MSGID: 3:4/5.6 1", "TZUTC: 1000"] });
  const fields = { to: "Carol", toAddress: parseAddress("1:2/3") };
  const message = await answer(box, "NETMAIL", { kind: "redirect" }, fields).save();
  assert.equal(routeIn(message), "3:4/5.6, 2:2/1, INTL 1:2/3 3:4/5, FMPT 6, FLAGS ZON");
  assert.match(message.bytes, /MSGID: 2:999\/1 .*TZUTC: 1000\r.*Via 2:999\/1 @/s);
  assert.deepEqual([message.from, message.written], [
    "Alice Archer",
    box.messages("NETMAIL")[0].written,
  ]);
});

Deno.test("an alias brings name, address, attributes and subject", async () => {
  using box = memoryBox('Alias af "AreaFix" 2:999/2 ck "SECRET"');
  const message = await writeTo(box, "AF");
  assert.deepEqual(
    [message.to, formatAddress(message.toAddress), message.subject, flagsOf(message)],
    ["AreaFix", "2:999/2", "SECRET", "Cra K/s Loc Pvt"],
  );
  using plain = memoryBox('Alias af "AreaFix" 2:999/2 n');
  assert.equal(flagsOf(await writeTo(plain, "af")), "Loc");
});

Deno.test("netmail without a known address is refused", async () => {
  using box = memoryBox();
  await assert.rejects(writeTo(box, "Nobody"), /needs an address/);
  await assert.rejects(post(box, "NETMAIL"), /needs an address/);
  const area = box.open().area("NETMAIL");
  assert.equal(formatAddress(typedAddress(".3", area)), "2:999/1.3");
  for (const text of ["2:999/1\r\x01X", "2:0/1", "2:999/70000"]) {
    assert.throws(() => typedAddress(text, area), /Invalid address/);
  }
  assert.deepEqual(box.messages("NETMAIL"), []);
});

Deno.test("e-mail goes to the gateway with a To: line", async () => {
  const config = `${GATED}UUCP 2:9/9\nAlias t "t@x.example" UUCP\n`;
  const sent = async (more, typed, fields) => {
    using box = memoryBox(config + more, GATED_AREAS);
    const message = await writeTo(box, typed, fields);
    return [message.from, message.to, formatAddress(message.toAddress), textOf(message)].join("|");
  };
  assert.equal(await sent("", "t"), "Joe Sysop|UUCP|2:9/9|To: t@x.example\r\rText.\r");
  assert.equal(await sent("", "@a!b!joe"), "Joe Sysop|UUCP|2:9/9|To: a!b!joe\r\rText.\r");
  assert.equal(
    await sent("UucpName *\nUucpReplyTo me@y.example", "J U <j@x.example>", { from: "Me <m@z>" }),
    "Me|J U|2:9/9|From: m@z (Me)\rTo: j@x.example (J U)\rReply-To: me@y.example\r\rText.\r",
  );
  using box = memoryBox("", GATED_AREAS);
  await assert.rejects(writeTo(box, "j@x.example"), /needs a UUCP line/);
});

Deno.test("a reply to e-mail takes the user's gateway, else that of REPLYTO or the sender", async () => {
  const replied = async (config, tag, original) => {
    using box = memoryBox(GATED + config, GATED_AREAS);
    await box.toss(tag, original);
    const message = await answer(box, tag, { kind: "reply" }, { into: "NETMAIL" }).save();
    return `${message.to}|${formatAddress(message.toAddress)}|${textOf(message).split("\r")[0]}`;
  };
  const lines = { text: "From: Jo <jo@a.example>\nReply-To: j@b.example\n\nHi" };
  const kludges = { kludges: ["REPLYADDR jo@a.example", "REPLYTO 2:5/5 Gate"] };
  assert.equal(
    await replied("UUCP 2:9/9", "NETMAIL", lines),
    "UUCP|2:9/9|To: j@b.example (Alice Archer)",
  );
  assert.equal(await replied("", "NETMAIL", lines), "UUCP|2:999/77|To: j@b.example (Alice Archer)");
  assert.equal(await replied("", "ECHO", kludges), "Gate|2:5/5|To: jo@a.example (Alice Archer)");
  assert.equal(
    await replied("UUCP 2:9/9", "ECHO", { ...kludges, from: "A), spy@c.example (" }),
    "UUCP|2:9/9|To: jo@a.example (A, spy@c.example )",
  );
});

Deno.test("another recipient does not inherit the e-mail address", () => {
  using box = memoryBox();
  const system = box.open();
  const draft = newDraft(system, "NETMAIL", { to: "UUCP", email: { address: "j@x.example" } });
  addressDraft(system, draft, { to: "UUCP", toAddress: parseAddress("2:9/8") });
  assert.equal(draft.email.address, "j@x.example");
  addressDraft(system, draft, { to: "Carol", toAddress: parseAddress("2:9/7") });
  assert.equal(draft.email, undefined);
});

Deno.test("a newsgroup gets mail to All at the gateway", async () => {
  using box = memoryBox("UUCP 2:9/9", GATED_AREAS);
  const { to, stored } = await post(box, "NEWS");
  assert.deepEqual([to, formatAddress(stored.destination)], ["All", "2:9/9"]);
});
