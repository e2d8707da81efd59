import { baseExists } from "../../../bases/base_files.ts";
import { formatFullAddress } from "../../../bases/ftn/address.ts";
import { unlessFileError } from "../../../bases/unless_file_error.ts";
import { formatProblem } from "../../config/lexer.ts";
import { lastreadSlotOf, type User } from "../../config/profile.ts";
import { SWITCH_NAMES, SWITCHES } from "../../config/switches.ts";
import { describeUplink, uplinksOf } from "../../mail/areafix/uplinks.ts";
import type { Area } from "../../mail/areas/area.ts";
import { describeChoice } from "../../mail/kept_choices.ts";
import type { MailSystem } from "../../mail/mail_system.ts";
import { describeSource, filesOf } from "../../nodelist/directory.ts";
import { counted } from "../../text/wording.ts";
import type { Invocation } from "../invocation.ts";
import { describeIgnored } from "./ignored_report.ts";
import { problemsOf } from "./setup_problems.ts";
import { describeSpelling } from "./spelling_report.ts";

type Summary = Record<string, readonly (string | undefined)[]>;

function summaryOf(system: MailSystem): Summary {
  const { config, settings, state, files } = system;
  const { switches, globalProfile } = settings;
  const changed = SWITCH_NAMES.filter((name) => switches[name] !== SWITCHES[name].isOn);
  const describeUser = (user: User): string => {
    const { file, offset } = lastreadSlotOf(settings, user, "squish");
    return `${user.name} (${file}, offset ${offset})`;
  };
  return {
    "Files": config.sources,
    "Names": settings.users.map(describeUser),
    "Addresses": settings.addresses.map(formatFullAddress),
    "AKA rules": settings.akaRules.map(({ pattern, address }) =>
      `to ${pattern} from ${formatFullAddress(address)}`
    ),
    "Origins": [...globalProfile.origins ?? [], ...settings.spareOrigins],
    "Aliases": settings.aliases.map(({ alias, name }) => `${alias} is ${name}`),
    "Uplinks": uplinksOf(system).map((uplink) =>
      `${describeUplink(uplink)}, ${uplink.password ? "with a" : "no"} password`
    ),
    "Templates": settings.templates,
    "Editor": [settings.editor],
    "Spelling": describeSpelling(system),
    "Writes in": [
      `${globalProfile.outputCharset ?? "the readers' charset"} in areas with flag 8, else ASCII`,
    ],
    "Assumes": [globalProfile.assumeCharset],
    "Terminal": [config.terminalCharset.name],
    "Toss log": [settings.tossLog],
    "Nodelists": settings.nodelists.map((source) =>
      describeSource(
        source.kind === "raw"
          ? { ...source, path: filesOf(source, files)[0] ?? source.path }
          : source,
      )
    ),
    "Groups": settings.groups,
    "Switches": changed.map((name) => `${name} ${switches[name] ? "On" : "Off"}`),
    "Choices": system.choices.kept.all.map(describeChoice),
    "State": [state.path],
  };
}

function hasNoBase(system: MailSystem, { definition }: Area): boolean {
  // A base that cannot be looked at is listed among the problems instead.
  return unlessFileError(() => baseExists(system.filesOf(definition), definition)) === false;
}

function describeArea(system: MailSystem, area: Area): string {
  const { definition, address } = area;
  const { tag, path, board, format, kind, flagsAsWritten: flags, group } = definition;
  const base = board ? `${path} board ${board}` : path;
  const more = [
    kind,
    formatFullAddress(address),
    flags && `flags ${flags}`,
    group && `group ${group}`,
    area.profile.isReadOnly && "read-only",
    hasNoBase(system, area) && "no mail yet",
  ];
  return `${tag}: ${base} (${format}) ${more.filter(Boolean).join(", ")}`;
}

export async function run(invocation: Invocation): Promise<void> {
  const { console } = invocation;
  const system = await invocation.open({ isQuiet: true });
  for (const [label, values] of Object.entries(summaryOf(system))) {
    for (const [at, value] of values.filter(Boolean).entries()) {
      console.print(`${(at ? "" : label).padEnd(11)}${value}`);
    }
  }
  const problems = await problemsOf(system);
  const totals = `${counted(system.areas.length, "area")}, ${counted(problems.length, "problem")}`;
  const areas = system.areas.map((area) => describeArea(system, area));
  const ignored = describeIgnored(system.config.ignored, { listsAll: invocation.has("all") });
  for (const lines of [areas, ...ignored, problems.map(formatProblem), [totals]]) {
    if (lines.length > 0) console.print(`\n${lines.join("\n")}`);
  }
}
