import type { Host } from "../host.ts";
import { GoldedReaderNeeded } from "./dialects.ts";
import { type Config, type ConfigSource, loadConfig } from "./load_config.ts";

/** Loads a configuration of either dialect, and the code for the second only if it is needed. */
export async function openConfig(host: Host, source: ConfigSource): Promise<Config> {
  try {
    return loadConfig(host, source);
  } catch (error) {
    if (!(error instanceof GoldedReaderNeeded)) throw error;
    const { GOLDED_READER } = await import("./golded/golded_reader.ts");
    return loadConfig(host, source, GOLDED_READER);
  }
}
