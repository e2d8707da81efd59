import { SWITCH_NAMES, SWITCHES } from "../../config/switches.ts";
import type { Session } from "../session.ts";
import { showChecklist } from "./checklist.ts";

/** Changes switches for the rest of this run. */
export async function editSwitches(session: Session): Promise<void> {
  const { switches, system: { choices } } = session;
  const names = SWITCH_NAMES.filter((name) => !SWITCHES[name].isFixed);
  const checks = names.map((name) => ({
    label: `${name.padEnd(20)}${SWITCHES[name].summary.replaceAll("`", "")}`,
    isOn: switches[name],
  }));
  const footer = "Space change  Enter apply  Esc cancel";
  if (!await showChecklist(session, { title: "Switches, until you quit", footer, checks })) return;
  names.forEach((name, at) => choices.setSwitches({ [name]: checks[at].isOn }));
  if (!switches.SOTEOT || !switches.DomainOrigin) return;
  choices.setSwitches({ DomainOrigin: false });
  session.notices.show("SOTEOT allows no domain in origin lines, so DomainOrigin is off");
}
