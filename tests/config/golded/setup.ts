// A GoldED+ set-up in a sandbox, or just its settings.

import { formatAddress } from "../../../bases/ftn/address.ts";
import { resolveProfile } from "../../../src/config/profile.ts";
import { Sandbox } from "../../support/sandbox.ts";
import { load } from "../load.ts";

export const BASICS = "USERNAME Joe Sysop\nADDRESS 2:999/1\n";

export const AREAS = `
AREADEF NETMAIL "Netmail" 0 Net Squish netmail . (Loc Pvt)
AREADEF ECHO "A test echo" A Echo Squish echo . (Loc)
AREADEF OTHER "Another echo" A Echo JAM other . (Loc)
`;

/** `lines` start at line 3. The file is called msged.cfg, so only its content tells its dialect. */
export function loadGolded(lines, options = {}) {
  const config = load(BASICS + lines, { ...options, isWhole: true });
  const profileOf = (tag) => {
    const profile = resolveProfile(config.settings, config.areas.find((area) => area.tag === tag));
    return { ...profile, address: formatAddress(profile.address) };
  };
  return { ...config, profileOf, tags: config.areas.map(({ tag }) => tag) };
}

export function goldedBox(lines = "", areas = AREAS) {
  const box = new Sandbox();
  Deno.removeSync(box.configPath);
  box.configPath = box.write("golded.cfg", `${BASICS}${lines}\n${areas}`);
  box.env.MSGED_CONFIG = box.configPath;
  return box;
}
