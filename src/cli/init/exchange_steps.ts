// The commands that send and fetch mail with a tosser and a binkd that are set up already.

import { type Address, formatFullAddress, sameAddress } from "../../../bases/ftn/address.ts";
import { folderOf } from "../../../bases/io/paths.ts";
import type { Host } from "../../host.ts";
import { type BinkdConfig, findBinkdConfig } from "./binkd_config.ts";
import { commandLineOf, findProgram } from "./programs.ts";
import type { FoundTosser } from "./tossers.ts";

export interface ExchangeOffer {
  /** The commands, as far as they are known. */
  readonly steps: readonly string[];
  /** Why they would not work as they are, if so. */
  readonly obstacle?: string;
}

/** The tosser's links among those that binkd can call, or else all of those. */
function systemsToCall({ callable }: BinkdConfig, { setup }: FoundTosser, own: Address): Address[] {
  const others = callable.filter((address, at) =>
    !sameAddress({ ...address, point: 0 }, own) &&
    callable.findIndex((one) => sameAddress(one, address)) === at
  );
  const links = others.filter((address) =>
    setup?.links?.some((link) => sameAddress(link.address, address))
  );
  return links.length > 0 ? links : others;
}

function obstacleOf(config: BinkdConfig | undefined, hasCalls: boolean): string | undefined {
  if (!config) return "No configuration of binkd with your address was found.";
  if (config.unreadable.length > 0) {
    return `You cannot read ${config.unreadable[0]}, which binkd needs.`;
  }
  return hasCalls ? undefined : `${config.path} has no node line with a host to call.`;
}

export function exchangeOfferFor(host: Host, tosser: FoundTosser, own: Address): ExchangeOffer {
  const { type, path, setup } = tosser;
  if (type !== "Fidoconfig" && type !== "CrashMail") {
    return { steps: [], obstacle: "msged knows the commands of hpt and CrashMail only." };
  }
  const name = type === "Fidoconfig" ? "hpt" : "crashmail";
  const [program, binkd] = [name, "binkd"].map((name) => findProgram(host, name));
  const config = findBinkdConfig(host, [own, ...setup?.addresses ?? []], folderOf(path));
  const calls = config ? systemsToCall(config, tosser, own).map(formatFullAddress) : [];
  const polls = (calls.length > 0 ? calls : ["UPLINK"]).flatMap((address) => ["-P", address]);
  // The paths in these files may be relative, and are then meant from their folder.
  const beside = (file: string, words: readonly string[]): string =>
    [["cd", ...host.os === "windows" ? ["/d"] : [], folderOf(file)], words]
      .map((part) => commandLineOf(part, host.os)).join(" && ");
  const tosserStep = (...action: string[]): string =>
    beside(path, [program ?? name, name === "hpt" ? "-c" : "SETTINGS", path, ...action]);
  const call = [binkd ?? "binkd", "-p", ...polls, config?.path ?? "binkd.cfg"];
  const missing = program ? !binkd && "binkd" : name;
  return {
    steps: [
      name === "hpt" ? tosserStep("scan", "pack") : tosserStep("SCAN"),
      beside(config?.path ?? path, call),
      tosserStep(name === "hpt" ? "toss" : "TOSS"),
    ],
    obstacle: missing
      ? `The program ${missing} was not found.`
      : obstacleOf(config, calls.length > 0),
  };
}
