// What a robot does, as far as its name tells.

import type { Alias, Settings } from "../config/settings.ts";
import { matchesWildcards } from "../text/wildcards.ts";

const ECHO_ROBOT =
  /^(?:(?:area|echo|conf)[ -]?(?:fix|mgr|manager|link)|sqafix|sbbsecho|hpt|crashmail|fastecho|gecho|fmail)$/i;
const FILE_ROBOT = /^(?:(?:file|all)[ -]?(?:fix|mgr|manager|scan)|raid|h?tick|t-?fix)$/i;
/** These take a question as their subject, not a password. */
const PUBLIC_ROBOT = /faq|^ping$|^trace$/i;

export function isFileRobot(name: string): boolean {
  return FILE_ROBOT.test(name);
}

/** Whether the name is a usual one for the robot that links echoes, or one that RobotName adds. */
export function isEchoRobot({ robots }: Settings, name: string): boolean {
  if (isFileRobot(name) || PUBLIC_ROBOT.test(name)) return false;
  return ECHO_ROBOT.test(name) || robots.some((robot) => matchesWildcards(robot, name));
}

/** A subject for a robot, without the options that may follow the password, as in `secret -l`. */
export function withoutOptions(subject: string): string {
  return subject.replace(/(?:^|\s)(?:-\w(?:\s|$)|%\w).*/s, "").trim();
}

/** The password in the subject of an alias; "" if it has none, or is not for a robot. */
export function passwordOfAlias(settings: Settings, { name, subject = "" }: Alias): string {
  const takesPassword = isFileRobot(name) || isEchoRobot(settings, name) ||
    settings.links.some(({ robot }) => robot?.toLowerCase() === name.toLowerCase());
  return takesPassword ? withoutOptions(subject) : "";
}
