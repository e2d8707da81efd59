/** What the user should know before a draft is saved. */
export type SaveWarning =
  | { readonly kind: "sentMeanwhile" | "originalGone" | "originalAmbiguous" }
  | { readonly kind: "savedCopiesOutdated" }
  | { readonly kind: "tearLineCut" | "originLineCut"; readonly line: string }
  | { readonly kind: "misplacedCopyLine"; readonly line: string; readonly isAtTop: boolean };

/** Each copy of a message may give the same warning. */
export function withoutRepeats(warnings: readonly SaveWarning[]): SaveWarning[] {
  return [...new Map(warnings.map((warning) => [JSON.stringify(warning), warning])).values()];
}

export function describeSaveWarning(warning: SaveWarning): string {
  switch (warning.kind) {
    case "sentMeanwhile":
      return "The message was sent while you were changing it, so it goes out a second time";
    case "originalGone":
      return "The message is gone or was changed meanwhile, so yours is a new one";
    case "originalAmbiguous":
      return "Several messages are exactly like the one that you changed, and msged cannot tell " +
        "which it was. They all stay, and yours is a new one";
    case "savedCopiesOutdated":
      return "The copies that are saved already lack your changes; they stay, and all are saved anew";
    case "tearLineCut":
      return `The tear line is too long, and is cut to "${warning.line}"`;
    case "originLineCut":
      return `The origin line is too long, and is cut to "${warning.line}"`;
    case "misplacedCopyLine":
      return `"${warning.line}" makes no copy here, and is sent as text` +
        (warning.isAtTop ? "" : "; such lines go at the very top");
  }
}
