import { CP437 } from "../../maps/charsets.ts";
import type { Host } from "../host.ts";
import { ConfigState } from "./config_state.ts";
import { needsGoldedReader } from "./dialects.ts";
import { type Config, type ConfigSource, loadConfig } from "./load_config.ts";

/** Loads a configuration of either dialect, and the code for the second only if it is needed. */
export async function openConfig(host: Host, source: ConfigSource): Promise<Config> {
  const preview = new ConfigState(host, source.path, { charset: CP437, isGuess: true });
  const golded = !source.isFidoconfig && needsGoldedReader(source.path, preview)
    ? await import("./golded/golded_reader.ts")
    : undefined;
  return loadConfig(host, source, golded?.GOLDED_READER);
}
