import { FileError } from "../../bases/io/errors.ts";
import { unlessFileError } from "../../bases/unless_file_error.ts";
import { ConfigError } from "../config/keywords/values.ts";
import { openConfig } from "../config/open_config.ts";
import type { Area } from "./areas/area.ts";
import type { MailSystem } from "./mail_system.ts";

/** Reads the configuration again, and adds the areas that a tosser has created since. */
export async function addNewAreas(system: MailSystem): Promise<Area[]> {
  try {
    return system.adoptAreas((await openConfig(system.host, system.config.source)).settings);
  } catch (error) {
    if (!(error instanceof ConfigError || error instanceof FileError)) throw error;
    system.warn(`The configuration cannot be read to look for new areas: ${error.message}`);
    return [];
  }
}

/** A value that changes whenever one of the configuration's text files does. */
export function versionOfConfig({ config, files }: MailSystem): string {
  return config.sources.map((path) => unlessFileError(() => files.info(path))?.version).join();
}
