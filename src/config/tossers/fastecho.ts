import type { Address } from "../../../bases/ftn/address.ts";
import { NO_BYTES } from "../../../bases/io/bytes.ts";
import { DamageError, FileError } from "../../../bases/io/errors.ts";
import type { AreaKind, BaseFormat } from "../../../bases/message_base.ts";
import { joinPath } from "../../../bases/io/paths.ts";
import { address, cText, Layout, type RecordOf, u16, u32, u8 } from "../../../bases/io/record.ts";
import { hudsonBoard, type Storage } from "./hudson_board.ts";
import { type TosserArea, type TosserContext, type TosserReader, TosserSetup } from "./tosser.ts";
import { BinarySetup } from "./tosser_files.ts";

const REVISION = 6;

const SETUP = new Layout(4644, {
  revision: u16(0),
  nodeCount: u16(6),
  areaCount: u16(8),
  netmailFolder: cText(12, 56),
  hudsonFolder: cText(68, 56),
  areaSize: u16(4630),
  nodeSize: u16(4638),
  extensionsSize: u32(4640),
});

const EXTENSION = new Layout(6, { type: u16(0), size: u32(2) });
const EXTENSION_TYPES = { akas: 7, origins: 8, groupNames: 12 };
const AKA = new Layout(42, { address: address(0), domain: cText(8, 28) });
const ORIGIN = new Layout(62, { text: cText(0, 62) });
const GROUP = new Layout(36, { name: cText(0, 36) });

const AREA = new Layout(190, {
  tag: cText(0, 52),
  board: u16(52),
  aka: u8(60),
  group: u8(61),
  /** Bits 0-3 storage, 4-7 type, 8-12 origin. */
  flags: u16(62),
  path: cText(82, 56),
  description: cText(138, 52),
});

const DELETED = 0x8000;
const PASSTHROUGH = 7;
const FORMATS: readonly BaseFormat[] = ["hudson", "msg", "squish", "jam"];
/** The types after these, bad mail and dupes, are shown as echoes. */
const KINDS: readonly AreaKind[] = ["echo", "netmail", "local"];
const GROUP_LETTERS = "ABCDEFGHIJKLMNOPQRSTUVWXYZ123456";

class FastEchoConfig extends BinarySetup<RecordOf<typeof SETUP>> {
  readonly #extensions = new Map<number, Uint8Array>();

  constructor(path: string, context: TosserContext) {
    super(path, context, "fastecho.cfg", SETUP);
    const { revision, areaSize } = this.setup;
    if (revision !== REVISION) {
      const expected = `revision ${REVISION} (FastEcho 1.42 to 1.46)`;
      throw new FileError(this.path, `Found revision ${revision}: expected ${expected}`);
    }
    if (areaSize < AREA.size) {
      const reason = `Area records have ${areaSize} bytes, fewer than ${AREA.size}`;
      throw new DamageError(this.path, reason);
    }
    this.#findExtensions();
  }

  #findExtensions(): void {
    const end = SETUP.size + this.setup.extensionsSize;
    if (end > this.bytes.length) {
      throw new DamageError(this.path, `The file ends before its extensions do, at byte ${end}`);
    }
    for (let at = SETUP.size; at + EXTENSION.size <= end;) {
      const { type, size } = EXTENSION.decode(this.bytes, at);
      const start = at + EXTENSION.size;
      if (start + size > end) {
        throw new DamageError(this.path, `The extension at byte ${at} is too long`);
      }
      at = start + size;
      this.#extensions.set(type, this.bytes.subarray(start, at));
    }
  }

  #item<T>(type: number, layout: Layout<T>, index: number): T | undefined {
    const table = this.#extensions.get(type) ?? NO_BYTES;
    const at = index * layout.size;
    return at + layout.size <= table.length ? layout.decode(table, at) : undefined;
  }

  #aka(index: number): Address | undefined {
    const aka = this.#item(EXTENSION_TYPES.akas, AKA, index);
    if (!aka?.address.net) return undefined;
    const domain = this.text(aka.domain);
    return domain ? { ...aka.address, domain } : aka.address;
  }

  #group(index: number): string {
    return this.text(this.#item(EXTENSION_TYPES.groupNames, GROUP, index)?.name) ??
      `Fastecho Group ${GROUP_LETTERS[index] ?? index}`;
  }

  #storage({ flags, board, path: written }: RecordOf<typeof AREA>): Storage | string {
    const format = FORMATS[flags & 0xf];
    if (!format) return `Unknown storage type ${flags & 0xf}`;
    if (format === "hudson") {
      const folder = this.context.hudsonFolder ?? this.pathIn(this.setup.hudsonFolder, "hudson");
      return hudsonBoard(board, folder);
    }
    const path = this.pathIn(written, format);
    return path ? { format, path } : "It has no path";
  }

  *areas(): Generator<TosserArea> {
    const place = { file: this.path, line: 0 };
    const { netmailFolder, extensionsSize, nodeCount, nodeSize, areaCount, areaSize } = this.setup;
    const path = this.pathIn(netmailFolder, "msg");
    if (path) {
      const netmail = { tag: "NETMAIL", description: "FastEcho netmail", isPrivate: true };
      yield { ...netmail, kind: "netmail", format: "msg", path, address: this.#aka(0), place };
    }
    const start = SETUP.size + extensionsSize + nodeCount * nodeSize;
    for (let index = 0; index < areaCount; index++) {
      const at = start + index * areaSize;
      if (at + AREA.size > this.bytes.length) {
        return this.context.warn(place, `The file ends after ${index} of ${areaCount} areas`);
      }
      const record = AREA.decode(this.bytes, at);
      if (record.board & DELETED || (record.flags & 0xf) === PASSTHROUGH) continue;
      const tag = this.text(record.tag);
      const storage = this.#storage(record);
      if (!tag) this.context.warn(place, `Area record ${index + 1} has no tag`);
      else if (typeof storage === "string") this.context.warn(place, `Area ${tag}: ${storage}`);
      else yield { tag, ...storage, ...this.#details(record), place };
    }
  }

  #details({ flags, description, aka, group }: RecordOf<typeof AREA>) {
    const kind = KINDS[flags >> 4 & 0xf] ?? "echo";
    return {
      kind,
      isPrivate: kind === "netmail",
      description: this.text(description),
      address: this.#aka(aka),
      group: this.#group(group),
      origin: this.text(this.#item(EXTENSION_TYPES.origins, ORIGIN, flags >> 8 & 0x1f)?.text),
    };
  }
}

/** Reads the areas of a fastecho.cfg; `given` is the file or its folder. */
export const readFastEcho: TosserReader = (given, context) => {
  const isFolder = context.host.files.info(given)?.isFolder;
  const path = isFolder ? joinPath(given, "fastecho.cfg") : given;
  return new TosserSetup([...new FastEchoConfig(path, context).areas()]);
};
