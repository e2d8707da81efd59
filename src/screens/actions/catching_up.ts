// Marks the mail of many areas as read at once, and spares what is for the user.

import { FileError } from "../../../bases/io/errors.ts";
import { wallClock } from "../../host.ts";
import type { Area } from "../../mail/areas/area.ts";
import type { Marking } from "../../mail/areas/markings.ts";
import { catchUp } from "../../mail/inbox/catching_up.ts";
import { Reasons } from "../../mail/inbox/reasons.ts";
import { MailError } from "../../mail/mail_error.ts";
import { counted, formatCount } from "../../text/wording.ts";
import { showChecklist } from "../dialogs/checklist.ts";
import { type Choice, pick } from "../dialogs/picker.ts";
import { withProgress } from "../dialogs/progress.ts";
import { prompt } from "../dialogs/prompt.ts";
import { unreadIn } from "../scanning.ts";
import type { Session } from "../session.ts";
import { countOf, noteMarkings } from "./marking.ts";

const DAY_SECONDS = 24 * 60 * 60;
const USUAL_DAYS = 7;

function unreadNote(areas: readonly Area[]): string {
  return areas.every(({ counts }) => counts) ? `${formatCount(unreadIn(areas))} unread` : "";
}

async function chooseAreas(session: Session): Promise<Area[] | undefined> {
  const areas = session.areaOrder.filter(({ counts }) => counts?.unread !== 0);
  const checks = areas.map((area) => ({
    label: `${area.tag}  ${unreadNote([area])}`,
    isOn: false,
  }));
  const list = { title: "Catch up on these areas", footer: "Space choose  Enter catch up", checks };
  if (areas.length > 0 && !await showChecklist(session, list)) return undefined;
  return areas.filter((_, at) => checks[at].isOn);
}

async function askForDays(session: Session): Promise<number | undefined> {
  const title = "Mark mail that is older than this many days";
  const answer = (await prompt(session, { title, text: String(USUAL_DAYS) }))?.trim();
  if (!answer) return undefined;
  if (/^\d{1,5}$/.test(answer)) return Number(answer);
  throw new MailError(`Invalid number of days "${answer}": expected one such as ${USUAL_DAYS}`);
}

async function askForScope(
  session: Session,
  current: Area | undefined,
  days?: number,
): Promise<{ areas: readonly Area[]; days?: number } | undefined> {
  const all = session.areaOrder;
  const tagged = session.taggedAreasInOrder();
  const group = session.group ?? current?.definition.group;
  const inGroup = all.filter(({ definition }) => definition.group === group);
  const scope = (key: string, label: string, areas: readonly Area[]): Choice<readonly Area[]> => ({
    key,
    label,
    value: areas,
    note: unreadNote(areas),
  });
  const choices: Choice<readonly Area[] | "chosen" | "older">[] = [
    scope("a", "All areas", all),
    ...tagged.length > 0 ? [scope("m", counted(tagged.length, "tagged area"), tagged)] : [],
    ...current ? [scope("c", `This area, ${current.tag}`, [current])] : [],
    ...group === undefined ? [] : [scope("g", `Group ${group}`, inGroup)],
    { key: "s", label: "Choose the areas…", value: "chosen" },
    ...days === undefined
      ? [{ key: "o", label: "Only mail older than…", value: "older" as const }]
      : [],
  ];
  const title = days === undefined
    ? "Catch up: mark mail as read"
    : `Mark mail older than ${counted(days, "day")} as read`;
  const footer = "Mail for you stays unread";
  const chosen = await pick(session, { title, footer, isMenu: true, choices });
  if (chosen === "older") {
    const days = await askForDays(session);
    return days === undefined ? undefined : await askForScope(session, current, days);
  }
  const areas = chosen === "chosen" ? await chooseAreas(session) : chosen;
  return areas && { areas, days };
}

/** Asks in which areas, and for mail of which age. `current` is the area that the user is at. */
export async function askAndCatchUp(session: Session, current: Area | undefined): Promise<void> {
  session.checkWritable();
  for (const area of session.system.areas) if (area.isOpen) area.scan();
  const { areas = [], days } = await askForScope(session, current) ?? {};
  if (areas.length > 0) await catchUpOn(session, areas, { days });
}

/** Marks all but the mail for the user as read, and says so. `undoKey` is named for taking it back. */
export async function catchUpOn(
  session: Session,
  areas: readonly Area[],
  { days, undoKey: key = session.keys.labelOf("current", "undo") }: {
    days?: number;
    undoKey?: string;
  },
): Promise<readonly Marking[]> {
  const { system, notices } = session;
  const before = days === undefined ? undefined : wallClock(system.host) - days * DAY_SECONDS;
  const reasons = new Reasons(system);
  const [markings, problems]: [Marking[], string[]] = [[], []];
  let spared = 0;
  async function* catchUpIn(area: Area, done: number): AsyncGenerator<number> {
    using open = area.open();
    const work = catchUp(open, reasons, before);
    let step = work.next();
    for (; !step.done; step = work.next()) yield done;
    if (!system.isReadOnly) await open.lastread.save();
    markings.push(step.value.marking);
    spared += step.value.spared;
    if (step.value.unreadable === 0) return;
    const count = counted(step.value.unreadable, "message");
    problems.push(`${area.tag} has ${count} that cannot be read, left unread`);
  }
  async function* steps(): AsyncGenerator<number> {
    for (const [at, area] of areas.entries()) {
      try {
        const { unread, problem } = area.scan();
        if (problem) problems.push(problem);
        else if (unread > 0) yield* catchUpIn(area, at / areas.length);
      } catch (error) {
        if (!(error instanceof FileError)) throw error;
        problems.push(error.message);
      }
      area.scan();
      yield (at + 1) / areas.length;
    }
  }
  const isComplete = await withProgress(session, "Catching up", steps());
  noteMarkings(session, markings);
  for (const problem of problems) notices.warn(problem);
  const marked = counted(countOf(markings), "message");
  if (problems.length > 0) {
    notices.complain(`${marked} marked as read, but: ${problems[0]}`);
  } else if (!isComplete) notices.complain(`Stopped after ${marked}; ${key} takes that back`);
  else if (countOf(markings) === 0) {
    notices.show(
      spared === 0 ? "There was nothing to mark" : "Nothing was marked: the unread mail is for you",
    );
  } else if (spared === 0) notices.show(`${marked} marked as read; ${key} takes that back`);
  else {notices.show(
      `${marked} marked as read, ${
        formatCount(spared)
      } for you left unread; ${key} takes that back`,
    );}
  return markings;
}
