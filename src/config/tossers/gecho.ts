import type { Address } from "../../../bases/ftn/address.ts";
import { DamageError, FileError } from "../../../bases/io/errors.ts";
import type { AreaKind, BaseFormat } from "../../../bases/message_base.ts";
import { joinPath } from "../../../bases/io/paths.ts";
import { address, cText, Layout, type RecordOf, u16, u8 } from "../../../bases/io/record.ts";
import { hudsonBoard, type Storage } from "./hudson_board.ts";
import { type TosserArea, type TosserContext, type TosserReader, TosserSetup } from "./tosser.ts";
import { BinarySetup, readBinary } from "./tosser_files.ts";

const REVISION = 2;

const SETUP = new Layout(5762, {
  revision: u16(0),
  hudsonFolder: cText(612, 53),
  netmailFolder: cText(665, 53),
  receivedFolder: cText(3701, 53),
  sentFolder: cText(3754, 53),
  majorVersion: u8(3860),
  minorVersion: u8(3861),
  badFolder: cText(3863, 53),
  personalFolder: cText(4739, 53),
  jamFolder: cText(5499, 53),
});

/** Two tables in setup.ge. */
const ORIGINS = { offset: 1221, count: 20, layout: new Layout(61, { text: cText(0, 61) }) };
const AKAS = { offset: 5067, count: 32, layout: new Layout(8, { address: address(0) }) };

/** The *.MSG folders that have no area record. */
const FOLDER_AREAS = [
  { field: "netmailFolder", tag: "NETMAIL", kind: "netmail", what: "netmail" },
  { field: "receivedFolder", tag: "NETMAIL.RCVD", kind: "netmail", what: "received netmail" },
  { field: "sentFolder", tag: "NETMAIL.SENT", kind: "netmail", what: "sent netmail" },
  { field: "badFolder", tag: "BADMAIL", kind: "echo", what: "bad echomail" },
  { field: "personalFolder", tag: "PERSONAL", kind: "echo", what: "personal mail" },
] as const;

const AREA_FILE_HEADER = new Layout(6, { size: u16(0), areaSize: u16(2), connections: u16(4) });
const CONNECTION_SIZE = 9;

const AREA = new Layout(244, {
  tag: cText(0, 51),
  description: cText(51, 61),
  path: cText(112, 51),
  ownOrigin: cText(163, 61),
  number: u16(224),
  options: u16(227),
  /** From 1; 0 stands for `ownOrigin`. */
  origin: u8(229),
  aka: u8(230),
  type: u8(241),
  format: u8(242),
});

const OPTIONS = { passthrough: 0x04, removed: 0x10, private: 0x80 };
/** The numbers in between are passthrough, PCBoard and Wildcat. */
const FORMATS: Readonly<Record<number, BaseFormat | undefined>> = {
  1: "hudson",
  2: "msg",
  3: "jam",
  5: "squish",
};
/** The types after these, bad and personal mail, are shown as echoes. */
const KINDS: readonly AreaKind[] = ["echo", "netmail", "local"];

class GEchoSetup extends BinarySetup<RecordOf<typeof SETUP>> {
  constructor(path: string, context: TosserContext) {
    super(path, context, "setup.ge", SETUP);
    const { revision, majorVersion, minorVersion } = this.setup;
    if (revision !== REVISION || majorVersion !== 1 || minorVersion < 20) {
      const found = `revision ${revision}, version ${majorVersion}.${minorVersion}`;
      throw new FileError(this.path, `Found ${found}: expected GEcho 1.20`);
    }
  }

  #item<T>(
    { offset, count, layout }: { offset: number; count: number; layout: Layout<T> },
    index: number,
  ): T | undefined {
    return index < count ? layout.decode(this.bytes, offset + index * layout.size) : undefined;
  }

  #aka(index: number): Address | undefined {
    const aka = this.#item(AKAS, index)?.address;
    return aka?.net ? aka : undefined;
  }

  #storage(format: BaseFormat, record: RecordOf<typeof AREA>): Storage | string {
    const { hudsonFolder, jamFolder } = this.setup;
    if (format === "hudson") {
      const folder = this.context.hudsonFolder ?? this.pathIn(hudsonFolder, "hudson");
      return hudsonBoard(record.number, folder);
    }
    const written = this.text(record.path);
    if (!written) return "It has no path";
    const folder = format === "jam" && !/[\\/:]/.test(written) && this.text(jamFolder);
    const whole = folder ? joinPath(folder, written) : written;
    return { format, path: this.context.locate(whole, this.path, format) };
  }

  *folderAreas(): Generator<TosserArea> {
    for (const { field, tag, kind, what } of FOLDER_AREAS) {
      const path = this.pathIn(this.setup[field], "msg");
      if (!path) continue;
      yield {
        tag,
        description: `GEcho ${what}`,
        kind,
        format: "msg",
        path,
        address: this.#aka(0),
        isPrivate: kind === "netmail",
        place: { file: this.path, line: 0 },
      };
    }
  }

  *recordAreas(file: string, bytes: Uint8Array): Generator<TosserArea> {
    const place = { file, line: 0 };
    const header = bytes.length < AREA_FILE_HEADER.size
      ? undefined
      : AREA_FILE_HEADER.decode(bytes);
    if (!header || header.size < AREA_FILE_HEADER.size || header.areaSize < AREA.size) {
      throw new DamageError(file, "The header is not that of an areafile.ge of GEcho 1.20");
    }
    const step = header.areaSize + header.connections * CONNECTION_SIZE;
    for (let at = header.size; at < bytes.length; at += step) {
      if (at + AREA.size > bytes.length) {
        return this.context.warn(place, `The file ends inside the area record at byte ${at}`);
      }
      const record = AREA.decode(bytes, at);
      const format = FORMATS[record.format];
      if (!format || record.options & (OPTIONS.passthrough | OPTIONS.removed)) continue;
      // Netmail and local areas need no tag to be tossed.
      const tag = this.text(record.tag) ?? this.text(record.description);
      const storage = this.#storage(format, record);
      if (!tag) this.context.warn(place, `The area record at byte ${at} has no tag`);
      else if (typeof storage === "string") this.context.warn(place, `Area ${tag}: ${storage}`);
      else yield { tag, ...storage, ...this.#details(record), place };
    }
  }

  #details({ type, options, description, aka, origin, ownOrigin }: RecordOf<typeof AREA>) {
    const kind = KINDS[type] ?? "echo";
    return {
      kind,
      isPrivate: kind === "netmail" || (options & OPTIONS.private) !== 0,
      description: this.text(description),
      address: this.#aka(aka),
      origin: this.text(origin ? this.#item(ORIGINS, origin - 1)?.text : ownOrigin),
    };
  }
}

/** Reads the areas of GEcho 1.20 from the setup.ge and areafile.ge in `folder`. */
export const readGEcho: TosserReader = (folder, context) => {
  const setup = new GEchoSetup(joinPath(folder, "setup.ge"), context);
  const { path, bytes } = readBinary(joinPath(folder, "areafile.ge"), context);
  return new TosserSetup([...setup.folderAreas(), ...setup.recordAreas(path, bytes)]);
};
