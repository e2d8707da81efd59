import assert from "node:assert/strict";
import { formatAddress, parseAddress } from "../../bases/ftn/address.ts";
import { loadConfig } from "../../src/config/load_config.ts";
import { lastreadSlotOf, resolveProfile } from "../../src/config/profile.ts";
import { UNATTENDED } from "../../src/mail/drafts/questions.ts";
import { MailSystem } from "../../src/mail/mail_system.ts";
import { saveDraft } from "../../src/mail/saving/saving.ts";
import { memoryBox, newDraft, rawText } from "../mail/support.ts";
import { load } from "./load.ts";

Deno.test("an area's layer wins over its first matching group, and that over the global one", () => {
  const settings = {
    ...load("Origin global\nOutputCharset CP437").settings,
    groupProfiles: [
      { tagPatterns: ["su.*", "RU.*"], profile: { outputCharset: "CP866", origins: undefined } },
      { group: "b", tagPatterns: ["*.GER"], profile: { origins: ["group"] } },
    ],
  };
  const resolved = (tag, group, profile = {}) => {
    const { outputCharset, origins } = resolveProfile(settings, { tag, group, profile });
    return `${outputCharset} ${origins}`;
  };
  assert.equal(resolved("OTHER"), "CP437 global");
  assert.equal(resolved("ru.linux"), "CP866 global");
  assert.equal(resolved("LINUX.GER"), "CP437 group");
  assert.equal(resolved("OTHER", "B"), "CP437 group");
  assert.equal(resolved("RU.GER", "B"), "CP866 global");
  assert.equal(resolved("LINUX.GER", "B", { origins: ["own"] }), "CP437 own");
});

Deno.test("the last GroupSettings line of a group wins, and a bad number means the first", () => {
  const { settings, areas } = load(
    `Name B\nTemplate a\nTemplate b\nGroup G A\nGroup H B\nJam e A a A\nJam e B b B
GroupSettings G 0 0\nGroupSettings g 1 1\nGroupSettings H 7 7`,
  );
  const profiles = areas.map((area) => resolveProfile(settings, area));
  assert.deepEqual(profiles.map(({ user, template }) => [user.name, template]), [
    ["B", "/here/b"],
    ["Joe Sysop", "/here/a"],
  ]);
});

Deno.test("each format has its user number; a name has its own, except in *.MSG", () => {
  const settings = { lastreadFile: "lastread", userNumbers: { squish: 2, hudson: 5 } };
  const offsets = (user) =>
    ["squish", "hudson", "msg"].map((format) => lastreadSlotOf(settings, user, format).offset);
  assert.deepEqual(offsets({ name: "A" }), [2, 5, 0]);
  assert.deepEqual(offsets({ name: "A", offset: 1 }), [1, 1, 0]);
});

Deno.test("mail is read and written in the charsets of its area's profile", async () => {
  using box = memoryBox("AssumeCharset CP437\nOutputCharset KOI8-R");
  for (const tag of ["ECHO", "OTHER"]) await box.toss(tag, rawText("\xa4\xa0\r"));
  const config = loadConfig(box.host, { path: box.configPath });
  const profile = { assumeCharset: "CP866", outputCharset: "CP866" };
  const settings = { ...config.settings, groupProfiles: [{ tagPatterns: ["E*"], profile }] };
  const system = new MailSystem(box.host, { ...config, settings });
  const found = [];
  for (const area of ["ECHO", "OTHER"].map((tag) => system.area(tag))) {
    await saveDraft(system, newDraft(system, area.tag, { text: "да" }), UNATTENDED);
    const [tossed, written] = Array.from(area.open().ids(), (id) => area.open().read(id));
    found.push([tossed.lines.text.trim(), written.kludgeValues.get("CHRS")]);
  }
  system.close();
  assert.deepEqual(found, [["да", "CP866 2"], ["ñá", "KOI8-R 2"]]);
});

Deno.test("the user's choices override the profile, and leave the configuration alone", () => {
  using box = memoryBox();
  const system = box.open();
  const [echo, other] = [system.area("ECHO"), system.area("OTHER")];
  const senders = () =>
    [echo, other].map(({ profile }) => `${profile.user.name} ${formatAddress(profile.address)}`);
  assert.deepEqual(senders(), ["Joe Sysop 2:999/1", "Joe Sysop 2:999/1"]);
  system.choices.user = { name: "Jane" };
  system.choices.setInArea(echo.key, { address: parseAddress("21:1/5") });
  system.choices.setSwitches({ ShowNotes: true });
  assert.deepEqual(senders(), ["Jane 21:1/5", "Jane 2:999/1"]);
  assert.equal(system.settings.switches.ShowNotes, true);
  assert.equal(system.config.settings.switches.ShowNotes, false);
});
