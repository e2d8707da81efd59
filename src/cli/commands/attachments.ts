import { findAttachments, type Findings } from "../../mail/attachments/attachments.ts";
import { saveFiles } from "../../mail/attachments/saving_files.ts";
import { WriteGuard } from "../../mail/export/write_guard.ts";
import { MailError } from "../../mail/mail_error.ts";
import { idAt, type Invocation } from "../invocation.ts";

export async function run(invocation: Invocation): Promise<number> {
  const { console, operands: [tag, number] } = invocation;
  const system = await invocation.open();
  const area = system.area(tag);
  using open = area.open();
  const message = open.wholeMessage(idAt(open, number));
  const findings: Findings = { files: [] };
  try {
    await Array.fromAsync(findAttachments(system, { area, message }, findings));
  } catch (error) {
    if (!(error instanceof MailError)) throw error;
    throw new MailError(`${area.tag} ${number}: ${error.message}`);
  }
  const { files: found, damage } = findings;
  const out = invocation.text("out");
  const folder = out === undefined ? undefined : invocation.path(out);
  // A script would take a damaged file for the real one.
  const whole = found.filter(({ problem }) => !problem);
  const paths = folder === undefined
    ? []
    : saveFiles(invocation.files, folder, whole, await WriteGuard.open(system.host, system.config));
  const saved = new Map(paths.map((path, at) => [whole[at], path]));
  for (const attachment of found) {
    const { name, size, type, problem } = attachment;
    const path = saved.get(attachment);
    if (invocation.has("json")) {
      console.printJson({ name, size: size ?? null, type, problem, path });
    } else console.print(`${String(size ?? "-").padStart(9)}  ${type.padEnd(24)}  ${path ?? name}`);
    if (problem) console.warn(`${name}${folder ? " is not saved" : ""}: ${problem}`);
  }
  // A file attach whose file is elsewhere is no failure until that file is asked for.
  const hasFailed = found.some(({ problem, size }) => problem && (folder || size !== undefined));
  if (damage) console.warn(`${area.tag} ${open.numberOf(message.id)}: ${damage}`);
  return Number(hasFailed || damage !== undefined);
}
