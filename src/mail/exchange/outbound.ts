// Looks into the mailer's outbound (FTS-5005), where exported mail waits until it is delivered.

import { parseAddress, sameAddress } from "../../../bases/ftn/address.ts";
import { fileNameOf, folderOf, joinPath, resolvePath } from "../../../bases/io/paths.ts";
import { closing, readWhole } from "../../../bases/io/whole_files.ts";
import { FileError } from "../../../bases/io/errors.ts";
import { UTF8 } from "../../../maps/charset.ts";
import { isZip, unzipMember, zipMembers } from "../../nodelist/zip.ts";
import { sameText } from "../../text/wording.ts";
import type { MailSystem } from "../mail_system.ts";
import {
  isEchomail,
  messagesInPacket,
  msgidIn,
  type PackedMessage,
  travelKeyOf,
} from "./packets.ts";

const MAX_FILE_BYTES = 32 * 1024 * 1024;
/** The name has the net and node or the point, a letter for the priority, and the kind of file. */
const QUEUE_FILE = /^([\da-f]{4})([\da-f]{4})\.([icdofh])(ut|lo)$/i;
const POINT_FOLDER = /^([\da-f]{4})([\da-f]{4})\.pnt$/i;

/** A packet, or an archive of packets, which is named after a day of the week. */
export const MAIL_FILE = /\.(?:pkt|(?:mo|tu|we|th|fr|sa|su)[\da-z])$/i;

export interface QueuedMessage {
  /** Whether it was written on this system. */
  readonly isOwn: boolean;
  /** Whether it waits for its recipient to call. */
  readonly isHeld: boolean;
}

/** A system that the mailer is to call. An outbound folder does not always tell its zone. */
export interface QueuedCall {
  readonly net: number;
  readonly node: number;
  readonly point: number;
}

export class Outbound {
  /** Whether there is an outbound to look into. Without one, the other fields say nothing. */
  isKnown = false;
  /** By travel key. Echomail that is held for a downlink is left out. */
  readonly messages = new Map<string, QueuedMessage>();
  /** The files and folders that cannot be looked into, and so may hold any mail. */
  readonly closed: string[] = [];
  /** The systems that something waits for, be it only the wish to call. */
  readonly calls: QueuedCall[] = [];

  /** Those of them for which there is an empty list of files, which is how a call is asked for. */
  readonly polls: QueuedCall[] = [];

  private constructor(private readonly system: MailSystem) {}

  /** The outbound as it is now. */
  static async read(system: MailSystem): Promise<Outbound> {
    const outbound = new Outbound(system);
    const { outbounds, fileboxes } = system.settings;
    for (const folder of new Set(outbounds)) {
      await outbound.#noting(folder, () => outbound.#readZones(folder));
    }
    for (const folder of new Set(fileboxes)) {
      await outbound.#noting(folder, () => outbound.#readFilebox(folder, true));
    }
    return outbound;
  }

  /** The travel keys of the mail that was written here, and waits for the mailer to deliver it. */
  get ownWaiting(): string[] {
    return [...this.messages].filter(([, it]) => it.isOwn && !it.isHeld).map(([key]) => key);
  }

  async #noting(path: string, read: () => Promise<void>): Promise<void> {
    try {
      await read();
    } catch (error) {
      if (!(error instanceof FileError)) throw error;
      this.closed.push(path);
    }
  }

  /** Other zones have folders beside the main one, with the zone in hex as their extension. */
  async #readZones(main: string): Promise<void> {
    const { files } = this.system;
    const [parent, name] = [folderOf(main), fileNameOf(main)];
    for (const other of files.list(parent)) {
      if (other !== name && !sameText(other.replace(/\.[\da-f]{3,4}$/i, ""), name)) continue;
      if (!files.info(joinPath(parent, other))?.isFolder) continue;
      this.isKnown = true;
      await this.#readQueue(joinPath(parent, other));
    }
  }

  async #readQueue(folder: string, boss?: QueuedCall): Promise<void> {
    for (const name of this.system.files.list(folder)) {
      const path = joinPath(folder, name);
      const [, high, low, priority, kind] = QUEUE_FILE.exec(name) ?? POINT_FOLDER.exec(name) ?? [];
      if (!high) continue;
      const [net, node] = [parseInt(high, 16), parseInt(low, 16)];
      const call = boss ? { ...boss, point: node } : { net, node, point: 0 };
      const isHeld = sameText(priority ?? "", "h");
      if (kind && !isHeld) this.calls.push(call);
      await this.#noting(path, async () => {
        if (!kind) await this.#readQueue(path, call);
        else if (sameText(kind, "ut")) await this.#readMail(path, isHeld);
        // A hub holds much echomail for its downlinks, which says nothing about the user's own.
        else if (!isHeld) await this.#readList(path, call);
      });
    }
  }

  /** Each line names a file to send. `~` and `!` mark one that is sent or to be skipped. */
  async #readList(path: string, call: QueuedCall): Promise<void> {
    const bytes = readWhole(this.system.files, path, MAX_FILE_BYTES);
    if (bytes?.length === 0) this.polls.push(call);
    for (const line of bytes ? UTF8.decode(bytes).split(/\s*\n/) : []) {
      if (/^[~!]/.test(line) || !MAIL_FILE.test(line)) continue;
      const written = line.replace(/^[#^@-]/, "");
      await this.#noting(written, () => this.#readMail(this.#locate(written), false));
    }
  }

  /** A relative name starts where the tosser ran: in the steps' folder, or above its outbound. */
  #locate(written: string): string {
    const { config, settings, files } = this.system;
    const places = [config.path, ...settings.outbounds]
      .map((path) => resolvePath(folderOf(path), written));
    return places.find((place) => files.info(place)) ?? places[0];
  }

  async #readFilebox(folder: string, hasSubfolders: boolean): Promise<void> {
    const { files } = this.system;
    for (const name of files.list(folder)) {
      const path = joinPath(folder, name);
      if (MAIL_FILE.test(name)) await this.#noting(path, () => this.#readMail(path, false));
      else if (hasSubfolders && !/\.h$/i.test(name) && files.info(path)?.isFolder) {
        await this.#readFilebox(path, false);
      }
    }
  }

  async #readMail(path: string, isHeld: boolean): Promise<void> {
    const { files } = this.system;
    const bytes = readWhole(files, path, MAX_FILE_BYTES);
    const file = bytes?.length ? files.openToRead(path) : undefined;
    if (!bytes || !file) return;
    const members = closing(file, () => isZip(file) ? zipMembers(file) : undefined);
    if (!members) return this.#addPacket(path, bytes, isHeld);
    for (const member of members) {
      this.#addPacket(path, await unzipMember(path, bytes, member), isHeld);
    }
  }

  #addPacket(path: string, bytes: Uint8Array, isHeld: boolean): void {
    const messages = messagesInPacket(bytes);
    if (!messages && !isHeld) this.closed.push(path);
    for (const message of messages ?? []) {
      const key = travelKeyOf(message);
      if (isHeld && (isEchomail(message) || this.messages.has(key))) continue;
      this.messages.set(key, { isOwn: this.#isOwn(message), isHeld });
    }
  }

  #isOwn(message: PackedMessage): boolean {
    const { settings: { addresses, users }, config } = this.system;
    const origin = parseAddress(msgidIn(message)?.split(" ")[0] ?? "");
    if (origin) return addresses.some((own) => sameAddress(own, origin));
    return users.some(({ name }) => sameText(name, config.legacyCharset.decode(message.from)));
  }
}
