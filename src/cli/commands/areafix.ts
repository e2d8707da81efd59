import { formatAddress, parseAddress, sameAddress } from "../../../bases/ftn/address.ts";
import { commandsOf, draftOfRequest } from "../../mail/areafix/request.ts";
import {
  allLinks,
  describeUplink,
  noUplinkError,
  type Uplink,
  uplinksOf,
} from "../../mail/areafix/uplinks.ts";
import { UNATTENDED } from "../../mail/drafts/questions.ts";
import { MailError } from "../../mail/mail_error.ts";
import type { MailSystem } from "../../mail/mail_system.ts";
import { HIDDEN_PASSWORD } from "../../mail/passwords.ts";
import { saveDraft } from "../../mail/saving/saving.ts";
import type { Invocation } from "../invocation.ts";
import { printSaved } from "../message_output.ts";
import { asUsageError, UsageError } from "../subcommands.ts";

function commandsFrom(invocation: Invocation): string[] {
  const [add, remove] = [invocation.texts("add"), invocation.texts("remove")];
  try {
    return commandsOf({ add, remove, asksForList: invocation.has("list") });
  } catch (error) {
    return asUsageError(error);
  }
}

function chooseUplink(system: MailSystem, written: string | undefined): Uplink {
  const links = written === undefined ? uplinksOf(system) : allLinks(system);
  const known = links.map(({ address }) => formatAddress(address)).join(", ");
  if (links.length === 0) throw noUplinkError(system);
  if (written === undefined) {
    if (links.length === 1) return links[0];
    throw new UsageError(`areafix needs --link, as there are several uplinks: ${known}`);
  }
  const address = parseAddress(written, system.settings.addresses[0]);
  if (!address) throw new UsageError(`Invalid address "${written}": expected one of ${known}`);
  const link = links.find((link) => sameAddress(link.address, address));
  if (link) return link;
  throw new MailError(`There is no link ${formatAddress(address)}; the links are ${known}`);
}

export async function run(invocation: Invocation): Promise<void> {
  const commands = commandsFrom(invocation);
  if (commands.length === 0) throw new UsageError("areafix needs --add, --remove or --list");
  const system = await invocation.open({ writes: true });
  const uplink = chooseUplink(system, invocation.text("link"));
  if (!uplink.password) system.warn(`No password is known for ${describeUplink(uplink)}`);
  const saved = await saveDraft(system, draftOfRequest(system, uplink, commands), UNATTENDED);
  for (const copy of saved) printSaved(invocation, copy, uplink.password && HIDDEN_PASSWORD);
}
