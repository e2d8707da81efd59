// Hunspell's C interface. The package's own wrapper takes only UTF-8 dictionaries.

import createModule from "hunspell-wasm/wasm/hunspell.js";
import type { DictionaryFiles } from "./dictionary_files.ts";

interface HunspellModule {
  readonly HEAPU8: Uint8Array;
  readonly HEAPU32: Uint32Array;
  readonly FS: { writeFile(name: string, bytes: Uint8Array): void; unlink(name: string): void };
  _malloc(size: number): number;
  _free(pointer: number): void;
  _Hunspell_create(affixFile: number, wordFile: number): number;
  _Hunspell_spell(handle: number, word: number): number;
  _Hunspell_suggest(handle: number, list: number, word: number): number;
  _Hunspell_free_list(handle: number, list: number, count: number): void;
}

const POINTER_SIZE = 4;

/** Returns an encoder, which gives undefined for a word that the charset cannot hold. */
function encoderFor(decoder: TextDecoder): (word: string) => Uint8Array | undefined {
  if (decoder.encoding === "utf-8") return (word) => new TextEncoder().encode(word);
  const characters = decoder.decode(Uint8Array.from({ length: 256 }, (_, byte) => byte));
  return (word) => {
    const bytes = Array.from(word, (character) => characters.indexOf(character));
    return bytes.includes(-1) ? undefined : Uint8Array.from(bytes);
  };
}

/** Each dictionary has its own WebAssembly instance, so that a crash in one spares the others. */
export class Hunspell {
  readonly #handle: number;
  readonly #encode: (word: string) => Uint8Array | undefined;
  readonly #decoder: TextDecoder;

  static async load(files: DictionaryFiles): Promise<Hunspell> {
    // This resolves to a file, or in the bundle to a `data:` URL.
    const response = await fetch(import.meta.resolve("hunspell-wasm/wasm/hunspell.wasm"));
    const create: (options: object) => Promise<HunspellModule> = createModule;
    // What Hunspell prints would land in the middle of the screen.
    const silent = { print() {}, printErr() {} };
    return new Hunspell(await create({ wasmBinary: await response.bytes(), ...silent }), files);
  }

  private constructor(private readonly module: HunspellModule, files: DictionaryFiles) {
    this.#decoder = files.decoder;
    this.#encode = encoderFor(files.decoder);
    module.FS.writeFile("aff", files.affixes);
    module.FS.writeFile("dic", files.words);
    this.#handle = this.#withString(
      "aff",
      (aff) => this.#withString("dic", (dic) => module._Hunspell_create(aff, dic)),
    ) ?? 0;
    module.FS.unlink("aff");
    module.FS.unlink("dic");
  }

  knows(word: string): boolean {
    return Boolean(this.#withString(word, (at) => this.module._Hunspell_spell(this.#handle, at)));
  }

  suggest(word: string): string[] {
    const { module } = this;
    return this.#withString(word, (at) => {
      const list = module._malloc(POINTER_SIZE);
      const count = module._Hunspell_suggest(this.#handle, list, at);
      const { HEAPU8: bytes, HEAPU32: pointers } = module;
      const first = pointers[list / POINTER_SIZE] / POINTER_SIZE;
      const words = Array.from(
        pointers.subarray(first, first + count),
        (start) => this.#decoder.decode(bytes.subarray(start, bytes.indexOf(0, start))),
      );
      module._Hunspell_free_list(this.#handle, list, count);
      module._free(list);
      return words;
    }) ?? [];
  }

  #withString<T>(text: string, use: (pointer: number) => T): T | undefined {
    const bytes = this.#encode(text);
    if (!bytes) return undefined;
    const pointer = this.module._malloc(bytes.length + 1);
    this.module.HEAPU8.set([...bytes, 0], pointer);
    const result = use(pointer);
    this.module._free(pointer);
    return result;
  }
}
