// Hands values to a configured command without making them part of its text.

import { MailError } from "../../mail/mail_error.ts";
import type { ProgramRequest } from "../../terminal/terminal.ts";

/**
 * Puts each value in an environment variable, and a quoted reference to that in place of its
 * `@name`. The shell then passes the value on as it is.
 */
export function withValues(
  command: string,
  values: Readonly<Record<string, string>>,
  os: string,
): ProgramRequest {
  const isWindows = os === "windows";
  const names = new RegExp(`(?<!\\w)@(${Object.keys(values).join("|")})\\b`, "gi");
  const variableOf = (name: string): string => `MSGED_${name.toUpperCase()}`;
  const refer = (text: string, quote: string): string =>
    text.replace(names, (_, name: string) => {
      const reference = isWindows ? `"%${variableOf(name)}%"` : `"$${variableOf(name)}"`;
      return isWindows && quote ? reference.slice(1, -1) : quote + reference + quote;
    });
  const parts = isWindows ? /"[^"]*"|[^"]+/g : /\\.|"(?:\\.|[^"\\])*"|'[^']*'|[^"'\\]+/g;
  const line = command.replace(parts, (part) => {
    const quote = part[0] === '"' || (part[0] === "'" && !isWindows) ? part[0] : "";
    const [name] = part.match(names) ?? [];
    // As in `sh -c "open @url"`, where a second shell would run the value.
    if (name && quote && /\s/.test(part)) {
      throw new MailError(`Found ${name} inside ${part}: expected it as an argument of its own`);
    }
    return refer(part, quote);
  });
  // cmd.exe parses a variable's value, so a quote in it would end the argument.
  const safe = (value: string): string => value.replace(isWindows ? /["\0\r\n]/g : /\0/g, "'");
  const variables = Object.entries(values).map(([name, value]) => [variableOf(name), safe(value)]);
  return { command: line, variables: Object.fromEntries(variables) };
}
