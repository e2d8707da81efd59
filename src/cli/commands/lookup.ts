import { type Address, formatAddress, parseAddress } from "../../../bases/ftn/address.ts";
import { MailError } from "../../mail/mail_error.ts";
import type { Directory, NodeEntry } from "../../nodelist/directory.ts";
import { printable } from "../../text/printable.ts";
import type { Invocation } from "../invocation.ts";
import { UsageError } from "../subcommands.ts";

async function firstListed(directory: Directory, addresses: Address[]): Promise<NodeEntry[]> {
  for (const address of addresses) {
    const node = await directory.byAddress(address);
    if (node) return [node];
  }
  return [];
}

export async function run(invocation: Invocation): Promise<void> {
  const { console } = invocation;
  const wanted = invocation.operands.join(" ").trim();
  if (wanted === "") throw new UsageError("lookup needs NAME|ADDRESS");
  const { directory, settings, config } = await invocation.open();
  if (settings.nodelists.length === 0) {
    throw new MailError(
      `${config.path} names no nodelist; add a line such as: RawNodelist nodelist.*`,
    );
  }
  // A short address is completed from each of the user's own in turn.
  const addresses = settings.addresses.flatMap((own) => parseAddress(wanted, own) ?? []);
  const nodes = addresses.length > 0
    ? await firstListed(directory, addresses)
    : await directory.byName(wanted);
  if (nodes.length === 0) throw new MailError(`"${wanted}" is not in any nodelist`);
  for (const { address, sysop, system = null, location = null } of nodes) {
    const text = formatAddress(address);
    const details = [sysop, system, location].filter(Boolean).join(", ");
    if (invocation.has("json")) console.printJson({ address: text, sysop, system, location });
    else console.print(printable(`${text.padEnd(18)} ${details}`));
  }
}
