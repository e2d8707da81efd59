// The Areafile keyword: imports areas and settings from a tosser's own files.

import { joinPath } from "../../bases/io/paths.ts";
import { sameText } from "../text/wording.ts";
import { fieldsOfFlags } from "./area_flags.ts";
import type { ConfigState } from "./config_state.ts";
import { goldedReaderOf } from "./dialects.ts";
import { addEcholist, nameOfArea } from "./echolist.ts";
import type { Statement } from "./keywords/statement.ts";
import type { PathTarget } from "./locator.ts";
import { readAreasBbs } from "./tossers/areas_bbs.ts";
import { defaultCrashMailPath, readCrashMail } from "./tossers/crashmail.ts";
import { readFastEcho } from "./tossers/fastecho.ts";
import { defaultFidoconfigPath, readFidoconfig } from "./tossers/fidoconfig.ts";
import { readGEcho } from "./tossers/gecho.ts";
import { readSquishConfig } from "./tossers/squish_cfg.ts";
import type { TosserContext, TosserReader, TosserSetup } from "./tossers/tosser.ts";
import { LineError } from "./keywords/values.ts";

/** The type's first letters, its reader, the file to read if none is named, and what that is. */
const TOSSERS: readonly (readonly [RegExp, TosserReader, string, PathTarget])[] = [
  [/^f/i, readFastEcho, "fastecho.cfg", "dosFile"],
  [/^s/i, readSquishConfig, "squish.cfg", "file"],
  [/^g/i, readGEcho, ".", "folder"],
  [/^/, readAreasBbs, "areas.bbs", "file"],
];

export function contextOf(state: ConfigState): TosserContext {
  return {
    host: { ...state.host, files: state.locator.files },
    homeAddress: state.settings.addresses[0],
    hudsonFolder: state.hudsonFolder,
    locate: (written, file, ...targets) => state.locator.locate(written, file, ...targets),
    readText: (path) => state.readText(path),
    decode: (bytes) => state.decode(bytes),
    warn: (place, cause) => state.warn(place, cause),
  };
}

function importAreas(setup: TosserSetup, state: ConfigState, file: string): void {
  const { settings } = state;
  for (const area of setup.areas) {
    const description = setup.ignoresAreaDesc
      ? area.description ?? area.tag
      : nameOfArea(area, state.descriptionParts);
    state.namingOfTags.set(area.tag.toLowerCase(), state.descriptionParts);
    state.trackLegacyText(description, area.place);
    const { address, origin, isPrivate, groupLetter: _, ...base } = area;
    const flags = state.areaFileFlags + (isPrivate ? "p" : "");
    state.areas.add({
      ...base,
      ...fieldsOfFlags(flags, { address, origins: origin ? [origin] : undefined }),
      description,
      group: settings.switches.UseTosserGroups ? area.group : undefined,
    });
  }
  const { globalProfile } = settings;
  const hasSeveralOrigins = (globalProfile.origins?.length ?? 0) > 1;
  if (!setup.origin || hasSeveralOrigins) return;
  state.trackLegacyText(setup.origin, { file, line: 0 });
  globalProfile.origins = [setup.origin];
}

/**
 * Whatever else is taken from a tosser, its passwords must be known to be kept out of echomail, its
 * outbound to tell whether mail has left, and its hazards to warn of them.
 */
export function importLinks(setup: TosserSetup, { settings, hazards }: ConfigState): void {
  hazards.push(...setup.hazards);
  settings.links.push(...setup.links);
  settings.linkPasswords.push(...setup.linkPasswords);
  settings.outbounds.push(...setup.outbounds);
  settings.fileboxes.push(...setup.fileboxes);
}

function importSettings(setup: TosserSetup, state: ConfigState, file: string): void {
  const { settings } = state;
  const place = { file, line: 0 };
  for (const name of setup.names) {
    if (settings.users.some((user) => sameText(user.name, name))) continue;
    state.trackLegacyText(name, place);
    settings.users.push({ name });
  }
  for (const address of setup.addresses) state.addAddress(address);
  settings.tossLog = setup.tossLog ?? settings.tossLog;
  state.fallbackOrigin = setup.fallbackOrigin ?? state.fallbackOrigin;
  settings.inbounds.push(...setup.inbounds);
  settings.freqArea ||= setup.areas.find(({ kind }) => kind === "netmail")?.tag ?? "";
  if (setup.userList) settings.nodelists.push({ kind: "userlist", path: setup.userList, place });
  const folder = setup.nodelistFolder;
  if (!folder) return;
  state.nodelistFolder ??= folder;
  for (const name of setup.rawNodelists) {
    settings.nodelists.push({ kind: "raw", path: joinPath(folder, name), place });
  }
}

export function importTosser(
  read: TosserReader,
  path: string,
  part: string,
  state: ConfigState,
): void {
  const setup = read(path, contextOf(state));
  importLinks(setup, state);
  if (!sameText(part, "areas")) importSettings(setup, state, path);
  if (!sameText(part, "settings")) importAreas(setup, state, path);
}

export function importAreaFile(line: Statement): void {
  const { state, words: [type, ...rest] } = line;
  const [part, file] = /^(?:areas|settings|both)$/i.test(rest[0]) ? rest : ["areas", ...rest];
  if (/^(?:fi|hpt|husky)/i.test(type)) {
    const path = file ? line.path(file) : defaultFidoconfigPath(state.host);
    if (!path) throw new LineError("No fidoconfig found; set FIDOCONFIG, or name the file here");
    return importTosser(readFidoconfig, path, part, state);
  }
  if (/^crash/i.test(type)) {
    const usual = state.defaultAreaFile ?? defaultCrashMailPath(state.host) ?? "crashmail.prefs";
    return importTosser(readCrashMail, line.path(file ?? usual), part, state);
  }
  if (/^echolist$/i.test(type)) {
    if (!rest[0]) throw new LineError("Name the echolist, as in: Areafile Echolist backbone.na");
    return addEcholist(state.readText(state.existing(line.path(rest[0]))) ?? "", state);
  }
  if (/^golded/i.test(type)) {
    const path = line.path(rest[0] ?? state.defaultAreaFile ?? "golded.cfg");
    return goldedReaderOf(state).importAreas(path, state);
  }
  for (const [initials, read, usualFile, target] of TOSSERS) {
    if (!initials.test(type)) continue;
    const path = line.path(rest[0] ?? state.defaultAreaFile ?? usualFile, target);
    return importAreas(read(path, contextOf(state)), state, path);
  }
}
