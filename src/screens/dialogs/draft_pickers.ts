// The lists of origins, taglines and templates.

import { fileNameOf } from "../../../bases/io/paths.ts";
import type { Area } from "../../mail/areas/area.ts";
import { allOrigins, footerOf } from "../../mail/drafts/footer.ts";
import { allTaglines } from "../../mail/drafts/taglines.ts";
import { MailError } from "../../mail/mail_error.ts";
import type { Session } from "../session.ts";
import { pick } from "./picker.ts";

function pickText(
  session: Session,
  title: string,
  texts: readonly string[],
  selected?: string,
): Promise<string | undefined> {
  const choices = texts.map((text) => ({ value: text, label: text }));
  return pick(session, { title, choices, selected });
}

export function askForOrigin(
  session: Session,
  area: Area,
  selected?: string,
): Promise<string | undefined> {
  const { system } = session;
  if (!footerOf(system, area).hasOriginLine) {
    throw new MailError(`Mail in ${area.tag} gets no origin line`);
  }
  return pickText(session, "Origin", allOrigins(system, area), selected);
}

export function askForTagline(
  session: Session,
  area: Area,
  selected?: string,
): Promise<string | undefined> {
  const texts = allTaglines(session.system, area);
  if (texts.length === 0) throw new MailError(`The configuration has no tagline for ${area.tag}`);
  return pickText(session, "Tagline", texts, selected);
}

/** Returns the template's path, or "" for the built-in one. */
export function askForTemplate(
  session: Session,
  area: Area,
  selected = area.profile.template ?? "",
): Promise<string | undefined> {
  const { settings, areas } = session.system;
  const ofAreas = areas.map(({ profile }) => profile.template ?? "");
  const paths = new Set(
    [...settings.templates, ...ofAreas, selected].filter((path) => path !== ""),
  );
  const choices = Array.from(paths, (path) => ({
    value: path,
    label: settings.templateTitles.get(path) ?? fileNameOf(path),
  }));
  choices.push({ value: "", label: "The built-in one" });
  return pick(session, { title: "Template", choices, selected });
}
