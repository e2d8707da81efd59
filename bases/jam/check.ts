// CRCs, ActiveMsgs and reply links are not checked: tossers leave all three wrong in normal use.

import type { BaseChecker, Inspection } from "../driver/inspection.ts";
import { MAX_MESSAGE_BYTES } from "../message_base.ts";
import { unlessFileError } from "../unless_file_error.ts";
import { belongsTo, findUnindexed, messageHeaderAt, scanHeaders } from "./header_scan.ts";
import { firstNumber, readPlaces } from "./index_file.ts";
import { watchJamPackers } from "./packers.ts";
import {
  DELETED,
  INDEX_RECORD,
  MESSAGE_HEADER,
  NONE,
  readBaseHeader,
  SIGNATURE,
} from "./records.ts";
import { planJamRepair } from "./repair.ts";

const FIRST_BYTE = SIGNATURE & 0xff;

export function jamChecker(path: string): BaseChecker {
  return {
    watched: [`${path}.jhr`, `${path}.jdx`],
    backupStem: `${path}.bak`,
    lock: { path: `${path}.jhr`, position: 0, firstByte: FIRST_BYTE },
    watchPackers: (files) => watchJamPackers(files, path),
    check: (inspection) => check(inspection, path),
    planRepair: (inspection) => planJamRepair(inspection, path),
  };
}

function check({ open, report, progress }: Inspection, path: string): number {
  const headerPath = `${path}.jhr`;
  const indexPath = `${path}.jdx`;
  const textPath = `${path}.jdt`;
  const headers = open(headerPath);
  const indexFile = open(indexPath);
  const text = open(textPath);
  if (!headers?.size()) {
    if (indexFile?.size() || text?.size()) report(headerPath, "The file is missing or empty");
    return 0;
  }
  const base = readBaseHeader(headers);
  // Windows refuses to read the first byte while a writer has it locked.
  const firstByte = unlessFileError(() => headers.read(0, 1)[0]) ?? FIRST_BYTE;
  if (!base || firstByte !== FIRST_BYTE) report(headerPath, "The base header is damaged");
  if (!base) return 0;
  if (!indexFile) report(indexPath, "The file is missing");
  else if (indexFile.size() % INDEX_RECORD.size) report(indexPath, "The file ends within a record");
  if (!text) report(textPath, "The file is missing");

  const first = firstNumber(base);
  const places = readPlaces(indexFile);
  const headersSize = headers.size();
  const textSize = text?.size() ?? Infinity;
  const seen = new Set<number>();
  let messages = 0;
  places.forEach((place, record) => {
    progress(record / places.length / 2);
    if (place === NONE) return;
    const name = `Message ${first + record}`;
    const header = messageHeaderAt(headers, place);
    if (!header) return report(headerPath, `${name} has no header at byte ${place}`);
    if (seen.has(place) || !belongsTo(header, first + record, base)) {
      return report(indexPath, `${name} leads to the header of message ${header.number}`);
    }
    seen.add(place);
    if (header.attributes & DELETED) return;
    messages++;
    const { subfieldsLength, textOffset, textLength } = header;
    if (subfieldsLength > Math.min(headersSize - place - MESSAGE_HEADER.size, MAX_MESSAGE_BYTES)) {
      report(headerPath, `${name} has subfields that run past the end, from byte ${place}`);
    }
    if (textLength > Math.min(Math.max(textSize - textOffset, 0), MAX_MESSAGE_BYTES)) {
      report(textPath, `${name} has text that runs past the end, from byte ${textOffset}`);
    }
  });
  const scanned = scanHeaders(headers, (place) => progress(0.5 + place / headersSize / 2));
  const lost = findUnindexed(scanned, first + places.length, seen).ids;
  if (lost.length > 0) {
    report(indexPath, `The index lacks ${lost.length} of the messages, from number ${lost[0]} on`);
  }
  return messages + lost.length;
}
