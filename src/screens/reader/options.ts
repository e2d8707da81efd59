import { formatFullAddress } from "../../../bases/ftn/address.ts";
import { describeSource, type NodelistSource } from "../../nodelist/directory.ts";
import { nextRotation } from "../../text/rotation.ts";
import { askForOrigin, askForTagline, askForTemplate } from "../dialogs/draft_pickers.ts";
import { pick } from "../dialogs/picker.ts";
import type { Reader } from "./reader.ts";

export async function chooseAddress({ session, area }: Reader): Promise<void> {
  const choices = session.system.settings.addresses
    .map((address) => ({ value: address, label: formatFullAddress(address) }));
  const title = `Your address in ${area.tag}`;
  const address = await pick(session, { title, choices, selected: area.address });
  if (address) session.system.choices.setInArea(area.key, { address });
}

export async function chooseAreaOrigin({ session, area }: Reader): Promise<void> {
  const texts = session.system.choices.textsIn(area.key);
  texts.origin = await askForOrigin(session, area, texts.origin) ?? texts.origin;
}

export async function chooseAreaTagline({ session, area }: Reader): Promise<void> {
  const texts = session.system.choices.textsIn(area.key);
  texts.tagline = await askForTagline(session, area, texts.tagline) ?? texts.tagline;
}

export async function chooseAreaTemplate({ session, area }: Reader): Promise<void> {
  const path = await askForTemplate(session, area);
  if (path !== undefined) {
    session.system.choices.setInArea(area.key, { template: path, templatesByAddress: [] });
  }
}

/** Each name has its own lastread pointers. */
export async function chooseName(reader: Reader): Promise<void> {
  const { session, area } = reader;
  const { system } = session;
  const choices = system.settings.users.map((user) => ({ value: user, label: user.name }));
  const user = await pick(session, { title: "Your name", choices, selected: area.profile.user });
  if (!user) return;
  session.openAreas.closeAll();
  await session.writes.finish();
  system.choices.user = user;
  reader.sync();
  session.notices.show(`You are ${user.name} now`);
}

export async function chooseNodelist({ session }: Reader): Promise<void> {
  const { system } = session;
  const { nodelists } = system.settings;
  if (nodelists.length === 0) return session.notices.show("The configuration names no nodelist");
  const choices = nodelists.map((source) => ({ value: source, label: describeSource(source) }));
  const title = "The nodelist to search first";
  const selected = system.choices.nodelist;
  system.choices.nodelist = await pick<NodelistSource>(session, { title, choices, selected }) ??
    selected;
}

export async function chooseCharset(reader: Reader): Promise<void> {
  const { session } = reader;
  const { system } = session;
  const charsets = system.config.charsets.all();
  const names = ["As each message says", ...charsets.map(({ name }) => name)];
  const choices = names.map((label, at) => ({ value: at - 1, label }));
  const selected = charsets.findIndex((charset) => charset === system.choices.charset);
  const at = await pick(session, { title: "Read all mail as", choices, selected });
  if (at === undefined) return;
  system.choices.charset = charsets[at];
  reader.reload();
}

export function cycleRotation({ view: { shown } }: Reader, step: 1 | -1): void {
  shown.rotation = nextRotation(shown.rotation, step);
}
